/* gatehouse doctor */
#include <errno.h>
#include <string.h>

#include <gatehouse/lanehub.h>
#include <gatehouse/tcc202_proto.h>
#include <gatehouse/wg64_proto.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/device.h"
#include "cli/doctor/doctor.h"
#include "util/clock.h"
#include "util/zone.h"

static bool is_implied(const struct cli *cli, const struct family *family)
{
    return text_equal(cli_text(cli, "family"), family->name) ||
           (family->address_option && cli_has(cli, family->address_option)) ||
           (family->find_more && cli_has(cli, "scan"));
}

static gh_status choose_family(struct doctor *doctor)
{
    for (const struct family *family = doctor_families; family->name; family++) {
        if (!is_implied(doctor->cli, family))
            continue;
        if (doctor->wanted)
            return FAIL(doctor->cli->err, GH_INVALID,
                        "the options name two families, %s and %s, and a link has one",
                        doctor->wanted->name, family->name);
        if (family->address_option &&
            cli_text_at(doctor->cli, family->address_option, DOCTOR_MOST_DEVICES))
            return FAIL(doctor->cli->err, GH_INVALID, "name at most %d devices at a time",
                        DOCTOR_MOST_DEVICES);
        doctor->wanted = family;
    }
    return GH_OK;
}

static gh_status make_link(struct doctor *doctor)
{
    struct cli *cli = doctor->cli;
    gh_link_defaults defaults = gh_lanehub_link_defaults;
    if (!text_equal(cli_text(cli, "family"), "lanehub"))
        defaults = (gh_link_defaults){gh_door_usual_baud(0), GH_DOOR_UDP_PORT};
    TRY(cli_link_new(cli, NULL, &defaults, &doctor->link));
    if (strstr(cli_text(cli, "link"), "baud="))
        doctor->given_baud = gh_link_get_address(doctor->link)->baud;
    return gh_link_open(doctor->link, cli->err);
}

static gh_status cannot_save(struct cli *cli)
{
    return FAIL_FIELD(cli->err, GH_STORAGE, "save", "cannot write %s: %s", cli_text(cli, "save"),
                      strerror(errno));
}

static gh_status open_transcript(struct doctor *doctor)
{
    if (!cli_has(doctor->cli, "save"))
        return GH_OK;
    doctor->transcript = fopen(cli_text(doctor->cli, "save"), "we");
    if (!doctor->transcript)
        return cannot_save(doctor->cli);
    /* Output is flushed as it goes, so that Ctrl-C loses none of it. */
    setvbuf(doctor->transcript, NULL, _IOLBF, 0);
    return GH_OK;
}

static gh_status close_transcript(struct doctor *doctor, gh_status status)
{
    if (!doctor->transcript)
        return status;
    bool failed = ferror(doctor->transcript) != 0;
    failed |= fclose(doctor->transcript) != 0;
    return failed && (status == GH_OK || status == GH_TIMEOUT) ? cannot_save(doctor->cli) : status;
}

static gh_status verdict(const struct doctor *doctor)
{
    const char *link = gh_link_name(doctor->link);
    size_t silent = 0;
    for (size_t i = 0; i < doctor->count; i++)
        silent += doctor->targets[i].tally.answered == 0;
    if (silent == doctor->count)
        return FAIL(doctor->cli->err, GH_TIMEOUT, "no usable answer from any device on %s", link);
    if (silent > 0)
        return FAIL(doctor->cli->err, GH_TIMEOUT, "no usable answer from %zu of %zu devices on %s",
                    silent, doctor->count, link);
    return GH_OK;
}

static gh_status examine(struct doctor *doctor)
{
    struct cli *cli = doctor->cli;
    const struct zone *zone;
    TRY(zone_load(NULL, &zone, cli->err));
    TRY(choose_family(doctor));
    TRY(make_link(doctor));
    TRY(open_transcript(doctor));

    unsigned retries = gh_link_retries(doctor->link);
    gh_link_set_retries(doctor->link, 0);
    doctor_watch(doctor);
    doctor_note(doctor, "gatehouse %s doctor, on %s", gh_version(), gh_link_name(doctor->link));
    TRY(doctor_search(doctor, retries));
    for (size_t i = 0; i < doctor->count; i++)
        TRY(doctor_measure(doctor, &doctor->targets[i], cli_unsigned(cli, "count")));
    TRY(doctor_report(doctor, zone_wall_time(zone, clock_now())));
    return verdict(doctor);
}

static gh_status run(struct cli *cli)
{
    struct doctor doctor = {cli};
    gh_status status = examine(&doctor);
    gh_link_free(doctor.link);
    for (size_t i = 0; i < doctor.count; i++)
        json_decref(doctor.targets[i].details);
    return close_transcript(&doctor, status);
}

static const struct command commands[] = {
    {"doctor", "Find what is on a link, how well it answers, and what to check.", run,
     CLI_OPTIONS(CLI_DEVICE_OPTIONS,
                 {"family", OPTION_CHOICE, "F", "Try only this family.",
                  .choices = CLI_STRINGS("door", "tcc202", "lanehub", "reader")},
                 {"serial", OPTION_INT, "N", "A door board's serial number, from its label.",
                  .repeats = true, .min = 1, .max = GH_WG64_LAST_SERIAL},
                 {"address", OPTION_INT, "N", "A TCC202's address.", .repeats = true, .min = 1,
                  .max = GH_TCC202_MAX_ADDRESS},
                 {"scan", OPTION_FLAG, NULL, "Try every TCC202 address, which is slow."},
                 {"count", OPTION_INT, "N", "How many reads measure each device.", .min = 1,
                  .max = DOCTOR_MOST_READS, .fallback = "20"},
                 {"save", OPTION_PATH, "FILE",
                  "Write a transcript, without PINs or card numbers, for 'gatehouse decode' or a "
                  "bug report."}),
     CLI_STRINGS("gatehouse doctor --link /dev/ttyUSB0",
                 "gatehouse doctor --link /dev/ttyUSB0 --serial 21001 --serial 41002",
                 "gatehouse doctor --link udp://192.168.1.50 --count 200 --save doctor.log"),
     "It listens, tests for an echo, and tries each family at each speed until a device answers. "
     "Then it measures loss and delay. It opens nothing, takes no record and leaves a card on a "
     "reader as it is. Stop any other program that uses the link first. The exit status is 3 if "
     "nothing answers, or a device that was named does not."},
    {0},
};

const struct command_group doctor_commands = {SECTION_TOOL, commands};
