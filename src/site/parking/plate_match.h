/* Which stay a plate at an exit belongs to. */
#ifndef SITE_PARKING_PLATE_MATCH_H
#define SITE_PARKING_PLATE_MATCH_H

#include "store/parking/plate_reads.h"
#include "store/parking/stays.h"

enum {
    PLATE_JUST_LEFT_SECONDS = 300
};

enum plate_match {
    MATCH_NONE,
    MATCH_JUST_LEFT, /* This exact plate has just been let out, so it is probably that car again. */
    MATCH_UNSURE,    /* Several cars are near matches, or the only one needs an exact match. */
    MATCH_NEAR,
    MATCH_EXACT,
};

/* The stay is zeroed for no match, and for one that is unsure. */
gh_status plate_match_find(struct db *db, int64_t lot_id, const struct read_row *read,
                           enum plate_match *match, struct stay *stay);

/* The running stays for a cashier to pick from, the likeliest first. The caller owns the array. */
gh_status plate_match_candidates(struct db *db, int64_t lot_id, const char *plate, json_t **stays);

#endif
