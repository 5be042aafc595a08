/* How each door board stands with the site. */
#ifndef STORE_BOARD_SYNC_H
#define STORE_BOARD_SYNC_H

#include "store/store.h"

/* Asks for a new plan of every board. */
gh_status board_sync_outdate_all(struct db *db);

/* Whether the site has devices that read cards, and all of them see 32 bits. */
gh_status board_sync_all_see_32_bits(struct db *db, bool *all);

gh_status changed_cards_clear(struct db *db);

#endif
