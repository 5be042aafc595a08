/* The harmless requests of each family. */
#include <gatehouse/door.h>
#include <gatehouse/lanehub_proto.h>
#include <gatehouse/reader_proto.h>
#include <gatehouse/tcc202.h>
#include <gatehouse/wg64_proto.h>

#include "base/base.h"
#include "cli/doctor/doctor.h"
#include "cli/doctor/wg64.h"
#include "cli/terminal.h"
#include "rules/card_number.h"

static gh_status keep_details(struct doctor *doctor, struct doctor_target *target, json_t *details)
{
    target->details = details;
    return details ? GH_OK : FAIL_MEMORY(doctor->cli->err);
}

/* Door boards: the status, at an index that has no record; and a v80's newest record, unsaved. */

static void door_found(void *doctor, unsigned serial, const gh_door_network *network,
                       const char *sender)
{
    (void)network, (void)sender;
    if (serial > 0)
        doctor_add(doctor, (struct doctor_target){serial});
}

static gh_status door_find(struct doctor *doctor)
{
    gh_link *link = doctor->link;
    for (size_t i = 0; doctor_named(doctor, i) && doctor->count == 0; i++)
        TRY(doctor_try(doctor, (struct doctor_target){doctor_named(doctor, i)}));
    if (doctor_named(doctor, 0))
        return GH_OK;

    unsigned timeout = gh_link_timeout(link);
    gh_link_set_timeout(link, timeout + gh_link_wire_ms(link, 2 * GH_DOOR_FRAME_SIZE));
    gh_status status = gh_door_discover(link, door_found, doctor, doctor->cli->err);
    gh_link_set_timeout(link, timeout);
    TRY(doctor_ignore_silence(doctor, status));
    return doctor->count == 0 ? doctor_wg64_discover(doctor) : GH_OK;
}

static gh_status door_ask(struct doctor *doctor, const struct doctor_target *target)
{
    gh_door *board;
    gh_door_layout layout;
    if (target->address >= GH_DOOR_ANY_SERIAL)
        return doctor_wg64_ask(doctor, target);
    TRY(gh_door_new(doctor->link, target->address, GH_DOOR_AUTO, &board, doctor->cli->err));
    gh_status status = gh_door_detect(board, &layout, doctor->cli->err);
    gh_door_free(board);
    return status;
}

static gh_status door_describe(struct doctor *doctor, struct doctor_target *target)
{
    gh_door *board;
    gh_door_status state;
    if (gh_wg64_is_serial(target->address))
        return doctor_wg64_describe(doctor, target);
    TRY(gh_door_new(doctor->link, target->address, GH_DOOR_AUTO, &board, doctor->cli->err));
    gh_status status = gh_door_get_status(board, GH_DOOR_PAST_ANY_RECORD, &state, doctor->cli->err);
    gh_door_layout layout = gh_door_known_layout(board);
    if (status == GH_OK && layout == GH_DOOR_V80 && state.records > 0)
        status = gh_door_get_status(board, 0, &state, doctor->cli->err);
    gh_door_free(board);
    TRY(status);

    target->has_clock = true;
    target->clock = state.clock;
    target->has_faults = state.faults != 0;
    target->wide_card = state.record.card != card_number_low24(state.record.card);
    target->older_record = gh_door_record_is_older(&state.record);
    return keep_details(doctor, target,
                        json_pack("{ss si sI sI si}", "layout", gh_door_layout_name(layout),
                                  "doors", (int)gh_door_count_doors(target->address), "records",
                                  (json_int_t)state.records, "permissions",
                                  (json_int_t)state.permissions, "faults", state.faults));
}

/* The reply does not name its index, so it could be the answer to another host's request. */
static bool door_is_private(const struct doctor *doctor, const uint8_t *bytes, size_t size)
{
    (void)doctor;
    gh_door_message reply;
    if (doctor_wg64_is_public(bytes, size))
        return false;
    return gh_door_decode(GH_DOOR_AUTO, GH_DOOR_FROM_BOARD, bytes, size, &reply, NULL) != GH_OK ||
           reply.status.record.raw_size > 0;
}

/* TCC202: the clock, the count, the flags and a tariff. Never a poll, which takes a record. */

enum {
    TCC202_FEW_ADDRESSES = 8
};

static gh_status tcc202_try(struct doctor *doctor, unsigned address)
{
    if (doctor->count > 0)
        return doctor_try(doctor,
                          (struct doctor_target){address, doctor->targets[0].alternate_heads});
    TRY(doctor_try(doctor, (struct doctor_target){address}));
    return doctor->count > 0 ? GH_OK : doctor_try(doctor, (struct doctor_target){address, true});
}

static gh_status tcc202_find(struct doctor *doctor)
{
    for (size_t i = 0; doctor_named(doctor, i) && doctor->count == 0; i++)
        TRY(tcc202_try(doctor, doctor_named(doctor, i)));
    return doctor_named(doctor, 0) ? GH_OK : tcc202_try(doctor, 1);
}

static gh_status tcc202_find_more(struct doctor *doctor)
{
    unsigned last = cli_has(doctor->cli, "scan") ? GH_TCC202_MAX_ADDRESS
                    : doctor_named(doctor, 0)    ? 0
                                                 : TCC202_FEW_ADDRESSES;
    struct cli_progress progress = {"addresses"};
    gh_status status = GH_OK;
    for (unsigned address = 1; address <= last && status == GH_OK; address++) {
        cli_progress_show(&progress, address - 1, last);
        status = tcc202_try(doctor, address);
    }
    cli_progress_end(&progress);
    return status;
}

static gh_status tcc202_open(struct doctor *doctor, const struct doctor_target *target,
                             gh_tcc202 **controller)
{
    gh_tcc202_dialect dialect = {target->alternate_heads, .binary_free_minutes = true};
    return gh_tcc202_new(doctor->link, target->address, dialect, controller, doctor->cli->err);
}

static gh_status tcc202_ask(struct doctor *doctor, const struct doctor_target *target)
{
    gh_tcc202 *controller;
    gh_datetime clock;
    TRY(tcc202_open(doctor, target, &controller));
    gh_status status = gh_tcc202_get_time(controller, &clock, doctor->cli->err);
    gh_tcc202_free(controller);
    return status;
}

/* The free minutes are read as binary, since any byte is valid binary. An entry may hold no
 * tariff at all. */
static void tcc202_examine_tariff(gh_tcc202 *controller, struct doctor_target *target)
{
    gh_tcc202_tariff tariff;
    gh_status status = gh_tcc202_get_tariff(controller, GH_TCC202_TYPE_TEMPORARY, &tariff, NULL);
    target->odd_tariff = status == GH_REFUSED;
    target->binary_free_minutes =
        status == GH_OK && (tariff.free_minutes >> 4 > 9 || (tariff.free_minutes & 0x0F) > 9);
}

static gh_status tcc202_examine(struct doctor *doctor, gh_tcc202 *controller,
                                struct doctor_target *target)
{
    gh_error *err = doctor->cli->err;
    gh_tcc202_firmware firmware;
    unsigned records;
    TRY(gh_tcc202_get_time(controller, &target->clock, err));
    target->has_clock = true;
    TRY(gh_tcc202_count_records(controller, &records, err));
    TRY(gh_tcc202_detect(controller, &firmware, err));
    target->one_way = firmware == GH_TCC202_ONE_WAY;
    tcc202_examine_tariff(controller, target);
    return keep_details(doctor, target,
                        json_pack("{ss ss si}", "heads", target->alternate_heads ? "a5" : "da",
                                  "firmware",
                                  gh_tcc202_name_of(gh_tcc202_firmware_names(), firmware),
                                  "records", (int)records));
}

static gh_status tcc202_describe(struct doctor *doctor, struct doctor_target *target)
{
    gh_tcc202 *controller;
    TRY(tcc202_open(doctor, target, &controller));
    gh_status status = tcc202_examine(doctor, controller, target);
    gh_tcc202_free(controller);
    return status;
}

/* A reply does not name its command. If another host is on the bus, what looks like our reply
 * could be the start of that host's record. */
static bool tcc202_is_private(const struct doctor *doctor, const uint8_t *bytes, size_t size)
{
    (void)bytes, (void)size;
    return doctor->overheard > 0;
}

/* For a family that has a link to itself. */

static gh_status find_alone(struct doctor *doctor)
{
    return doctor_try(doctor, (struct doctor_target){0});
}

/*
 * Desk readers. The bridge has nothing to read but the card, so it is told to switch on its
 * antenna, which a card in the field does not notice. gh_reader_call would halt the card first.
 */

static gh_scan scan_reader_reply(void *context, const uint8_t *bytes, size_t size, bool quiet,
                                 size_t *length)
{
    (void)context, (void)quiet;
    gh_reader_reply reply;
    if (bytes[0] == GH_READER_START && size < GH_READER_BARE_REPLY)
        return GH_SCAN_MORE;
    if (bytes[0] != GH_READER_START ||
        gh_reader_decode_reply(GH_READER_ANTENNA_ON, bytes, GH_READER_BARE_REPLY, &reply, NULL) !=
            GH_OK)
        return GH_SCAN_NOISE;
    *length = GH_READER_BARE_REPLY;
    return GH_SCAN_FRAME;
}

static gh_status reader_ask(struct doctor *doctor, const struct doctor_target *target)
{
    (void)target;
    gh_reader_frame frame;
    gh_frame answer;
    TRY(gh_reader_encode_request(&(gh_reader_request){GH_READER_ANTENNA_ON}, &frame,
                                 doctor->cli->err));
    gh_request request = {frame.bytes, frame.size, scan_reader_reply, .repeatable = true,
                          .reply_size = GH_READER_BARE_REPLY};
    return gh_link_exchange(doctor->link, &request, &answer, doctor->cli->err);
}

/* A bridge that has just been switched on answers nothing until it is given a mode. */
static gh_status reader_find(struct doctor *doctor)
{
    const uint8_t mode = GH_READER_NORMAL_MODE;
    gh_error *err = doctor->cli->err;
    TRY(find_alone(doctor));
    if (doctor->count > 0)
        return GH_OK;
    TRY(doctor_ignore_silence(doctor, gh_link_send(doctor->link, &mode, 1, (gh_span){0}, err)));
    TRY(doctor_ignore_silence(doctor, gh_link_drain(doctor->link, err)));
    return find_alone(doctor);
}

const struct family doctor_families[] = {
    {"door",
     "serial",
     {9600, 38400},
     .find = door_find,
     .ask = door_ask,
     .describe = door_describe,
     .is_private = door_is_private},
    {"tcc202",
     "address",
     {GH_TCC202_BAUD},
     .find = tcc202_find,
     .find_more = tcc202_find_more,
     .ask = tcc202_ask,
     .describe = tcc202_describe,
     .is_private = tcc202_is_private},
    {"lanehub",
     NULL,
     {GH_LANEHUB_BAUD},
     .speaks_unasked = true,
     .find = find_alone,
     .find_more = doctor_hub_find_by_lanes,
     .ask = doctor_hub_ask,
     .describe = doctor_hub_describe,
     .is_private = doctor_hub_is_private},
    {"reader", NULL, {GH_READER_BAUD}, .find = reader_find, .ask = reader_ask},
    {0},
};
