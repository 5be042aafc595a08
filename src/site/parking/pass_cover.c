#include "site/parking/pass_cover.h"

#include "site/parking/bill.h"
#include "site/parking/books.h"
#include "store/parking/passes.h"
#include "store/parking/tariffs.h"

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
    /* Its tariff may be that of its class, and the days of grace are the lot's. */
    if (bill->stay.colour)
        TRY(store_grace_days(op->db, bill->stay.lot_id, &bill->tariff.grace_days));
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

gh_status pass_cover_stays(struct op *op, const struct pass *pass, const struct renewal *renewal)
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

static gh_status uncover_stay(struct op *op, const struct pass *pass, struct bill *bill,
                              struct settlement cause)
{
    struct stay *stay = &bill->stay;
    int64_t fee_before = stay->fee;
    TRY(bill_work_out(op->db, op->now, bill));
    if (stay->colour)
        TRY(store_grace_days(op->db, stay->lot_id, &bill->tariff.grace_days));
    int64_t covered_until = pass_covers_until(pass, &bill->tariff, site_zone(op->site));
    if (covered_until >= MIN(stay->covered_until, stay->left))
        return GH_OK;
    stay->covered_until = covered_until;
    TRY(bill_reprice(op->db, op->now, bill));
    stay->fee = MAX(stay->fee, fee_before);
    TRY(store_stay_save(op->db, stay));
    return books_balance_stay(op->db, stay, cause);
}

gh_status pass_uncover_left_stays(struct op *op, const struct pass *pass, int64_t since,
                                  struct settlement cause)
{
    struct bill bill;
    int64_t stay_id;
    TRY(store_pass_next_left_stay(op->db, pass, since, 0, &stay_id));
    while (stay_id) {
        TRY(store_stay_get(op->db, stay_id, &bill.stay));
        TRY(uncover_stay(op, pass, &bill, cause));
        TRY(store_pass_next_left_stay(op->db, pass, bill.stay.left, stay_id, &stay_id));
    }
    return GH_OK;
}
