/* Work shifts, and who is on them. */
#ifndef STORE_ATTENDANCE_WORK_SHIFTS_H
#define STORE_ATTENDANCE_WORK_SHIFTS_H

#include <jansson.h>

#include "rules/attendance.h"
#include "store/store.h"

struct work_shifts {
    ARRAY_OF(struct work_shift);
};

gh_status work_shifts_load(struct db *db, struct work_shifts *shifts);
/* GH_NOT_FOUND if there is none. */
gh_status work_shift_named(struct db *db, const char *name, struct work_shift *shift);
/* Adds it when `id` is 0, and sets that. GH_CONFLICT if the name is taken. */
gh_status work_shift_save(struct db *db, struct work_shift *shift);
/* GH_CONFLICT while it is assigned. */
gh_status work_shift_delete(struct db *db, const struct work_shift *shift);

/* With neither a person nor a department, it is for everybody. */
struct work_assignment_row {
    int64_t id, shift_id, person_id, department_id;
    int32_t first_day, last_day;
};

/* Adds it when `id` is 0, and sets that; otherwise only its days change. */
gh_status work_assignment_save(struct db *db, struct work_assignment_row *row);
/* GH_NOT_FOUND if there is none. */
gh_status work_assignment_get(struct db *db, int64_t id, struct work_assignment_row *row);
gh_status work_assignment_delete(struct db *db, int64_t id);
/* {"id","shift","person_id","person","department","from","to"} by rising id; for one person unless
 * `person_id` is 0. */
gh_status work_assignments_list(struct db *db, int64_t person_id, int64_t after, unsigned limit,
                                json_t **items);

/* Empties the list, and fills it with those that bear on a person between two days. */
gh_status work_assignments_load(struct db *db, int64_t person_id, int64_t department_id,
                                int32_t first_day, int32_t last_day,
                                struct work_assignments *assignments);

#endif
