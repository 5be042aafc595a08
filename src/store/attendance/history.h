/* What other subjects call, so that their changes leave the attendance of past days as it is. */
#ifndef STORE_ATTENDANCE_HISTORY_H
#define STORE_ATTENDANCE_HISTORY_H

#include "rules/schedule.h"
#include "store/store.h"

/* Before a person moves to that department, or to none: the days before today keep the old one. */
gh_status store_department_history_note(struct db *db, int64_t person_id, int64_t department_id);
/*
 * Afterwards: the person's present department holds from an earlier day. Refuses a day to come,
 * and one that reaches a closed month.
 */
gh_status store_department_history_backdate(struct db *db, int64_t person_id, int32_t day);
/* Before a department is deleted: the days before today keep its name and its shifts. */
gh_status store_department_history_retire(struct db *db, int64_t id);

/* A department's name, even if it has been removed; "" for 0. */
gh_status store_department_history_name(struct db *db, int64_t id, char *name, size_t size);
/* The latest removed department of that name, or 0. */
gh_status store_department_history_find(struct db *db, const char *name, int64_t *id);

/*
 * A holiday was added, changed or removed; NULL stands for the side that is missing. Attendance
 * follows that from the day `from` on. Refuses a change that reaches a closed month.
 */
gh_status store_work_holidays_follow(struct db *db, const struct holiday *before,
                                     const struct holiday *after, int32_t from);

/* The start of a statement that keeps the swipes among some events. Their ids and ")" follow. */
#define KEEP_SWIPES_OF                                                                             \
    "INSERT INTO kept_swipes SELECT s.person_id, s.time, s.id, s.direction"                        \
    " FROM work_swipes s CROSS JOIN people p ON p.id = s.person_id"                                \
    " WHERE s.direction AND NOT p.visitor AND s.id IN ("

#endif
