#include "rules/door/timetable.h"

#include <stdlib.h>

#include "base/base.h"

struct door_state timetable_state(const struct calendar *calendar,
                                  const struct door_timetable *timetable, gh_datetime time)
{
    struct door_state state = {timetable->mode, FIRST_CARD_OFF};
    if (timetable->unlock && schedule_is_open(calendar, timetable->unlock, time))
        state.mode = DOOR_UNLOCKED;
    if (timetable->first_card)
        state.first_card = schedule_is_open(calendar, timetable->first_card, time)
                               ? timetable->first_card_during
                               : timetable->first_card_outside;
    return state;
}

struct door_state door_state_after_first_card(struct door_state state)
{
    switch (state.first_card) {
    case FIRST_CARD_UNLOCKS:
        return (struct door_state){DOOR_UNLOCKED, FIRST_CARD_OFF};
    case FIRST_CARD_LOCKS:
        return (struct door_state){DOOR_LOCKED, FIRST_CARD_OFF};
    case FIRST_CARD_CONTROLS:
        return (struct door_state){DOOR_CONTROLLED, FIRST_CARD_OFF};
    default:
        return state;
    }
}

/* By time; then modes before first-card states; then by door and value. */
static int compare_tasks(const void *a, const void *b)
{
    const struct door_task *x = a, *y = b;
    const int orders[] = {COMPARE(x->time, y->time), COMPARE(!x->mode, !y->mode),
                          COMPARE(x->door, y->door), COMPARE(x->mode, y->mode),
                          COMPARE(x->first_card, y->first_card)};
    for (size_t i = 0; i < COUNT_OF(orders); i++)
        if (orders[i])
            return orders[i];
    return 0;
}

/* Tasks that differ only in their weekday are one task. */
static bool add_task(struct door_tasks *tasks, struct door_task task)
{
    for (size_t i = 0; i < tasks->count; i++) {
        if (compare_tasks(&tasks->items[i], &task) == 0) {
            tasks->items[i].weekdays |= task.weekdays;
            return true;
        }
    }
    return ARRAY_PUSH(tasks, task);
}

static bool add_change(struct door_tasks *tasks, unsigned door, gh_datetime time,
                       struct door_state from, struct door_state to)
{
    struct door_task mode = {(uint32_t)(gh_datetime_to_seconds(time) % SECONDS_PER_DAY),
                             (uint8_t)DAY_BIT(gh_date_weekday(time.date)), door, to.mode};
    struct door_task first_card = {mode.time, mode.weekdays, door, DOOR_MODE_NONE, to.first_card};
    bool period_changes = from.first_card != to.first_card;
    /* A first card may have changed the mode, and its effect ends with its period. */
    bool mode_changes = from.mode != to.mode ||
                        (period_changes && door_state_after_first_card(from).mode != to.mode);
    return (!mode_changes || add_task(tasks, mode)) &&
           (!period_changes || add_task(tasks, first_card));
}

bool timetable_add_tasks(const struct calendar *calendar, const struct door_timetable *timetable,
                         gh_date today, struct door_tasks *tasks)
{
    if (!timetable->unlock && !timetable->first_card)
        return true;
    int64_t start = gh_datetime_to_seconds((gh_datetime){today});
    int64_t end = start + DAYS_PER_WEEK * SECONDS_PER_DAY;
    /* The board's week repeats, so the state before its first minute is that of its last. */
    struct door_state from =
        timetable_state(calendar, timetable, gh_datetime_from_seconds(end - SECONDS_PER_MINUTE));
    for (int64_t at = start; at < end; at += SECONDS_PER_MINUTE) {
        gh_datetime time = gh_datetime_from_seconds(at);
        struct door_state to = timetable_state(calendar, timetable, time);
        if (!add_change(tasks, timetable->door, time, from, to))
            return false;
        from = to;
    }
    /* Sorting makes the same week give the same list, whichever day the list is made on. */
    if (tasks->count > 0)
        qsort(tasks->items, tasks->count, sizeof *tasks->items, compare_tasks);
    return true;
}
