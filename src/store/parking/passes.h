/* The passes that let people's cards park, and all the cards that a lot admits. */
#ifndef STORE_PARKING_PASSES_H
#define STORE_PARKING_PASSES_H

#include <jansson.h>

#include "rules/parking/pass.h"
#include "store/store.h"
#include "util/array.h"

/* A card with none gives PASS_NONE. */
gh_status store_pass_get(struct db *db, uint32_t card, struct pass *pass);
gh_status store_pass_save(struct db *db, const struct pass *pass);
gh_status store_pass_delete(struct db *db, uint32_t card);

/* Zero or NULL leaves a filter out. */
struct pass_filter {
    uint32_t after;
    int64_t lot_id, person_id;
    const char *kind, *plate;
    int32_t ending_by; /* A last day. */
    unsigned limit;
};

gh_status store_passes(struct db *db, const struct pass_filter *filter, int32_t today,
                       json_t **passes);
gh_status store_pass_describe(struct db *db, uint32_t card, int32_t today, json_t **pass);

/* A card that a lot admits, and the days on which it does. */
struct parking_card {
    uint32_t number;
    int32_t first_day, last_day;
    bool lent; /* To visitors. */
};

struct parking_cards {
    ARRAY_OF(struct parking_card);
};

/* By rising number, less the blocked and the lost. Free them after a failure too. */
gh_status store_parking_cards(struct db *db, int64_t lot_id, int64_t grace_days,
                              struct parking_cards *cards);

#endif
