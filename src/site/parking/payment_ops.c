/* Payments, discounts and waivers. */
#include <assert.h>
#include <inttypes.h>

#include "base/text.h"
#include "site/parking/booth.h"
#include "site/parking/lane_port.h"
#include "site/parking/till.h"
#include "store/parking/lanes.h"
#include "store/parking/stay_plates.h"

enum {
    PERCENT = 100
};

/* A payment includes the plate's earlier debts. A debt can be forgiven only on its own stay. */
static gh_status read_unpaid_bill(struct op *op, enum entry_kind kind, struct bill *bill)
{
    TRY(bill_read(op->db, op_int(op, "stay", 0), op->now, bill));
    if (bill->due || (bill->debt && kind == ENTRY_PAYMENT))
        return GH_OK;
    if (bill->doubt)
        return FAIL(op->err, GH_CONFLICT,
                    "the length of stay %" PRId64 " is in doubt: confirm it, or set its fee",
                    bill->stay.id);
    if (!bill->debt)
        return FAIL(op->err, GH_CONFLICT, "nothing is due on stay %" PRId64, bill->stay.id);
    struct plate_debt debt;
    TRY(store_plate_debt(op->db, bill->stay.plate, &debt));
    return FAIL(op->err, GH_CONFLICT,
                "nothing is due on stay %" PRId64 ": the car's debt is that of stay %" PRId64,
                bill->stay.id, debt.oldest_stay);
}

static gh_status device_charges_alone(struct db *db, int64_t device_id, bool *alone)
{
    struct device_row device;
    TRY(store_device_get(db, device_id, &device));
    const struct driver *driver = driver_of(&device);
    gh_status status = GH_OK;
    *alone = false;
    if (driver && driver->lanes && driver->lanes->charges_alone)
        status = driver->lanes->charges_alone(db, &device, alone);
    store_device_row_free(&device);
    return status;
}

static gh_status every_exit_charges_alone(struct db *db, int64_t lot_id, bool *alone)
{
    struct lane_rows lanes = {0};
    gh_status status = store_lanes(db, 0, &lanes);
    *alone = false;
    for (size_t i = 0; i < lanes.count && status == GH_OK; i++) {
        if (lanes.items[i].lot_id != lot_id || !lanes.items[i].config.exit)
            continue;
        status = device_charges_alone(db, lanes.items[i].device_id, alone);
        if (!*alone)
            break;
    }
    ARRAY_FREE(&lanes);
    return status;
}

/* With no card to show, or where a camera or the cashier names the lane, the controller has no say.
 */
static gh_status check_exit_will_know(struct op *op, const struct stay *stay)
{
    bool alone = false;
    if (stay_is_running(stay) && stay->kind == PASS_NONE && stay->card && !stay->lost_card &&
        !stay->exit_read && !op_has(op, "lane"))
        TRY(every_exit_charges_alone(op->db, stay->lot_id, &alone));
    if (alone)
        return FAIL(op->err, GH_CONFLICT,
                    "this lot's exits charge by themselves, and would charge the car again: "
                    "let it pay at the exit");
    return GH_OK;
}

/*
 * Each part of a payment is entered on the stay that owed it: this one's fee first, and then the
 * debts from the oldest. The request's own entry takes the part that is left to the last.
 */
static gh_status pay_with_debts(struct op *op, struct bill *bill, struct ledger_entry *entry)
{
    int64_t own = MIN(entry->amount, bill->due), paid = 0;
    struct bill old;
    struct plate_debt debt;
    while (entry->amount > own) {
        TRY(store_plate_debt(op->db, bill->stay.plate, &debt));
        TRY(bill_read(op->db, debt.oldest_stay, op->now, &old));
        assert(old.due > 0);
        if (!own && entry->amount <= old.due) {
            old.debt_paid = paid;
            return bill_settle(op->db, &old, entry);
        }
        struct ledger_entry part = *entry;
        part.amount = MIN(entry->amount - own, old.due);
        part.key = part.request = NULL;
        part.received = 0;
        TRY(bill_settle(op->db, &old, &part));
        entry->amount -= part.amount;
        entry->received -= entry->received ? part.amount : 0;
        paid += part.amount;
    }
    bill->debt -= paid;
    bill->debt_paid = paid;
    return bill_settle(op->db, bill, entry);
}

static gh_status pay(struct op *op, struct ledger_entry *entry)
{
    struct bill bill;
    TRY(request_card(op, "card", &entry->card));
    TRY(read_unpaid_bill(op, entry->kind, &bill));
    TRY(check_exit_will_know(op, &bill.stay));
    TRY(till_choose_amount(op, entry, bill.due + bill.debt));
    if (entry->amount > bill.due + bill.debt)
        return FAIL_FIELD(op->err, GH_CONFLICT, "amount", "only %s is due on stay %" PRId64,
                          MONEY_TEXT(bill.due + bill.debt, bill.tariff.currency), bill.stay.id);
    if (entry->card && entry->method != PAY_WALLET)
        return FAIL_FIELD(op->err, GH_INVALID, "card",
                          "a card is named only to pay from its wallet");
    if (entry->method == PAY_WALLET && !entry->card && bill.stay.kind == PASS_NONE)
        return FAIL_FIELD(op->err, GH_INVALID, "card", "name the card whose wallet pays");
    if (entry->method == PAY_WALLET && !entry->card)
        entry->card = bill.wallet;
    return pay_with_debts(op, &bill, entry);
}

/* What the stay's last minutes cost. */
static gh_status price_of_minutes(struct op *op, const struct bill *bill, int64_t *amount)
{
    struct tariff_stay shorter = bill->part;
    struct quote whole, quote;
    shorter.left =
        MAX(shorter.entered, shorter.left - op_int(op, "minutes", 0) * SECONDS_PER_MINUTE);
    TRY(tariff_quote(&bill->tariff, site_zone(op->site), shorter, &quote, op->err));
    TRY(tariff_quote(&bill->tariff, site_zone(op->site), bill->part, &whole, op->err));
    *amount = bill->stay.fixed_fee ? 0 : whole.amount - quote.amount;
    return GH_OK;
}

static gh_status discount(struct op *op, struct ledger_entry *entry)
{
    if (op_has(op, "amount") + op_has(op, "percent") + op_has(op, "minutes") != 1)
        return FAIL_FIELD(op->err, GH_INVALID, "amount", "give one of amount, percent and minutes");
    struct bill bill;
    TRY(read_unpaid_bill(op, entry->kind, &bill));
    int64_t amount = op_int(op, "amount", bill.quote.amount * op_int(op, "percent", 0) / PERCENT);
    if (op_has(op, "minutes"))
        TRY(price_of_minutes(op, &bill, &amount));
    if (amount <= 0)
        return FAIL(op->err, GH_CONFLICT, "that discount would take nothing off the fee");
    entry->amount = MIN(amount, bill.due);
    return bill_settle(op->db, &bill, entry);
}

static gh_status waive(struct op *op, struct ledger_entry *entry)
{
    struct bill bill;
    TRY(read_unpaid_bill(op, entry->kind, &bill));
    entry->amount = bill.due;
    return bill_settle(op->db, &bill, entry);
}

static gh_status settle(struct op *op, enum entry_kind kind, till_work *work)
{
    int64_t deadline_ms = op->deadline_ms;
    TRY(op_write(op));
    TRY(op_finish(op, till_run(op, kind, work)));
    return booth_tell_exit(op, op_int(op, "stay", 0), deadline_ms);
}

gh_status stay_pay(struct op *op)
{
    return settle(op, ENTRY_PAYMENT, pay);
}

gh_status stay_discount(struct op *op)
{
    return settle(op, ENTRY_DISCOUNT, discount);
}

gh_status stay_waive(struct op *op)
{
    return settle(op, ENTRY_WAIVER, waive);
}

gh_status payments_list(struct op *op)
{
    return request_reply_filtered(op, store_ledger_entries, false);
}

gh_status payment_show(struct op *op)
{
    json_t *receipt;
    TRY(store_ledger_receipt(op->db, op_int(op, "payment", 0), &receipt));
    return op_reply(op, receipt);
}
