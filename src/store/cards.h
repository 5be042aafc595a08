/*
 * Cards, and the doors given to a card itself. Each change is noted for access_apply()
 * (site/access/apply.h), with which the operation must end.
 */
#ifndef STORE_CARDS_H
#define STORE_CARDS_H

#include "rules/card.h"
#include "util/array.h"

struct db;

struct door_grant {
    int64_t door_id;
    int64_t schedule_id; /* SCHEDULE_ALWAYS for a plain yes. */
};

struct door_grants {
    ARRAY_OF(struct door_grant);
};

/* GH_NOT_FOUND when the site does not know the card. */
gh_status card_get(struct db *db, uint32_t number, struct card *card, gh_error *err);

/* Likewise, but a number of 24 bits also finds the one longer card that ends in them. */
gh_status card_find(struct db *db, uint32_t seen, struct card *card, gh_error *err);

/* GH_CONFLICT when it is somebody's already, or a device could not tell it from another card. */
gh_status card_add(struct db *db, const struct card *card, gh_error *err);

/* Adds a card with the terms and doors of the person's other card, or the person's own terms. */
gh_status card_issue(struct db *db, uint32_t number, int64_t person_id, gh_error *err);

/* Writes every field, the holder too. */
gh_status card_update(struct db *db, const struct card *card, gh_error *err);
gh_status card_delete(struct db *db, uint32_t number, gh_error *err);

/* Getting empties the list first, and fills it by rising door id. Schedule 0 takes a door away. */
gh_status card_get_doors(struct db *db, uint32_t number, struct door_grants *doors, gh_error *err);
gh_status card_set_door(struct db *db, uint32_t number, struct door_grant grant, gh_error *err);

#endif
