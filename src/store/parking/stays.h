/* Stays, and the controllers' records from which some are made. */
#ifndef STORE_PARKING_STAYS_H
#define STORE_PARKING_STAYS_H

#include <jansson.h>

#include "rules/parking/stay.h"
#include "store/store.h"

/* GH_NOT_FOUND if there is none. */
gh_status store_stay_get(struct db *db, int64_t id, struct stay *stay);
/* Adds it when `id` is 0, and sets that. The lot's count follows. */
gh_status store_stay_save(struct db *db, struct stay *stay);

/* Each of these gives a stay whose `id` is 0 if there is none. Lot 0 is any, for the first. */
gh_status store_stay_open(struct db *db, int64_t lot_id, uint32_t card, struct stay *stay);
/* With exactly that plate, and not the stay `except`. One that is running comes first. */
gh_status store_stay_open_by_plate(struct db *db, int64_t lot_id, const char *plate, int64_t except,
                                   struct stay *stay);
gh_status store_stay_last_by_plate(struct db *db, const char *plate, struct stay *stay);
/* The pass's open stay that has no card, unless there are several. */
gh_status store_stay_only_of_pass(struct db *db, int64_t lot_id, int64_t pass_id,
                                  struct stay *stay);
/* In the lot of `like`, and by its card or else its plate: the stay with the last entry up to an
 * instant; and that with the first exit from it on. */
gh_status store_stay_entered_by(struct db *db, const struct stay *like, int64_t instant,
                                struct stay *stay);
gh_status store_stay_left_from(struct db *db, const struct stay *like, int64_t instant,
                               struct stay *stay);

struct crossing_query {
    const char *lane;
    bool exit;
    int64_t time, within;
};

/* The stays that passed a lane at about a time: the nearest for `rank` 0, and so on. */
gh_status store_stay_through(struct db *db, const struct crossing_query *query, unsigned rank,
                             struct stay *stay);
/* Newest first. */
gh_status store_stays_last_through(struct db *db, const char *lane, bool exit, unsigned limit,
                                   json_t **stays);

gh_status store_stays_doubt_after_restore(struct db *db);

/* Zero or NULL leaves a filter out. Lists come newest first. */
struct parking_filter {
    int64_t after;    /* The last id of the page before. */
    int64_t from, to; /* from <= time < to */
    int64_t lot_id, stay_id, shift_id;
    uint32_t card; /* The trigger parking_follows_replacement changes this for a replaced card. */
    const char *kind, *state, *plate;
    const char *search; /* Part of a plate, or the last digits of a card. */
    bool open_only;
    unsigned limit;
};

gh_status store_stays(struct db *db, const struct parking_filter *filter, json_t **stays);
gh_status store_stay_describe(struct db *db, int64_t id, json_t **stay);

/* Keeps a controller's record. `*fresh` is false if that device has given those bytes before. */
gh_status store_lane_record_keep(struct db *db, int64_t device_id, const uint8_t *raw, size_t size,
                                 bool *fresh);

#endif
