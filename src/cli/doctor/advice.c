/* From what was seen to what the person at the device should check. */
#include <stdlib.h>

#include <gatehouse/door_proto.h>

#include <gatehouse/lanehub_proto.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/doctor/doctor.h"

enum {
    CLOCK_TOLERANCE_SECONDS = 120
};

struct advice {
    json_t *items;
    bool failed;
    char device[32]; /* The device that the next items are about, or empty. */
};

GH_PRINTF(3, 4) static void advise(struct advice *advice, const char *code, const char *format, ...)
{
    char text[512];
    va_list args;
    va_start(args, format);
    text_vformat(text, sizeof text, format, args);
    va_end(args);
    json_t *item = json_pack("{ss ss? ss}", "code", code, "device",
                             advice->device[0] ? advice->device : NULL, "text", text);
    advice->failed |= json_array_append_new(advice->items, item) != 0;
}

static gh_link_kind link_kind(const struct doctor *doctor)
{
    return gh_link_get_address(doctor->link)->kind;
}

static bool was_tried(const struct doctor *doctor, const char *family)
{
    return !doctor->wanted || text_equal(doctor->wanted->name, family);
}

static void advise_on_silence(struct advice *advice, const struct doctor *doctor)
{
    if (doctor->garbled > 0)
        advise(advice, "garbled",
               TEXT("Bytes came back, but no good reply. Check that A and B are not swapped, that "
                    "a device server has the device's speed, and that no two devices answer at "
                    "once."));
    else if (link_kind(doctor) == GH_LINK_SERIAL)
        advise(advice, "silence",
               TEXT("Nothing answered at any speed. Check the device's power. On RS-485, try A and "
                    "B the other way round, and join the grounds; on RS-232, cross TX and RX."));
    else if (link_kind(doctor) == GH_LINK_TCP)
        advise(advice, "silence",
               TEXT("The port accepts connections, but nothing answers behind it. Set a device "
                    "server to raw mode, 8N1 and the device's speed, and check its serial wires."));
    else
        advise(advice, "silence",
               TEXT("Nothing answered. Check the power, the network cable, the IP address and any "
                    "firewall. Door boards use port 60000, and lane hubs 6069; 'gatehouse door "
                    "discover' finds a board whose address is unknown."));
}

static void advise_on_addresses(struct advice *advice, const struct doctor *doctor)
{
    const struct cli *cli = doctor->cli;
    if (cli_has(cli, "serial"))
        advise(advice, "address",
               TEXT("A board ignores frames for any other serial number. Check its label."));
    else if (was_tried(doctor, "door"))
        advise(advice, "address",
               TEXT("A door board may answer only to its own serial number. Read that from its "
                    "label, and give it with --serial."));
    if (was_tried(doctor, "tcc202") && !cli_has(cli, "scan") && link_kind(doctor) != GH_LINK_UDP)
        advise(advice, "address",
               TEXT("A TCC202 answers only to its own address. --scan tries all 128."));
}

static void advise_on_speed(struct advice *advice, const struct doctor *doctor)
{
    unsigned found = gh_link_get_address(doctor->link)->baud, assumed = doctor->given_baud;
    if (!assumed)
        assumed = text_equal(doctor->family->name, "door")
                      ? gh_door_usual_baud(doctor->targets[0].address)
                      : doctor->family->usual_bauds[0];
    if (link_kind(doctor) == GH_LINK_SERIAL && found != assumed)
        advise(advice, "speed", TEXT("It answers at %u baud, not %u. End the link with ?baud=%u."),
               found, assumed, found);
}

static void advise_on_line(struct advice *advice, const struct doctor *doctor)
{
    bool is_hub = doctor->family && doctor->family->speaks_unasked;
    if (doctor->overheard > 0 && !is_hub)
        advise(advice, "busy",
               TEXT("Bytes came before anything was sent. Stop any other program or computer that "
                    "uses this line. If there is none, it is noise: check the bias resistors."));
    if (doctor->echoes && (is_hub || link_kind(doctor) == GH_LINK_UDP) && doctor->family)
        advise(advice, "echo",
               TEXT("What is sent comes back, and on this link that can pass for an answer. Switch "
                    "the echo off, or use another adapter."));
    else if (doctor->echoes && !doctor->family)
        advise(advice, "echo",
               TEXT("What is sent comes back, so the adapter works: the fault lies beyond it, "
                    "unless TX is wired to RX."));
}

static void advise_on_tally(struct advice *advice, const struct doctor *doctor,
                            const struct tally *tally)
{
    if (tally->lost == tally->sent)
        advise(advice, "silence",
               TEXT("It answered none of %u reads. Check its power, its number and its own wires."),
               tally->sent);
    else if (tally->lost > 0 && link_kind(doctor) == GH_LINK_UDP)
        advise(advice, "loss",
               TEXT("%u of %u reads got no answer. Check the network cable, any wireless hop, and "
                    "that nothing else has its IP address."),
               tally->lost, tally->sent);
    else if (tally->lost > 0)
        advise(advice, "loss",
               TEXT("%u of %u reads got no answer. Check for loose terminals and a weak power "
                    "supply. An RS-485 bus is one chain, with 120 ohms across each end."),
               tally->lost, tally->sent);
    if (tally->damaged > 0 || tally->noise_bytes > 0)
        advise(advice, "damage",
               TEXT("Replies come damaged, or with noise. Keep the cable away from mains and lock "
                    "wires, check its ground and termination, and that no two devices have one "
                    "address."));
    if (tally->late > 0)
        advise(advice, "late",
               TEXT("%u of %u replies took longer than %u ms. Check the load on the network and a "
                    "device server's packing delay, or raise the time-out."),
               tally->late, tally->sent, gh_link_timeout(doctor->link));
    if (tally->extra_frames > 0)
        advise(advice, "doubles",
               TEXT("More replies came than were asked for. Look for a second host, two devices "
                    "with one address, or a loop in the network."));
}

static void advise_on_device(struct advice *advice, const struct doctor_target *target,
                             gh_datetime now)
{
    char clock[GH_DATETIME_TEXT_SIZE];
    if (target->alternate_heads)
        advise(advice, "heads", TEXT("It uses the other frame heads: give it --heads a5."));
    if (target->wide_card)
        advise(advice, "card_bits",
               TEXT("Its readers give more than 24 bits of a card: give it --card-bits 32, and "
                    "enrol cards by their whole numbers."));
    if (target->older_record)
        advise(advice, "older_records",
               TEXT("Its newest record says that it is of an older, undocumented format. Compare "
                    "'gatehouse door records' with a known swipe."));
    if (target->one_way)
        advise(advice, "firmware",
               TEXT("It has no flags, so it has the one-way firmware: give it --firmware one_way, "
                    "and one lane. Its records take their direction from that lane."));
    if (target->binary_free_minutes)
        advise(advice, "free_minutes",
               TEXT("Its tariff's free minutes are not BCD: give it --free-minutes binary."));
    if (target->odd_tariff)
        advise(advice, "tariff",
               TEXT("Its tariff is of a kind that the vendor does not document. A site replaces it "
                    "with the lot's own."));
    if (target->has_faults)
        advise(advice, "fault",
               TEXT("It reports a hardware fault. Cut its power for a moment; if the fault stays, "
                    "check its clock's battery, or replace it."));
    if (target->has_clock && (!gh_datetime_valid(target->clock) ||
                              llabs(gh_datetime_to_seconds(target->clock) -
                                    gh_datetime_to_seconds(now)) > CLOCK_TOLERANCE_SECONDS))
        advise(advice, "clock",
               TEXT("Its clock reads %s, unlike this machine's. Set it; if a power cut loses it "
                    "again, replace its battery."),
               gh_datetime_format(target->clock, clock));
}

static void advise_on_hub(struct advice *advice, const struct hub_findings *hub)
{
    if (hub->is_of_2014)
        advise(advice, "firmware",
               TEXT("It answers as the 2014 firmware does: give it --firmware 2014. Otherwise a "
                    "car reads as a clear loop."));
    if (hub->gap_ms)
        advise(advice, "gap",
               TEXT("It misses a frame that follows another at once: give it --gap-ms %u."),
               hub->gap_ms);
    if (hub->ignores_handshake)
        advise(advice, "handshake",
               TEXT("It ignores the handshake, which does no harm: its lanes answer."));
    if (hub->reports_failures)
        advise(advice, "lanes",
               TEXT("It reports that communication failed. If it does so in a site too, check the "
                    "CAN bus to its lanes."));
    if (hub->silent_dispenser)
        advise(advice, "dispenser",
               TEXT("A dispenser does not respond. Check its power and cable, or give its lane "
                    "--no-dispenser."));
    if (hub->dispenser_flags &
        (GH_LANEHUB_CARDS_OUT | GH_LANEHUB_CARDS_LOW | GH_LANEHUB_CARD_JAMMED |
         GH_LANEHUB_BIN_FULL | GH_LANEHUB_DISPENSER_ERROR))
        advise(advice, "dispenser",
               TEXT("A dispenser needs attention. `gatehouse lanehub dispenser` gives each lane's "
                    "status."));
}

json_t *doctor_advice(const struct doctor *doctor, gh_datetime now)
{
    struct advice advice = {json_array()};
    if (doctor->family) {
        advise_on_speed(&advice, doctor);
    } else {
        advise_on_silence(&advice, doctor);
        advise_on_addresses(&advice, doctor);
    }
    advise_on_line(&advice, doctor);
    for (size_t i = 0; doctor->family && i < doctor->count; i++) {
        const struct doctor_target *target = &doctor->targets[i];
        if (target->address)
            text_format(advice.device, sizeof advice.device, "%s %u", doctor->family->name,
                        target->address);
        advise_on_tally(&advice, doctor, &target->tally);
        advise_on_device(&advice, target, now);
        advise_on_hub(&advice, &target->hub);
    }
    if (!advice.failed)
        return advice.items;
    json_decref(advice.items);
    return NULL;
}
