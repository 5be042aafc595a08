/* Stores schedules and holidays. Call access_apply() after a change. */
#ifndef STORE_ACCESS_CALENDAR_H
#define STORE_ACCESS_CALENDAR_H

#include "rules/schedule.h"
#include "store/access/catalogue.h"

/*
 * Finds a schedule by number, or by name in any letter case. Returns GH_NOT_FOUND if there is none.
 */
gh_status store_schedule_find(struct db *db, const char *name, int64_t *id);

/* Every schedule and holiday. The caller frees it with calendar_free(), after a failure too. */
gh_status store_calendar_load(struct db *db, struct calendar *calendar);

/*
 * Adds a schedule that never opens, with the number *id. If *id is 0, it is set to the lowest free
 * number.
 */
gh_status store_schedule_add(struct db *db, const char *name, int64_t *id);
gh_status store_schedule_set_periods(struct db *db, int64_t id, const struct period_list *periods);
gh_status store_schedule_set_ignore_holidays(struct db *db, int64_t id, bool ignore);
/* Returns GH_CONFLICT while a group or a card uses the schedule. */
gh_status store_schedule_delete(struct db *db, int64_t id);

struct named_holiday {
    int64_t id;
    char name[CATALOGUE_NAME_SIZE];
    struct holiday days;
};

struct named_holidays {
    ARRAY_OF(struct named_holiday);
};

/* In order of date. */
gh_status store_holidays_load(struct db *db, struct named_holidays *holidays);
gh_status store_holiday_get(struct db *db, int64_t id, struct named_holiday *holiday);
/* Adds the holiday and sets `id` if that is 0. Returns GH_CONFLICT if it overlaps another. */
gh_status store_holiday_save(struct db *db, struct named_holiday *holiday);
gh_status store_holiday_delete(struct db *db, int64_t id);

#endif
