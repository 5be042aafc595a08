/* The lanes of the lots: how each is set up, and what it must remember. */
#ifndef STORE_PARKING_LANES_H
#define STORE_PARKING_LANES_H

#include <jansson.h>

#include "rules/parking/stay.h"
#include "store/store.h"
#include "util/array.h"

struct lane_row {
    int64_t id, lot_id, device_id;
    char name[PARKING_NAME_SIZE];
    unsigned address;
    bool passes_only; /* An entry that admits no visitor. */
    struct lane_config config;
    struct lane_memory memory;
    bool lot_is_full, lot_has_reserved, has_cameras; /* Read only. */
};

struct lane_rows {
    ARRAY_OF(struct lane_row);
};

extern const char *const store_lane_dispenser_names[]; /* Ends with NULL. */

/* GH_NOT_FOUND if there is none. */
gh_status store_lane_named(struct db *db, const char *name, struct lane_row *lane);
/* The lane at which a stay's car waits for the cashier; its `id` is 0 if there is none. */
gh_status store_lane_waiting(struct db *db, int64_t stay_id, struct lane_row *lane);
/* The lane that a camera works or reads for; likewise. */
gh_status store_lane_of_camera(struct db *db, int64_t device_id, struct lane_row *lane);
/* Appends a device's lanes, or all for 0, in order of id. Free them after a failure too. */
gh_status store_lanes(struct db *db, int64_t device_id, struct lane_rows *lanes);
/* All but its memory. Adds it when `id` is 0, and sets that. */
gh_status store_lane_save(struct db *db, struct lane_row *lane);
gh_status store_lane_drop_cameras(struct db *db, int64_t id);
gh_status store_lane_add_camera(struct db *db, int64_t id, int64_t device_id);
gh_status store_lane_remember(struct db *db, int64_t id, const struct lane_memory *memory);
gh_status store_lane_delete(struct db *db, int64_t id);
gh_status store_lane_describe(struct db *db, int64_t id, json_t **lane);

#endif
