/* The wallets' ledger, as people read it. */
#ifndef STORE_DESK_STATEMENTS_H
#define STORE_DESK_STATEMENTS_H

#include <jansson.h>

#include "store/store.h"

/* Zero or NULL leaves a filter out. */
struct statement_filter {
    uint32_t card;
    const char *who;
    int64_t from, to; /* from <= time < to */
    int64_t after;
    unsigned limit;
    bool newest_first;
};

gh_status store_wallet_entry_describe(struct db *db, int64_t id, json_t **entry);
gh_status store_wallet_statement(struct db *db, const struct statement_filter *filter,
                                 json_t **entries);
/* A row for each operator, from `who`, `from` and `to`. */
gh_status store_wallet_totals(struct db *db, const struct statement_filter *filter,
                              json_t **totals);

#endif
