/* A door board as the store has it. Any thread. */
#ifndef SITE_DOORS_STORED_H
#define SITE_DOORS_STORED_H

#include "site/doors/family.h"
#include "store/door/board_sync.h"

const struct door_family *board_family(uint32_t serial);

/*
 * Loads the board's state with the limits of the board that it describes. That is the old board
 * until a replacement has been read.
 */
gh_status board_load(struct db *db, int64_t device_id, struct board_sync *board);

/* Refuses a device that is not a door board. The row has no settings, so it need not be freed. */
gh_status board_named(struct op *op, const char *name, struct device_row *board);

/* Returns GH_INVALID if the readers are set to give more bits of a card than that variant holds. */
gh_status board_check_card_bits(const struct device_row *row, const struct door_family *family,
                                unsigned variant, gh_error *err);

/* Every door driver's `saved` and `describe`. */
gh_status board_saved(struct op *op, const struct device_row *row);
gh_status board_describe(struct op *op, const struct device_row *row, json_t *device);

#endif
