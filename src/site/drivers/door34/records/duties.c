/* Decides what to read next: new records at once, a backlog in the link's spare time. */
#include "base/base.h"
#include "site/drivers/door34/records/collector.h"
#include "util/clock.h"

enum {
    /* More unread records than this are a backlog. TCP may have a serial line behind it. */
    LINE_BACKLOG = 200,
    UDP_BACKLOG = 2000,
    /*
     * New records overtake a backlog that will take longer than this. Otherwise the order is kept.
     */
    OVERTAKE_AFTER_MS = 1000,
    USUAL_PURGE_AT = 50000,
    UNSURE_PURGE_PAUSE_MS = 3000,
};

static bool is_on_udp(const struct device *device)
{
    return gh_link_get_address(device->link)->kind == GH_LINK_UDP;
}

static bool wants_purge(struct device *device)
{
    const struct collector *collector = collector_of(device);
    return collector->count == collector->cursor.top && !collector->cursor.hole_first &&
           collector->count >
               MAX(device_setting_int(&device->row, "purge_at", USUAL_PURGE_AT), 2) &&
           clock_steady_ms() >= collector->next_purge_ms && !store_failing_since(device->store);
}

/*
 * Returns the last index of a long download, or 0 if there is none. A hole is tracked separately.
 */
static uint32_t end_of_backlog(struct collector *collector, uint32_t few)
{
    uint32_t top = collector->cursor.top, end = collector->backlog_end;
    bool is_short = end <= top + few || collector->backlog_ms_left <= OVERTAKE_AFTER_MS;
    /* The end must not move while newer records are being read, or are stored past a hole. */
    if (collector->cursor.hole_first || collector->recent)
        return end > top ? end : 0;
    /* Too many records have arrived to read at once, so they all join the backlog. */
    if (collector->count > MAX(top, end) + few) {
        collector->backlog_ms_left = end > top ? collector->backlog_ms_left : NEVER;
        return collector->count;
    }
    if (end <= top)
        return 0;
    /* A backlog that is nearly done takes in the new records, which keeps them in order. */
    return is_short ? collector->count : end;
}

static void wake_for_work(struct device *device)
{
    struct collector *collector = collector_of(device);
    const struct cursor *cursor = &collector->cursor;
    if (!collector->search.running)
        collector->backlog_end =
            end_of_backlog(collector, is_on_udp(device) ? UDP_BACKLOG : LINE_BACKLOG);
    if (collector->search.running || collector->count > MAX(cursor->top, collector->backlog_end))
        device_wake(device, &door_records_duty);
    if (!collector->search.running &&
        (cursor->hole_first || collector->backlog_end || wants_purge(device)))
        device_wake(device, &door_backlog_duty);
}

static void apply_poll(struct device *device)
{
    struct collector *collector = collector_of(device);
    const gh_door_status *status = &door34_of(device)->status;
    const struct cursor *cursor = &collector->cursor;
    bool moved = status->records < MAX(cursor->top, collector->count) ||
                 (status->records == cursor->top &&
                  !gh_door_record_equal(&status->record, &cursor->tail[0]));
    collector->count = status->records;
    if (moved && !collector->search.running)
        search_begin(device, false);
    wake_for_work(device);
}

void door34_check_records(struct device *device)
{
    if (collector_of(device)->loaded)
        apply_poll(device);
}

/* After a successful step, wakes the duties that still have work. */
static gh_status wake_if_ok(struct device *device, gh_status status)
{
    TRY(status);
    wake_for_work(device);
    return GH_OK;
}

static gh_status read_recent(struct device *device, gh_error *err)
{
    struct collector *collector = collector_of(device);
    uint32_t first = MAX(collector->cursor.top, collector->backlog_end) + 1;
    bool had_anchor = collector->cursor.top > 0;
    if (first > collector->count && !collector->recent)
        return GH_OK;
    TRY(batch_step(device, &collector->recent, first, collector->count, err));
    /* An anchor validates only the records that are read after it was stored. */
    if (!had_anchor && collector->cursor.top > 0)
        batch_drop(&collector->old);
    return GH_OK;
}

/* A reply meant for a server that was just killed may still arrive, and could pass for a record. */
static int64_t wait_for_old_replies(struct device *device, struct collector *collector)
{
    if (is_on_udp(device))
        return 0;
    if (collector->quiet_at_ms == 0)
        collector->quiet_at_ms = clock_steady_ms() + 2 * (int64_t)gh_link_timeout(device->link);
    return collector->quiet_at_ms - clock_steady_ms();
}

static gh_status collect(struct device *device, void *state, gh_error *err)
{
    struct collector *collector = state;
    if (collector->loaded)
        return wake_if_ok(device, collector->search.running ? search_step(device, err)
                                                            : read_recent(device, err));
    int64_t wait_ms = wait_for_old_replies(device, collector);
    if (wait_ms > 0) {
        device_again(device, wait_ms);
        return GH_OK;
    }
    TRY(cursor_load(device, err));
    collector->loaded = true;
    apply_poll(device);
    return GH_OK;
}

/*
 * Deletes under half of the stored records, so that the anchor survives even if the request runs
 * twice.
 */
static gh_status purge(struct device *device, gh_error *err)
{
    struct collector *collector = collector_of(device);
    struct cursor cursor = collector->cursor;
    bool unmoved;
    cursor.purge = (cursor.top - 1) / 2;
    TRY(cursor_save(device, cursor, NULL, err));
    TRY(search_record_is_at(device, cursor.top, &cursor.tail[0], &unmoved, err));
    gh_status status =
        unmoved ? gh_door_delete_records(door34_of(device)->client, cursor.purge, err) : GH_OK;
    collector->next_purge_ms = status == GH_OK ? 0 : clock_steady_ms() + UNSURE_PURGE_PAUSE_MS;
    search_begin(device, unmoved && status == GH_OK);
    return status == GH_UNSURE ? GH_OK : status;
}

static void show_progress(struct device *device, uint32_t last)
{
    struct collector *collector = collector_of(device);
    const struct record_batch *batch = collector->old;
    if (batch && batch->count > 0)
        collector->backlog_ms_left = (clock_steady_ms() - batch->began_ms) *
                                     (last + 1 - batch->download.next) / (int64_t)batch->count;
    else
        device_publish(device, "records_waiting",
                       batch ? json_integer(last + 1 - batch->first) : NULL);
}

static gh_status backlog_step(struct device *device, void *state, gh_error *err)
{
    (void)state;
    struct collector *collector = collector_of(device);
    const struct cursor *cursor = &collector->cursor;
    uint32_t first = cursor->hole_first ? cursor->hole_first : cursor->top + 1;
    uint32_t last = cursor->hole_first ? cursor->hole_last : collector->backlog_end;
    if (!collector->loaded || collector->search.running)
        return GH_OK;
    if (first > last)
        return wants_purge(device) ? purge(device, err) : GH_OK;
    if (batch_is_complete(collector, collector->old) && board_yields_store(device))
        return GH_OK;
    gh_status status = batch_step(device, &collector->old, first, last, err);
    show_progress(device, last);
    return wake_if_ok(device, status);
}

static void release(void *state)
{
    struct collector *collector = state;
    batch_drop(&collector->recent);
    batch_drop(&collector->old);
}

const struct duty door_records_duty = {
    .name = "records",
    .priority = PRIORITY_CHANGE,
    .state_size = sizeof(struct collector),
    .step = collect,
    .release = release,
};

const struct duty door_backlog_duty = {
    "old records",
    PRIORITY_BULK,
    .step = backlog_step,
};
