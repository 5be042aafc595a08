/* Passages that the site learns of afterwards, from a controller or a camera, as stays. */
#ifndef SITE_PARKING_FILING_H
#define SITE_PARKING_FILING_H

#include "store/parking/lanes.h"
#include "store/parking/stays.h"

enum {
    ONE_PASSAGE_SECONDS = 15 /* Two accounts of a passage can lie this far apart. */
};

struct filing {
    struct db *db;
    struct lane_row lane;
    int64_t time; /* The passage's own; or `now`, if it has none that can be believed. */
    int64_t now;
    bool timeless;
    int64_t read_id;   /* Or 0. */
    struct stay fresh; /* The car's stay, should it need a new one. It is known by its card, if it
                          has one, and otherwise by its plate. */
};

gh_status filing_entry(const struct filing *filing, struct stay *stay);
/* Gives the stay that the exit ends, for the caller to finish and hand to filing_save. */
gh_status filing_exit(const struct filing *filing, int64_t claimed_entry, struct stay *stay);
/* Saves a stay and prices it, and has the report of exceptions say what is now amiss with it. */
gh_status filing_save(const struct filing *filing, struct stay *stay);

/* The nearest stay that has only a read, for a card; or only a card, for a read. Or a zeroed one.
 */
gh_status filing_find_other_half(struct db *db, const struct crossing_query *query, bool has_card,
                                 struct stay *stay);

#endif
