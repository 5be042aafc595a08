#include "rules/door/timetable.h"

#include <stdlib.h>

#include "base/base.h"

struct door_posture timetable_posture(const struct calendar *calendar,
                                      const struct door_timetable *timetable, gh_datetime time)
{
    struct door_posture posture = {timetable->mode, GH_DOOR_FIRST_CARD_OFF};
    if (timetable->unlock && schedule_is_open(calendar, timetable->unlock, time))
        posture.mode = GH_DOOR_UNLOCKED;
    if (timetable->first_card)
        posture.first_card = schedule_is_open(calendar, timetable->first_card, time)
                                 ? timetable->first_card_during
                                 : timetable->first_card_outside;
    return posture;
}

struct door_posture posture_after_first_card(struct door_posture posture)
{
    switch (posture.first_card) {
    case GH_DOOR_FIRST_CARD_UNLOCKS:
        return (struct door_posture){GH_DOOR_UNLOCKED, GH_DOOR_FIRST_CARD_OFF};
    case GH_DOOR_FIRST_CARD_LOCKS:
        return (struct door_posture){GH_DOOR_LOCKED, GH_DOOR_FIRST_CARD_OFF};
    case GH_DOOR_FIRST_CARD_CONTROLS:
        return (struct door_posture){GH_DOOR_CONTROLLED, GH_DOOR_FIRST_CARD_OFF};
    default:
        return posture;
    }
}

/* Tasks that differ only in their weekday are one task. */
static bool add_task(struct door_tasks *tasks, gh_door_task task)
{
    for (gh_door_task *old = tasks->items; old && old < tasks->items + tasks->count; old++) {
        if (old->time == task.time && old->target == task.target && old->value == task.value) {
            old->weekdays |= task.weekdays;
            return true;
        }
    }
    return ARRAY_PUSH(tasks, task);
}

static bool add_change(struct door_tasks *tasks, unsigned door, gh_datetime time,
                       struct door_posture from, struct door_posture to)
{
    gh_door_task mode = {(uint32_t)(gh_datetime_to_seconds(time) % SECONDS_PER_DAY),
                         (uint8_t)DAY_BIT(gh_date_weekday(time.date)),
                         (uint8_t)(GH_DOOR_TASK_MODE + door - 1), to.mode};
    gh_door_task first_card = {mode.time, mode.weekdays,
                               (uint8_t)(GH_DOOR_TASK_FIRST_CARD + door - 1), to.first_card};
    bool period_changes = from.first_card != to.first_card;
    /* A first card may have changed the mode, and that ends with its period. */
    bool mode_changes =
        from.mode != to.mode || (period_changes && posture_after_first_card(from).mode != to.mode);
    return (!mode_changes || add_task(tasks, mode)) &&
           (!period_changes || add_task(tasks, first_card));
}

static int by_time(const void *a, const void *b)
{
    const gh_door_task *first = a, *second = b;
    if (first->time != second->time)
        return COMPARE(first->time, second->time);
    return COMPARE(first->target << 8 | first->value, second->target << 8 | second->value);
}

bool timetable_add_tasks(const struct calendar *calendar, const struct door_timetable *timetable,
                         gh_date today, struct door_tasks *tasks)
{
    if (!timetable->unlock && !timetable->first_card)
        return true;
    int64_t start = gh_datetime_to_seconds((gh_datetime){today});
    int64_t end = start + DAYS_PER_WEEK * SECONDS_PER_DAY;
    /* The board's week goes round, so its last minute comes before its first. */
    struct door_posture from =
        timetable_posture(calendar, timetable, gh_datetime_from_seconds(end - SECONDS_PER_MINUTE));
    for (int64_t at = start; at < end; at += SECONDS_PER_MINUTE) {
        gh_datetime time = gh_datetime_from_seconds(at);
        struct door_posture to = timetable_posture(calendar, timetable, time);
        if (!add_change(tasks, timetable->door, time, from, to))
            return false;
        from = to;
    }
    /* So that the same week gives the same list, whichever day it is made on. */
    if (tasks->count > 0)
        qsort(tasks->items, tasks->count, sizeof *tasks->items, by_time);
    return true;
}
