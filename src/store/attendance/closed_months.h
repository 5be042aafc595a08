/* Months that have been closed, and their days as they stood then. */
#ifndef STORE_ATTENDANCE_CLOSED_MONTHS_H
#define STORE_ATTENDANCE_CLOSED_MONTHS_H

#include <jansson.h>

#include "rules/attendance.h"
#include "store/store.h"

struct closed_month {
    int32_t first_day, last_day;
    int64_t closed_at;
    int64_t last_event_id;  /* A swipe with a higher id came too late for it. */
    int64_t frozen_through; /* The days of people up to this id are stored. */
    bool finished;          /* Everybody's are. */
};

struct closed_months {
    ARRAY_OF(struct closed_month);
};

/* Empties the list, and fills it with those that have a day between these two. */
gh_status store_closed_months(struct db *db, int32_t first_day, int32_t last_day,
                              struct closed_months *months);
/* {"month","closed_by","closed_at","finished"}, the latest first; or only the one from that day. */
gh_status store_closed_months_list(struct db *db, int32_t first_day, json_t **items);

/* GH_CONFLICT, naming the month and `field`, if a day between these two is in a closed month. */
gh_status store_months_check_open(struct db *db, int32_t first_day, int32_t last_day,
                                  const char *field);

/* From here on the month refuses changes. Does nothing if it was closed before. */
gh_status store_month_close(struct db *db, int32_t first_day, int32_t last_day, const char *by,
                            int64_t now);
gh_status store_month_set_progress(struct db *db, const struct closed_month *month);

enum {
    REPORTED_SHIFTS_SIZE = WORK_MOST_SHIFTS_A_DAY * (WORK_SHIFT_NAME_SIZE + 2)
};

/* A day as reports give it. */
struct reported_day {
    bool listed; /* It is left out for somebody who did not belong to the site in its month. */
    int32_t date;
    int64_t department_id;
    struct attendance_day figures;
    char shifts[REPORTED_SHIFTS_SIZE]; /* Their names, joined by " + ". */
};

/* Does nothing if that day is stored already. */
gh_status store_closed_day_add(struct db *db, int32_t month, int64_t person_id,
                               const struct reported_day *day);
/* Fills in those of `days`, which run from the first day to the last, that are stored. */
gh_status store_closed_days(struct db *db, int32_t month, int64_t person_id, int32_t first_day,
                            int32_t last_day, struct reported_day *days);

#endif
