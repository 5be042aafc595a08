#include "store/desk/ledger.h"
#include "store/access/employment.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/base.h"
#include "base/text.h"
#include "rules/card_number.h"
#include "store/currency.h"
#include "store/events.h"
#include "store/sql/db.h"

#define SELECT_ENTRY "SELECT id, card, amount, balance FROM wallet_ledger "

/* What is about to be written. */
struct posting {
    const char *kind;
    uint32_t card;
    int64_t amount;
    int64_t cause;
};

static gh_status read_entry(struct db_rows rows, struct wallet_entry *entry)
{
    *entry = (struct wallet_entry){0};
    if (db_next(&rows))
        *entry = (struct wallet_entry){db_column_int(&rows, 0), (uint32_t)db_column_int(&rows, 1),
                                       db_column_int(&rows, 2), db_column_int(&rows, 3)};
    return db_close(&rows);
}

gh_status store_wallet_entry_with_key(struct db *db, const char *key, struct wallet_entry *entry)
{
    TRY(read_entry(db_select(db, SQL(SELECT_ENTRY "WHERE key = ?", db_text(key))), entry));
    entry->repeated = entry->id != 0;
    return GH_OK;
}

static gh_status refuse_key(struct db *db, const char *key)
{
    return FAIL_FIELD(db_error(db), GH_CONFLICT, "key",
                      "the key '%s' belongs to a different operation; give each one its own", key);
}

/* Finds an earlier run of this request. `open_amount` lets an amount of 0 stand for any. */
static gh_status find_repeat(struct db *db, const struct wallet_request *request, const char *kind,
                             bool open_amount, struct wallet_entry *entry)
{
    int64_t same;

    if (request->amount < 0 || request->amount > WALLET_MAX_BALANCE)
        return FAIL_FIELD(db_error(db), GH_LIMIT, "amount", "an amount is from 0 to %d",
                          WALLET_MAX_BALANCE);
    TRY(store_wallet_entry_with_key(db, request->key, entry));
    if (!entry->repeated)
        return GH_OK;
    TRY(db_get_int(db, &same,
                   SQL("SELECT entry.kind = ? AND ? = coalesce(cause.card, entry.card)"
                       " FROM wallet_ledger entry LEFT JOIN wallet_ledger cause"
                       " ON cause.id = entry.cause WHERE entry.id = ?",
                       db_text(kind), db_int(request->card), db_int(entry->id))));
    if (same && (request->amount == llabs(entry->amount) || (open_amount && request->amount == 0)))
        return GH_OK;
    return refuse_key(db, request->key);
}

static gh_status get_open_wallet(struct db *db, uint32_t card, struct wallet *wallet)
{
    char text[CARD_TEXT_SIZE], heir[CARD_TEXT_SIZE];

    TRY(store_wallet_get(db, card, wallet));
    if (wallet->moved_to)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "card",
                          "the wallet of card %s is closed: its balance was moved to card %s",
                          card_number_format(card, text),
                          card_number_format(wallet->moved_to, heir));
    return GH_OK;
}

static gh_status check_not_blocked(struct db *db, uint32_t card)
{
    char text[CARD_TEXT_SIZE];
    int64_t blocked;

    TRY(db_get_int(db, &blocked, SQL("SELECT blocked FROM cards WHERE number = ?", db_int(card))));
    if (blocked)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "card",
                          "card %s is blocked; unblock it, or move its balance to another card",
                          card_number_format(card, text));
    return GH_OK;
}

/* A leaver's remaining balance can still be paid out or moved. */
static gh_status check_holder_is_current(struct db *db, uint32_t card)
{
    char text[CARD_TEXT_SIZE];
    int64_t left;

    TRY(db_get_int(db, &left,
                   SQL("SELECT holder_last_day < ? FROM cards WHERE number = ?",
                       db_int(store_today(db)), db_int(card))));
    if (left)
        return FAIL_FIELD(
            db_error(db), GH_CONFLICT, "card",
            "the holder of card %s has left; its balance can only be paid out or moved",
            card_number_format(card, text));
    return GH_OK;
}

static gh_status check_room(struct db *db, const struct wallet *wallet, int64_t amount)
{
    struct currency currency;

    TRY(store_site_currency(db, &currency));
    if (wallet->balance + amount < 0)
        return FAIL_FIELD(db_error(db), GH_LIMIT, "amount",
                          "the balance is %s, which is less than %s",
                          MONEY_TEXT(wallet->balance, currency), MONEY_TEXT(-amount, currency));
    if (wallet->balance + amount > WALLET_MAX_BALANCE)
        return FAIL_FIELD(db_error(db), GH_LIMIT, "amount",
                          "a wallet holds at most %s, and this one has %s already",
                          MONEY_TEXT(WALLET_MAX_BALANCE, currency),
                          MONEY_TEXT(wallet->balance, currency));
    return GH_OK;
}

gh_status store_wallet_check_reference(struct db *db, const char *reference)
{
    int64_t id;

    TRY(db_get_int(
        db, &id,
        SQL("SELECT id FROM wallet_ledger WHERE reference = trim(?)", db_text(reference))));
    if (id)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "reference",
                          "that reference was used for wallet entry %" PRId64, id);
    return GH_OK;
}

static gh_status announce(struct db *db, const char *kind, int64_t time,
                          const struct wallet_entry *entry)
{
    json_t *detail = json_pack("{sI sI sI}", "entry", (json_int_t)entry->id, "amount",
                               (json_int_t)entry->amount, "balance", (json_int_t)entry->balance);
    if (!detail)
        return FAIL_MEMORY(db_error(db));
    struct event event = {EVENT_WALLET, kind, time, .card = entry->card, .detail = detail};
    gh_status status = store_event_add(db, &event, NULL);

    json_decref(detail);
    db_touch(db, TOPIC_WALLET);
    return status;
}

static gh_status post(struct db *db, const struct wallet_request *request, struct posting posting,
                      struct wallet_entry *entry)
{
    struct wallet wallet;

    TRY(get_open_wallet(db, posting.card, &wallet));
    TRY(check_room(db, &wallet, posting.amount));
    TRY(store_wallet_check_reference(db, request->reference));
    int64_t balance = wallet.balance + posting.amount;
    /* The trigger wallet_ledger_sets_the_balance (008_wallet.sql) adds the amount to the wallet. */
    TRY(db_exec(db, SQL("INSERT INTO wallet_ledger (time, key, kind, card, amount, balance, cause,"
                        " operator, note, shift_id, reference)"
                        " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, trim(?))",
                        db_int(request->time), db_text(request->key), db_text(posting.kind),
                        db_int(posting.card), db_int(posting.amount), db_int(balance),
                        db_id(posting.cause), db_text(request->who), db_text(request->note),
                        db_id(request->shift_id), db_text(request->reference))));
    *entry = (struct wallet_entry){db_last_id(db), posting.card, posting.amount, balance};
    return announce(db, posting.kind, request->time, entry);
}

/* Posts an operation with a stated amount. A blocked card is refused. */
static gh_status post_once(struct db *db, const struct wallet_request *request, const char *kind,
                           int sign, struct wallet_entry *entry)
{
    TRY(find_repeat(db, request, kind, false, entry));
    if (entry->repeated)
        return GH_OK;
    TRY(check_not_blocked(db, request->card));
    TRY(check_holder_is_current(db, request->card));
    return post(db, request, (struct posting){kind, request->card, sign * request->amount}, entry);
}

gh_status store_wallet_open(struct db *db, const struct wallet_request *request,
                            struct wallet_entry *entry)
{
    return post_once(db, request, "issue", 1, entry);
}

gh_status store_wallet_top_up(struct db *db, const struct wallet_request *request,
                              struct wallet_entry *entry)
{
    return post_once(db, request, "top_up", 1, entry);
}

gh_status store_wallet_charge(struct db *db, const struct wallet_request *request,
                              struct wallet_entry *entry)
{
    return post_once(db, request, "charge", -1, entry);
}

gh_status store_wallet_withdraw(struct db *db, const struct wallet_request *request,
                                struct wallet_entry *entry)
{
    struct wallet wallet;

    TRY(find_repeat(db, request, "withdrawal", true, entry));
    if (entry->repeated)
        return GH_OK;
    TRY(check_not_blocked(db, request->card));
    TRY(store_wallet_get(db, request->card, &wallet));
    int64_t amount = request->amount ? request->amount : wallet.balance;
    return post(db, request, (struct posting){"withdrawal", request->card, -amount}, entry);
}

/*
 * The car park also has its charges in its own ledger, so only a correction there may refund one.
 */
static gh_status find_charge(struct db *db, const struct wallet_request *request, const char *key,
                             struct wallet_entry *charge)
{
    char text[CARD_TEXT_SIZE];
    bool by_site = text_starts_with(request->key, WALLET_SITE_KEY);

    if (key && !by_site && text_starts_with(key, WALLET_SITE_KEY))
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "charge",
                          "the car park made that charge: a manager can correct its payment");
    TRY(read_entry(
        db_select(db, SQL(SELECT_ENTRY "WHERE card = ?1 AND kind = 'charge' AND"
                                       " coalesce(key = ?2, key NOT GLOB '" WALLET_SITE_KEY "*')"
                                       " ORDER BY id DESC",
                          db_int(request->card), db_text(key))),
        charge));
    if (!charge->id)
        return FAIL_FIELD(db_error(db), GH_NOT_FOUND, "charge",
                          "card %s has no such charge to refund at the desk",
                          card_number_format(request->card, text));
    return GH_OK;
}

/*
 * Finds the wallet that now holds a card's money. Money moves only to an open wallet, so the chain
 * has no loop.
 */
static gh_status find_heir(struct db *db, uint32_t card, struct wallet *wallet)
{
    TRY(store_wallet_get(db, card, wallet));
    while (wallet->moved_to)
        TRY(store_wallet_get(db, wallet->moved_to, wallet));
    return GH_OK;
}

static gh_status check_same_charge(struct db *db, const struct wallet_request *request,
                                   const char *charge_key, int64_t refund_id)
{
    int64_t same;

    TRY(db_get_int(db, &same,
                   SQL("SELECT ?1 IS NULL OR key = ?1 FROM wallet_ledger"
                       " WHERE id = (SELECT cause FROM wallet_ledger WHERE id = ?2)",
                       db_text(charge_key), db_int(refund_id))));
    return same ? GH_OK : refuse_key(db, request->key);
}

gh_status store_wallet_refund(struct db *db, const struct wallet_request *request,
                              const char *charge_key, struct wallet_entry *entry)
{
    struct wallet_entry charge;
    struct wallet wallet;
    struct currency currency;
    int64_t refunded;

    TRY(find_repeat(db, request, "refund", true, entry));
    if (entry->repeated)
        return check_same_charge(db, request, charge_key, entry->id);
    TRY(find_heir(db, request->card, &wallet));
    TRY(find_charge(db, request, charge_key, &charge));
    TRY(db_get_int(
        db, &refunded,
        SQL("SELECT sum(amount) FROM wallet_ledger WHERE cause = ?", db_int(charge.id))));
    TRY(store_site_currency(db, &currency));
    int64_t left = -charge.amount - refunded, amount = request->amount ? request->amount : left;
    if (amount == 0 || amount > left)
        return FAIL_FIELD(db_error(db), GH_LIMIT, "amount",
                          "that charge was %s, of which %s is left to refund",
                          MONEY_TEXT(-charge.amount, currency), MONEY_TEXT(left, currency));
    return post(db, request, (struct posting){"refund", wallet.card, amount, charge.id}, entry);
}

gh_status store_wallet_refundable(struct db *db, const char *charge_key, int64_t *amount)
{
    return db_get_int(db, amount,
                      SQL("SELECT -amount - (SELECT coalesce(sum(amount), 0) FROM wallet_ledger"
                          " WHERE cause = x.id) FROM wallet_ledger x WHERE key = ?",
                          db_text(charge_key)));
}

gh_status store_wallet_move(struct db *db, const struct wallet_request *request, uint32_t to,
                            struct wallet_entry *entry)
{
    struct wallet_request half = *request;
    struct wallet_entry arrival;
    struct wallet from, heir;

    half.amount = 0;
    TRY(find_repeat(db, &half, "move_out", true, entry));
    if (entry->repeated) {
        TRY(store_wallet_get(db, request->card, &from));
        return from.moved_to == to ? GH_OK : refuse_key(db, request->key);
    }
    if (to == request->card)
        return FAIL_FIELD(db_error(db), GH_INVALID, "to", "a balance moves to a different card");
    TRY(get_open_wallet(db, request->card, &from));
    TRY(get_open_wallet(db, to, &heir));
    TRY(check_not_blocked(db, to));
    TRY(check_room(db, &heir, from.balance));

    TRY(post(db, &half, (struct posting){"move_out", from.card, -from.balance}, entry));
    half.key = NULL;
    TRY(post(db, &half, (struct posting){"move_in", to, from.balance, entry->id}, &arrival));
    return db_exec(
        db, SQL("UPDATE wallets SET moved_to = ? WHERE card = ?", db_int(to), db_int(from.card)));
}
