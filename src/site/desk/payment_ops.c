/* Operations that move money. Each makes one entry in the ledger. At a reader, the card must
 * first authenticate with its keys. Once the entry is committed, nothing that happens to the
 * card undoes it. */
#include <inttypes.h>
#include <sodium.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "site/desk/desk.h"
#include "site/desk/ops.h"
#include "site/desk/wallet_sector.h"
#include "site/parking/doubt.h"
#include "site/parking/request.h"
#include "store/desk/ledger.h"
#include "store/desk/statements.h"
#include "store/parking/ledger.h"
#include "store/parking/shifts.h"

struct payment {
    struct op *op;
    gh_status (*post)(struct payment *payment);
    /* Points to the card that must be on the reader. A card of 0 allows any. */
    uint32_t *at_reader;
    bool opens;           /* The payment gives that card a wallet, if it has none. */
    bool crosses_counter; /* Money comes from the holder or goes to them. */

    struct wallet_request request;
    uint32_t to;
    struct wallet new_wallet; /* Its `card` is 0 unless it is to be added. */
    struct wallet_entry entry;
};

static gh_status read_request(struct payment *payment)
{
    struct op *op = payment->op;
    struct wallet_request *request = &payment->request;

    *request = (struct wallet_request){op_text(op, "key"), .amount = op_int(op, "amount", 0),
                                       .who = op->actor->name, .note = op_text(op, "note")};
    if (text_starts_with(request->key, WALLET_SITE_KEY))
        return FAIL_FIELD(op->err, GH_INVALID, "key",
                          "keys that begin with '%s' are the site's own", WALLET_SITE_KEY);
    TRY(request_reference(op, &request->reference));
    TRY(desk_read_wallet_card(op, "card", &request->card));
    TRY(desk_read_wallet_card(op, "to", &payment->to));
    return store_wallet_entry_with_key(op->db, request->key, &payment->entry);
}

static gh_status add_new_wallet(struct payment *payment)
{
    uint8_t secret[WALLET_SECRET_SIZE];

    /* The desk's secret is made along with the first wallet. */
    TRY(store_wallet_secret(payment->op->db, secret));
    sodium_memzero(secret, sizeof secret);
    return store_wallet_add(payment->op->db, &payment->new_wallet);
}

/* Cash goes on the operator's shift. Other money has a reference, which the site accepts only
 * once. */
static gh_status account_for_money(struct payment *payment)
{
    struct op *op = payment->op;
    struct wallet_request *request = &payment->request;
    struct reference_use use;

    if (!payment->crosses_counter || payment->entry.repeated)
        return GH_OK;
    if (!request->reference)
        return store_shift_for_cash(op->db, request->who, request->time, &request->shift_id);
    TRY(store_ledger_reference_use(op->db, request->reference, &use));
    if (use.standing)
        return FAIL_FIELD(op->err, GH_CONFLICT, "reference",
                          "that key or reference was used for a different request, which made "
                          "ledger entry %" PRId64,
                          use.last_id);
    return GH_OK;
}

static gh_status post_entry(struct payment *payment)
{
    payment->request.time = doubt_best_time(payment->op->db, payment->op->now);
    if (payment->new_wallet.card)
        TRY(add_new_wallet(payment));
    TRY(account_for_money(payment));
    return payment->post(payment);
}

static gh_status book(struct payment *payment)
{
    struct op *op = payment->op;

    TRY(op_write(op));
    return op_finish(op, post_entry(payment));
}

static gh_status check_card(struct device *device, struct payment *payment, gh_error *err)
{
    const struct desk *desk = device->state;
    struct op *op = payment->op;
    struct wallet wallet;

    TRY(op_read(op));
    gh_status status = op_finish(op, store_wallet_with_uid(op->db, desk->card.uid, &wallet));
    if (status == GH_OK && wallet.card != desk->number)
        return FAIL(
            err, GH_CONFLICT,
            "this card's wallet was issued under the other 'uid_order'; set the reader's to "
            "match");
    if (status == GH_NOT_FOUND && payment->opens) {
        payment->new_wallet = (struct wallet){desk->number, .sector = WALLET_FIRST_SECTOR};
        memcpy(payment->new_wallet.uid, desk->card.uid, sizeof desk->card.uid);
        status =
            wallet_sector_find_blank(desk->reader, &desk->card, &payment->new_wallet.sector, err);
    } else if (status == GH_OK) {
        status = desk_settle(device, err);
    } else {
        return status;
    }
    if (status == GH_NOT_FOUND || status == GH_UNSURE)
        return FAIL_FIELD(err, GH_CONFLICT, "reader",
                          "the card was taken away too soon, and nothing was booked; try again");
    return status;
}

static gh_status pay_at_reader(struct device *device, void *context, gh_error *err)
{
    const struct desk *desk = device->state;
    struct payment *payment = context;
    gh_error later;

    TRY(desk_require_card(device, *payment->at_reader, err));
    TRY(gh_reader_check_classic(&desk->card, err));
    *payment->at_reader = desk->number;
    TRY(check_card(device, payment, err));
    TRY(book(payment));
    /* The answer's "in_step" tells whether this worked. If not, the next tap finishes it. */
    (void)desk_settle(device, &later);
    return GH_OK;
}

static gh_status reply(struct payment *payment)
{
    struct op *op = payment->op;
    json_t *entry, *wallet;

    TRY(store_wallet_entry_describe(op->db, payment->entry.id, &entry));
    TRY(op_reply(op, entry));
    TRY(store_wallet_describe(op->db, payment->to ? payment->to : payment->entry.card, &wallet));
    return op_add_members(
        op, json_pack("{sb so}", "repeated", payment->entry.repeated, "wallet", wallet));
}

/* A repeated request needs no card: it gets the first request's answer. */
static gh_status pay(struct payment *payment)
{
    struct op *op = payment->op;

    TRY(op_read(op));
    TRY(op_finish(op, read_request(payment)));
    if (op_text(op, "reader") && !payment->entry.repeated)
        TRY(desk_order(op, pay_at_reader, payment));
    else
        TRY(book(payment));
    TRY(op_read(op));
    return op_finish(op, reply(payment));
}

static gh_status pay_with_card(struct payment payment)
{
    payment.at_reader = &payment.request.card;
    return pay(&payment);
}

static gh_status post_issue(struct payment *payment)
{
    struct db *db = payment->op->db;
    struct wallet_request *request = &payment->request;
    char text[CARD_TEXT_SIZE];

    TRY(store_wallet_entry_with_key(db, request->key, &payment->entry));
    if (!payment->entry.repeated && !payment->new_wallet.card)
        return FAIL_FIELD(payment->op->err, GH_CONFLICT, "card", "card %s has a wallet already",
                          card_number_format(request->card, text));
    if (!request->card)
        request->card = payment->entry.card;
    return store_wallet_open(db, request, &payment->entry);
}

gh_status wallets_issue(struct op *op)
{
    return pay_with_card((struct payment){op, post_issue, .opens = true,
                                          .crosses_counter = op_int(op, "amount", 0) > 0});
}

static gh_status post_top_up(struct payment *payment)
{
    return store_wallet_top_up(payment->op->db, &payment->request, &payment->entry);
}

gh_status wallets_top_up(struct op *op)
{
    return pay_with_card((struct payment){op, post_top_up, .crosses_counter = true});
}

static gh_status post_charge(struct payment *payment)
{
    return store_wallet_charge(payment->op->db, &payment->request, &payment->entry);
}

gh_status wallets_charge(struct op *op)
{
    return pay_with_card((struct payment){op, post_charge});
}

static gh_status post_refund(struct payment *payment)
{
    return store_wallet_refund(payment->op->db, &payment->request, op_text(payment->op, "charge"),
                               &payment->entry);
}

gh_status wallets_refund(struct op *op)
{
    return pay_with_card((struct payment){op, post_refund});
}

static gh_status post_withdrawal(struct payment *payment)
{
    return store_wallet_withdraw(payment->op->db, &payment->request, &payment->entry);
}

gh_status wallets_withdraw(struct op *op)
{
    return pay_with_card((struct payment){op, post_withdrawal, .crosses_counter = true});
}

static gh_status post_move(struct payment *payment)
{
    struct db *db = payment->op->db;
    struct wallet old;

    /* A request that came again, and left the new card to the reader. */
    if (!payment->to) {
        TRY(store_wallet_get(db, payment->request.card, &old));
        payment->to = old.moved_to;
    }
    return store_wallet_move(db, &payment->request, payment->to, &payment->entry);
}

gh_status wallets_move(struct op *op)
{
    struct payment payment = {op, post_move, &payment.to, .opens = true};

    if (!op_text(op, "to") && !op_text(op, "reader"))
        return FAIL_FIELD(op->err, GH_INVALID, "to",
                          "name the new card with 'to', or the 'reader' that it lies on");
    return pay(&payment);
}
