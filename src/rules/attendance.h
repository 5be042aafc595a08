/* Attendance: a person's swipes and leave, held against their plan. See docs/attendance.md. */
#ifndef RULES_ATTENDANCE_H
#define RULES_ATTENDANCE_H

#include "rules/attendance_leave.h"
#include "rules/attendance_swipes.h"

/* All that is known of one person, for a run of days. */
struct timesheet {
    const struct work_rules *rules;
    struct work_terms terms;
    struct work_plan plan;
    struct passages passages; /* At least those of passages_window(). */
    struct leave_list leave;
};

void timesheet_free(struct timesheet *sheet);

/* The numbers are stored. */
enum attendance_status {
    ATTENDANCE_PRESENT = 0,
    ATTENDANCE_INCOMPLETE = 1, /* The day is over, and a swipe in or out is missing. */
    ATTENDANCE_ABSENT = 2,
    ATTENDANCE_EXPECTED = 3, /* No swipe, but the shift is not over. */
    ATTENDANCE_HOLIDAY = 4,
    ATTENDANCE_OFF = 5,
    ATTENDANCE_LEAVE = 6, /* No swipe, and leave covers all of the day's work. */
};

extern const char *const attendance_status_names[]; /* Ends with NULL. */

/* They are usually paid at different rates. The numbers are stored. */
enum day_type {
    DAY_TYPE_WORKING = 0,
    DAY_TYPE_REST = 1,
    DAY_TYPE_HOLIDAY = 2,
};

enum {
    DAY_TYPE_COUNT = DAY_TYPE_HOLIDAY + 1
};

extern const char *const day_type_names[]; /* Ends with NULL. */

struct attendance_day {
    enum attendance_status status;
    enum day_type type;
    int64_t first_in, last_out; /* Each is 0 when there is none. */
    int64_t seconds;            /* Worked, with any overtime. */
    int32_t late_minutes, early_minutes, overtime_minutes, away_minutes;
    int32_t leave_minutes[LEAVE_KIND_COUNT];
    unsigned leave_kinds; /* A bit for each kind that was taken. */
    int32_t corrections, late_records;
};

/* `date` is one of the plan's. */
struct attendance_day attendance_on(const struct timesheet *sheet, int32_t date, int64_t now);

bool attendance_has_swipes(const struct attendance_day *day);
int32_t attendance_leave_minutes(const struct attendance_day *day);

/* Days, unless named otherwise. */
struct attendance_totals {
    int32_t expected, present, absent, incomplete, late, left_early, leave;
    int32_t late_minutes, early_minutes, away_minutes;
    int32_t overtime_minutes[DAY_TYPE_COUNT], leave_minutes[LEAVE_KIND_COUNT];
    int32_t corrections, late_records; /* Swipes. */
    int64_t seconds;
};

void attendance_add(struct attendance_totals *totals, const struct attendance_day *day);

#endif
