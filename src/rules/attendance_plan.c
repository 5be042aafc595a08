#include "rules/attendance_plan.h"

#include <assert.h>

enum {
    HALF_DAY_MINUTES = MINUTES_PER_DAY / 2
};

int32_t work_shift_minutes(const struct work_shift *shift)
{
    return shift->end - shift->start + (shift->end <= shift->start ? MINUTES_PER_DAY : 0);
}

void work_rules_free(struct work_rules *rules)
{
    calendar_free(&rules->calendar);
    ARRAY_FREE(&rules->versions);
    ARRAY_FREE(&rules->rotas);
}

void work_terms_free(struct work_terms *terms)
{
    ARRAY_FREE(&terms->gaps);
    ARRAY_FREE(&terms->departments);
    ARRAY_FREE(&terms->assignments);
}

static bool is_within(const struct work_terms *terms, int32_t day, bool needs_card)
{
    for (size_t i = 0; i < terms->gaps.count; i++) {
        const struct work_gap *gap = &terms->gaps.items[i];

        if (gap->first_day <= day && day <= gap->last_day && (needs_card || !gap->only_cards))
            return false;
    }
    return terms->joined <= day && day <= terms->last_day;
}

bool work_terms_include(const struct work_terms *terms, int32_t day)
{
    return is_within(terms, day, false);
}

bool work_terms_employ(const struct work_terms *terms, int32_t day)
{
    return is_within(terms, day, true);
}

int64_t work_terms_department(const struct work_terms *terms, int32_t day)
{
    for (size_t i = 0; i < terms->departments.count; i++)
        if (day <= terms->departments.items[i].last_day)
            return terms->departments.items[i].id;
    return 0;
}

int64_t work_instant(const struct zone *zone, int32_t day, int32_t minute)
{
    int64_t wall = (int64_t)day * SECONDS_PER_DAY + (int64_t)minute * SECONDS_PER_MINUTE;

    return zone_instant(zone, gh_datetime_from_seconds(wall));
}

static const struct work_shift *shift_as_of(const struct work_rules *rules, int64_t id, int32_t day)
{
    const struct work_shift_version *versions = rules->versions.items;
    size_t low = 0, high = rules->versions.count;

    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (versions[middle].shift.id != id ? versions[middle].shift.id < id
                                            : versions[middle].last_day < day)
            low = middle + 1;
        else
            high = middle;
    }
    return low < rules->versions.count && versions[low].shift.id == id ? &versions[low].shift
                                                                       : NULL;
}

static int64_t rota_shift_id(const struct work_rules *rules,
                             const struct work_assignment *assignment, int32_t day)
{
    for (size_t i = 0; i < rules->rotas.count; i++) {
        const struct work_rota *rota = &rules->rotas.items[i];

        if (rota->id == assignment->rota_id) {
            assert(day >= assignment->cycle_began && rota->length > 0);
            return rota->shift_ids[(day - assignment->cycle_began) % rota->length];
        }
    }
    return 0;
}

static bool is_due(const struct work_rules *rules, const struct work_assignment *assignment,
                   const struct work_shift *shift, const struct work_day *day)
{
    struct schedule schedule = {.ignore_holidays = shift->ignore_holidays};
    struct period period = {shift->days, shift->start, shift->end, NO_FIRST_DAY, NO_LAST_DAY};

    if (assignment->rota_id)
        return shift->ignore_holidays || !day->holiday;
    return period_starts_on(&rules->calendar, &schedule, &period, day->date);
}

static bool holds(const struct work_assignment *assignment, int32_t day, int64_t department_id)
{
    return assignment->first_day <= day && day <= assignment->last_day &&
           (assignment->scope != WORK_FOR_DEPARTMENT || assignment->department_id == department_id);
}

static int compare_rank(const struct work_assignment *a, const struct work_assignment *b)
{
    return a->scope != b->scope ? COMPARE(a->scope, b->scope) : COMPARE(a->began, b->began);
}

static int32_t end_of(const struct work_shift *shift)
{
    return shift->start + work_shift_minutes(shift);
}

/* One that overlaps a shift which the day has already is left out. */
static void add_shift(struct work_day *day, const struct work_shift *shift)
{
    size_t place = day->shift_count;

    if (place == WORK_MOST_SHIFTS_A_DAY)
        return;
    for (size_t i = 0; i < day->shift_count; i++)
        if (shift->start < end_of(day->shifts[i]) && day->shifts[i]->start < end_of(shift))
            return;
    for (; place > 0 && day->shifts[place - 1]->start > shift->start; place--)
        day->shifts[place] = day->shifts[place - 1];
    day->shifts[place] = shift;
    day->start = day->shifts[0]->start;
    day->end = end_of(day->shifts[day->shift_count++]);
}

/* The narrowest assignment holds, and then the latest to begin. Those that tie all hold. */
static struct work_day plan_day(const struct work_rules *rules, const struct work_terms *terms,
                                int32_t date)
{
    const struct work_assignment *all = terms->assignments.items, *best = NULL;
    const struct holiday *holiday = calendar_holiday(&rules->calendar, date);
    int64_t department_id = work_terms_department(terms, date);
    struct work_day day = {date, work_terms_employ(terms, date),
                           .holiday = holiday && holiday->counts_as == DAY_HOLIDAY};

    for (size_t i = 0; i < terms->assignments.count; i++)
        if (holds(&all[i], date, department_id) && (!best || compare_rank(&all[i], best) > 0))
            best = &all[i];
    day.assigned = best && day.employed;
    for (size_t i = 0; best && i < terms->assignments.count; i++) {
        if (!holds(&all[i], date, department_id) || compare_rank(&all[i], best) != 0)
            continue;

        int64_t id = all[i].rota_id ? rota_shift_id(rules, &all[i], date) : all[i].shift_id;
        const struct work_shift *shift = shift_as_of(rules, id, date);
        if (shift && day.employed && is_due(rules, &all[i], shift, &day)) {
            add_shift(&day, shift);
        } else if (shift && !day.end) {
            day.start = shift->start;
            day.end = end_of(shift);
        }
    }
    return day;
}

/* Halfway through the rest between two days' work. A day off keeps its neighbour's rhythm. */
static int32_t dividing_minute(const struct work_day *before, const struct work_day *after)
{
    int32_t ended = before->end - MINUTES_PER_DAY;

    if (before->shift_count && after->shift_count)
        return MIN((ended + after->start) / 2, after->start);
    if (before->shift_count)
        return MAX((ended + before->start) / 2, ended + WORK_MARGIN_MINUTES);
    if (after->shift_count)
        return MIN((after->end - MINUTES_PER_DAY + after->start) / 2,
                   after->start - WORK_MARGIN_MINUTES);

    const struct work_day *usual = after->end ? after : before;
    int32_t rest = MINUTES_PER_DAY - (usual->end - usual->start);
    if (!usual->end || rest < 2 * WORK_MARGIN_MINUTES)
        return 0;
    return (usual->end - MINUTES_PER_DAY + usual->start) / 2;
}

static int32_t arrival_minute(const struct work_day *before, const struct work_day *day)
{
    int32_t begins = dividing_minute(before, day);

    return day->shift_count ? MIN(begins, day->start - WORK_ARRIVAL_MINUTES) : begins;
}

static int32_t handover_minute(const struct work_day *before, const struct work_day *day)
{
    if (!day->shift_count)
        return MIN(dividing_minute(before, day), MINUTES_PER_DAY) + HALF_DAY_MINUTES;
    if (!before->shift_count)
        return day->start;
    return MAX(day->start, before->end - MINUTES_PER_DAY + WORK_MARGIN_MINUTES);
}

/* No instant is later than the next day's earliest, so that no swipe can fall in two days. */
static void set_bounds(const struct zone *zone, struct work_day *day)
{
    int64_t next = work_instant(zone, day->date + 1, arrival_minute(day, day + 1));
    int64_t begins = work_instant(zone, day->date, dividing_minute(day - 1, day));
    int64_t arrivals = work_instant(zone, day->date, arrival_minute(day - 1, day));
    int64_t handover = work_instant(zone, day->date, handover_minute(day - 1, day));

    day->begins = MIN(begins, next);
    day->arrivals_from = MIN(arrivals, day->begins);
    day->handover = MAX(MIN(handover, next), day->begins);
}

void work_plan_make(const struct work_rules *rules, const struct work_terms *terms,
                    int32_t first_day, int32_t last_day, struct work_plan *plan)
{
    int32_t count = last_day - first_day + 1;

    assert(count >= 1 && count <= WORK_PLAN_MOST_DAYS);
    plan->first_day = first_day;
    plan->last_day = last_day;
    for (int32_t i = 0; i < count + 3; i++)
        plan->days[i] = plan_day(rules, terms, first_day - 1 + i);
    for (int32_t i = 1; i <= count + 1; i++)
        set_bounds(rules->zone, &plan->days[i]);
}

const struct work_day *work_plan_day(const struct work_plan *plan, int32_t date)
{
    assert(date >= plan->first_day - 1 && date <= plan->last_day + 1);
    return &plan->days[date - plan->first_day + 1];
}
