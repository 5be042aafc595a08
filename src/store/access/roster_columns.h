/* What users have said that the columns of their rosters mean. */
#ifndef STORE_ACCESS_ROSTER_COLUMNS_H
#define STORE_ACCESS_ROSTER_COLUMNS_H

#include <jansson.h>

#include "store/store.h"

enum {
    ROSTER_LAYOUT_SIZE = 16
};

struct roster_choice {
    const uint8_t *layout; /* A digest of all of the file's headings. */
    size_t position;       /* From 1. */
    const char *heading;
    char meaning[16];
    int64_t door_id; /* Or 0. */
};

/*
 * Fills in the meaning chosen for that column of that layout. Failing that, it gives the latest
 * meaning chosen for the heading, or "".
 */
gh_status store_roster_choice_find(struct db *db, struct roster_choice *choice, bool *same_layout);
gh_status store_roster_choice_save(struct db *db, const struct roster_choice *choice);

/* [{"heading","column","meaning"}], the latest first. */
gh_status store_roster_choices(struct db *db, json_t **items);
/* Forgets the choices for one heading, or all choices for NULL. */
gh_status store_roster_choices_forget(struct db *db, const char *heading);

#endif
