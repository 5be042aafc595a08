/* Stores records as events, in one transaction with the cursor that accounts for them. */
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "site/drivers/door34/records/collector.h"
#include "store/door/record_cursors.h"

static struct record_source source_of(const struct device *device)
{
    return (struct record_source){device->row.id, device->row.address,
                                  gh_door_layout_name(door34_of(device)->status.layout)};
}

gh_status cursor_load(struct device *device, gh_error *err)
{
    gh_door_layout layout = door34_of(device)->status.layout;
    size_t each = gh_door_record_size(layout);
    struct cursor *cursor = &collector_of(device)->cursor;
    struct record_cursor kept;
    struct db *db;
    TRY(store_read_briefly(device->store, &db, err));
    TRY(store_finish(db, store_cursor_get(db, source_of(device), &kept)));
    *cursor = (struct cursor){kept.top, .hole_first = kept.hole_first, .hole_last = kept.hole_last,
                              .purge = kept.purge, .last_time = kept.last_time};
    for (size_t i = 0; i < MIN(kept.tail_size / each, CURSOR_TAIL); i++)
        cursor->tail[i] = gh_door_record_unpack(layout, kept.tail + i * each);
    return GH_OK;
}

static gh_status finish(struct device *device, struct db *db, const struct cursor *cursor,
                        gh_status status)
{
    struct record_cursor kept = {cursor->top, .hole_first = cursor->hole_first,
                                 .hole_last = cursor->hole_last, .purge = cursor->purge,
                                 .last_time = cursor->last_time};
    struct writer out = writer_of(kept.tail, sizeof kept.tail);
    for (size_t i = 0; i < CURSOR_TAIL; i++)
        write_bytes(&out, cursor->tail[i].raw, cursor->tail[i].raw_size);
    kept.tail_size = out.at;
    TRY(store_finish(db,
                     status == GH_OK ? store_cursor_set(db, source_of(device), &kept) : status));
    collector_of(device)->cursor = *cursor;
    return GH_OK;
}

gh_status cursor_save(struct device *device, struct cursor cursor, const struct event *gap,
                      gh_error *err)
{
    struct db *db;
    TRY(store_write(device->store, &db, err));
    return finish(device, db, &cursor, gap ? store_event_add(db, gap, NULL) : GH_OK);
}

static bool is_alarm(gh_door_kind kind)
{
    return kind == GH_DOOR_DURESS || kind == GH_DOOR_HELD_OPEN || kind == GH_DOOR_FORCED ||
           kind == GH_DOOR_FIRE;
}

static struct event event_of(const struct device *device, const gh_door_record *record)
{
    gh_door_event meaning = gh_door_record_meaning(device->row.address, record);
    /* On a board of one or two doors, the even readers lead out. */
    bool leads_out =
        gh_door_count_doors(device->row.address) < GH_DOOR_DOORS && meaning.reader % 2 == 0;
    return (struct event){
        store_event_kind_named(gh_door_kind_name(meaning.kind)),
        gh_door_reason_name(meaning.reason),
        .door = meaning.door,
        .reader = meaning.reader,
        .card = meaning.card,
        .direction = !meaning.reader ? EVENT_NO_DIRECTION
                     : leads_out     ? EVENT_OUT
                                     : EVENT_IN,
        .device_time = &record->time,
        .raw = record->raw,
        .raw_size = record->raw_size,
        .alarm = is_alarm(meaning.kind),
    };
}

static void advance(struct cursor *cursor, uint32_t index, const gh_door_record *record)
{
    if (index <= cursor->top) {
        cursor->hole_first = index < cursor->hole_last ? index + 1 : 0;
        cursor->hole_last = cursor->hole_first ? cursor->hole_last : 0;
        return;
    }
    if (index > cursor->top + 1) {
        cursor->hole_first = cursor->top + 1;
        cursor->hole_last = index - 1;
        memset(cursor->tail, 0, sizeof cursor->tail);
    }
    memmove(cursor->tail + 1, cursor->tail, sizeof cursor->tail - sizeof cursor->tail[0]);
    cursor->tail[0] = *record;
    cursor->top = index;
}

/* A record in the older format is still decoded, since it may be an alarm, but it is marked. */
static gh_status add_event(struct device *device, struct db *db, const gh_door_record *record,
                           uint32_t index, int64_t *last_time)
{
    struct event event = event_of(device, record);
    json_t *detail = NULL;
    if (gh_door_record_is_older(record)) {
        event.detail = detail = json_pack("{sb}", "older_format", true);
        if (!detail)
            return FAIL_MEMORY(db_error(db));
    }
    gh_status status = board_event_add(device, db, event, index, last_time);
    json_decref(detail);
    return status;
}

static void report_older_records(struct device *device, const struct record_batch *batch)
{
    bool *told = &door34_of(device)->told_older_records;
    for (size_t i = 0; i < batch->count && !*told; i++) {
        *told = gh_door_record_is_older(&batch->items[i]);
        if (*told)
            device_report(device,
                          (struct event){EVENT_DEVICE_FAULT, "older_records", .alarm = true});
    }
}

static gh_status add_events(struct device *device, struct db *db, const struct record_batch *batch,
                            struct cursor *cursor)
{
    for (uint32_t i = 0; i < batch->count; i++) {
        TRY(add_event(device, db, &batch->items[i], batch->first + i, &cursor->last_time));
        advance(cursor, batch->first + i, &batch->items[i]);
    }
    return GH_OK;
}

gh_status cursor_add_batch(struct device *device, const struct record_batch *batch, gh_error *err)
{
    struct cursor cursor = collector_of(device)->cursor;
    struct db *db;
    TRY(store_write(device->store, &db, err));
    TRY(finish(device, db, &cursor, add_events(device, db, batch, &cursor)));
    report_older_records(device, batch);
    return GH_OK;
}
