/* The people whom attendance reports are about, and what is known of each. */
#ifndef STORE_ATTENDANCE_TIMESHEETS_H
#define STORE_ATTENDANCE_TIMESHEETS_H

#include "rules/attendance.h"
#include "store/attendance/passages.h"

/* As far as a person's row tells it, without a look at their swipes. */
enum attendee_standing {
    ATTENDEE_EMPLOYED = 0, /* On every one of the days. */
    ATTENDEE_OUTSIDE = 1,  /* On no day of the months that they lie in. */
    ATTENDEE_UNSURE = 2,
};

struct attendee {
    int64_t id, department_id;
    enum attendee_standing standing;
    /* Near those days they have no swipe, leave, shift of their own, move or gap in employment. */
    bool plain;
};

struct attendees {
    ARRAY_OF(struct attendee);
};

struct attendee_search {
    struct people_filter filter; /* The department is one that they had on any of the days. */
    int32_t first_day, last_day;
    int32_t months_first_day, months_last_day;
};

/* Empties the list, and fills it with the next people by id. Visitors are left out. */
gh_status store_attendees(struct db *db, const struct attendee_search *search, unsigned limit,
                          struct attendees *people);

/* How many people there are beside visitors. It stops counting at `most`. */
gh_status store_attendees_count(struct db *db, int64_t most, int64_t *count);

/* Reports used to list everybody in every month, and an upgrade leaves the past as it was. */
struct always_listed {
    int64_t last_person_id; /* Or 0. */
    int32_t last_day;
};

gh_status store_always_listed(struct db *db, struct always_listed *listed);

/* Each replaces what it fills in, with what a plan of those days needs. */
gh_status store_work_terms(struct db *db, int64_t person_id, int32_t first_day, int32_t last_day,
                           struct work_terms *terms);
/* For somebody plain in that department, who is always employed. */
gh_status store_work_terms_of_department(struct db *db, int64_t department_id, int32_t first_day,
                                         int32_t last_day, struct work_terms *terms);

struct voided_days {
    ARRAY_OF(int32_t); /* The day of each correction that voids a swipe. */
};

/*
 * Replaces the lists with those of from <= time < to. Swipes of events after `last_event_id` are
 * late, and voided ones are left out.
 */
gh_status store_passages(struct db *db, int64_t person_id, struct work_span span,
                         int64_t last_event_id, struct passages *passages,
                         struct voided_days *voided);
/* Whether any of them may be late. It reads only indexes. */
gh_status store_passages_any_late(struct db *db, int64_t person_id, struct work_span span,
                                  int64_t last_event_id, bool *found);

#endif
