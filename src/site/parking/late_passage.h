/* Makes stays of passages that a controller or a camera reports after the event. */
#ifndef SITE_PARKING_LATE_PASSAGE_H
#define SITE_PARKING_LATE_PASSAGE_H

#include "store/parking/lanes.h"
#include "store/parking/stays.h"

enum {
    ONE_PASSAGE_SECONDS = 15 /* Two reports of one passage can differ by this much. */
};

struct late_passage {
    struct db *db;
    struct lane_row lane;
    int64_t time; /* The passage's own time; or `now`, if that cannot be believed. */
    int64_t now;
    bool timeless;
    int64_t read_id;   /* Or 0. */
    struct stay fresh; /* The car's stay, should it need a new one. It is known by its card, if it
                          has one, and otherwise by its plate. */
};

gh_status late_passage_entry(const struct late_passage *late, struct stay *stay);
/* Gives the stay that the exit ends, for the caller to finish and hand to late_passage_save. */
gh_status late_passage_exit(const struct late_passage *late, int64_t claimed_entry,
                            struct stay *stay);
/* Saves and prices a stay, and brings its exceptions up to date. */
gh_status late_passage_save(const struct late_passage *late, struct stay *stay);

/* For a card, finds the nearest stay that has only a camera's read; for a read, the nearest that
 * has only a card. The stay is zeroed if there is none. */
gh_status late_passage_find_other_half(struct db *db, const struct crossing_query *query,
                                       bool has_card, struct stay *stay);

#endif
