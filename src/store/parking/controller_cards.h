/* The cards that each TCC202 holds, or may hold. */
#ifndef STORE_PARKING_CONTROLLER_CARDS_H
#define STORE_PARKING_CONTROLLER_CARDS_H

#include <gatehouse/tcc202_proto.h>

#include "store/store.h"
#include "util/array.h"

struct controller_card {
    gh_tcc202_card card;
    bool confirmed; /* Otherwise it may be there with any dates, or not at all. */
};

struct controller_cards {
    ARRAY_OF(struct controller_card);
};

/* By rising number. Free them after a failure too. */
gh_status store_controller_cards(struct db *db, int64_t device_id, struct controller_cards *cards);
gh_status store_controller_card_save(struct db *db, int64_t device_id,
                                     const struct controller_card *card);
gh_status store_controller_card_delete(struct db *db, int64_t device_id, uint64_t number);
/* Makes them all unconfirmed. */
gh_status store_controller_cards_doubt(struct db *db, int64_t device_id);

#endif
