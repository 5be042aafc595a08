/* Gives people's days: those of a closed month as they were stored, and the rest worked out. */
#ifndef SITE_ATTENDANCE_READER_H
#define SITE_ATTENDANCE_READER_H

#include "store/attendance/closed_months.h"
#include "store/attendance/timesheets.h"

/* A reader is valid within one transaction only. */
struct day_reader {
    struct db *db;
    int64_t now;
    struct work_rules rules;
    struct closed_months closed;
    struct always_listed always_listed;
    struct timesheet sheet;    /* Of the last person who was worked out. */
    struct voided_days voided; /* Likewise. */
    struct reported_day days[WORK_PLAN_MOST_DAYS];
    /* The work done so far, in units of about the time that reading one swipe takes. */
    int64_t effort;
};

/* Opens a reader for the days between these two. Close it on every path; NULL may be closed too. */
gh_status day_reader_open(struct db *db, int64_t now, int32_t first_day, int32_t last_day,
                          struct day_reader **reader);
void day_reader_close(struct day_reader *reader);

/* Fills `days`, from its start, with some days of one month. */
gh_status day_reader_read(struct day_reader *reader, int64_t person_id, int32_t first_day,
                          int32_t last_day);

/* Whether the person is listed in that day's month even if they did not belong to the site. */
bool day_reader_always_lists(const struct day_reader *reader, int64_t person_id, int32_t day);

/* Fills in `sheet` alone, for days that may lie in two months. */
gh_status day_reader_load(struct day_reader *reader, int64_t person_id, int32_t first_day,
                          int32_t last_day);

/* A bit for each status that a plain attendee of that department has on one of the days. */
gh_status day_reader_plain_statuses(struct day_reader *reader, int64_t department_id, bool employed,
                                    int32_t first_day, int32_t last_day, unsigned *statuses);

/* One person's month. */
struct reported_month {
    bool listed;
    int64_t department_id; /* On the last day that is listed. */
    struct attendance_totals totals;
};

struct reported_month day_reader_total(const struct day_reader *reader, int32_t day_count);

double attendance_hours(int64_t seconds); /* To a hundredth. */

#endif
