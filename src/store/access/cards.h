/*
 * Cards, and the doors given to a card itself. Each change is noted for access_apply()
 * (site/access/apply.h), with which the operation must end.
 */
#ifndef STORE_ACCESS_CARDS_H
#define STORE_ACCESS_CARDS_H

#include <jansson.h>

#include "rules/card.h"
#include "store/store.h"
#include "util/array.h"

struct card_list {
    ARRAY_OF(struct card);
};

struct door_grant {
    int64_t door_id;
    int64_t schedule_id; /* SCHEDULE_ALWAYS for a plain yes. */
};

struct door_grants {
    ARRAY_OF(struct door_grant);
};

/* GH_NOT_FOUND when the site does not know the card. */
gh_status store_card_get(struct db *db, uint32_t number, struct card *card);

/*
 * Works like store_card_get, but a 24-bit number also finds the one longer card that ends in those
 * bits.
 */
gh_status store_card_find(struct db *db, uint32_t seen, struct card *card);

/* Replaces the list with a person's cards. The card that is valid longest comes first. */
gh_status store_cards_of_person(struct db *db, int64_t person_id, struct card_list *cards);

/*
 * Returns GH_CONFLICT if somebody has the card already, or a device could not tell it from another.
 */
gh_status store_card_add(struct db *db, const struct card *card);

/* Adds a card with the holder, terms and doors of another. */
gh_status store_card_copy(struct db *db, uint32_t number, const struct card *model);

/* Adds a copy of the person's first card; or, if they have none, a card on their own terms. */
gh_status store_card_issue(struct db *db, uint32_t number, int64_t person_id);

/* Writes every field, including the holder. */
gh_status store_card_update(struct db *db, const struct card *card);
gh_status store_card_delete(struct db *db, uint32_t number);

struct card_use {
    uint32_t card;
    bool is_24_bits;
    int64_t time;  /* The device's time; 0 for now, or for a time that is in doubt. */
    bool admitted; /* If set, the device still held the card, whatever the site has done. */
};

/*
 * Finds who held the card when it was used, or 0. A record may be collected after its card was
 * removed or passed on.
 */
gh_status store_card_holder_at(struct db *db, const struct card_use *use, int64_t *person_id);
/* Who had the card before it was last removed or passed on, or 0. */
gh_status store_card_former_holder(struct db *db, uint32_t number, int64_t *person_id);

/* The getter replaces the list, in order of door id. For the setter, schedule 0 removes a door. */
gh_status store_card_get_doors(struct db *db, uint32_t number, struct door_grants *doors);
gh_status store_card_set_door(struct db *db, uint32_t number, struct door_grant grant);
gh_status store_card_clear_doors(struct db *db, uint32_t number);

/* {"person","name","department","doors":[{"door","schedule"}]} */
gh_status store_card_describe(struct db *db, uint32_t number, json_t **card);

#endif
