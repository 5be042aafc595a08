/* The stock of cards that are lent to visitors. */
#ifndef STORE_PARKING_VISITOR_CARDS_H
#define STORE_PARKING_VISITOR_CARDS_H

#include <jansson.h>

#include "store/store.h"

enum visitor_card_state {
    VISITOR_CARD_VALID,
    VISITOR_CARD_LOST, /* Refused, until it comes out of a dispenser again. */
    VISITOR_CARD_BLOCKED,
};

extern const char *const store_visitor_card_state_names[]; /* Ends with NULL. */

struct visitor_card {
    uint32_t number; /* 0 if there is no such card. */
    enum visitor_card_state state;
};

/* Either the card as seen or the card as stored may have only its low 24 bits. */
gh_status store_visitor_card_find(struct db *db, uint32_t seen, struct visitor_card *card);
gh_status store_visitor_card_save(struct db *db, struct visitor_card card);
gh_status store_visitor_card_delete(struct db *db, uint32_t number);
/* From that number up: [{"card","state","stay"}]. */
gh_status store_visitor_cards(struct db *db, int64_t from, unsigned limit, json_t **cards);

#endif
