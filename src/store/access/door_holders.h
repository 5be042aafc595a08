/* The cards that have a door, and their holders. */
#ifndef STORE_ACCESS_DOOR_HOLDERS_H
#define STORE_ACCESS_DOOR_HOLDERS_H

#include "store/access/people.h"

struct door_holder_filter {
    int64_t door_id;
    const char *text; /* Part of a name, a person's ID, or a card's number; or NULL. */
    uint32_t after;   /* The last card of the batch before, or 0. */
    unsigned limit;
};

/* Replaces the list by card numbers, in order of holder's name. GH_CONFLICT if `after` is gone. */
gh_status store_door_holders(struct db *db, const struct door_holder_filter *filter,
                             struct id_list *numbers);
/* {"name","key","department","person"} */
gh_status store_door_holder_describe(struct db *db, int64_t person_id, json_t **holder);

#endif
