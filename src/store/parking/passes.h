/* The passes that let cards and plates park, and all the cards that a lot admits. */
#ifndef STORE_PARKING_PASSES_H
#define STORE_PARKING_PASSES_H

#include <jansson.h>

#include "rules/parking/pass.h"
#include "store/store.h"
#include "util/array.h"

enum {
    PASS_MOST_PLATES = 50,
    PASS_MOST_MONTHLY_FEE = 100000000,
};

#define PASS_NEW ((struct pass){.first_day = NO_FIRST_DAY, .last_day = NO_LAST_DAY, .spaces = 1})

/* Each gives PASS_NONE if there is none. A plate is in its normal form, and must match exactly. */
gh_status store_pass_get(struct db *db, uint32_t card, struct pass *pass);
gh_status store_pass_by_id(struct db *db, int64_t id, struct pass *pass);
gh_status store_pass_by_plate(struct db *db, const char *plate, struct pass *pass);
/* Adds it when `id` is 0, and sets that. */
gh_status store_pass_save(struct db *db, struct pass *pass);
gh_status store_pass_delete(struct db *db, int64_t id);

/* NULL leaves either as it is, and an empty one clears it. */
gh_status store_pass_set_holder(struct db *db, int64_t id, const char *holder, const char *phone);

struct pass_plates {
    char items[PASS_MOST_PLATES][PLATE_SIZE];
    size_t count;
};

gh_status store_pass_plates(struct db *db, int64_t id, struct pass_plates *plates);
/* GH_CONFLICT if another pass has one of them. */
gh_status store_pass_set_plates(struct db *db, int64_t id, const struct pass_plates *plates);

/* The last day that a standing renewal of it has bought, or 0. */
gh_status store_pass_renewed_to(struct db *db, int64_t id, int64_t *last_day);

/* How many of its spaces in that lot are taken by cars that have yet to be let out, but for one. */
gh_status store_pass_cars_inside(struct db *db, int64_t id, int64_t lot_id, int64_t except_stay,
                                 int64_t *count);
/* The first running stay above `after`, in any lot, that is on the pass or has its card; or 0. */
gh_status store_pass_next_stay(struct db *db, const struct pass *pass, int64_t after,
                               int64_t *stay_id);
/* The next of its monthly stays to have left, by time and then by id, after those given; or 0. */
gh_status store_pass_next_left_stay(struct db *db, const struct pass *pass, int64_t left,
                                    int64_t after, int64_t *stay_id);

/* Zero or NULL leaves a filter out. */
struct pass_filter {
    /* By card, those with no card come last, by id. */
    enum pass_order {
        PASSES_BY_CARD,
        PASSES_BY_HOLDER,
        PASSES_BY_END
    } order;
    bool descending;
    uint32_t after_card;
    int64_t after_id;
    int64_t lot_id, person_id;
    const char *kind, *plate;
    /* Part of a name or a phone number; and the same as part of a plate, or the end of a card. */
    const char *search, *search_as_plate;
    int32_t ending_by; /* A last day. */
    unsigned limit;
};

gh_status store_passes(struct db *db, const struct pass_filter *filter, int32_t today,
                       json_t **passes);
gh_status store_passes_count(struct db *db, const struct pass_filter *filter, int64_t *count);
gh_status store_pass_describe(struct db *db, int64_t id, int32_t today, json_t **pass);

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
