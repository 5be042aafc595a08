/* Who is on which work shift or rota. */
#ifndef STORE_ATTENDANCE_WORK_ASSIGNMENTS_H
#define STORE_ATTENDANCE_WORK_ASSIGNMENTS_H

#include <jansson.h>

#include "store/store.h"

struct work_assignment_row {
    int64_t id;
    int64_t shift_id, rota_id;        /* One of them is 0. */
    int64_t person_id, department_id; /* With neither, it is for everybody. */
    int32_t first_day, last_day;
    int32_t rota_day;   /* The day of the cycle, from 1, that falls on the first day. */
    int32_t holds_from; /* With no first day, earlier days than this are left alone. */
};

/* Adds it when `id` is 0, and sets that; otherwise only its days change. */
gh_status store_work_assignment_save(struct db *db, struct work_assignment_row *row, int32_t today);
/* GH_NOT_FOUND if there is none. */
gh_status store_work_assignment_get(struct db *db, int64_t id, struct work_assignment_row *row);
/* The days before `from` keep it. */
gh_status store_work_assignment_remove(struct db *db, int64_t id, int32_t from);
/* By rising id; for one person unless `person_id` is 0. */
gh_status store_work_assignments_list(struct db *db, int64_t person_id, int64_t after,
                                      unsigned limit, json_t **items);

/* Whether any was made before that day. Until then, attendance is still being set up. */
gh_status store_work_assignments_predate(struct db *db, int32_t day, bool *found);

#endif
