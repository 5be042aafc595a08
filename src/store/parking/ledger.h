/* The car park's money: a ledger that only grows. */
#ifndef STORE_PARKING_LEDGER_H
#define STORE_PARKING_LEDGER_H

#include "store/parking/stays.h"

enum entry_kind {
    ENTRY_PAYMENT,
    ENTRY_RENEWAL,
    ENTRY_DISCOUNT,
    ENTRY_WAIVER,
    ENTRY_CORRECTION, /* Takes back another, or part of it. Its amount is negative. */
};

enum pay_method {
    PAY_NOTHING, /* The amount was forgiven. */
    PAY_CASH,
    PAY_WALLET,
    PAY_OUTSIDE,
    PAY_CARD, /* A controller, working alone, took it off a balance on the card. */
};

extern const char *const entry_kind_names[], *const pay_method_names[]; /* Each ends with NULL. */

/* Text and JSON are borrowed, and may be NULL. Reading gives none of them. */
struct ledger_entry {
    int64_t id, time;
    enum entry_kind kind;
    enum pay_method method;
    int64_t amount;
    int64_t lot_id, stay_id, shift_id, corrects;
    uint32_t card;
    const char *who, *reference, *reason;
    const char *key, *request;
    const json_t *receipt;
};

gh_status store_ledger_add(struct db *db, struct ledger_entry *entry);
/* With `amount` less what has been corrected. GH_NOT_FOUND if there is none. */
gh_status store_ledger_get(struct db *db, int64_t id, struct ledger_entry *entry);
/* All that has been paid or forgiven. */
gh_status store_ledger_settled(struct db *db, int64_t stay_id, int64_t *amount);

/*
 * The entry that this one repeats, or 0: that with its key (GH_CONFLICT if that was for another
 * request); or, if it has no key, one that stands for the same request made since `since`.
 */
gh_status store_ledger_repeated(struct db *db, const struct ledger_entry *entry, int64_t since,
                                int64_t *id);

gh_status store_ledger_entries(struct db *db, const struct parking_filter *filter, json_t **list);
/* The entry with what it was for. GH_NOT_FOUND if there is none. */
gh_status store_ledger_receipt(struct db *db, int64_t id, json_t **receipt);

#endif
