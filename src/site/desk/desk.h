/* A desk reader in the running site. */
#ifndef SITE_DESK_DESK_H
#define SITE_DESK_DESK_H

#include <gatehouse/reader.h>

#include "rules/card_number.h"
#include "site/fleet.h"

/* The driver's state, which only its worker touches. */
struct desk {
    gh_reader *reader;
    enum uid_order order;

    bool present; /* The members from here on describe the card on the reader. */
    gh_reader_card card;
    uint32_t number; /* 0 if its UID is partial. */
    bool announced, checked;
};

extern const struct duty desk_watch_duty, desk_tap_duty;

void desk_forget_card(struct device *device);

/* Brings the state up to date. GH_NOT_FOUND if no card is on the reader. */
gh_status desk_look(struct device *device, gh_error *err);

/* Checks the wallet of the card on the reader, if it has one, and writes the balance to the
 * card. */
gh_status desk_settle(struct device *device, gh_error *err);

/*
 * Runs an action on the worker of the reader that the field "reader" names, while the operation
 * waits. The action may use the operation, and its transactions.
 */
gh_status desk_order(struct op *op, order_action *action, void *context);

/* For use in an action: looks at the reader, and refuses a card that has no number or is not
 * `expected`. An `expected` of 0 allows any card. */
gh_status desk_require_card(struct device *device, uint32_t expected, gh_error *err);

#endif
