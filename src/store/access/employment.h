/*
 * When people joined and left. A leaver's row stays, and so does all that refers to it.
 *
 * An operation that changes a last day ends with access_apply() (site/access/apply.h).
 */
#ifndef STORE_ACCESS_EMPLOYMENT_H
#define STORE_ACCESS_EMPLOYMENT_H

#include "rules/card.h"
#include "store/store.h"
#include "util/array.h"

struct employment {
    /*
     * The day given; or else the earliest of their first card's From, their first swipe and the
     * day that they were added. No renewal, change of holder or deletion of events makes it later.
     */
    int32_t joined;
    bool joined_given;
    int32_t last_day; /* Or NO_LAST_DAY. */
    bool removed;     /* Taken off the lists at once, without waiting for the last day to end. */
};

/* The days between leaving and rejoining, both included. */
struct employment_gap {
    int32_t first_day, last_day;
};

struct employment_gaps {
    ARRAY_OF(struct employment_gap);
};

/* GH_NOT_FOUND when there is no such person. */
gh_status store_employment_get(struct db *db, int64_t person_id, struct employment *employment);
/* Empties the list, then fills it in order of time. */
gh_status store_employment_gaps(struct db *db, int64_t person_id, struct employment_gaps *gaps);

/* Whether the person belonged to the site on that day. */
bool store_employment_includes(const struct employment *employment,
                               const struct employment_gaps *gaps, int32_t day);

static inline bool employment_has_ended(const struct employment *employment, int32_t today)
{
    return employment->removed || employment->last_day < today;
}

/* An SQL condition on a row of `people`: the person has left. */
#define EMPLOYMENT_ENDED(person, today)                                                            \
    "(" person ".removed OR coalesce(" person ".last_day < " today ", 0))"

/* The site's day by which dates are judged, for queries that tell leavers from the rest. */
int32_t store_today(const struct db *db);

/* Finds the day on which the person last rejoined after a gap, or NO_FIRST_DAY. */
gh_status store_employment_rejoined(struct db *db, int64_t person_id, int32_t *day);

/* NO_FIRST_DAY and NO_LAST_DAY take the day away. The last day goes to the person's cards too. */
gh_status store_employment_set_joined(struct db *db, int64_t person_id, int32_t day);
gh_status store_employment_set_last_day(struct db *db, int64_t person_id, int32_t day);

/*
 * Makes the person a leaver as of today, unless they left earlier, and removes their groups and the
 * terms of their next card. Remove or block their cards first.
 */
gh_status store_employment_remove(struct db *db, int64_t person_id, int32_t today);
/* Takes a leaver back from that day on. GH_CONFLICT if somebody else has their ID by now. */
gh_status store_employment_rejoin(struct db *db, int64_t person_id, int32_t day);

/* Notes that the person was given a card with this first day, which may be their joining day. */
gh_status store_employment_note_from(struct db *db, int64_t person_id, int32_t day);

/* An SQL condition on a row of `events`: it is a swipe that can show when somebody joined. */
#define EMPLOYMENT_SWIPE "+kind IN ('granted', 'denied') AND NOT doubtful_time"

#endif
