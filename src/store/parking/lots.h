/* Lots. A getter is GH_NOT_FOUND when there is no such thing. */
#ifndef STORE_PARKING_LOTS_H
#define STORE_PARKING_LOTS_H

#include <jansson.h>

#include "rules/parking/stay.h"
#include "store/store.h"

struct lot {
    int64_t id;
    char name[PARKING_NAME_SIZE];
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
/* GH_CONFLICT while it has lanes, passes or a history. */
gh_status store_lot_delete(struct db *db, int64_t id);
gh_status store_lots(struct db *db, json_t **lots);
gh_status store_lot_describe(struct db *db, int64_t id, json_t **lot);

#endif
