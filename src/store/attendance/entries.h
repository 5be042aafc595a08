/* What managers enter by hand, with who and why: corrected swipes, and leave. */
#ifndef STORE_ATTENDANCE_ENTRIES_H
#define STORE_ATTENDANCE_ENTRIES_H

#include <jansson.h>

#include "rules/attendance.h"
#include "store/store.h"

struct entry_origin {
    int64_t person_id;
    const char *reason, *by;
    int64_t at;
};

/* Zero leaves the person or the id out. Lists have the newest entry first. */
struct entry_filter {
    int64_t id, person_id;
    int32_t first_day, last_day;
    int64_t after; /* An id. */
    unsigned limit;
};

/* A swipe with no direction voids those of its minute. GH_CONFLICT if it was entered already. */
gh_status store_correction_add(struct db *db, const struct entry_origin *origin,
                               struct passage swipe, int32_t day, int64_t *id);
gh_status store_corrections_list(struct db *db, const struct entry_filter *filter, json_t **items);
/* GH_NOT_FOUND if there is none. */
gh_status store_correction_get(struct db *db, int64_t id, int32_t *day);
gh_status store_correction_delete(struct db *db, int64_t id);

gh_status store_leave_add(struct db *db, const struct entry_origin *origin,
                          const struct leave *leave, int64_t *id);
gh_status store_leave_list(struct db *db, const struct entry_filter *filter, json_t **items);
/* GH_NOT_FOUND if there is none. */
gh_status store_leave_get(struct db *db, int64_t id, struct leave *leave);
/* Takes away its days from that one on: all of it, if it has no earlier day. */
gh_status store_leave_cut(struct db *db, int64_t id, int32_t day);
/* Replaces the list with a person's leave that has a day between these two. */
gh_status store_leave_of(struct db *db, int64_t person_id, int32_t first_day, int32_t last_day,
                         struct leave_list *list);

#endif
