/* The swipes that count as coming and going, and the people whom reports are about. */
#ifndef STORE_ATTENDANCE_PASSAGES_H
#define STORE_ATTENDANCE_PASSAGES_H

#include "rules/attendance.h"
#include "store/access/people.h"

enum {
    PRESENCE_USUAL_HOURS = 24,
    PRESENCE_MOST_HOURS = 31 * 24 /* How far back "inside" may look. */
};

/* {"door","device","counts_as"} for each door; or for one, unless `door_id` is 0. */
gh_status door_counting_list(struct db *db, int64_t door_id, json_t **items);
/* Past swipes count in the new way too. */
gh_status door_counting_set(struct db *db, int64_t door_id, const char *counts_as, int64_t now);

/* Zero leaves a filter out. */
struct people_filter {
    int64_t person_id, department_id;
    int64_t after;              /* A person's id. */
    int64_t seen_from, seen_to; /* Attendees only: they have an event in this time. */
};

/* Those whose last passage was in, at `since` or later; and how many on all pages. */
gh_status presence_inside(struct db *db, const struct people_filter *filter, int64_t since,
                          unsigned limit, json_t **items, int64_t *total);

struct attendee {
    int64_t id, department_id;
    char key[PERSON_KEY_SIZE], name[PERSON_NAME_SIZE], department[PERSON_KEY_SIZE];
    int32_t first_day, last_day; /* Of all their cards; an empty span if they have none. */
};

/* The next person by id who is not a visitor. The id is 0 when there is none. */
gh_status attendee_next(struct db *db, const struct people_filter *filter, struct attendee *person);

/* Empties the list, and fills it for from <= time < to. */
gh_status passages_load(struct db *db, int64_t person_id, int64_t from, int64_t to,
                        struct passages *passages);

#endif
