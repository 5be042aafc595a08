/* Access groups, schedules and holidays. A change must be followed by access_apply(). */
#ifndef STORE_POLICY_H
#define STORE_POLICY_H

#include "rules/schedule.h"

struct db;

/* By name in any letter case; a schedule by its number too. GH_NOT_FOUND names what is missing. */
gh_status group_find(struct db *db, const char *name, int64_t *id, gh_error *err);
gh_status schedule_find(struct db *db, const char *name, int64_t *id, gh_error *err);

/* Every schedule and holiday. The caller frees it with calendar_free(), after a failure too. */
gh_status calendar_load(struct db *db, struct calendar *calendar, gh_error *err);

#endif
