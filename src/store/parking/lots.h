/* Lots. A getter is GH_NOT_FOUND when there is no such thing. */
#ifndef STORE_PARKING_LOTS_H
#define STORE_PARKING_LOTS_H

#include <jansson.h>

#include "rules/parking/stay.h"
#include "store/store.h"

struct lot {
    int64_t id;
    char name[PARKING_NAME_SIZE];
    /* The triggers stays_count_new and stays_count_changed adjust `inside`. */
    int64_t capacity, inside;
    int64_t tariff_id;
    bool one_in_one_out;
    int64_t remind_days;
    int64_t tariff_version; /* The present one. Read only. */
};

gh_status store_lot_get(struct db *db, int64_t id, struct lot *lot);
gh_status store_lot_named(struct db *db, const char *name, struct lot *lot);
/* Adds it when `id` is 0, and sets that. */
gh_status store_lot_save(struct db *db, struct lot *lot);
/* The present version of the tariff for plates of that colour: their own, or else the lot's. */
gh_status store_lot_tariff_for(struct db *db, const struct lot *lot, const char *colour,
                               int64_t *version);
/* Tariff 0 returns that colour to the lot's own tariff. */
gh_status store_lot_set_tariff_for(struct db *db, int64_t lot_id, const char *colour,
                                   int64_t tariff_id);
/* GH_CONFLICT while it has lanes, passes or a history. */
gh_status store_lot_delete(struct db *db, int64_t id);
gh_status store_lots(struct db *db, json_t **lots);
gh_status store_lot_describe(struct db *db, int64_t id, json_t **lot);

#endif
