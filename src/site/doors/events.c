#include "site/doors/events.h"

#include <stdlib.h>

#include "base/text.h"
#include "rules/card_number.h"
#include "site/doors/board.h"
#include "site/doors/inquiry.h"
#include "site/op.h"
#include "store/door/remote_openings.h"
#include "store/standing_alarms.h"
#include "util/clock.h"

enum {
    RESET_YEAR = 2000,
    SLACK_SECONDS = 120,
};

void board_watch_clock_fault(struct device *device)
{
    struct board *board = board_of(device);
    struct clock_fault *fault = &board->clock_fault;
    const struct zone *zone = site_zone(device->site);
    bool only_zone =
        board->clock_is_sound && board->clock_offset != zone_offset(zone, board->polled_at);
    bool faulty = only_zone || !board->clock_is_sound;
    /*
     * The range is extended once more after the fault ends, to cover the records made between the
     * last poll and the setting of the clock.
     */
    if (faulty || fault->lasting)
        fault->through = board->status.records;
    fault->lasting = faulty;
    if (!faulty)
        return;
    fault->only_zone = only_zone;
    fault->offset = board->clock_offset;
    fault->reading =
        gh_datetime_valid(board->status.clock) ? gh_datetime_to_seconds(board->status.clock) : 0;
}

/* Decides at which instant a record was made, and whether that time can be believed. */
static void stamp_event(struct event *event, const struct clock_fault *fault,
                        const struct zone *zone, uint32_t index, int64_t previous)
{
    gh_datetime wall = *event->device_time;
    int64_t now = clock_now() + fault->lead;

    /* A record with an invalid time gets the time at which it was collected. */
    if (!gh_datetime_valid(wall)) {
        event->time = now;
        event->doubtful_time = true;
        return;
    }

    /*
     * In a repeated hour the reading stands for two instants. The second is meant if it is now, or
     * if the first would put this record before the previous one.
     */
    int64_t first = zone_instant(zone, wall);
    int64_t second = zone_instant_near(zone, wall, first + SECONDS_PER_DAY);
    bool is_now = llabs(second - now) <= SLACK_SECONDS;
    bool goes_back = first < previous - SLACK_SECONDS && previous <= second + SLACK_SECONDS;
    event->time = is_now || goes_back ? second : first;

    /* A board that missed the last change of offset wrote its times with the old offset. */
    int64_t seconds = gh_datetime_to_seconds(wall), age = fault->reading - seconds;
    bool under_fault = index <= fault->through && fault->reading && age >= -SLACK_SECONDS;
    if (under_fault && fault->only_zone && zone_next_change(zone, seconds - fault->offset) > now)
        event->time = seconds - fault->offset;

    /* Nobody knows when a clock went wrong, so only its last day of records is blamed on it. */
    bool from_wrong_clock = under_fault && !fault->only_zone && age <= SECONDS_PER_DAY;
    bool from_reset_clock = wall.date.year == RESET_YEAR;
    bool in_future = event->time > now + SLACK_SECONDS;
    event->doubtful_time = from_wrong_clock || from_reset_clock || in_future;
}

/* A board records that it was opened remotely, and only the site knows by whom. */
static gh_status add_remote_opening(struct db *db, struct event event)
{
    struct actor opener;
    TRY(store_remote_opening_take(db, &event, opener.name, sizeof opener.name));
    if (!*opener.name)
        return store_event_add(db, &event, NULL);
    json_t *detail = event.detail ? json_deep_copy(event.detail) : json_object();
    event.detail = detail;
    gh_status status = json_object_set_new(detail, "by", json_string(opener.name)) == 0
                           ? store_event_add(db, &event, NULL)
                           : FAIL_MEMORY(db_error(db));
    json_decref(detail);
    return status;
}

gh_status board_event_add(struct device *device, struct db *db, struct event event, uint32_t index,
                          int64_t *last_time)
{
    event.device_id = device->row.id;
    event.card_is_24_bits = board_card_bits(device) == CARD_BITS_WIEGAND26 &&
                            event.card == card_number_low24(event.card);
    if (board_card_bits(device) == CARD_BITS_WIEGAND26 && !event.card_is_24_bits)
        board_note_wide_card(device);
    stamp_event(&event, &board_of(device)->clock_fault, site_zone(device->site), index, *last_time);
    *last_time = event.time;

    if (event.kind == EVENT_REMOTE_OPEN)
        return add_remote_opening(db, event);
    if (event.kind == EVENT_DENIED)
        TRY(door_refusal_cause(db, &event, &event.cause));

    int64_t id;
    bool is_fire = event.kind == EVENT_FIRE;
    if (is_fire)
        board_plan_after_fire(device);
    TRY(store_event_add(db, &event, &id));
    return is_fire || event.kind == EVENT_FORCED ? store_alarm_stand(db, id) : GH_OK;
}
