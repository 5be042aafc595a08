/* Access groups, schedules and holidays. A change must be followed by access_apply(). */
#ifndef STORE_ACCESS_POLICY_H
#define STORE_ACCESS_POLICY_H

#include <jansson.h>

#include "rules/schedule.h"
#include "store/access/cards.h"

/* By name in any letter case; a schedule by its number too. GH_NOT_FOUND names what is missing. */
gh_status group_find(struct db *db, const char *name, int64_t *id);
gh_status schedule_find(struct db *db, const char *name, int64_t *id);

/* Sets one door, which schedule 0 takes away; and replaces them all. */
gh_status group_set_door(struct db *db, int64_t id, struct door_grant grant);
gh_status group_set_doors(struct db *db, int64_t id, const struct door_grants *doors);

/* Every schedule and holiday. The caller frees it with calendar_free(), after a failure too. */
gh_status calendar_load(struct db *db, struct calendar *calendar);

/* Adds one that never opens, under the number *id; if that is 0, it sets the lowest free one. */
gh_status schedule_add(struct db *db, const char *name, int64_t *id);
gh_status schedule_set_periods(struct db *db, int64_t id, const struct period_list *periods);
gh_status schedule_set_ignore_holidays(struct db *db, int64_t id, bool ignore);
/* GH_CONFLICT while a group or a card has it. */
gh_status schedule_delete(struct db *db, int64_t id);

/* A schedule that gives a card a door, through a group or, for an empty name, directly. */
struct access_path {
    char group[257], schedule[257];
    int64_t schedule_id;
};

struct access_paths {
    ARRAY_OF(struct access_path);
};

gh_status access_paths_load(struct db *db, const struct card *card, int64_t door_id,
                            struct access_paths *paths);

struct named_holiday {
    int64_t id;
    char name[257];
    struct holiday days;
};

struct named_holidays {
    ARRAY_OF(struct named_holiday);
};

/* In order of date. */
gh_status holidays_load(struct db *db, struct named_holidays *holidays);
gh_status holiday_get(struct db *db, int64_t id, struct named_holiday *holiday);
/* Adds it when `id` is 0, and sets that. GH_CONFLICT if it overlaps another. */
gh_status holiday_save(struct db *db, struct named_holiday *holiday);
gh_status holiday_delete(struct db *db, int64_t id);

#endif
