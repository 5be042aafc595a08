/*
 * Collects a controller's records. Reading one removes it, so before each read the store notes how
 * many there were, and the commit of the record takes that note away. A note that is found later
 * stands for a read whose answer never reached the store: a gap. A controller that wants an
 * acknowledgement gets it after that commit, and so loses nothing.
 */
#include <assert.h>

#include "base/base.h"
#include "site/drivers/tcc202/controller.h"
#include "site/parking/doubt.h"
#include "store/clock.h"
#include "store/settings.h"
#include "util/clock.h"

#define READING_NOTE "reading_record"

enum {
    COUNT_EVERY_MS = 500,
    COUNT_EVERY_MS_AS_READER = 30000, /* It makes records only when it is not in that mode. */
    OLDEST_BELIEVED_DAYS = 730,       /* A clock that restarts at 2000 reads as years ago. */
    SLOWEST_CLOCK_DAYS = 366,
};

static int64_t instant_of(const struct zone *zone, gh_datetime time, int64_t now)
{
    if (!gh_datetime_valid(time))
        return 0;
    int64_t instant = zone_instant_near(zone, time, now);
    return now - instant > (int64_t)OLDEST_BELIEVED_DAYS * SECONDS_PER_DAY ? 0 : instant;
}

/* A record holds one digit of its year, so a record that seems to be from the future reads as
 * ten years old. A machine whose clock has started in the past must not misread good records in
 * that way. */
static int64_t latest_possible(const struct db *db, int64_t best)
{
    bool trusted = store_clock(db).state == CLOCK_TRUSTED;
    return best + (trusted ? 0 : (int64_t)SLOWEST_CLOCK_DAYS * SECONDS_PER_DAY);
}

/*
 * Only a controller that serves both ways is sure to fill in the direction byte. Any other's record
 * goes the way of its lane, unless the record's times and a second witness both say otherwise: the
 * lane is then set up wrongly, and following it would lose the fee.
 */
static bool is_exit(const gh_tcc202_record *record, struct tcc202_lanes lanes,
                    gh_tcc202_firmware firmware)
{
    gh_tcc202_way by_times = gh_tcc202_way_of(record);
    if (lanes.entry && lanes.exit && firmware != GH_TCC202_ONE_WAY)
        return record->exit;
    if (lanes.entry == lanes.exit)
        return by_times == GH_TCC202_WAY_UNKNOWN ? record->exit : by_times == GH_TCC202_WAY_EXIT;
    if (lanes.entry)
        return by_times == GH_TCC202_WAY_EXIT && (record->exit || record->fee > 0);
    return by_times != GH_TCC202_WAY_ENTRY || record->exit || record->fee > 0;
}

static enum lane_record_kind kind_of(const gh_tcc202_record *record)
{
    gh_tcc202_class class = gh_tcc202_class_of(record->type);
    if (class == GH_TCC202_CLASS_FORCED)
        return RECORD_FORCED;
    if (class == GH_TCC202_CLASS_ILLEGAL)
        return RECORD_ILLEGAL_CARD;
    return record->exit ? RECORD_EXIT : RECORD_ENTRY;
}

static gh_status write_record(struct db *db, struct device *device, bool *against_lane)
{
    const struct controller *controller = device->state;
    const struct zone *zone = site_zone(device->site);
    int64_t now = clock_now(), best = doubt_best_time(db, now);
    gh_tcc202_record read;
    gh_tcc202_decode_record(controller->polled.record,
                            zone_wall_time(zone, latest_possible(db, best)), &read);
    struct tcc202_lanes lanes;
    TRY(tcc202_lanes_read(db, device->row.id, &lanes));
    read.exit = is_exit(&read, lanes, controller->firmware);
    *against_lane =
        kind_of(&read) == (lanes.exit ? RECORD_ENTRY : RECORD_EXIT) && lanes.entry != lanes.exit;
    struct lane_record record = {
        .kind = kind_of(&read),
        .stored_value = gh_tcc202_class_of(read.type) == GH_TCC202_CLASS_STORED_VALUE,
        .card = (uint32_t)read.card,
        .entered = instant_of(zone, read.entered, best),
        .left = read.exit ? instant_of(zone, read.left, best) : 0,
        .fee = kind_of(&read) == RECORD_EXIT ? (int64_t)read.fee * controller->unit : 0,
        .raw = controller->polled.record,
        .raw_size = sizeof controller->polled.record,
    };
    if (!gh_tcc202_plate_format(read.plate, record.plate))
        record.plate[0] = '\0';
    TRY(lane_record_apply(db, device->row.id, &record, now));
    return store_note_set(db, device->row.id, READING_NOTE, NULL);
}

/* A record that will not go away is trouble to show, but the controller is there all the same. */
static gh_status acknowledge(struct device *device, gh_error *err)
{
    struct controller *controller = device->state;
    gh_status status = gh_tcc202_acknowledge(controller->client, err);
    bool stuck = status == GH_PROTOCOL, was_stuck = controller->stuck.status != GH_OK;
    if (status != GH_OK && !stuck)
        return status;
    gh_tcc202_ack ack = gh_tcc202_known_ack(controller->client);
    if (ack != GH_TCC202_ACK_AUTO)
        device_publish(device, "acknowledge",
                       json_string(gh_tcc202_name_of(gh_tcc202_ack_names(), ack)));
    if (stuck == was_stuck)
        return GH_OK;
    controller->stuck = stuck ? *err : (gh_error){0};
    device_wake(device, &tcc202_trouble_duty);
    if (stuck)
        device_report(device, (struct event){EVENT_DEVICE_FAULT, "records_stuck", .alarm = true});
    return GH_OK;
}

/* If the store refuses the record, it stays in memory, and no other is read until it is stored. */
static gh_status store_record(struct device *device, gh_error *err)
{
    struct controller *controller = device->state;
    if (!controller->polled.has_record)
        return GH_OK;
    struct db *db;
    bool against_lane = false;
    TRY(store_write(device->store, &db, err));
    TRY(store_finish(db, write_record(db, device, &against_lane)));
    controller->polled.has_record = false;
    if (against_lane && !controller->direction_raised)
        device_report(device, (struct event){EVENT_DEVICE_FAULT, "wrong_direction", .alarm = true});
    controller->direction_raised |= against_lane;
    return GH_OK;
}

gh_status tcc202_poll(struct device *device, bool *came, gh_error *err)
{
    struct controller *controller = device->state;
    TRY(store_record(device, err));
    assert(!controller->polled.has_record); /* The poll would overwrite our only copy. */
    gh_tcc202_polled polled;
    gh_status status = gh_tcc202_poll(controller->client, &polled, err);
    if (status != GH_OK) {
        controller->record_spoiled |= polled.has_record;
        controller->records_checked = false;
        return status;
    }
    controller->polled = polled;
    *came = polled.has_record;
    TRY(store_record(device, err));
    /* A reply names no controller: a copy of this one must not pass for a neighbour's record. */
    if (polled.has_record)
        TRY(gh_link_drain(device->link, err));
    TRY(acknowledge(device, err));
    return tcc202_take_state(device, &polled.state, err);
}

/* Decides whether a read that was cut short lost a record, and raises the alarm if it may have. */
static gh_status account_for_read(struct db *db, struct device *device, unsigned count)
{
    const struct controller *controller = device->state;
    json_t *note;
    TRY(store_note_get(db, device->row.id, READING_NOTE, &note));
    json_int_t before = json_integer_value(note);
    json_decref(note);
    if (before == 0 && !controller->record_spoiled)
        return GH_OK;
    gh_tcc202_ack ack = gh_tcc202_known_ack(controller->client);
    bool keeps = ack == GH_TCC202_ACK_BYTE || ack == GH_TCC202_ACK_FRAME ||
                 gh_tcc202_is_repeat(controller->client);
    /* A record is surely lost if there are fewer than before, or if it came damaged from a
     * controller that keeps no copy. With no fewer, a new record may have taken its place. */
    bool certain = count < before || (controller->record_spoiled && !keeps);
    struct event gap = {EVENT_GAP, certain ? "record_lost" : "record_maybe_lost",
                        .device_id = device->row.id, .alarm = true};
    if (certain || (!keeps && controller->idle_count != before))
        TRY(store_event_add(db, &gap, NULL));
    return store_note_set(db, device->row.id, READING_NOTE, NULL);
}

static gh_status check_records(struct device *device, unsigned count, gh_error *err)
{
    struct controller *controller = device->state;
    if (controller->records_checked)
        return GH_OK;
    struct db *db;
    TRY(store_write(device->store, &db, err));
    TRY(store_finish(db, account_for_read(db, device, count)));
    controller->records_checked = true;
    controller->record_spoiled = false;
    return GH_OK;
}

static gh_status note_read(struct device *device, unsigned count, gh_error *err)
{
    json_t *note = json_integer(count);
    struct db *db;
    gh_status status = note ? store_write(device->store, &db, err) : FAIL_MEMORY(err);
    if (status == GH_OK)
        status = store_finish(db, store_note_set(db, device->row.id, READING_NOTE, note));
    json_decref(note);
    return status;
}

static gh_status collect(struct device *device, gh_error *err)
{
    struct controller *controller = device->state;
    unsigned count;
    TRY(store_record(device, err));
    TRY(tcc202_use_mode(device, GH_TCC202_MODE_OFFLINE, err));
    TRY(gh_tcc202_count_records(controller->client, &count, err));
    TRY(check_records(device, count, err));
    device_publish(device, "records_waiting", json_integer(count));
    bool expected = count > 0 && count != controller->idle_count, came = false;
    if (expected) {
        controller->idle_count = 0;
        TRY(note_read(device, count, err));
    }
    TRY(tcc202_poll(device, &came, err));
    controller->idle_count = came ? 0 : count;
    controller->records_checked = came || !expected;
    bool as_reader = controller->own_mode == GH_TCC202_MODE_READER;
    bool more = (came || expected) && controller->stuck.status == GH_OK;
    device_again(device, more ? 0 : as_reader ? COUNT_EVERY_MS_AS_READER : COUNT_EVERY_MS);
    return GH_OK;
}

static gh_status collect_records(struct device *device, void *state, gh_error *err)
{
    (void)state;
    struct controller *controller = device->state;
    gh_status status = collect(device, err);
    if (status != GH_OK) {
        controller->mode = 0; /* It may have restarted. */
        lane_port_link_lost(device);
    }
    return status;
}

const struct duty tcc202_records_duty = {
    .name = "records",
    .priority = PRIORITY_POLL,
    .probe = true,
    .step = collect_records,
};
