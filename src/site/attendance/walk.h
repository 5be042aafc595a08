/* Goes through the people of a report by rising id, passing over those who can have no row in it.
 */
#ifndef SITE_ATTENDANCE_WALK_H
#define SITE_ATTENDANCE_WALK_H

#include "site/attendance/reader.h"
#include "site/op.h"

enum {
    ATTENDEE_WALK_MEMORY = 512
};

#define ATTENDEE_WALK_ANY_STATUS (~0U)

struct attendee_walk {
    struct day_reader *reader;
    struct attendee_search search;
    /* A bit for each status that is sought. A day with no swipe can match only by its status. */
    unsigned statuses;

    struct attendees batch;
    size_t taken;
    unsigned batch_size;
    /* What was found of plain attendees, by their department's id. */
    struct plain_statuses {
        bool known;
        int64_t department_id;
        unsigned employed, not_employed;
    } memory[ATTENDEE_WALK_MEMORY];

    /* Set by attendee_walk_name(). The two texts are empty where there is none. */
    struct person person;
    int64_t department_id;
    char department[PERSON_KEY_SIZE];
};

/* Takes "person", "department" and "after" from the input. End it whatever happens. */
gh_status attendee_walk_begin(struct attendee_walk *walk, struct op *op, int32_t first_day,
                              int32_t last_day);
void attendee_walk_end(struct attendee_walk *walk);

/* The next person's id, or 0 at the end; and whether their days need to be read at all. */
gh_status attendee_walk_next(struct attendee_walk *walk, int64_t *person_id, bool *worth_reading);

/* Whether the report is about that department. */
bool attendee_walk_covers(const struct attendee_walk *walk, int64_t department_id);
/* Looks up the names for a row. */
gh_status attendee_walk_name(struct attendee_walk *walk, int64_t person_id, int64_t department_id);

#endif
