/*
 * The wallets' ledger, which is the authority on money. An operation is done once its entry has
 * committed, whether or not the card is there: the desk writes the balance to it at its next tap.
 *
 * Every operation runs in the caller's write transaction. One that is refused has written nothing,
 * so the transaction can go on:
 *
 *     GH_NOT_FOUND  no such wallet, or no such charge
 *     GH_LIMIT      too little money, a full wallet, or a refund beyond its charge
 *     GH_CONFLICT   a closed wallet, a blocked card, or a key that was used for something else
 */
#ifndef STORE_DESK_LEDGER_H
#define STORE_DESK_LEDGER_H

#include "store/desk/wallets.h"

/* How the keys of the site's own operations begin. The API refuses such keys to its callers. */
#define WALLET_SITE_KEY "site:"

struct wallet_request {
    const char *key; /* A repeated key changes nothing, and returns the first entry. */
    uint32_t card;   /* As `cards.number` keeps it. */
    int64_t amount;  /* Minor units, above 0 unless said below. */
    int64_t time;
    const char *who;       /* An operator's name, or a lane's. */
    const char *note;      /* Or NULL. */
    int64_t shift_id;      /* The shift whose drawer takes or pays the cash, or 0. */
    const char *reference; /* Or NULL. The provider's number for money that is not cash. */
};

struct wallet_entry {
    int64_t id;
    uint32_t card;
    int64_t amount;  /* Negative when money left the wallet. */
    int64_t balance; /* The balance just after this entry. */
    bool repeated;   /* The key had been used already. */
};

/* The first entry of a wallet that was just added. The amount may be 0. */
gh_status store_wallet_open(struct db *db, const struct wallet_request *request,
                            struct wallet_entry *entry);
gh_status store_wallet_top_up(struct db *db, const struct wallet_request *request,
                              struct wallet_entry *entry);
gh_status store_wallet_charge(struct db *db, const struct wallet_request *request,
                              struct wallet_entry *entry);
/* Pays money out to the holder. An amount of 0 is all of it. */
gh_status store_wallet_withdraw(struct db *db, const struct wallet_request *request,
                                struct wallet_entry *entry);

/*
 * Gives back the charge that has `charge_key`, or for NULL the card's latest. An amount of 0 is all
 * that is left of it. If the wallet has been moved since, the money follows it. Only a request with
 * one of the site's own keys can reach a charge that has one.
 */
gh_status store_wallet_refund(struct db *db, const struct wallet_request *request,
                              const char *charge_key, struct wallet_entry *entry);

/* How much of the charge that has this key has yet to be given back. */
gh_status store_wallet_refundable(struct db *db, const char *charge_key, int64_t *amount);
/* GH_CONFLICT if an entry has this reference. */
gh_status store_wallet_check_reference(struct db *db, const char *reference);

/*
 * Moves the whole balance, ignoring the request's amount, and closes the old wallet. Gives the old
 * wallet's entry.
 */
gh_status store_wallet_move(struct db *db, const struct wallet_request *request, uint32_t to,
                            struct wallet_entry *entry);

/* The entry that has this key. Its id is 0 if there is none. */
gh_status store_wallet_entry_with_key(struct db *db, const char *key, struct wallet_entry *entry);

#endif
