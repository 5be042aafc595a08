/* What users ask of the card desk. src/api/routes/desk.c describes each. */
#ifndef SITE_DESK_OPS_H
#define SITE_DESK_OPS_H

#include "site/op.h"

operation desk_identify, desk_enrol;
operation wallets_issue, wallets_top_up, wallets_charge, wallets_refund, wallets_withdraw,
    wallets_move;
operation wallets_search, wallets_show, wallets_clear_flag, wallets_statement, wallets_totals;

/* The card that a field names, or 0. A card's door number finds it too. Needs a transaction. */
gh_status desk_read_wallet_card(struct op *op, const char *field, uint32_t *card);

#endif
