/* Keeps a board's clock at the site's wall-clock time, which the board's schedules go by. */
#include <stdlib.h>

#include "base/base.h"
#include "site/clock/clock.h"
#include "site/doors/board.h"
#include "util/clock.h"

enum {
    TOLERANCE_SECONDS = 3, /* Both clocks are read in whole seconds, an exchange apart. */
    SOUND_SECONDS = 60,
    SEASON_SECONDS = 90 * SECONDS_PER_DAY, /* Less than summer or winter time lasts. */
    FIRST_PAUSE_MS = 1000,
    MOST_DOUBLINGS = 9,
};

struct clock_sync {
    bool wrong;
    bool waiting;   /* The clock is wrong, but the site is still comparing its other devices. */
    unsigned tries; /* Since the clock was last right. A dead clock is not set at every poll. */
    int64_t next_try_ms;
    bool drift_shown;
    int64_t shown_drift;
};

/*
 * Returns how many seconds the board is ahead of the site's clock, using the zone's offset at
 * `offset_at`.
 */
static int64_t drift_by(const struct device *device, int64_t offset_at)
{
    const struct board *board = board_of(device);
    return gh_datetime_to_seconds(board->status.clock) - board->polled_at -
           zone_offset(site_zone(device->site), offset_at);
}

static void show_drift(struct device *device, struct clock_sync *clock_sync, bool readable,
                       int64_t drift)
{
    if (readable == clock_sync->drift_shown &&
        (!readable || llabs(drift - clock_sync->shown_drift) <= 1))
        return;
    clock_sync->drift_shown = readable;
    clock_sync->shown_drift = drift;
    device_publish(device, "clock_drift", readable ? json_integer(drift) : NULL);
}

/*
 * A board whose clock will be set in a moment shows a pending change. A board that is held back by
 * a doubt about the site's clock does not.
 */
static void show_waiting(struct device *device, struct clock_sync *clock_sync, bool held)
{
    bool waiting = held && !site_clock_in_doubt(device->site);
    if (waiting != clock_sync->waiting)
        device_set_pending(device, &board_clock_duty, waiting, 0);
    clock_sync->waiting = waiting;
}

/*
 * Decides whether the board's clock is sound, which is whether the times of its records are
 * believed. Report the reading to the site's clock first, since it may raise or end a doubt.
 */
static void judge_soundness(struct device *device, bool readable, int64_t drift)
{
    struct board *board = board_of(device);
    const struct zone *zone = site_zone(device->site);

    /* A board that has not yet changed to or from summer time still counts as sound. */
    int64_t kept_at = board->polled_at - (llabs(drift) <= SOUND_SECONDS ? 0 : SEASON_SECONDS);
    board->clock_is_sound = readable && llabs(drift_by(device, kept_at)) <= SOUND_SECONDS;
    board->clock_offset = zone_offset(zone, kept_at);
    board->clock_fault.lead = 0;
    if (board->clock_is_sound || !readable)
        return;

    /*
     * The machine may be the one that is wrong. If the site believes this board instead, its swipes
     * must still count for attendance and the roll call.
     */
    int64_t reading = zone_instant(zone, board->status.clock);
    if (!store_clock_believes_device(site_clock(device->site), reading))
        return;
    board->clock_is_sound = true;
    board->clock_offset = zone_offset(zone, board->polled_at);
    board->clock_fault.lead = reading - board->polled_at;
}

void board_check_clock(struct device *device)
{
    const struct board *board = board_of(device);
    struct clock_sync *clock_sync = device_duty_state(device, &board_clock_duty);
    bool readable = gh_datetime_valid(board->status.clock);
    int64_t drift = readable ? drift_by(device, board->polled_at) : 0;
    show_drift(device, clock_sync, readable, drift);

    bool differs = !readable || llabs(drift) > TOLERANCE_SECONDS;
    bool may_set = site_clock_report(device->site, device->row.id, board->status.clock);
    judge_soundness(device, readable, drift);
    clock_sync->wrong = differs && may_set;
    if (!clock_sync->wrong)
        clock_sync->tries = 0;
    else if (clock_sync->tries == 0 || clock_steady_ms() >= clock_sync->next_try_ms)
        device_wake(device, &board_clock_duty);
    show_waiting(device, clock_sync, differs && !may_set);
}

static void report_wrong_clock(struct device *device)
{
    const gh_datetime *was = &board_of(device)->status.clock;
    device_report(device, (struct event){EVENT_CLOCK_SET, .device_time = was});
}

static gh_status set_clock(struct device *device, void *state, gh_error *err)
{
    struct clock_sync *clock_sync = state;
    struct board *board = board_of(device);
    if (!clock_sync->wrong || !site_clock_may_set(device->site))
        return GH_OK;
    TRY(board->family->set_clock(device, zone_wall_time(site_zone(device->site), clock_now()),
                                 err));
    if (clock_sync->tries == 0 && !board->clock_is_sound)
        report_wrong_clock(device);
    clock_sync->wrong = false;
    clock_sync->next_try_ms =
        clock_steady_ms() + (FIRST_PAUSE_MS << MIN(clock_sync->tries, MOST_DOUBLINGS));
    clock_sync->tries++;
    return GH_OK;
}

/*
 * This is as urgent as a revocation: with the wrong time, a board admits and refuses the wrong
 * people.
 */
const struct duty board_clock_duty = {
    .name = "clock",
    .priority = PRIORITY_REVOKE,
    .syncs = true,
    .state_size = sizeof(struct clock_sync),
    .step = set_clock,
};
