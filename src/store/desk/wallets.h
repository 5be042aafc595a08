/* Each card's wallet: its balance, which only the ledger changes, and what is known of the card. */
#ifndef STORE_DESK_WALLETS_H
#define STORE_DESK_WALLETS_H

#include <jansson.h>

#include "store/store.h"

enum {
    WALLET_MAX_BALANCE = 100000000, /* Minor units; well inside a value block's 31 bits. */
    WALLET_UID_SIZE = 4,
    WALLET_SECRET_SIZE = 32,
};

struct wallet {
    uint32_t card;
    uint8_t uid[WALLET_UID_SIZE];
    /* Only the trigger wallet_ledger_sets_the_balance changes this, at each ledger entry. */
    int64_t balance;
    uint32_t moved_to; /* The card that took its balance, or 0. A moved wallet is closed. */
    bool flagged;

    unsigned sector;
    bool formatted;  /* The sector has been seen to hold the wallet's keys. */
    int32_t on_card; /* The value that the card was last seen to hold. */
    int32_t writing; /* The value that a write may have left there since. */
};

/* Both are GH_NOT_FOUND if there is no such wallet. */
gh_status store_wallet_get(struct db *db, uint32_t card, struct wallet *wallet);
gh_status store_wallet_with_uid(struct db *db, const uint8_t uid[WALLET_UID_SIZE],
                                struct wallet *wallet);

/* Adds an empty wallet from `card`, `uid` and `sector`. GH_CONFLICT if the card has one. */
gh_status store_wallet_add(struct db *db, const struct wallet *wallet);
/* Writes the members from `sector` on. */
gh_status store_wallet_save_card_state(struct db *db, const struct wallet *wallet);
/* `reason` is a snake_case code; NULL clears the flag. */
gh_status store_wallet_set_flag(struct db *db, uint32_t card, const char *reason);

/* The first call makes the secret, and so must be in a write transaction. */
gh_status store_wallet_secret(struct db *db, uint8_t secret[WALLET_SECRET_SIZE]);

/* Wallets as the API gives them. A card that has none gives NULL. */
gh_status store_wallet_describe(struct db *db, uint32_t card, json_t **wallet);

struct wallet_filter {
    bool flagged_only;
    enum wallet_order {
        WALLETS_BY_CARD,
        WALLETS_BY_PERSON,
        WALLETS_BY_BALANCE
    } order;
    bool descending;
    int64_t after; /* The card that ended the page before. */
    unsigned limit;
};

gh_status store_wallets_count(struct db *db, const struct wallet_filter *filter, int64_t *count);
gh_status store_wallets(struct db *db, const struct wallet_filter *filter, json_t **wallets);

#endif
