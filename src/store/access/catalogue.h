/* The lists of things that users call by name: departments, access groups and schedules. */
#ifndef STORE_ACCESS_CATALOGUE_H
#define STORE_ACCESS_CATALOGUE_H

#include <jansson.h>

#include "store/store.h"

enum {
    CATALOGUE_NAME_SIZE = 257 /* 64 characters */
};

struct catalogue;

extern const struct catalogue store_departments_catalogue, store_groups_catalogue,
    store_schedules_catalogue;

/*
 * Names match in any letter case. A missing name gives GH_NOT_FOUND, and a name that is already
 * taken gives GH_CONFLICT.
 */
gh_status store_catalogue_find(struct db *db, const struct catalogue *kind, const char *name,
                               int64_t *id);
gh_status store_catalogue_add(struct db *db, const struct catalogue *kind, const char *name,
                              int64_t *id);
gh_status store_catalogue_rename(struct db *db, const struct catalogue *kind, int64_t id,
                                 const char *name);
gh_status store_catalogue_delete(struct db *db, const struct catalogue *kind, int64_t id);

/* Gives the API's description of every item, sorted by name, or of one item if `id` is not 0. */
gh_status store_catalogue_describe(struct db *db, const struct catalogue *kind, int64_t id,
                                   json_t **items);

#endif
