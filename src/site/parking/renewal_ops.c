/* Sells a monthly pass more time, and takes it back. */
#include "site/parking/renewal_ops.h"

#include "site/parking/doubt.h"
#include "site/parking/pass_cover.h"
#include "site/parking/pass_ops.h"
#include "store/currency.h"
#include "store/parking/tariffs.h"

gh_status pass_discount_renewal(struct op *op, int64_t renewal_id, int64_t amount,
                                const struct ledger_entry *cause)
{
    struct ledger_entry discount = {
        .time = cause->time,
        .kind = ENTRY_DISCOUNT,
        .amount = amount,
        .lot_id = cause->lot_id,
        .card = cause->card,
        .pass_id = cause->pass_id,
        .who = cause->who,
        .reason = cause->reason,
        .renewal_id = renewal_id,
    };
    TRY(till_assign_shift(op, &discount));
    return bill_post_entry(op->db, &discount);
}

static gh_status price_renewal(struct op *op, int64_t price, struct ledger_entry *entry)
{
    struct currency currency;
    TRY(store_site_currency(op->db, &currency));
    TRY(till_choose_amount(op, entry, price));
    if (entry->amount < price && !entry->reason)
        return FAIL_FIELD(op->err, GH_INVALID, "reason",
                          "the price is %s, so less is a discount: give a reason",
                          MONEY_TEXT(price, currency));
    return GH_OK;
}

static gh_status post_renewal(struct op *op, const struct renewal *renewal,
                              struct ledger_entry *entry)
{
    json_t *receipt;
    TRY(store_pass_describe(op->db, entry->pass_id, op_today(op), &receipt));
    json_t *bought =
        json_pack("{s:I, s:i, s:I}", "months", (json_int_t)op_int(op, "months", 1), "days",
                  renewal->last_day - renewal->first_day + 1, "price", (json_int_t)renewal->price);
    entry->receipt = receipt;
    gh_status status = json_object_update_new(receipt, bought) == 0 ? bill_post_entry(op->db, entry)
                                                                    : FAIL_MEMORY(op->err);
    entry->receipt = NULL;
    json_decref(receipt);
    return status;
}

static gh_status renew(struct op *op, struct ledger_entry *entry)
{
    struct pass pass;
    int64_t months = op_int(op, "months", 1), grace_days;
    TRY(pass_find(op, &pass));
    if (pass.kind != PASS_MONTHLY)
        return FAIL_FIELD(op->err, GH_CONFLICT, "card", "only a monthly pass can be renewed");
    TRY(doubt_check_date(op->db));
    TRY(store_grace_days(op->db, pass.lot_id, &grace_days));
    TRY(price_renewal(op, months * pass.monthly_fee, entry));

    struct renewal renewal = {
        .price = pass.monthly_fee ? months * pass.monthly_fee : entry->amount,
        .first_day = pass_renewal_start(&pass, grace_days, op_today(op)),
        .previous_last_day = pass.last_day,
    };
    pass = pass_renewed(pass, (unsigned)months, grace_days, op_today(op));
    if (!gh_date_valid(gh_date_from_days(pass.last_day)))
        return FAIL_FIELD(op->err, GH_LIMIT, "months", "a pass cannot run past the year 9999");
    TRY(store_pass_save(op->db, &pass));

    renewal.last_day = pass.last_day;
    entry->card = pass.card;
    entry->pass_id = pass.id;
    entry->lot_id = pass.lot_id;
    TRY(post_renewal(op, &renewal, entry));
    renewal.entry_id = entry->id;
    TRY(store_renewal_add(op->db, &renewal));
    if (entry->amount < renewal.price)
        TRY(pass_discount_renewal(op, entry->id, renewal.price - entry->amount, entry));
    return pass_cover_stays(op, &pass, &renewal);
}

gh_status pass_undo_renewal(struct op *op, const struct ledger_entry *sale,
                            const struct renewal *renewal, const struct ledger_entry *correction)
{
    struct pass pass;
    TRY(store_renewal_delete(op->db, renewal->entry_id));
    TRY(store_pass_by_id(op->db, sale->pass_id, &pass));
    if (pass.kind != PASS_MONTHLY)
        return GH_OK;
    /* Undoing the last renewal restores the pass's earlier dates. Undoing an earlier one moves
     * the later renewals forward. */
    bool is_last = pass.last_day == renewal->last_day;
    pass.last_day = is_last ? renewal->previous_last_day
                            : pass.last_day - (renewal->last_day - renewal->first_day + 1);
    TRY(store_pass_save(op->db, &pass));
    TRY(pass_cover_stays(op, &pass, NULL));
    if (is_last)
        TRY(store_lapses_delete(op->db, renewal->entry_id));
    return pass_uncover_left_stays(op, &pass, sale->time,
                                   (struct settlement){SETTLED_BY_LEDGER, correction->time,
                                                       correction->who, correction->reason});
}

gh_status pass_renew(struct op *op)
{
    return till_run(op, ENTRY_RENEWAL, renew);
}
