/* The plates of the cars that are inside, and of those that left without paying. */
#ifndef STORE_PARKING_STAY_PLATES_H
#define STORE_PARKING_STAY_PLATES_H

#include "rules/parking/plate.h"
#include "store/store.h"

/* Hears of one stay. Its plate is empty if it has none that can be matched. */
typedef void stay_plate_visitor(void *context, int64_t stay_id, const char *plate, bool has_card);

/* A lot's running stays that may be near that plate; or all of them, for NULL. */
gh_status store_stay_plates_visit(struct db *db, int64_t lot_id, const char *near,
                                  stay_plate_visitor *visit, void *context);

gh_status store_stay_set_debt(struct db *db, int64_t stay_id, int64_t debt);

/* What a plate owes, in any lot. */
struct plate_debt {
    int64_t total;
    int64_t oldest_stay; /* Or 0. */
};

gh_status store_plate_debt(struct db *db, const char *plate, struct plate_debt *debt);

#endif
