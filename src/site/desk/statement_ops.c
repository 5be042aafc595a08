/* Looking at wallets and their ledger. */
#include "store/desk/statements.h"

#include "base/base.h"
#include "base/text.h"
#include "site/access/fields.h"
#include "site/desk/ops.h"
#include "store/access/cards.h"
#include "store/desk/wallets.h"

gh_status desk_read_wallet_card(struct op *op, const char *field, uint32_t *card)
{
    struct wallet wallet;
    struct card known;

    *card = 0;
    if (!op_text(op, field))
        return GH_OK;
    TRY(access_read_card_number(op, field, card));
    gh_status status = store_wallet_get(op->db, *card, &wallet);
    if (status == GH_NOT_FOUND && (status = store_card_find(op->db, *card, &known)) == GH_OK)
        *card = known.number;
    return status == GH_NOT_FOUND ? GH_OK : status;
}

static gh_status read_wallet(struct op *op, struct wallet *wallet)
{
    uint32_t card;

    TRY(desk_read_wallet_card(op, "card", &card));
    return store_wallet_get(op->db, card, wallet);
}

gh_status wallets_search(struct op *op)
{
    static const char *const orders[] = {"card", "person", "balance", NULL};
    const char *order = op_text(op, "sort");
    struct wallet_filter filter = {
        .flagged_only = op_bool(op, "flagged"),
        .order = order ? (enum wallet_order)text_index(orders, order) : WALLETS_BY_CARD,
        .descending = op_bool(op, "descending"),
        .after = op_int(op, "after", 0),
        .limit = op_page_size(op),
    };
    json_t *wallets;
    int64_t total;

    TRY(store_wallets_count(op->db, &filter, &total));
    TRY(store_wallets(op->db, &filter, &wallets));
    TRY(op_reply_page(op, wallets, "id"));
    return op_add_member(op, "total", json_integer(total));
}

gh_status wallets_show(struct op *op)
{
    struct wallet wallet;
    json_t *described;

    TRY(read_wallet(op, &wallet));
    TRY(store_wallet_describe(op->db, wallet.card, &described));
    return op_reply(op, described);
}

gh_status wallets_clear_flag(struct op *op)
{
    struct wallet wallet;

    TRY(read_wallet(op, &wallet));
    TRY(store_wallet_set_flag(op->db, wallet.card, NULL));
    return wallets_show(op);
}

static struct statement_filter filter_of(const struct op *op, uint32_t card)
{
    return (struct statement_filter){card,
                                     op_text(op, "operator"),
                                     op_int(op, "from", 0),
                                     op_int(op, "to", 0),
                                     op_int(op, "after", 0),
                                     op_page_size(op),
                                     text_equal(op_text(op, "order"), "newest")};
}

gh_status wallets_statement(struct op *op)
{
    struct wallet wallet = {0};
    json_t *entries;

    if (op_text(op, "card"))
        TRY(read_wallet(op, &wallet));
    struct statement_filter filter = filter_of(op, wallet.card);
    TRY(store_wallet_statement(op->db, &filter, &entries));
    return op_reply_page(op, entries, "id");
}

gh_status wallets_totals(struct op *op)
{
    struct statement_filter filter = filter_of(op, 0);
    json_t *totals;

    TRY(store_wallet_totals(op->db, &filter, &totals));
    return op_reply_list(op, totals);
}
