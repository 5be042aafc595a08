/* A manager's corrections: to the ledger, by new entries, and to the list of exceptions. */
#include <inttypes.h>

#include "site/parking/books.h"
#include "site/parking/doubt.h"
#include "site/parking/renewal_ops.h"
#include "site/parking/till.h"
#include "store/currency.h"
#include "store/parking/renewals.h"
#include "store/parking/shifts.h"

/* Finishes and posts `entry`, which says who and why, as a correction of `original`. */
static gh_status take_back(struct op *op, const struct ledger_entry *original, int64_t amount,
                           struct ledger_entry *entry)
{
    entry->kind = ENTRY_CORRECTION;
    entry->amount = -amount;
    entry->corrects = original->id;
    entry->method = original->method;
    entry->lot_id = original->lot_id;
    entry->stay_id = original->stay_id;
    entry->card = original->card;
    entry->pass_id = original->pass_id;

    /* Cash comes out of the drawer that it went into, unless that has been counted. */
    bool same_shift;
    entry->shift_id = original->shift_id;
    TRY(store_shift_is_open(op->db, original->shift_id, &same_shift));
    if (!same_shift)
        TRY(till_assign_shift(op, entry));
    return bill_post_entry(op->db, entry);
}

/* A fee stays above an early-bird price only for as long as that much stands paid. */
static gh_status restore_early_bird(struct op *op, struct stay *stay)
{
    struct bill bill = {*stay};
    if (stay_is_running(stay) || !stay->left || stay->fixed_fee)
        return GH_OK;
    TRY(bill_reprice(op->db, op->now, &bill));
    if (bill.tariff.early_bird_count)
        stay->fee = MIN(stay->fee, bill.stay.fee);
    return GH_OK;
}

static gh_status reopen_bill(struct op *op, const struct ledger_entry *correction)
{
    struct stay stay;
    TRY(store_stay_get(op->db, correction->stay_id, &stay));
    /* The stay is no longer paid up, so it has no time to leave that could run out. */
    stay.paid_at = 0;
    TRY(restore_early_bird(op, &stay));
    TRY(store_stay_save(op->db, &stay));
    if (stay_is_running(&stay))
        return GH_OK;
    return books_balance_stay(op->db, &stay,
                              (struct settlement){SETTLED_BY_LEDGER, correction->time,
                                                  correction->who, correction->reason});
}

static gh_status take_back_discounts(struct op *op, int64_t renewal_id,
                                     const struct ledger_entry *correction)
{
    int64_t id;
    TRY(store_ledger_next_discount(op->db, renewal_id, 0, &id));
    while (id) {
        struct ledger_entry discount;
        struct ledger_entry entry = {
            .time = correction->time, .who = correction->who, .reason = correction->reason};
        TRY(store_ledger_get(op->db, id, &discount));
        TRY(take_back(op, &discount, discount.amount, &entry));
        TRY(store_ledger_next_discount(op->db, renewal_id, id, &id));
    }
    return GH_OK;
}

/* Correcting a whole renewal takes back its days and discounts. Correcting a part leaves the
 * days, at a lower price. */
static gh_status mend_renewal(struct op *op, const struct ledger_entry *original,
                              const struct renewal *renewal, const struct ledger_entry *correction)
{
    int64_t still_paid = original->amount + correction->amount;
    if (!still_paid) {
        TRY(take_back_discounts(op, original->id, correction));
        return pass_undo_renewal(op, original, renewal, correction);
    }
    int64_t forgiven = MIN(-correction->amount, renewal->price - still_paid);
    return forgiven > 0 ? pass_discount_renewal(op, original->id, forgiven, correction) : GH_OK;
}

/* A discount on a renewal cannot fall due by itself. It stands for a renewal that was a gift. */
static gh_status read_original(struct op *op, struct ledger_entry *original)
{
    TRY(store_ledger_get(op->db, op_int(op, "payment", 0), original));
    if (original->kind == ENTRY_CORRECTION)
        return FAIL(op->err, GH_CONFLICT,
                    "a correction cannot be corrected: take the payment again");
    if (!original->renewal_id)
        return GH_OK;
    TRY(store_ledger_get(op->db, original->renewal_id, original));
    if (original->amount || op_value(op, "amount"))
        return FAIL(op->err, GH_CONFLICT,
                    "that discount goes with its renewal: take back entry %" PRId64
                    ", and renew again",
                    original->id);
    return GH_OK;
}

static gh_status correct(struct op *op, struct ledger_entry *entry)
{
    struct ledger_entry original;
    struct renewal renewal;
    struct currency currency;
    TRY(read_original(op, &original));
    TRY(store_renewal_get(op->db, original.id, &renewal));
    TRY(store_site_currency(op->db, &currency));
    int64_t amount = op_int(op, "amount", original.amount);
    /* A renewal that cost nothing still has its days to give back. */
    if (amount > original.amount || (!amount && !renewal.entry_id))
        return FAIL_FIELD(op->err, GH_CONFLICT, "amount",
                          "only %s of entry %" PRId64 " is left to take back",
                          MONEY_TEXT(original.amount, currency), original.id);
    TRY(take_back(op, &original, amount, entry));
    if (renewal.entry_id)
        return mend_renewal(op, &original, &renewal, entry);
    return original.stay_id ? reopen_bill(op, entry) : GH_OK;
}

gh_status payment_correct(struct op *op)
{
    return till_run(op, ENTRY_CORRECTION, correct);
}

static gh_status waive_debt(struct op *op, int64_t stay_id, struct settlement settlement)
{
    struct bill bill;
    TRY(bill_read(op->db, stay_id, op->now, &bill));
    struct ledger_entry waiver = {.kind = ENTRY_WAIVER,
                                  .amount = bill.due,
                                  .who = settlement.who,
                                  .reason = settlement.reason};
    TRY(till_assign_shift(op, &waiver));
    return bill.due ? bill_settle(op->db, &bill, &waiver) : GH_OK;
}

gh_status parking_exception_settle(struct op *op)
{
    struct exception_state exception;
    struct settlement settlement = {SETTLED_BY_HAND, doubt_best_time(op->db, op->now),
                                    op->actor->name};
    json_t *described;
    TRY(request_reason(op, &settlement.reason));
    TRY(store_exception_get(op->db, op_int(op, "exception", 0), &exception));
    if (exception.settled)
        return FAIL(op->err, GH_CONFLICT, "exception %" PRId64 " is settled already", exception.id);
    /* A debt leaves the list only by way of the ledger. */
    if (exception.is_unpaid)
        TRY(waive_debt(op, exception.stay_id, settlement));
    TRY(store_exception_settle(op->db, exception.id, settlement));
    TRY(store_exception_describe(op->db, exception.id, &described));
    return op_reply(op, described);
}
