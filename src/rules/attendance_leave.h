/* Leave: days, or parts of days, on which somebody is excused from work. */
#ifndef RULES_ATTENDANCE_LEAVE_H
#define RULES_ATTENDANCE_LEAVE_H

#include "rules/attendance_plan.h"

/* The numbers are stored. */
enum leave_kind {
    LEAVE_ANNUAL = 0,
    LEAVE_SICK = 1,
    LEAVE_PERSONAL = 2,
    LEAVE_IN_LIEU = 3,
    LEAVE_MARRIAGE = 4,
    LEAVE_PARENTAL = 5,
    LEAVE_BEREAVEMENT = 6,
    LEAVE_BUSINESS = 7,
    LEAVE_OTHER = 8,
};

enum {
    LEAVE_KIND_COUNT = LEAVE_OTHER + 1,
    LEAVE_NO_MINUTE = -1,
};

extern const char *const leave_kind_names[]; /* Ends with NULL. */

struct leave {
    enum leave_kind kind;
    int32_t first_day, last_day;
    /* On the wall clock, in the first day's work and in the last's; or LEAVE_NO_MINUTE. */
    int32_t start, end;
};

struct leave_list {
    ARRAY_OF(struct leave);
};

/* from <= instant < to. It is empty unless from < to. */
struct work_span {
    int64_t from, to;
};

int64_t work_span_overlap(struct work_span a, struct work_span b); /* In seconds. */

/* The part of a day that the leave covers. On a night shift, 02:00 is on the next date. */
struct work_span leave_on(const struct zone *zone, const struct leave *leave,
                          const struct work_day *day);

#endif
