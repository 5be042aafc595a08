/* Lots and their lanes. A getter is GH_NOT_FOUND when there is no such thing. */
#ifndef STORE_PARKING_LOTS_H
#define STORE_PARKING_LOTS_H

#include <jansson.h>

#include "rules/parking/stay.h"
#include "store/store.h"
#include "util/array.h"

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

struct lane_row {
    int64_t id, lot_id, device_id;
    char name[PARKING_NAME_SIZE];
    unsigned address;
    struct lane_config config;
    struct lane_memory memory;
    bool lot_is_full, lot_has_reserved; /* Read only. */
};

struct lane_rows {
    ARRAY_OF(struct lane_row);
};

extern const char *const lane_dispenser_names[]; /* Ends with NULL. */

gh_status store_lane_named(struct db *db, const char *name, struct lane_row *lane);
/* The lane at which a stay's car waits for the cashier; its `id` is 0 if there is none. */
gh_status store_lane_waiting(struct db *db, int64_t stay_id, struct lane_row *lane);
/* Appends a device's lanes, or all for 0, in order of id. Free them after a failure too. */
gh_status store_lanes(struct db *db, int64_t device_id, struct lane_rows *lanes);
/* All but its memory. Adds it when `id` is 0, and sets that. */
gh_status store_lane_save(struct db *db, struct lane_row *lane);
gh_status store_lane_remember(struct db *db, int64_t id, const struct lane_memory *memory);
gh_status store_lane_delete(struct db *db, int64_t id);
gh_status store_lane_describe(struct db *db, int64_t id, json_t **lane);

#endif
