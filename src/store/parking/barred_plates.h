/* The plates that no entry admits. Each is in its normal form. */
#ifndef STORE_PARKING_BARRED_PLATES_H
#define STORE_PARKING_BARRED_PLATES_H

#include <jansson.h>

#include "store/store.h"

enum {
    BARRED_REASON_MOST_CHARACTERS = 200
};

struct barred_plate {
    bool barred;
    char reason[4 * BARRED_REASON_MOST_CHARACTERS + 1];
};

gh_status store_plate_barred(struct db *db, const char *plate, struct barred_plate *found);
/* Bars it, or gives one that is barred a new reason. */
gh_status store_plate_bar(struct db *db, const char *plate, const char *reason, const char *who,
                          int64_t now);
/* GH_NOT_FOUND if it is not barred. */
gh_status store_plate_unbar(struct db *db, const char *plate);

/* In order, those after `after` that contain `part`. Either may be empty. */
gh_status store_barred_plates(struct db *db, const char *after, const char *part, unsigned limit,
                              json_t **plates);
/* GH_NOT_FOUND if it is not barred. */
gh_status store_barred_plate_describe(struct db *db, const char *plate, json_t **described);

#endif
