/* Gives people's cards a right to park, and sells them more time. */
#include "site/parking/pass_ops.h"

#include "base/text.h"
#include "rules/card_number.h"
#include "site/access/fields.h"
#include "site/parking/books.h"
#include "site/parking/doubt.h"
#include "store/access/cards.h"
#include "store/currency.h"
#include "store/parking/passes.h"
#include "store/parking/tariffs.h"

gh_status passes_list(struct op *op)
{
    int32_t today = op_today(op);
    struct pass_filter filter = {
        .person_id = op_int(op, "person", 0),
        .kind = op_text(op, "kind"),
        .ending_by =
            op_has(op, "ending_within") ? today + (int32_t)op_int(op, "ending_within", 0) : 0,
        .limit = op_page_size(op),
    };
    char plate[PLATE_SIZE] = "";
    json_t *passes;
    TRY(request_card(op, "after", &filter.after));
    TRY(request_lot_id(op, &filter.lot_id));
    TRY(request_plate(op, plate));
    filter.plate = plate[0] ? plate : NULL;
    TRY(store_passes(op->db, &filter, today, &passes));
    return op_reply_page(op, passes, "card");
}

/* The pass of the card that is named, which must be somebody's; PASS_NONE if it has none. */
static gh_status read_pass(struct op *op, struct pass *pass)
{
    uint32_t number = 0;
    struct card card;
    TRY(request_card(op, "card", &number));
    TRY(card_find(op->db, number, &card));
    return store_pass_get(op->db, card.number, pass);
}

static gh_status find_pass(struct op *op, struct pass *pass)
{
    char text[CARD_TEXT_SIZE];
    TRY(read_pass(op, pass));
    if (pass->kind == PASS_NONE)
        return FAIL_FIELD(op->err, GH_NOT_FOUND, "card", "card %s has no parking pass",
                          card_number_format(pass->card, text));
    return GH_OK;
}

gh_status pass_show(struct op *op)
{
    struct pass pass;
    json_t *described;
    TRY(find_pass(op, &pass));
    TRY(store_pass_describe(op->db, pass.card, op_today(op), &described));
    return op_reply(op, described);
}

/* The time before a late renewal begins is not covered by it, and keeps its fee. */
static gh_status keep_lapse(struct op *op, const struct bill *bill, const struct renewal *renewal)
{
    const struct stay *stay = &bill->stay;
    int64_t start =
        zone_instant(site_zone(op->site), (gh_datetime){gh_date_from_days(renewal->first_day)});
    struct tariff_stay lapsed = {MAX(stay->entered, stay->covered_until), MIN(start, bill->now)};
    struct quote quote;
    if (!stay->entered || stay->fixed_fee || lapsed.left <= lapsed.entered)
        return GH_OK;
    lapsed.entered =
        MAX(lapsed.entered, lapsed.left - (int64_t)TARIFF_LONGEST_STAY_DAYS * SECONDS_PER_DAY);
    TRY(tariff_quote(&bill->tariff, site_zone(op->site), lapsed, &quote, op->err));
    return store_lapse_add(op->db, stay->id, renewal->entry_id,
                           (struct lapse){lapsed.entered, lapsed.left, quote.amount});
}

/* `renewal` is what paid for the change, or NULL. A fee that nothing paid for is listed. */
static gh_status cover_stay(struct op *op, const struct pass *pass, const struct renewal *renewal,
                            struct bill *bill)
{
    TRY(bill_work_out(op->db, op->now, bill));
    int64_t fee_before = bill->quote.amount;
    if (renewal)
        TRY(keep_lapse(op, bill, renewal));
    bill->stay.pass_id = pass->id;
    bill->stay.covered_until = pass_covers_until(pass, &bill->tariff, site_zone(op->site));
    TRY(store_stay_save(op->db, &bill->stay));
    TRY(bill_work_out(op->db, op->now, bill));
    if (renewal || bill->quote.amount >= fee_before)
        return GH_OK;
    return books_report(op->db, &bill->stay,
                        (struct parking_exception){"pass_extended", op->now, .who = op->actor->name,
                                                   .amount = fee_before - bill->quote.amount});
}

/* A car that is inside on the pass, in any lot, is covered for as long as the pass now runs. */
static gh_status cover_stays(struct op *op, const struct pass *pass, const struct renewal *renewal)
{
    struct bill bill;
    int64_t stay_id;
    TRY(store_pass_next_stay(op->db, pass, 0, &stay_id));
    while (stay_id) {
        TRY(store_stay_get(op->db, stay_id, &bill.stay));
        if (bill.stay.kind == pass->kind && (!pass->lot_id || pass->lot_id == bill.stay.lot_id))
            TRY(cover_stay(op, pass, renewal, &bill));
        TRY(store_pass_next_stay(op->db, pass, stay_id, &stay_id));
    }
    return GH_OK;
}

static gh_status save(struct op *op, struct pass *pass)
{
    if (op_text(op, "kind"))
        pass->kind = (enum pass_kind)text_index(pass_kind_names, op_text(op, "kind"));
    op_take_bool(op, "reserved", &pass->reserved);
    pass->monthly_fee = op_int(op, "monthly_fee", pass->monthly_fee);
    TRY(request_lot_id(op, &pass->lot_id));
    TRY(request_plate(op, pass->plate));
    take_day_span(op, &pass->first_day, &pass->last_day);
    if ((op_has(op, "from") || op_has(op, "to")) && pass->last_day < pass->first_day)
        return FAIL_FIELD(op->err, GH_INVALID, "to", "the pass would end before it begins");
    /* A monthly pass always has an end, so one that is yet to be paid for ended yesterday. */
    if (pass->kind == PASS_MONTHLY && pass->last_day == NO_LAST_DAY)
        pass->last_day = MAX(op_today(op), pass->first_day) - 1;
    TRY(store_pass_save(op->db, pass));
    TRY(cover_stays(op, pass, NULL));
    return pass_show(op);
}

gh_status pass_add(struct op *op)
{
    char text[CARD_TEXT_SIZE];
    struct pass pass;
    TRY(read_pass(op, &pass));
    if (pass.kind != PASS_NONE)
        return FAIL_FIELD(op->err, GH_CONFLICT, "card", "card %s has a parking pass already",
                          card_number_format(pass.card, text));
    return save(op, &pass);
}

gh_status pass_change(struct op *op)
{
    struct pass pass;
    TRY(find_pass(op, &pass));
    return save(op, &pass);
}

gh_status pass_remove(struct op *op)
{
    struct pass pass;
    TRY(find_pass(op, &pass));
    return store_pass_delete(op->db, pass.id);
}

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
    return ledger_post(op->db, &discount);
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
    TRY(store_pass_describe(op->db, entry->card, op_today(op), &receipt));
    json_t *bought =
        json_pack("{s:I, s:i, s:I}", "months", (json_int_t)op_int(op, "months", 1), "days",
                  renewal->last_day - renewal->first_day + 1, "price", (json_int_t)renewal->price);
    entry->receipt = receipt;
    gh_status status = json_object_update_new(receipt, bought) == 0 ? ledger_post(op->db, entry)
                                                                    : FAIL_MEMORY(op->err);
    entry->receipt = NULL;
    json_decref(receipt);
    return status;
}

static gh_status renew(struct op *op, struct ledger_entry *entry)
{
    struct pass pass;
    int64_t months = op_int(op, "months", 1), grace_days;
    TRY(find_pass(op, &pass));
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
    return cover_stays(op, &pass, &renewal);
}

gh_status pass_undo_renewal(struct op *op, int64_t pass_id, const struct renewal *renewal)
{
    struct pass pass;
    TRY(store_renewal_delete(op->db, renewal->entry_id));
    TRY(store_pass_by_id(op->db, pass_id, &pass));
    if (pass.kind != PASS_MONTHLY)
        return GH_OK;
    /* The last renewal leaves the pass as it found it. An earlier one lets the later ones move up.
     */
    if (pass.last_day == renewal->last_day) {
        pass.last_day = renewal->previous_last_day;
        TRY(store_pass_save(op->db, &pass));
        TRY(cover_stays(op, &pass, NULL));
        return store_lapses_delete(op->db, renewal->entry_id);
    }
    pass.last_day -= renewal->last_day - renewal->first_day + 1;
    TRY(store_pass_save(op->db, &pass));
    return cover_stays(op, &pass, NULL);
}

gh_status pass_renew(struct op *op)
{
    return till_run(op, ENTRY_RENEWAL, renew);
}
