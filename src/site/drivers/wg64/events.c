/*
 * Brings each of a board's events into the store exactly once. docs/records.md has the reasoning.
 *
 * Indexes never shift, but a reset starts them again. So the last stored event is the anchor: what
 * has been read counts only if the board still has that event afterwards, or has overwritten it.
 */
#include <assert.h>
#include <string.h>

#include "base/text.h"
#include "site/drivers/wg64/options/sync.h"
#include "site/drivers/wg64/wg64.h"
#include "store/door/record_cursors.h"
#include "util/clock.h"

enum {
    BACKLOG = 2000, /* More unread events than this are read in spare time, and new ones first. */
    LONGEST_RUN = 1024,
    LONGEST_RUN_MS = 5000,
    LONGEST_STEP_MS = 3,
    EVENT_AT = 8, /* The part of a frame that is kept as an event's raw bytes. */
    EVENT_SIZE = 20,
};

/* Every event up to `top` is accounted for, except those in the hole. */
struct cursor {
    uint32_t top;
    gh_wg64_event anchor; /* Event `top`; or none, if that was overwritten before it was read. */
    uint32_t hole_first, hole_last;
    int64_t last_time;
};

/*
 * The events read from `first` on and not yet stored. They are either all overwritten or all real.
 */
struct run {
    uint32_t first, overwritten;
    ARRAY_OF(gh_wg64_event);
    int64_t began_ms;
};

struct collector {
    bool loaded;
    bool doubted;         /* A poll did not fit the cursor. */
    struct cursor cursor; /* As it is in the store. */
    uint32_t newest;
    uint32_t live_after;  /* Later events were made while the site was watching. */
    uint32_t backlog_end; /* The last index of a long download, or 0. */
    struct run recent, old;
};

static struct collector *collector_of(struct device *device)
{
    return device_duty_state(device, &wg64_events_duty);
}

static struct record_source source_of(const struct device *device)
{
    return (struct record_source){device->row.id, device->row.address, "wg64"};
}

static gh_status pack(const gh_wg64_event *event, uint8_t frame[GH_WG64_FRAME_SIZE], gh_error *err)
{
    return gh_wg64_encode(GH_DOOR_FROM_BOARD,
                          &(gh_wg64_message){GH_WG64_READ_EVENT, .event = *event}, frame, err);
}

/* A time that is not BCD does not survive the store, so events are compared as they are kept. */
static bool is_same_event(const gh_wg64_event *a, const gh_wg64_event *b)
{
    uint8_t first[GH_WG64_FRAME_SIZE], second[GH_WG64_FRAME_SIZE];
    return pack(a, first, NULL) == GH_OK && pack(b, second, NULL) == GH_OK &&
           memcmp(first, second, sizeof first) == 0;
}

/* Commits the cursor together with its events, and only then updates the copy in memory. */
static gh_status commit(struct device *device, struct db *db, const struct cursor *cursor,
                        gh_status status)
{
    struct record_cursor kept = {cursor->top, .tail_size = GH_WG64_FRAME_SIZE, cursor->hole_first,
                                 cursor->hole_last, .last_time = cursor->last_time};
    if (status == GH_OK)
        status = pack(&cursor->anchor, kept.tail, db_error(db));
    if (status == GH_OK)
        status = store_cursor_set(db, source_of(device), &kept);
    TRY(store_finish(db, status));
    collector_of(device)->cursor = *cursor;
    return GH_OK;
}

static gh_status add_gap(struct device *device, struct db *db, const char *reason, json_t *detail)
{
    struct event gap = {EVENT_GAP, reason, .device_id = device->row.id, .detail = detail,
                        .alarm = true};
    gh_status status = store_event_add(db, &gap, NULL);
    json_decref(detail);
    return status;
}

/* Events that a board overwrote before the site first saw it do not count as a gap. */
static gh_status meet_board(struct device *device, gh_error *err)
{
    gh_wg64_event oldest;
    struct db *db;
    TRY(gh_wg64_read_event(wg64_of(device)->client, GH_WG64_OLDEST_EVENT, &oldest, err));
    TRY(store_write(device->store, &db, err));
    return commit(device, db,
                  &(struct cursor){gh_wg64_event_exists(&oldest) ? oldest.index - 1 : 0}, GH_OK);
}

static gh_status load(struct device *device, gh_error *err)
{
    struct record_cursor kept;
    gh_wg64_message tail;
    struct db *db;
    TRY(store_read_briefly(device->store, &db, err));
    TRY(store_finish(db, store_cursor_get(db, source_of(device), &kept)));
    if (gh_wg64_decode(GH_DOOR_FROM_BOARD, kept.tail, kept.tail_size, &tail, NULL) != GH_OK)
        return meet_board(device, err);
    collector_of(device)->cursor =
        (struct cursor){kept.top, tail.event, kept.hole_first, kept.hole_last, kept.last_time};
    return GH_OK;
}

static gh_status is_still_there(struct device *device, uint32_t index, const gh_wg64_event *event,
                                bool *there, gh_error *err)
{
    gh_wg64 *client = wg64_of(device)->client;
    gh_wg64_event held;
    TRY(gh_wg64_read_event(client, index, &held, err));
    *there = is_same_event(&held, event);
    if (gh_wg64_event_exists(&held))
        return GH_OK;
    TRY(gh_wg64_read_event(client, GH_WG64_OLDEST_EVENT, &held, err));
    *there = gh_wg64_event_exists(&held) && held.index > index;
    return GH_OK;
}

static void drop_run(struct run *run)
{
    ARRAY_FREE(run);
    *run = (struct run){0};
}

/*
 * If the anchor has gone, the board was reset: unstored events are lost, and the indexes start
 * again.
 */
static gh_status check_anchor(struct device *device, bool *intact, gh_error *err)
{
    struct collector *collector = collector_of(device);
    const struct cursor *cursor = &collector->cursor;
    struct db *db;
    *intact = true;
    if (cursor->top > 0)
        TRY(is_still_there(device, cursor->top, &cursor->anchor, intact, err));
    if (*intact)
        return GH_OK;
    TRY(store_write(device->store, &db, err));
    TRY(commit(device, db, &(struct cursor){0}, add_gap(device, db, "board_cleared", NULL)));
    drop_run(&collector->recent);
    drop_run(&collector->old);
    collector->newest = collector->backlog_end = collector->live_after = 0;
    board_of(device)->clock_fault.through = 0;
    wg64_suspect_reset(device);
    return GH_OK;
}

static bool is_alarm(const gh_wg64_event *event, gh_door_kind kind)
{
    return kind == GH_DOOR_DURESS || kind == GH_DOOR_HELD_OPEN || kind == GH_DOOR_FORCED ||
           kind == GH_DOOR_FIRE || (kind == GH_DOOR_UNKNOWN && event->type == GH_WG64_EVENT_ALARM);
}

static gh_status add_event(struct device *device, struct db *db, const gh_wg64_event *theirs,
                           int64_t *last_time)
{
    gh_wg64_meaning meaning = gh_wg64_event_meaning(device->row.address, theirs);
    uint8_t frame[GH_WG64_FRAME_SIZE];
    TRY(pack(theirs, frame, db_error(db)));
    struct event event = {
        store_event_kind_named(gh_door_kind_name(meaning.kind)),
        meaning.reason,
        .door = meaning.door,
        .reader = meaning.reader,
        .direction = !meaning.reader   ? EVENT_NO_DIRECTION
                     : meaning.leaving ? EVENT_OUT
                                       : EVENT_IN,
        .card = gh_wg64_card_of_number(meaning.number, board_card_bits(device)),
        .device_time = &theirs->time,
        .raw = frame + EVENT_AT,
        .raw_size = EVENT_SIZE,
        .alarm = is_alarm(theirs, meaning.kind),
    };
    return board_event_add(device, db, event, theirs->index, last_time);
}

static uint32_t end_of(const struct run *run)
{
    return run->first + run->overwritten + (uint32_t)run->count;
}

static gh_status add_run(struct device *device, struct db *db, const struct run *run,
                         struct cursor *cursor)
{
    uint32_t last = end_of(run) - 1;
    if (run->overwritten > 0)
        TRY(add_gap(device, db, "overwritten",
                    json_pack("{sI}", "records", (json_int_t)run->overwritten)));
    for (size_t i = 0; i < run->count; i++)
        TRY(add_event(device, db, &run->items[i], &cursor->last_time));

    if (last <= cursor->top) {
        cursor->hole_first = last < cursor->hole_last ? last + 1 : 0;
        cursor->hole_last = cursor->hole_first ? cursor->hole_last : 0;
        return GH_OK;
    }
    if (run->first > cursor->top + 1) {
        assert(cursor->hole_first == 0);
        cursor->hole_first = cursor->top + 1;
        cursor->hole_last = run->first - 1;
    }
    cursor->top = last;
    cursor->anchor = run->count > 0 ? run->items[run->count - 1] : (gh_wg64_event){0};
    return GH_OK;
}

static void watch_for_pc_control(struct device *device, const struct run *run)
{
    for (size_t i = 0; i < run->count; i++) {
        gh_wg64_meaning meaning = gh_wg64_event_meaning(device->row.address, &run->items[i]);
        if (run->items[i].index > collector_of(device)->live_after &&
            text_equal(meaning.reason, "pc_control"))
            wg64_end_pc_control(device);
    }
}

static gh_status store_run(struct device *device, struct run *run, gh_error *err)
{
    struct collector *collector = collector_of(device);
    struct cursor cursor = collector->cursor;
    struct db *db;
    bool intact, had_anchor = cursor.top > 0;
    TRY(check_anchor(device, &intact, err));
    if (intact && !had_anchor && run->count > 1)
        TRY(is_still_there(device, run->items[0].index, &run->items[0], &intact, err));
    if (intact) {
        TRY(store_write(device->store, &db, err));
        TRY(commit(device, db, &cursor, add_run(device, db, run, &cursor)));
        watch_for_pc_control(device, run);
    }
    /* The first anchor validates only the events that are read after it was stored. */
    if (run == &collector->recent && !had_anchor)
        drop_run(&collector->old);
    drop_run(run);
    return GH_OK;
}

static bool is_complete(const struct run *run, uint32_t last)
{
    return run->first != 0 &&
           (end_of(run) > last || run->count >= LONGEST_RUN ||
            (run->count > 0 && clock_steady_ms() - run->began_ms >= LONGEST_RUN_MS));
}

static gh_status read_on(struct device *device, struct run *run, uint32_t last, gh_error *err)
{
    gh_wg64_download download = {end_of(run), last};
    if (!ARRAY_RESERVE(run, GH_WG64_BATCH))
        return FAIL_MEMORY(err);
    gh_status status = gh_wg64_download_step(wg64_of(device)->client, &download, err);
    if (status == GH_NOT_FOUND) { /* The board has been reset since the poll. */
        collector_of(device)->doubted = true;
        collector_of(device)->newest = collector_of(device)->backlog_end = 0;
        drop_run(run);
        return GH_OK;
    }
    TRY(status);
    if (download.overwritten > 0 && run->count > 0)
        return store_run(device, run, err);
    run->overwritten += download.overwritten;
    for (size_t i = 0; i < download.count; i++)
        run->items[run->count++] = download.events[i];
    return GH_OK;
}

/* Reads on from `first`, on a quick link several times over, or stores what has been read. */
static gh_status advance(struct device *device, struct run *run, uint32_t first, uint32_t last,
                         gh_error *err)
{
    int64_t now_ms = clock_steady_ms();
    if (run->first != first) {
        drop_run(run);
        *run = (struct run){first, .began_ms = now_ms};
    }
    if (is_complete(run, last))
        return store_run(device, run, err);
    do
        TRY(read_on(device, run, last, err));
    while (run->first && !is_complete(run, last) && clock_steady_ms() < now_ms + LONGEST_STEP_MS);
    return GH_OK;
}

static void wake_for_work(struct device *device)
{
    struct collector *collector = collector_of(device);
    const struct cursor *cursor = &collector->cursor;
    if (cursor->top >= collector->backlog_end)
        collector->backlog_end = 0;
    if (!cursor->hole_first && !collector->recent.first &&
        collector->newest > MAX(cursor->top, collector->backlog_end) + BACKLOG)
        collector->backlog_end = collector->newest;
    if (collector->doubted || collector->newest > MAX(cursor->top, collector->backlog_end))
        device_wake(device, &wg64_events_duty);
    if (cursor->hole_first || collector->backlog_end)
        device_wake(device, &wg64_backlog_duty);
}

void wg64_check_events(struct device *device)
{
    struct collector *collector = collector_of(device);
    const gh_wg64_event *newest = &wg64_of(device)->status.event;
    if (!collector->loaded)
        return;
    collector->doubted |= newest->index < collector->cursor.top ||
                          (newest->index == collector->cursor.top && newest->index > 0 &&
                           !is_same_event(newest, &collector->cursor.anchor));
    if (newest->index < collector->backlog_end)
        collector->backlog_end = 0;
    collector->newest = MIN(newest->index, (uint32_t)INT32_MAX);
    wake_for_work(device);
}

static gh_status collect(struct device *device, void *state, gh_error *err)
{
    struct collector *collector = state;
    uint32_t first = MAX(collector->cursor.top, collector->backlog_end) + 1;
    bool intact;
    if (!collector->loaded) {
        TRY(load(device, err));
        collector->loaded = true;
        collector->live_after = wg64_of(device)->status.event.index;
        wg64_check_events(device);
    } else if (collector->doubted) {
        TRY(check_anchor(device, &intact, err));
        collector->doubted = false;
    } else if (first <= collector->newest) {
        TRY(advance(device, &collector->recent, first, collector->newest, err));
    } else {
        drop_run(&collector->recent);
    }
    wake_for_work(device);
    return GH_OK;
}

static gh_status work_off(struct device *device, void *state, gh_error *err)
{
    (void)state;
    struct collector *collector = collector_of(device);
    const struct cursor *cursor = &collector->cursor;
    uint32_t first = cursor->hole_first ? cursor->hole_first : cursor->top + 1;
    uint32_t last = cursor->hole_first ? cursor->hole_last : collector->backlog_end;
    if (!collector->loaded || collector->doubted || first > last ||
        (is_complete(&collector->old, last) && board_yields_store(device)))
        return GH_OK;
    TRY(advance(device, &collector->old, first, last, err));
    if (collector->old.first == 0) {
        uint32_t stored = cursor->hole_first ? cursor->hole_first - 1 : cursor->top;
        bool more = stored < last && (cursor->hole_first || collector->backlog_end);
        device_publish(device, "records_waiting", more ? json_integer(last - stored) : NULL);
    }
    wake_for_work(device);
    return GH_OK;
}

static void release(void *state)
{
    struct collector *collector = state;
    drop_run(&collector->recent);
    drop_run(&collector->old);
}

const struct duty wg64_events_duty = {
    .name = "records",
    .priority = PRIORITY_CHANGE,
    .state_size = sizeof(struct collector),
    .step = collect,
    .release = release,
};

const struct duty wg64_backlog_duty = {"old records", PRIORITY_BULK, .step = work_off};
