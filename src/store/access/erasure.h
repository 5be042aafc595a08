/* Takes a person's name and contact details out of every table. The long search only reads. */
#ifndef STORE_ACCESS_ERASURE_H
#define STORE_ACCESS_ERASURE_H

#include "rules/erasure.h"
#include "store/store.h"

/* Fills in the erasure's sets. GH_NOT_FOUND if nothing is known of the person. */
gh_status store_erasure_learn(struct db *db, struct erasure *erasure);

/* Finds the rows to rewrite. `finds` is the caller's, even after a failure. */
gh_status store_erasure_search(struct db *db, struct erasure *erasure, json_t **finds);

/* In a later transaction, rewrites those rows and any that have been added since. */
gh_status store_erasure_apply(struct db *db, struct erasure *erasure, json_t *finds,
                              int64_t *rewritten);

#endif
