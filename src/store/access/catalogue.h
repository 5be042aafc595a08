/* The lists of things that users call by name: departments, access groups and schedules. */
#ifndef STORE_ACCESS_CATALOGUE_H
#define STORE_ACCESS_CATALOGUE_H

#include <jansson.h>

#include "store/store.h"

enum {
    CATALOGUE_NAME_SIZE = 257 /* 64 characters */
};

struct catalogue;

extern const struct catalogue departments_catalogue, groups_catalogue, schedules_catalogue;

/* Names match in any letter case. GH_NOT_FOUND if there is none, GH_CONFLICT if it is taken. */
gh_status catalogue_find(struct db *db, const struct catalogue *kind, const char *name,
                         int64_t *id);
gh_status catalogue_add(struct db *db, const struct catalogue *kind, const char *name, int64_t *id);
gh_status catalogue_rename(struct db *db, const struct catalogue *kind, int64_t id,
                           const char *name);
gh_status catalogue_delete(struct db *db, const struct catalogue *kind, int64_t id);

/* An array, by name, of what the API says about each; about one alone unless `id` is 0. */
gh_status catalogue_describe(struct db *db, const struct catalogue *kind, int64_t id,
                             json_t **items);

#endif
