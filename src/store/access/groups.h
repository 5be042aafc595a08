/* Access groups, and the ways in which a card has a door. End a change with access_apply(). */
#ifndef STORE_ACCESS_GROUPS_H
#define STORE_ACCESS_GROUPS_H

#include "store/access/cards.h"
#include "store/access/catalogue.h"

/* Finds a group by name in any letter case. Returns GH_NOT_FOUND if there is none. */
gh_status store_group_find(struct db *db, const char *name, int64_t *id);

/* The first function sets one door, or removes it for schedule 0. The second replaces all doors. */
gh_status store_group_set_door(struct db *db, int64_t id, struct door_grant grant);
gh_status store_group_set_doors(struct db *db, int64_t id, const struct door_grants *doors);

/* A schedule that gives a card a door, through a group or, for an empty name, directly. */
struct access_path {
    char group[CATALOGUE_NAME_SIZE], schedule[CATALOGUE_NAME_SIZE];
    int64_t schedule_id;
    bool by_department; /* The holder has the group only because their department carries it. */
};

struct access_paths {
    ARRAY_OF(struct access_path);
};

gh_status store_access_paths_load(struct db *db, const struct card *card, int64_t door_id,
                                  struct access_paths *paths);

#endif
