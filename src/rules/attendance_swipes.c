#include "rules/attendance_swipes.h"

static size_t first_from(const struct passages *passages, int64_t time)
{
    size_t low = 0, high = passages->count;

    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (passages->items[middle].time < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* An in and an out that lie further apart are two days, each with a swipe missing. */
static int64_t longest_stay(const struct work_day *day)
{
    int32_t minutes = day->shift_count ? day->end - day->start + 2 * WORK_MARGIN_MINUTES : 0;

    return (int64_t)MAX(minutes, MINUTES_PER_DAY) * SECONDS_PER_MINUTE;
}

static int64_t earliest_touch(const struct zone *zone, const struct work_day *day)
{
    return work_instant(zone, day->date, day->start - WORK_MARGIN_MINUTES);
}

void passages_window(const struct zone *zone, const struct work_plan *plan, int64_t *from,
                     int64_t *to)
{
    const struct work_day *before = work_plan_day(plan, plan->first_day - 1), *first = before + 1;

    *from = MIN(first->arrivals_from, first->begins - longest_stay(before));
    if (before->shift_count)
        *from = MIN(*from, earliest_touch(zone, before));
    *to = work_plan_day(plan, plan->last_day + 1)->handover;
}

/*
 * A time clock does not tell leaving from arriving. A touch is taken for leaving when it is too
 * early to be an arrival, and the touches of the day before leave the person inside.
 */
static bool touch_ends_work(const struct zone *zone, const struct work_day *before,
                            const struct passages *passages, size_t place)
{
    const struct work_day *day = before + 1;
    const struct passage *all = passages->items;
    int32_t start = day->shift_count ? day->start : before->start;
    bool inside = false;

    if (!before->shift_count ||
        all[place].time >= work_instant(zone, day->date, start - WORK_MARGIN_MINUTES))
        return false;
    if (all[place].time - all[place - 1].time < SWIPE_REPEAT_SECONDS)
        return true;
    for (size_t first = first_from(passages, earliest_touch(zone, before)), i = first; i < place;
         i++) {
        if (all[i].direction != DIRECTION_EITHER)
            inside = all[i].direction == DIRECTION_IN;
        else if (i == first || all[i].time - all[i - 1].time >= SWIPE_REPEAT_SECONDS)
            inside = !inside;
    }
    return inside;
}

/* Whether a swipe after the day's beginning carries on the work of the day before. */
static bool carries_on(const struct zone *zone, const struct work_day *before,
                       const struct passages *passages, size_t place)
{
    const struct work_day *day = before + 1;
    struct passage swipe = passages->items[place], last = passages->items[place - 1];
    int64_t gap = swipe.time - last.time;

    switch (swipe.direction) {
    case DIRECTION_OUT:
        return gap <=
               (last.direction == DIRECTION_OUT ? SWIPE_PAUSE_SECONDS : longest_stay(before));
    case DIRECTION_IN:
        if (day->shift_count &&
            swipe.time >= work_instant(zone, day->date, day->start - WORK_ARRIVAL_MINUTES))
            return false;
        return last.direction == DIRECTION_OUT && gap <= SWIPE_PAUSE_SECONDS;
    default:
        return touch_ends_work(zone, before, passages, place);
    }
}

size_t passages_first_of_day(const struct zone *zone, const struct work_plan *plan,
                             const struct passages *passages, int32_t date)
{
    const struct work_day *day = work_plan_day(plan, date);
    const struct passage *all = passages->items;
    size_t first = first_from(passages, day->arrivals_from);

    for (; first < passages->count && all[first].time < day->begins; first++)
        if (all[first].direction == DIRECTION_IN)
            return first;
    /* Overtime stays with the day before as far as its last swipe out. */
    for (size_t i = first; i > 0 && i < passages->count && all[i].time < day->handover; i++) {
        if (!carries_on(zone, day - 1, passages, i))
            break;
        if (all[i].direction != DIRECTION_IN)
            first = i + 1;
    }
    return first;
}
