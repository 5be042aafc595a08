#include "site/doors/options/live_plan.h"

#include "base/base.h"
#include "site/clock/clock.h"
#include "site/doors/board.h"
#include "site/doors/options/words.h"

enum {
    EARLIEST_KEPT_YEAR = 2025 /* A board that reads an earlier one has lost its clock. */
};

/* Returns the instant that timetables go by. A wrong clock must not hold a door open at night. */
static int64_t timetable_time(const struct device *device)
{
    const struct zone *zone = site_zone(device->site);
    struct clock_verdict clock = site_clock(device->site);
    gh_datetime reading = board_of(device)->status.clock;
    if (clock.state == CLOCK_TRUSTED)
        return clock.now;
    if (gh_datetime_valid(reading) && reading.date.year >= EARLIEST_KEPT_YEAR)
        return zone_instant(zone, reading);
    /* No clock can be trusted, so the time of day counts as midnight. */
    return zone_instant(zone, (gh_datetime){zone_wall_time(zone, clock.dates_at).date});
}

static bool gives_way(enum closing closing)
{
    return closing == CLOSING_TESTING || closing == CLOSING_YIELDS;
}

/* The next poll may be a minute away, and a lock-down cannot wait for it. */
bool board_plan_needs_poll(const struct device *device)
{
    const struct live_plan *live = &board_of(device)->live;
    return live->closing == CLOSING_UNCHECKED ||
           (live->closing == CLOSING_TESTING && live->modes_held);
}

static void share(struct device *device)
{
    struct board *board = board_of(device);
    const struct live_plan *live = &board->live;
    struct board_state *state = &board->state;
    bool undecided =
        live->stale || live->closing == CLOSING_UNCHECKED || live->closing == CLOSING_TESTING;
    state->fire = live->fire.on;
    state->yields_to_fire = live->closing == CLOSING_YIELDS;
    state->lockdown_confirmed = live->modes_held && !undecided && !state->yields_to_fire;
    device_share(device, state, sizeof *state);

    const char *name = state->lockdown ? option_modes[state->lockdown - DOOR_UNLOCKED] : "none";
    device_publish(device, "lockdown", state->lockdown_confirmed ? json_string(name) : NULL);
    device_set_pending(device, &board_fire_check_duty, undecided, 0);
    if (board_plan_needs_poll(device))
        device_wake(device, &board_fire_check_duty);
}

static void plan_again(struct device *device)
{
    struct board *board = board_of(device);
    board->live.stale = true;
    board->live.modes_held = false;
    device_wake(device, board->family->plan_duty);
}

static void note_modes(struct fire_input *fire, const struct options_plan *plan)
{
    fire->all_doors = (uint8_t)((1U << plan->door_count) - 1);
    fire->open_doors = fire->closed_doors = 0;
    for (unsigned i = 0; i < plan->door_count; i++) {
        const struct door_plan *door = &plan->doors[i];
        bool open = door_state_after_first_card(door->state).mode == DOOR_UNLOCKED ||
                    door->state.mode == DOOR_UNLOCKED;
        enum door_mode own = plan->lockdown ? door->values.mode : door->state.mode;
        fire->open_doors |= (uint8_t)((open && !plan->lockdown) << i);
        fire->closed_doors |= (uint8_t)((own == DOOR_LOCKED) << i);
    }
}

gh_status board_plan_load(struct device *device, struct db *db, struct options_plan *plan)
{
    struct live_plan *live = &board_of(device)->live;
    int64_t time = timetable_time(device);
    TRY(options_plan_load(db, &device->row, time, plan));
    note_modes(&live->fire, plan);
    live->has_timetable = plan->has_timetable;
    live->minute = time / SECONDS_PER_MINUTE;
    live->stale = false;

    if (plan->lockdown != DOOR_LOCKED)
        live->closing = CLOSING_NONE;
    else if (live->closing == CLOSING_NONE)
        live->closing = CLOSING_UNCHECKED;
    for (unsigned i = 0; i < plan->door_count; i++) {
        if (live->closing == CLOSING_UNCHECKED)
            plan->doors[i].own_mode = false;
        else if (gives_way(live->closing) && !(live->fire.closed_doors >> i & 1))
            plan->doors[i].state.mode = DOOR_CONTROLLED;
    }
    return GH_OK;
}

bool board_plan_is_stale(const struct device *device)
{
    const struct live_plan *live = &board_of(device)->live;
    return live->stale ||
           (live->has_timetable && timetable_time(device) / SECONDS_PER_MINUTE != live->minute);
}

void board_confirm_lockdown(struct device *device, enum door_mode lockdown, bool held)
{
    struct board *board = board_of(device);
    board->state.lockdown = lockdown;
    board->live.modes_held = held && !board->live.stale;
    share(device);
}

/* `tested` says that the evidence was taken with the doors in controlled mode. */
static void follow_fire(struct device *device, bool tested)
{
    struct live_plan *live = &board_of(device)->live;
    enum closing was = live->closing;
    if (was == CLOSING_NONE)
        return;
    if (!live->fire.on)
        live->closing = CLOSING_GOES_AHEAD;
    else if (!gives_way(was))
        live->closing = CLOSING_TESTING;
    else if (tested)
        live->closing = CLOSING_YIELDS;
    if (was == CLOSING_UNCHECKED || gives_way(was) != gives_way(live->closing))
        plan_again(device);
}

void board_plan_after_poll(struct device *device, const struct board_status *before)
{
    struct board *board = board_of(device);
    struct live_plan *live = &board->live, was = *live;
    bool tested = gives_way(live->closing) && live->modes_held;
    live->fire.relays_held = live->closing != CLOSING_NONE && !tested;
    fire_input_poll(&live->fire, before, &board->status);
    follow_fire(device, tested);
    if (board_plan_is_stale(device))
        plan_again(device);

    bool judged = board->status.fire_known || live->fire.all_doors;
    if (live->fire.on == was.fire.on && live->closing == was.closing && live->stale == was.stale &&
        judged == board->state.fire_known)
        return;
    board->state.fire_known = judged;
    share(device);
}

void board_plan_after_fire(struct device *device)
{
    struct board *board = board_of(device);
    if (board->status.fire_known)
        return;
    fire_input_raise(&board->live.fire);
    follow_fire(device, false);
    share(device);
}
