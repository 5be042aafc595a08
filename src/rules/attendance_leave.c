#include "rules/attendance_leave.h"

const char *const leave_kind_names[] = {
    [LEAVE_ANNUAL] = "annual",
    [LEAVE_SICK] = "sick",
    [LEAVE_PERSONAL] = "personal",
    [LEAVE_IN_LIEU] = "in_lieu",
    [LEAVE_MARRIAGE] = "marriage",
    [LEAVE_PARENTAL] = "parental",
    [LEAVE_BEREAVEMENT] = "bereavement",
    [LEAVE_BUSINESS] = "business",
    [LEAVE_OTHER] = "other",
    NULL,
};

int64_t work_span_overlap(struct work_span a, struct work_span b)
{
    int64_t from = MAX(a.from, b.from), to = MIN(a.to, b.to);

    return from < to ? to - from : 0;
}

struct work_span leave_on(const struct zone *zone, const struct leave *leave,
                          const struct work_day *day)
{
    /* Times of day before the middle of a night worker's rest are on the next date. */
    int32_t turn = day->end > MINUTES_PER_DAY ? (day->end - MINUTES_PER_DAY + day->start) / 2 : 0;
    int32_t start = leave->start + (leave->start < turn ? MINUTES_PER_DAY : 0);
    int32_t end = leave->end + (leave->end <= turn ? MINUTES_PER_DAY : 0);
    struct work_span span = {work_instant(zone, day->date - 1, 0),
                             work_instant(zone, day->date + 3, 0)};

    if (day->date < leave->first_day || day->date > leave->last_day)
        return (struct work_span){0};
    if (day->date == leave->first_day && leave->start != LEAVE_NO_MINUTE)
        span.from = work_instant(zone, day->date, start);
    if (day->date == leave->last_day && leave->end != LEAVE_NO_MINUTE)
        span.to = work_instant(zone, day->date, end);
    return span;
}
