#include "site/parking/bill.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/text.h"
#include "rules/parking/tariff_json.h"
#include "site/parking/books.h"
#include "site/parking/doubt.h"
#include "site/parking/journal.h"
#include "store/access/cards.h"
#include "store/access/employment.h"
#include "store/clock.h"
#include "store/desk/ledger.h"
#include "store/parking/passes.h"
#include "store/parking/renewals.h"
#include "store/parking/shifts.h"
#include "store/parking/stay_plates.h"
#include "store/parking/tariffs.h"

enum {
    WALLET_KEY_SIZE = 48
};

static gh_status add_lapses(struct db *db, struct bill *bill)
{
    struct lapse lapses = {0};
    if (bill->stay.kind == PASS_MONTHLY)
        TRY(store_lapses_sum(db, bill->stay.id, &lapses));
    if (!lapses.count)
        return GH_OK;
    assert(bill->quote.line_count < COUNT_OF(bill->quote.lines));
    bill->quote.lines[bill->quote.line_count++] =
        (struct quote_line){LINE_LAPSED, .from = lapses.from, .to = lapses.to,
                            .count = lapses.count, .amount = lapses.amount};
    bill->quote.amount += lapses.amount;
    return GH_OK;
}

static gh_status find_debt_and_wallet(struct db *db, struct bill *bill)
{
    const struct stay *stay = &bill->stay;
    struct plate_debt debt = {0};
    struct pass pass = {0};
    if (stay_is_running(stay) && stay_has_plate(stay))
        TRY(store_plate_debt(db, stay->plate, &debt));
    /* A car that came by its plate has no card, or a visitor's. */
    if (stay->kind == PASS_STORED_VALUE && stay->pass_id)
        TRY(store_pass_by_id(db, stay->pass_id, &pass));
    bill->debt = debt.total;
    bill->debt_paid = 0;
    bill->wallet = pass.card ? pass.card : stay->card;
    return GH_OK;
}

/* Decides whether the car must wait for the cashier. Call it once the amount due is known. */
static enum stay_doubt find_doubt(const struct db *db, const struct bill *bill)
{
    const struct stay *stay = &bill->stay;
    if (!stay_is_running(stay))
        return DOUBT_NONE;
    enum stay_doubt doubt = doubt_about_running_stay(db, stay, bill->now);
    if (doubt)
        return doubt;

    /* A clock that is still being checked, as in the seconds after a start, may be hours out. That
     * matters only if the car would leave on the clock's word alone: at its wallet's cost, or free.
     */
    if (store_clock(db).state != CLOCK_CHECKING || stay->vouched || stay->fixed_fee)
        return DOUBT_NONE;
    if (bill->due)
        return stay->kind == PASS_STORED_VALUE ? DOUBT_CLOCK : DOUBT_NONE;
    bool free_by_clock = stay->entered && !stay->paid_at && !doubt_is_covered(db, stay, bill->now);
    return free_by_clock ? DOUBT_CLOCK : DOUBT_NONE;
}

static gh_status work_out(struct db *db, int64_t now, bool fee_is_final, struct bill *bill)
{
    const struct stay *stay = &bill->stay;
    struct ledger_sums sums;
    bill->now = stay_is_running(stay) ? doubt_stay_time(db, stay, now) : now;
    /* A stay keeps the version of the tariff that it began under. */
    TRY(store_tariff_load(db, stay->tariff_version, &bill->tariff));
    TRY(store_ledger_sums(db, stay->id, &sums));
    TRY(find_debt_and_wallet(db, bill));
    bill->settled = sums.paid + sums.forgiven;

    bill->part = stay_chargeable(stay, &bill->tariff, bill->now);
    /* An early-bird price never goes below what is settled. What a controller took is left out of
     * that, because it has yet to be checked against the fee. */
    bill->part.settled = bill->settled - sums.by_controller;
    if (stay->fixed_fee || stay->state == STAY_CANCELLED) {
        bill->quote = (struct quote){0};
    } else {
        TRY(tariff_quote(&bill->tariff, db_zone(db), bill->part, &bill->quote, db_error(db)));
        TRY(add_lapses(db, bill));
    }
    /* A fee that was set by hand, or made final at the exit, overrides the tariff's. */
    if (stay->fixed_fee || fee_is_final)
        bill->quote.amount = stay->fee;

    bill->due = MAX(bill->quote.amount - bill->settled, 0);
    bill->doubt = find_doubt(db, bill);
    return GH_OK;
}

gh_status bill_work_out(struct db *db, int64_t now, struct bill *bill)
{
    return work_out(db, now, !stay_is_running(&bill->stay), bill);
}

gh_status bill_reprice(struct db *db, int64_t now, struct bill *bill)
{
    TRY(work_out(db, now, false, bill));
    bill->stay.fee = bill->quote.amount;
    return GH_OK;
}

gh_status bill_read(struct db *db, int64_t stay_id, int64_t now, struct bill *bill)
{
    TRY(store_stay_get(db, stay_id, &bill->stay));
    return bill_work_out(db, now, bill);
}

int64_t bill_minutes(const struct bill *bill)
{
    const struct stay *stay = &bill->stay;
    int64_t entered = stay->entered ? stay->entered : stay->claimed_entry;
    int64_t until = stay_is_running(stay) ? bill->now : stay->left;
    return entered ? MAX(until - entered, 0) / SECONDS_PER_MINUTE : 0;
}

gh_status bill_report_doubt(struct db *db, const struct bill *bill, const char *lane)
{
    return books_report_once(db, &bill->stay,
                             (struct parking_exception){"length_in_doubt",
                                                        doubt_best_time(db, bill->now),
                                                        .lane = lane, .amount = bill->due});
}

gh_status bill_vouch(struct db *db, struct bill *bill, struct settlement settlement)
{
    if (bill->doubt) {
        TRY(bill_report_doubt(db, bill, NULL));
        doubt_vouch(db, &bill->stay, bill->now);
    }
    bill->doubt = DOUBT_NONE;
    return store_exceptions_settle_of_stay(db, bill->stay.id, "length_in_doubt", settlement);
}

static void freeze(struct bill *bill)
{
    bill->stay.fee = bill->quote.amount;
    bill->stay.charged_until = bill->part.left;
    bill->stay.overtimes = bill->part.overtimes;
}

static json_t *leave_by(const struct bill *bill, const struct zone *zone)
{
    char text[INSTANT_TEXT_SIZE];
    if (!bill->stay.paid_at || !stay_is_running(&bill->stay))
        return json_null();
    return json_string(zone_format(zone, stay_leave_by(&bill->stay, &bill->tariff), text));
}

gh_status bill_describe(struct db *db, const struct bill *bill, json_t **stay)
{
    TRY(store_stay_describe(db, bill->stay.id, stay));
    json_t *quote = quote_json(&bill->quote, &bill->tariff, db_zone(db));
    json_t *more = json_pack(
        "{s:I, s:I, s:I, s:I, s:o, s:s, s:s?, s:O}", "fee", (json_int_t)bill->quote.amount, "due",
        (json_int_t)bill->due, "debt", (json_int_t)bill->debt, "minutes",
        (json_int_t)bill_minutes(bill), "leave_by", leave_by(bill, db_zone(db)), "currency",
        bill->tariff.currency.code, "doubt", bill->doubt ? stay_doubt_names[bill->doubt] : NULL,
        "lines", json_object_get(quote, "lines"));
    json_decref(quote);
    if (json_object_update_new(*stay, more) == 0)
        return GH_OK;
    json_decref(*stay);
    *stay = NULL;
    return FAIL_MEMORY(db_error(db));
}

/* The receipt shows the stay as it will be once the entry is made. */
static gh_status write_receipt(struct db *db, const struct bill *bill,
                               const struct ledger_entry *entry, json_t **receipt)
{
    TRY(bill_describe(db, bill, receipt));
    json_t *sum = json_object_get(*receipt, entry->method == PAY_NOTHING ? "forgiven" : "paid");
    json_integer_set(sum, json_integer_value(sum) + entry->amount);
    if (!bill->debt_paid ||
        json_object_set_new(*receipt, "debt_paid", json_integer(bill->debt_paid)) == 0)
        return GH_OK;
    json_decref(*receipt);
    return FAIL_MEMORY(db_error(db));
}

gh_status bill_settle(struct db *db, struct bill *bill, struct ledger_entry *entry)
{
    struct stay *stay = &bill->stay;
    assert(entry->method != PAY_NOTHING || (entry->who && entry->reason));
    entry->time = entry->time ? entry->time : doubt_best_time(db, bill->now);
    struct settlement by_entry = {SETTLED_BY_LEDGER, entry->time, entry->who, entry->reason};
    /* A shop's discount, given hours before the car leaves, must not start the time to leave. */
    bool paid_up = entry->amount >= bill->due && entry->kind != ENTRY_DISCOUNT;
    if (paid_up && stay_is_running(stay)) {
        TRY(bill_vouch(db, bill, by_entry));
        freeze(bill);
        stay->paid_at = bill->now;
        TRY(store_stay_save(db, stay));
    }
    bill->settled += entry->amount;
    bill->due = MAX(bill->due - entry->amount, 0);

    json_t *receipt;
    TRY(write_receipt(db, bill, entry, &receipt));
    entry->lot_id = stay->lot_id;
    entry->stay_id = stay->id;
    if (!entry->card)
        entry->card = entry->method == PAY_WALLET ? bill->wallet : stay->card;
    entry->receipt = receipt;
    gh_status status = bill_post_entry(db, entry);
    entry->receipt = NULL;
    json_decref(receipt);
    if (status != GH_OK || stay_is_running(stay))
        return status;
    return books_balance_stay(db, stay, by_entry);
}

gh_status bill_end(struct db *db, struct bill *bill, const char *who, const char *reason)
{
    struct stay *stay = &bill->stay;
    if (!stay_is_running(stay))
        return GH_OK;
    int64_t time = doubt_best_time(db, bill->now);
    TRY(bill_vouch(
        db, bill,
        (struct settlement){who ? SETTLED_BY_HAND : SETTLED_BY_LEDGER, time, who, reason}));
    if (bill->due) {
        struct ledger_entry waiver = {
            .kind = ENTRY_WAIVER, .amount = bill->due, .who = who, .reason = reason};
        TRY(store_shift_of(db, who, &waiver.shift_id));
        TRY(bill_settle(db, bill, &waiver));
    }
    freeze(bill);
    stay->left = MAX(bill->now, stay->entered);
    return books_balance_stay(db, stay, (struct settlement){SETTLED_BY_LEDGER, time});
}

gh_status bill_wallet_funds(struct db *db, uint32_t card, int64_t *amount)
{
    struct wallet wallet;
    struct card held;
    gh_status status = store_wallet_get(db, card, &wallet);
    if (status == GH_OK)
        status = store_card_get(db, card, &held);
    bool usable = status == GH_OK && !held.blocked && !wallet.moved_to &&
                  !card_holder_has_left(&held, store_today(db));
    *amount = usable ? wallet.balance : 0;
    return status == GH_NOT_FOUND ? GH_OK : status;
}

static const char *wallet_key(int64_t entry_id, char key[WALLET_KEY_SIZE])
{
    text_format(key, WALLET_KEY_SIZE, WALLET_SITE_KEY "parking:%" PRId64, entry_id);
    return key;
}

static gh_status move_wallet_money(struct db *db, const struct ledger_entry *entry)
{
    char key[WALLET_KEY_SIZE], charge_key[WALLET_KEY_SIZE];
    struct wallet_request request = {
        .key = wallet_key(entry->id, key),
        .card = entry->card,
        .amount = llabs(entry->amount),
        .time = entry->time,
        .who = entry->who ? entry->who : "car park",
        .note = entry->reason,
    };
    struct wallet_entry made;
    if (!entry->corrects)
        return store_wallet_charge(db, &request, &made);
    /* An older database may hold a refund of this charge that was made at the desk. */
    int64_t refundable;
    TRY(store_wallet_refundable(db, wallet_key(entry->corrects, charge_key), &refundable));
    request.amount = MIN(request.amount, refundable);
    return request.amount ? store_wallet_refund(db, &request, charge_key, &made) : GH_OK;
}

gh_status bill_post_entry(struct db *db, struct ledger_entry *entry)
{
    TRY(store_ledger_add(db, entry));
    if (entry->method == PAY_WALLET && entry->amount)
        TRY(move_wallet_money(db, entry));
    struct stay stay = {.id = entry->stay_id, .lot_id = entry->lot_id};
    return journal_event(db, (struct journal_entry){EVENT_PARKING_PAYMENT, entry->time,
                                                    .stay = &stay, .card = entry->card,
                                                    .cause = store_entry_kind_names[entry->kind],
                                                    .amount = entry->amount, .who = entry->who});
}
