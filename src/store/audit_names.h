/*
 * What the numbers in an audit entry stood for: {"currency", "decimals", "names": [...]}. Each
 * name is {"member", "ref", "name"}: under that member, that id meant this. A person's name has
 * their "person_id" beside it, by which erasure finds it.
 */
#ifndef STORE_AUDIT_NAMES_H
#define STORE_AUDIT_NAMES_H

#include <jansson.h>
#include <stdbool.h>

#include "store/store.h"

enum {
    AUDIT_MOST_LISTED = 50 /* At most this many items of one list are named and shown. */
};

/* Returns an empty set of names with the site's currency. The caller owns it. */
gh_status store_audit_names_new(struct db *db, json_t **names);

/* Adds the present name of each id in `record`, which may be NULL, unless it has one already. */
gh_status store_audit_names_add(struct db *db, const char *action, const json_t *record,
                                json_t *names);

/* Borrowed; NULL if the number has no name. */
const char *store_audit_name(const json_t *names, const char *member, json_int_t id);

/* Whether a number under this member of that action is the id of something that has a name. */
bool store_audit_is_named(const char *action, const char *member);

#endif
