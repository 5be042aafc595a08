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
    PAY_CARD,    /* A controller, working alone, took it off a balance on the card. */
    PAY_QR_CODE, /* To the site's own printed WeChat or Alipay code, on the cashier's word. */
};

extern const char *const store_entry_kind_names[],
    *const store_pay_method_names[]; /* Each ends with NULL. */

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
    int64_t pass_id;    /* Of a renewal, and of its discounts and corrections. */
    int64_t renewal_id; /* Of a discount on a renewal. */
    int64_t received;   /* The cash that was handed over, if that is known. */
    bool late;          /* Its shift had been closed. */
};

/* A stay's entries, net of their corrections. */
struct ledger_sums {
    int64_t paid, forgiven;
    int64_t by_controller; /* What a controller took by itself, corrected or not. */
};

/* The entries that an outside payment has been booked as. */
struct reference_use {
    int64_t last_id;  /* 0 if there is none. */
    int64_t amount;   /* The most that it has been booked for. */
    int64_t standing; /* How much of that has not been taken back. */
};

gh_status store_ledger_add(struct db *db, struct ledger_entry *entry);
/* With `amount` less what has been corrected. GH_NOT_FOUND if there is none. */
gh_status store_ledger_get(struct db *db, int64_t id, struct ledger_entry *entry);
gh_status store_ledger_sums(struct db *db, int64_t stay_id, struct ledger_sums *sums);
/* The first discount on that renewal whose id is above `after`, or 0. */
gh_status store_ledger_next_discount(struct db *db, int64_t renewal_id, int64_t after, int64_t *id);

/* Each gives an entry's id, or 0. The one with this entry's key, and whether it had its request: */
gh_status store_ledger_with_key(struct db *db, const struct ledger_entry *entry, int64_t *id,
                                bool *same_request);
/* The newest with its request and reference, and whether it has been wholly taken back: */
gh_status store_ledger_with_reference(struct db *db, const struct ledger_entry *entry, int64_t *id,
                                      bool *is_void);
/* An uncorrected one with its request and operator, within that many seconds of its time: */
gh_status store_ledger_near(struct db *db, const struct ledger_entry *entry, int64_t seconds,
                            int64_t *id);

gh_status store_ledger_reference_use(struct db *db, const char *reference,
                                     struct reference_use *use);

gh_status store_ledger_entries(struct db *db, const struct parking_filter *filter, json_t **list);
/* The entry with what it was for. GH_NOT_FOUND if there is none. */
gh_status store_ledger_receipt(struct db *db, int64_t id, json_t **receipt);

#endif
