/* Work shifts with their earlier versions, and rotas. */
#ifndef STORE_ATTENDANCE_WORK_SHIFTS_H
#define STORE_ATTENDANCE_WORK_SHIFTS_H

#include <jansson.h>

#include "rules/attendance_plan.h"
#include "store/store.h"

struct work_shifts {
    ARRAY_OF(struct work_shift);
};

gh_status store_work_shifts(struct db *db, struct work_shifts *shifts);
/* GH_NOT_FOUND if there is none. */
gh_status store_work_shift_named(struct db *db, const char *name, struct work_shift *shift);
/* The first day of its present version; NO_FIRST_DAY if it never had another. */
gh_status store_work_shift_holds_from(struct db *db, int64_t id, int32_t *day);
/* Keeps the days before `day` as they are. From that day on, whatever is saved next holds. */
gh_status store_work_shift_keep_past(struct db *db, int64_t id, int32_t day);
/* Adds it when `id` is 0, and sets that. GH_CONFLICT if the name is taken. */
gh_status store_work_shift_save(struct db *db, struct work_shift *shift);
/* GH_CONFLICT while it is assigned or in a rota. The days on which it was worked keep it. */
gh_status store_work_shift_delete(struct db *db, const struct work_shift *shift);

/* {"name","days"} for each rota; or for one, unless `id` is 0. A day off is WORK_ROTA_DAY_OFF. */
#define WORK_ROTA_DAY_OFF "-"
gh_status store_work_rotas_list(struct db *db, int64_t id, json_t **items);
/* Fills in its id and length alone. GH_NOT_FOUND if there is none. */
gh_status store_work_rota_named(struct db *db, const char *name, struct work_rota *rota);
/* Sets its id. GH_CONFLICT if the name is taken. */
gh_status store_work_rota_add(struct db *db, const char *name, struct work_rota *rota);
/* GH_CONFLICT while it is assigned. The days on which it was worked keep it. */
gh_status store_work_rota_delete(struct db *db, int64_t id, const char *name);

/* What plans of those days need. The caller frees it with work_rules_free(), after a failure too.
 */
gh_status store_work_rules(struct db *db, int32_t first_day, int32_t last_day,
                           struct work_rules *rules);

#endif
