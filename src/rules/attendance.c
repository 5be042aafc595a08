#include "rules/attendance.h"

#include <assert.h>

const char *const attendance_status_names[] = {
    [ATTENDANCE_PRESENT] = "present", [ATTENDANCE_INCOMPLETE] = "incomplete",
    [ATTENDANCE_ABSENT] = "absent",   [ATTENDANCE_EXPECTED] = "expected",
    [ATTENDANCE_HOLIDAY] = "holiday", [ATTENDANCE_OFF] = "off",
    [ATTENDANCE_LEAVE] = "leave",     NULL,
};

const char *const day_type_names[] = {
    [DAY_TYPE_WORKING] = "working",
    [DAY_TYPE_REST] = "rest",
    [DAY_TYPE_HOLIDAY] = "holiday",
    NULL,
};

/* One shift of a day and its swipes; or all the swipes of a day that has no shift. */
struct stint {
    const struct work_shift *shift; /* Or NULL. */
    struct work_span due;
    const struct passage *swipes;
    size_t count;

    int64_t first_in, last_out; /* Real swipes, or 0. */
    /* The same, but for somebody who stays from one shift to the next, the shifts' own times. */
    int64_t came, left;
    bool inside, stays_on;
    int64_t away, away_on_leave, away_after_end; /* Seconds, between `came` and `left`. */
};

struct judging {
    const struct timesheet *sheet;
    const struct work_day *plan;
    int64_t now;
    struct stint stints[WORK_MOST_SHIFTS_A_DAY];
    size_t count;
    struct attendance_day day;
};

void timesheet_free(struct timesheet *sheet)
{
    work_terms_free(&sheet->terms);
    ARRAY_FREE(&sheet->passages);
    ARRAY_FREE(&sheet->leave);
}

static int32_t minutes_of(int64_t seconds)
{
    return (int32_t)(seconds / SECONDS_PER_MINUTE);
}

static int64_t length_of(struct work_span span)
{
    return MAX(0, span.to - span.from);
}

static int64_t seconds_on_leave(const struct judging *judging, struct work_span span)
{
    const struct timesheet *sheet = judging->sheet;
    int64_t seconds = 0;

    for (size_t i = 0; i < sheet->leave.count; i++)
        seconds += work_span_overlap(
            span, leave_on(sheet->rules->zone, &sheet->leave.items[i], judging->plan));
    return MIN(seconds, length_of(span));
}

/* The time in a part of the shift for which the person has no leave. */
static int64_t seconds_owed(const struct judging *judging, const struct stint *stint, int64_t from,
                            int64_t to)
{
    struct work_span span = {MAX(from, stint->due.from), MIN(to, stint->due.to)};

    return length_of(span) - seconds_on_leave(judging, span);
}

/* Shifts divide halfway through the gap between them, but a late swipe out ends the earlier one. */
static bool is_before(const struct stint *stint, const struct stint *next, size_t place)
{
    const struct passage *swipe = &stint->swipes[place];

    if (2 * swipe->time < stint->due.to + next->due.from)
        return true;
    return swipe->direction == DIRECTION_OUT && place > 0 &&
           2 * swipe->time < next->due.from + next->due.to &&
           (swipe[-1].direction != DIRECTION_OUT ||
            swipe->time - swipe[-1].time <= SWIPE_PAUSE_SECONDS);
}

static void share_out_swipes(struct judging *judging, const struct passage *swipes, size_t count)
{
    const struct zone *zone = judging->sheet->rules->zone;
    const struct work_day *plan = judging->plan;

    judging->count = MAX(plan->shift_count, 1);
    for (size_t i = 0; i < plan->shift_count; i++) {
        const struct work_shift *shift = plan->shifts[i];

        judging->stints[i].shift = shift;
        judging->stints[i].due = (struct work_span){
            work_instant(zone, plan->date, shift->start),
            work_instant(zone, plan->date, shift->start + work_shift_minutes(shift))};
    }
    for (size_t i = 0; swipes && i < judging->count; i++) {
        struct stint *stint = &judging->stints[i];

        stint->swipes = swipes;
        while (stint->count < count &&
               (i + 1 == judging->count || is_before(stint, stint + 1, stint->count)))
            stint->count++;
        swipes += stint->count;
        count -= stint->count;
    }
}

static void note_away(const struct judging *judging, struct stint *stint, struct work_span away)
{
    int64_t on_leave = stint->shift ? seconds_on_leave(judging, away) : 0;

    stint->away += length_of(away) - on_leave;
    stint->away_on_leave += on_leave;
    stint->away_after_end += length_of((struct work_span){MAX(away.from, stint->due.to), away.to});
}

/* `stayed_on` says that the person is still there from an earlier shift. */
static void follow_swipes(const struct judging *judging, struct stint *stint, bool stayed_on)
{
    struct work_span away = {0}; /* It counts once the work after it has an end. */

    stint->inside = stayed_on;
    stint->came = stayed_on ? stint->due.from : 0;
    for (size_t i = 0; i < stint->count; i++) {
        struct passage swipe = stint->swipes[i];
        bool arriving = !stint->came || swipe.time - stint->came < SWIPE_REPEAT_SECONDS;
        bool in = swipe.direction == DIRECTION_EITHER ? arriving : swipe.direction == DIRECTION_IN;

        if (!in) {
            note_away(judging, stint, away);
            away = (struct work_span){0};
            stint->last_out = stint->left = swipe.time;
        } else if (!stint->came) {
            stint->first_in = stint->came = swipe.time;
            stint->last_out = stint->left = 0;
        } else if (!stint->inside) {
            away = (struct work_span){stint->left, swipe.time};
        }
        stint->inside = in;
    }

    /* Somebody who is inside, and whose next swipe is out of a later shift, worked on. */
    const struct stint *next = stint + 1, *end = judging->stints + judging->count;
    while (next < end && !next->count)
        next++;
    if (stint->inside && next < end && next->swipes->direction == DIRECTION_OUT) {
        note_away(judging, stint, away);
        stint->left = MAX(stint->due.to, stint->count ? stint->swipes[stint->count - 1].time : 0);
        stint->inside = false;
        stint->stays_on = true;
    }
}

static int32_t minutes_past_grace(const struct work_shift *shift, int64_t seconds)
{
    return minutes_of(seconds) > shift->grace_minutes ? minutes_of(seconds) : 0;
}

static void count_lateness(struct judging *judging, const struct stint *stint, bool came_before)
{
    struct attendance_day *day = &judging->day;
    /* Until the shift ends, somebody who is out may only be at lunch. */
    bool over = judging->now >= stint->due.to;

    if (stint->came)
        day->late_minutes +=
            minutes_past_grace(stint->shift, seconds_owed(judging, stint, INT64_MIN, stint->came));
    if (stint->left && !stint->inside && over)
        day->early_minutes +=
            minutes_past_grace(stint->shift, seconds_owed(judging, stint, stint->left, INT64_MAX));
    /* Somebody who came for only a part of a split day has missed the whole of this shift. */
    if (!stint->came && !stint->left && over && attendance_has_swipes(day))
        *(came_before ? &day->early_minutes : &day->late_minutes) +=
            minutes_of(seconds_owed(judging, stint, INT64_MIN, INT64_MAX));
}

static void count_hours(struct judging *judging, const struct stint *stint)
{
    const struct work_shift *shift = stint->shift;
    struct attendance_day *day = &judging->day;

    if (!stint->came || !stint->left)
        return;

    int64_t seconds = MAX(0, stint->left - stint->came - stint->away_on_leave);
    day->away_minutes += minutes_of(stint->away);
    if (!shift) {
        day->seconds = seconds;
        day->overtime_minutes = judging->plan->assigned ? minutes_of(seconds - stint->away) : 0;
        return;
    }

    int64_t unpaid = 2 * seconds > length_of(stint->due)
                         ? (int64_t)shift->break_minutes * SECONDS_PER_MINUTE
                         : 0;
    seconds = MAX(0, seconds - MAX(unpaid, shift->deduct_away ? stint->away : 0));
    day->seconds += seconds;

    int64_t after_end = stint->left - MAX(stint->came, stint->due.to) - stint->away_after_end;
    if (minutes_of(after_end) >= shift->overtime_after_minutes && after_end > 0)
        day->overtime_minutes += minutes_of(MIN(after_end, seconds));
}

/* Leave is never worth more than working the shift would have been. */
static void count_leave(struct judging *judging, const struct stint *stint)
{
    const struct timesheet *sheet = judging->sheet;
    int32_t room = MAX(0, minutes_of(length_of(stint->due)) - stint->shift->break_minutes);

    for (size_t i = 0; i < sheet->leave.count; i++) {
        const struct leave *leave = &sheet->leave.items[i];
        int64_t seconds =
            work_span_overlap(stint->due, leave_on(sheet->rules->zone, leave, judging->plan));
        int32_t minutes = MIN(minutes_of(seconds), room);

        judging->day.leave_minutes[leave->kind] += minutes;
        judging->day.leave_kinds |= minutes ? 1U << leave->kind : 0;
        room -= minutes;
    }
}

/* Somebody who is on no shift has no hours to take off, but the day still shows their leave. */
static void mark_leave(struct judging *judging)
{
    const struct leave_list *list = &judging->sheet->leave;
    const struct work_day *plan = judging->plan;

    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].first_day <= plan->date && plan->date <= list->items[i].last_day)
            judging->day.leave_kinds |= 1U << list->items[i].kind;
}

static enum attendance_status status_of(const struct judging *judging)
{
    const struct work_day *plan = judging->plan;
    bool day_is_over = judging->now >= plan[1].begins;
    int64_t owed = 0;

    for (size_t i = 0; i < judging->count; i++) {
        const struct stint *stint = &judging->stints[i];

        if (stint->count && (!stint->came || (stint->inside && day_is_over)))
            return ATTENDANCE_INCOMPLETE;
        owed += seconds_owed(judging, stint, INT64_MIN, INT64_MAX);
    }
    if (attendance_has_swipes(&judging->day))
        return ATTENDANCE_PRESENT;
    if (judging->day.leave_kinds && !owed)
        return ATTENDANCE_LEAVE;
    if (!plan->shift_count)
        return plan->holiday ? ATTENDANCE_HOLIDAY : ATTENDANCE_OFF;
    return judging->now < judging->stints[judging->count - 1].due.to ? ATTENDANCE_EXPECTED
                                                                     : ATTENDANCE_ABSENT;
}

static void take_swipes(struct judging *judging)
{
    const struct timesheet *sheet = judging->sheet;
    const struct zone *zone = sheet->rules->zone;
    struct attendance_day *day = &judging->day;
    int32_t date = judging->plan->date;
    size_t first = passages_first_of_day(zone, &sheet->plan, &sheet->passages, date);
    size_t end = passages_first_of_day(zone, &sheet->plan, &sheet->passages, date + 1);

    assert(first <= end);
    for (size_t i = first; i < end; i++) {
        day->corrections += sheet->passages.items[i].corrected;
        day->late_records += sheet->passages.items[i].late;
    }
    share_out_swipes(judging, first < end ? &sheet->passages.items[first] : NULL, end - first);
    for (size_t i = 0; i < judging->count; i++) {
        struct stint *stint = &judging->stints[i];

        follow_swipes(judging, stint, i > 0 && stint[-1].stays_on);
        day->first_in = day->first_in ? day->first_in : stint->first_in;
        day->last_out = stint->last_out ? stint->last_out : day->last_out;
    }
}

struct attendance_day attendance_on(const struct timesheet *sheet, int32_t date, int64_t now)
{
    const struct work_day *plan = work_plan_day(&sheet->plan, date);
    struct judging judging = {sheet, plan, now};
    bool came_before = false;

    take_swipes(&judging);
    for (size_t i = 0; i < judging.count; i++) {
        const struct stint *stint = &judging.stints[i];

        count_hours(&judging, stint);
        if (stint->shift) {
            count_lateness(&judging, stint, came_before);
            count_leave(&judging, stint);
        }
        came_before |= stint->count > 0;
    }
    if (plan->employed && !plan->assigned && !plan->holiday)
        mark_leave(&judging);
    judging.day.status = status_of(&judging);
    judging.day.type = plan->shift_count ? DAY_TYPE_WORKING
                       : plan->holiday   ? DAY_TYPE_HOLIDAY
                                         : DAY_TYPE_REST;
    return judging.day;
}

bool attendance_has_swipes(const struct attendance_day *day)
{
    return day->first_in || day->last_out;
}

int32_t attendance_leave_minutes(const struct attendance_day *day)
{
    int32_t minutes = 0;

    for (size_t kind = 0; kind < LEAVE_KIND_COUNT; kind++)
        minutes += day->leave_minutes[kind];
    return minutes;
}

void attendance_add(struct attendance_totals *totals, const struct attendance_day *day)
{
    totals->expected += day->type == DAY_TYPE_WORKING;
    totals->present += attendance_has_swipes(day);
    totals->absent += day->status == ATTENDANCE_ABSENT;
    totals->incomplete += day->status == ATTENDANCE_INCOMPLETE;
    totals->leave += day->status == ATTENDANCE_LEAVE;
    totals->late += day->late_minutes > 0;
    totals->left_early += day->early_minutes > 0;
    totals->late_minutes += day->late_minutes;
    totals->early_minutes += day->early_minutes;
    totals->away_minutes += day->away_minutes;
    totals->overtime_minutes[day->type] += day->overtime_minutes;
    for (size_t kind = 0; kind < LEAVE_KIND_COUNT; kind++)
        totals->leave_minutes[kind] += day->leave_minutes[kind];
    totals->corrections += day->corrections;
    totals->late_records += day->late_records;
    totals->seconds += day->seconds;
}
