/*
 * After an erasure, old bytes may lie in the log and in the spare space of the database's pages.
 * Only rebuilding the file is sure to clear them all.
 */
#ifndef STORE_WIPE_H
#define STORE_WIPE_H

#include "store/store.h"

/* The size of the database if an erasure waits for that; otherwise 0. */
gh_status store_wipe_waiting(struct db *db, int64_t *bytes);

/*
 * Both hold the writer, so call them with no db in hand. GH_BUSY if a long reader was in the way,
 * or if a more urgent writer interrupted. Nothing is lost then, and they can be called again.
 */
gh_status store_empty_log(struct store *store, gh_error *err);
gh_status store_wipe(struct store *store, gh_error *err);

#endif
