#include "client/door/strays.h"

#include <stdlib.h>

#include "base/base.h"
#include "base/hash.h"
#include "client/door/exchange.h"
#include "link/clock.h"

enum {
    REMEMBERED = 2048,
    LATEST_STRAY_TIMEOUTS = 10, /* How late a reply is allowed for, in the link's time-outs. */
    MOST_CONFIRMATIONS = 6,
};

struct door_strays {
    uint32_t last; /* The fingerprint of the last answer. */
    bool doubtful; /* The last answer may have been a stray. */
    /* An answer that never arrived may still come until this time. */
    int64_t owed_until_ms;
    uint32_t newest, newest_index; /* The record that the last poll gave, and its place. */
    size_t count;
    struct answer {
        uint32_t print;
        uint32_t at_ms; /* The low bits of the time. */
    } ring[REMEMBERED];
};

struct door_strays *door_strays_new(void)
{
    return calloc(1, sizeof(struct door_strays));
}

/*
 * The fingerprint covers only the data that was asked for. A status also holds the clock, which
 * changes between two tries.
 */
static uint32_t fingerprint_of(const gh_door *board, const gh_door_message *reply)
{
    uint8_t packed[GH_DOOR_PERMISSION_SIZE];
    const gh_door_record *record =
        reply->function == GH_DOOR_STATUS ? &reply->status.record : &reply->records[0];
    if (reply->function != GH_DOOR_READ_PERMISSION)
        return (uint32_t)fingerprint(record->raw, record->raw_size);
    gh_door_permission_pack(board->layout, &reply->permission, packed);
    return (uint32_t)fingerprint(packed, sizeof packed);
}

static bool heard_within(const struct door_strays *strays, struct answer answer, int64_t ms)
{
    for (size_t back = 1; back <= MIN(strays->count, REMEMBERED); back++) {
        const struct answer *earlier = &strays->ring[(strays->count - back) % REMEMBERED];
        if (answer.at_ms - earlier->at_ms > ms)
            break;
        if (earlier->print == answer.print)
            return true;
    }
    return false;
}

void door_strays_note(gh_door *board, const gh_door_message *request, const gh_door_message *reply)
{
    struct door_strays *strays = board->strays;
    if (!strays ||
        (request->function != GH_DOOR_STATUS && request->function != GH_DOOR_READ_RECORDS &&
         request->function != GH_DOOR_READ_PERMISSION))
        return;
    int64_t now = link_now_ms();
    int64_t latest_ms = (int64_t)gh_link_timeout(board->link) * LATEST_STRAY_TIMEOUTS;
    if (!reply) {
        strays->owed_until_ms = now + latest_ms;
        return;
    }
    struct answer answer = {fingerprint_of(board, reply), (uint32_t)now};
    bool agrees_with_poll =
        request->index == strays->newest_index && answer.print == strays->newest;
    strays->doubtful = !agrees_with_poll &&
                       (now < strays->owed_until_ms || heard_within(strays, answer, latest_ms));
    strays->last = answer.print;
    strays->ring[strays->count++ % REMEMBERED] = answer;
    if (request->function == GH_DOOR_STATUS && request->index == 0) {
        strays->newest = answer.print;
        strays->newest_index = reply->status.records;
    }
}

gh_status door_read_surely(gh_door *board, const gh_door_message *request, gh_door_message *reply,
                           gh_error *err)
{
    TRY(gh_door_call(board, request, reply, err));
    if (!board->strays || !board->strays->doubtful)
        return GH_OK;
    for (int tries = 0; tries < MOST_CONFIRMATIONS; tries++) {
        uint32_t before = board->strays->last;
        TRY(gh_door_call(board, request, reply, err));
        if (board->strays->last == before)
            return GH_OK;
    }
    return FAIL(err, GH_TIMEOUT, "board %u gives different answers for one record", board->serial);
}
