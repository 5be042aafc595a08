/* When each card, and each board's groups and calendar, last changed. */
#ifndef STORE_DOOR_CHANGE_TIMES_H
#define STORE_DOOR_CHANGE_TIMES_H

#include "store/store.h"

/*
 * Notes what the open transaction has changed. Call this before planning, which clears the list of
 * changes.
 */
gh_status store_change_times_note(struct db *db);

/*
 * These give an instant, or 0 for never. A card also counts as changed when another card with the
 * same low 24 bits changes.
 */
gh_status store_card_change_time(struct db *db, uint32_t number, int64_t *time);
gh_status store_board_change_time(struct db *db, int64_t device_id, int64_t *time);

#endif
