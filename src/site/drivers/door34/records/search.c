/* Finds the anchor again after a deletion: by us, by somebody else, or by a full board. */
#include "base/base.h"
#include "site/drivers/door34/records/collector.h"

enum {
    /* The records past the anchor are newer than it, unless the clock went back. */
    MOST_OLDER_RECORDS = 1000,
};

static gh_status read_record(struct device *device, uint32_t index, gh_door_record *record,
                             gh_error *err)
{
    gh_door_status status;
    TRY(gh_door_get_status(door34_of(device)->client, index, &status, err));
    collector_of(device)->count = status.records;
    *record = status.record;
    return GH_OK;
}

/* One stray reply could wrongly say that the record is not there, so a mismatch is read twice. */
static gh_status look_for(struct device *device, uint32_t index, const gh_door_record *wanted,
                          gh_door_record *found, gh_error *err)
{
    TRY(read_record(device, index, found, err));
    return gh_door_record_equal(found, wanted) ? GH_OK : read_record(device, index, found, err);
}

gh_status search_record_is_at(struct device *device, uint32_t index, const gh_door_record *record,
                              bool *there, gh_error *err)
{
    gh_door_record found;
    TRY(look_for(device, index, record, &found, err));
    *there = gh_door_record_equal(&found, record);
    return GH_OK;
}

/* Tries the guesses, and then every index downwards. The index is 0 when none is left. */
static void try_next_place(struct collector *collector)
{
    struct search *search = &collector->search;
    uint32_t top = collector->cursor.top;
    search->matched = 0;
    while (search->guessed < COUNT_OF(search->guesses)) {
        uint32_t shift = search->guesses[search->guessed++];
        search->at = top - shift;
        if (shift < top && (search->guessed == 1 || collector->cursor.purge > 0))
            return;
    }
    uint32_t below = search->guessed++ == COUNT_OF(search->guesses) ? top : search->at;
    search->at = below > 0 ? MIN(below - 1, collector->count) : 0;
}

void search_begin(struct device *device, bool deleted)
{
    struct collector *collector = collector_of(device);
    uint32_t purge = collector->cursor.purge;
    batch_drop(&collector->recent);
    batch_drop(&collector->old);
    collector->backlog_end = 0;
    device_publish(device, "records_waiting", NULL);
    /*
     * A request to delete may have run once, twice or not at all, whatever the reply. If records
     * are alike, several of these guesses can fit, so the likeliest goes first.
     */
    collector->search = deleted ? (struct search){true, {purge, 2 * purge, 0}}
                                : (struct search){true, {0, purge, 2 * purge}};
    try_next_place(collector);
    device_wake(device, &door_records_duty);
}

static uint32_t lowered(uint32_t index, uint32_t shift)
{
    return index > shift ? index - shift : 0;
}

static gh_status settle(struct device *device, struct cursor cursor, const char *gap_reason,
                        json_t *detail, gh_error *err)
{
    struct collector *collector = collector_of(device);
    uint32_t shift = collector->cursor.top - cursor.top;
    struct event gap = {EVENT_GAP, gap_reason, .device_id = device->row.id, .detail = detail,
                        .alarm = true};
    gh_status status =
        shift || gap_reason ? cursor_save(device, cursor, gap_reason ? &gap : NULL, err) : GH_OK;
    json_decref(detail);
    TRY(status);
    struct clock_fault *fault = &board_of(device)->clock_fault;
    fault->through = lowered(fault->through, shift);
    collector->search.running = false;
    return GH_OK;
}

static gh_status settle_at(struct device *device, uint32_t index, gh_error *err)
{
    struct cursor cursor = collector_of(device)->cursor;
    uint32_t shift = cursor.top - index, hole = cursor.hole_last - cursor.hole_first + 1;
    uint32_t lost = cursor.hole_first ? MIN(lowered(shift + 1, cursor.hole_first), hole) : 0;
    cursor.top = index;
    cursor.hole_last = lowered(cursor.hole_last, shift);
    cursor.hole_first = cursor.hole_last ? MAX(lowered(cursor.hole_first, shift), 1) : 0;
    if (lost == 0)
        return settle(device, cursor, NULL, NULL, err);
    return settle(device, cursor, "records_deleted", json_pack("{sI}", "records", (json_int_t)lost),
                  err);
}

static bool is_older(const gh_door_record *a, const gh_door_record *b)
{
    return gh_datetime_valid(a->time) && gh_datetime_valid(b->time) &&
           gh_datetime_to_seconds(a->time) < gh_datetime_to_seconds(b->time);
}

gh_status search_step(struct device *device, gh_error *err)
{
    struct collector *collector = collector_of(device);
    struct search *search = &collector->search;
    const gh_door_record *tail = collector->cursor.tail;
    if (search->at == 0 || search->older > MOST_OLDER_RECORDS)
        return settle(device, (struct cursor){0}, "board_cleared", NULL, err);
    if (search->matched == MIN(search->at, CURSOR_TAIL) || tail[search->matched].raw_size == 0)
        return settle_at(device, search->at, err);

    gh_door_record found;
    TRY(look_for(device, search->at - search->matched, &tail[search->matched], &found, err));
    if (gh_door_record_equal(&found, &tail[search->matched])) {
        search->matched++;
    } else {
        search->older += is_older(&found, &tail[0]);
        try_next_place(collector);
    }
    return GH_OK;
}
