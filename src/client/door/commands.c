/* The door client's simple calls, most of which take a single exchange. */
#include <string.h>

#include "base/base.h"
#include "client/door/exchange.h"

enum {
    OPEN_AS_REAL_HOSTS_DO = 1, /* The byte after the door. The vendor's document leaves it 0. */
    FORMAT_CHECKS = 10,
    FORMAT_PAUSE_MS = 300,
};

gh_status gh_door_get_status(gh_door *board, uint32_t index, gh_door_status *status, gh_error *err)
{
    gh_door_message reply;
    TRY(gh_door_call(board, REQUEST(GH_DOOR_STATUS, .index = index), &reply, err));
    *status = reply.status;
    return GH_OK;
}

gh_status gh_door_get_version(gh_door *board, gh_door_version *version, gh_error *err)
{
    gh_door_message reply;
    TRY(gh_door_call(board, REQUEST(GH_DOOR_VERSION), &reply, err));
    *version = reply.version;
    return GH_OK;
}

gh_status gh_door_set_time(gh_door *board, gh_datetime time, gh_error *err)
{
    gh_door_message reply;
    return gh_door_call(board, REQUEST(GH_DOOR_SET_TIME, .time = time), &reply, err);
}

static uint8_t clamped(unsigned value)
{
    return (uint8_t)MIN(value, UINT8_MAX);
}

gh_status gh_door_open(gh_door *board, unsigned door, gh_error *err)
{
    gh_door_message reply;
    return gh_door_call(
        board, REQUEST(GH_DOOR_OPEN, .door = clamped(door), .value = OPEN_AS_REAL_HOSTS_DO), &reply,
        err);
}

gh_status gh_door_set_control(gh_door *board, unsigned door, gh_door_mode mode,
                              unsigned delay_tenths, gh_error *err)
{
    if (delay_tenths > UINT16_MAX)
        return FAIL_FIELD(err, GH_INVALID, "delay", "a door's delay is at most 6553.5 seconds");
    return door_echoed(board,
                       REQUEST(GH_DOOR_SET_CONTROL, .door = clamped(door), .value = clamped(mode),
                               .delay = (uint16_t)delay_tenths),
                       err);
}

gh_status gh_door_reset_alarm(gh_door *board, gh_error *err)
{
    return door_command(board, REQUEST(GH_DOOR_RESET_ALARM), err);
}

/* The board does not answer an erase, and may ignore requests until it has finished. */
static gh_status await_empty(gh_door *board, gh_door_message *request, gh_error *err)
{
    gh_status status = GH_OK;
    for (int i = 0; i < FORMAT_CHECKS && (status == GH_OK || status == GH_TIMEOUT); i++) {
        gh_frame none;
        gh_door_status now;
        status = gh_link_receive(board->link, door_scan, request, FORMAT_PAUSE_MS, &none, err);
        if (status == GH_OK || status == GH_TIMEOUT)
            status = gh_door_get_status(board, 0, &now, err);
        if (status == GH_OK && now.records == 0 && now.permissions == 0)
            return GH_OK;
    }
    TRY(status);
    return FAIL(err, GH_REFUSED, "board %u is not empty: it did not take the command to format",
                board->serial);
}

gh_status gh_door_format(gh_door *board, gh_error *err)
{
    gh_door_message request = {board->serial, GH_DOOR_FORMAT};
    gh_door_status present;
    gh_door_frame frame;
    TRY(gh_door_get_status(board, 0, &present, err));
    TRY(gh_door_encode(board->layout, GH_DOOR_FROM_HOST, &request, &frame, err));
    TRY(gh_link_send(board->link, frame.bytes, frame.size, (gh_span){0}, err));
    return await_empty(board, &request, err);
}

gh_status gh_door_count_records(gh_door *board, uint32_t *count, gh_error *err)
{
    gh_door_message reply;
    TRY(gh_door_call(board, REQUEST(GH_DOOR_COUNT_RECORDS), &reply, err));
    *count = reply.index;
    return GH_OK;
}

static gh_status require_classic(gh_door *board, gh_error *err)
{
    gh_door_layout layout;
    TRY(gh_door_detect(board, &layout, err));
    if (layout != GH_DOOR_CLASSIC)
        return FAIL(err, GH_UNSUPPORTED, "only a classic board gives its records' addresses");
    return GH_OK;
}

gh_status gh_door_read_pair(gh_door *board, uint32_t index, gh_door_record records[2],
                            gh_door_address addresses[2], gh_error *err)
{
    gh_door_message reply;
    TRY(require_classic(board, err));
    TRY(gh_door_call(board, REQUEST(GH_DOOR_READ_RECORDS, .index = index), &reply, err));
    memcpy(records, reply.records, sizeof reply.records);
    memcpy(addresses, reply.addresses, sizeof reply.addresses);
    return GH_OK;
}

static gh_status delete_records(gh_door *board, const gh_door_message *request, gh_error *err)
{
    gh_door_message reply;
    TRY(gh_door_call(board, request, &reply, err));
    /* Unlike the other commands, this command answers 0 for success. */
    return reply.value == 0 ? GH_OK : door_refused(board, request->function, err);
}

gh_status gh_door_delete_records(gh_door *board, uint32_t count, gh_error *err)
{
    return delete_records(board, REQUEST(GH_DOOR_DELETE_RECORDS, .index = count), err);
}

gh_status gh_door_delete_records_through(gh_door *board, gh_door_address address, gh_error *err)
{
    if (address.page == 0)
        return FAIL(err, GH_INVALID, "page 0 holds no records");
    TRY(require_classic(board, err));
    return delete_records(board,
                          REQUEST(GH_DOOR_DELETE_RECORDS, .index = 1, .addresses = {address}), err);
}
