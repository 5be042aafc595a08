/*
 * After an erasure, old bytes may lie in the log and in the spare space of the database's pages.
 * Only rebuilding the file is sure to clear them all.
 */
#ifndef STORE_WIPE_H
#define STORE_WIPE_H

#include "store/store.h"

/* Gives the size of the database if an erasure is waiting for a rebuild; otherwise 0. */
gh_status store_wipe_waiting(struct db *db, int64_t *bytes);

/*
 * Both functions take the writer, so call them outside any transaction. They return GH_BUSY if a
 * long reader was in the way or a more urgent writer interrupted, and can then safely be called
 * again.
 */
gh_status store_empty_log(struct store *store, gh_error *err);
gh_status store_wipe(struct store *store, gh_error *err);

#endif
