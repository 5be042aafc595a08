/* How each door's swipes count as coming and going, and who is inside. */
#ifndef STORE_ATTENDANCE_PASSAGES_H
#define STORE_ATTENDANCE_PASSAGES_H

#include "store/access/people.h"

enum {
    PRESENCE_USUAL_HOURS = 24,
    PRESENCE_MOST_HOURS = 31 * 24 /* How far back "inside" may look. */
};

/* {"door","device","counts_as"} for each door; or for one, unless `door_id` is 0. */
gh_status store_door_counting_list(struct db *db, int64_t door_id, json_t **items);
/* For attendance it holds from the instant `from`. Who is inside is worked out afresh. */
gh_status store_door_counting_set(struct db *db, int64_t door_id, const char *counts_as,
                                  int64_t from, int64_t now);

/* Zero leaves a filter out. */
struct people_filter {
    int64_t person_id, department_id;
    int64_t after; /* A person's id. */
};

/* Those whose last passage was in, at `since` or later; and how many on all pages. */
gh_status store_presence_inside(struct db *db, const struct people_filter *filter, int64_t since,
                                unsigned limit, json_t **items, int64_t *total);

#endif
