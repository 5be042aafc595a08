/* What a stay owes, and the one way in which money enters the ledger. */
#ifndef SITE_PARKING_BILL_H
#define SITE_PARKING_BILL_H

#include "store/parking/exceptions.h"
#include "store/parking/ledger.h"

struct bill {
    struct stay stay;
    int64_t now;          /* On the clock by which the stay is measured. */
    struct tariff tariff; /* The stay's own. */
    struct tariff_stay part;
    struct quote quote;
    int64_t settled, due;
    int64_t debt;          /* What its plate owes for earlier stays. It is asked for with `due`. */
    int64_t debt_paid;     /* For a receipt: what the same payment settles of that. */
    uint32_t wallet;       /* The card whose wallet is the stay's own, or 0. */
    enum stay_doubt doubt; /* While the length is in doubt, the car waits for the cashier. */
};

/* Fills in all but `stay`, which the caller sets first. */
gh_status bill_work_out(struct db *db, int64_t now, struct bill *bill);
/* As bill_work_out, but prices an ended stay afresh from the tariff, and sets its fee. */
gh_status bill_reprice(struct db *db, int64_t now, struct bill *bill);
gh_status bill_read(struct db *db, int64_t stay_id, int64_t now, struct bill *bill);
int64_t bill_minutes(const struct bill *bill);

/* Lists the doubt among the exceptions, once. `lane` may be NULL. */
gh_status bill_report_doubt(struct db *db, const struct bill *bill, const char *lane);
/* Ends the doubt, if there is one, on an operator's word. The caller saves the stay. */
gh_status bill_vouch(struct db *db, struct bill *bill, struct settlement settlement);

/*
 * Makes the fee final, as the car leaves. Whatever is still due is waived in the name of `who`.
 * The caller sets the stay's state, and saves it.
 */
gh_status bill_end(struct db *db, struct bill *bill, const char *who, const char *reason);

/* The stay, with {"fee","due","debt","minutes","currency","doubt","lines","leave_by"}. */
gh_status bill_describe(struct db *db, const struct bill *bill, json_t **stay);

/*
 * Enters a payment, discount or waiver of at most what is due, with its receipt. Set the entry's
 * kind, method and amount, and whatever says who and why; its card, if that is not the stay's.
 */
gh_status bill_settle(struct db *db, struct bill *bill, struct ledger_entry *entry);

/* Adds any entry to the ledger, moves a wallet's money to match, and raises the entry's event. */
gh_status bill_post_entry(struct db *db, struct ledger_entry *entry);
/* What a card's wallet can pay; 0 if it has none. */
gh_status bill_wallet_funds(struct db *db, uint32_t card, int64_t *amount);

#endif
