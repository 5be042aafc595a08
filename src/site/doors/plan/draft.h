/*
 * A whole board's permissions, planned from a snapshot and then saved a slice at a time, so that no
 * other writer waits long. Operations go on meanwhile: a card that one has planned since the
 * snapshot is left as it is, and any larger change makes the draft useless.
 */
#ifndef SITE_DOORS_PLAN_DRAFT_H
#define SITE_DOORS_PLAN_DRAFT_H

#include "store/store.h"

struct draft;

/* Makes a draft without writing to the store. Free the result even after a failure. */
gh_status draft_make(struct db *db, int64_t device_id, int32_t today, struct draft **draft);

/*
 * Saves part of the draft. `over` is set when the board is planned or needs a new draft. It also
 * needs a new draft after a failure, or if the transaction does not commit.
 */
gh_status draft_save_slice(struct db *db, struct draft *draft, bool *over);

void draft_free(struct draft *draft);

#endif
