#include "site/parking/record_fee.h"

#include <stdlib.h>

#include "site/parking/bill.h"
#include "site/parking/books.h"
#include "site/parking/doubt.h"
#include "store/currency.h"
#include "store/parking/tariffs.h"

/* What the stay's own tariff asks for it, up to `until`. */
static gh_status tariff_fee(struct db *db, const struct stay *stay, int64_t until, int64_t *fee)
{
    struct bill bill = {*stay};
    bill.stay.fixed_fee = false;
    bill.stay.charged_until = until;
    TRY(bill_reprice(db, stay->left, &bill));
    *fee = bill.stay.fee;
    return GH_OK;
}

static gh_status find_end_of_charge(struct db *db, struct stay *stay)
{
    struct tariff tariff;
    TRY(store_tariff_load(db, stay->tariff_version, &tariff));
    if (stay->paid_at && stay->left <= stay_leave_by(stay, &tariff))
        return GH_OK;
    /* It may count whole minutes only, and some seconds past the free time are not a debt. */
    int64_t odd_seconds =
        stay->kind == PASS_STORED_VALUE ? 0 : (stay->left - stay->entered) % SECONDS_PER_MINUTE;
    stay->charged_until = stay->left - odd_seconds;
    return GH_OK;
}

/* The fee is the tariff's, whatever the controller took. A controller lets out free any car that
 * it cannot price: a wallet's card, a car whose entry it does not know, or every car if it lacks
 * the tariff. It also charges by its own wall clock and the newest tariff, while a stay keeps
 * the tariff that it began under. */
static gh_status price(struct db *db, int64_t about_to_take, struct stay *stay)
{
    struct ledger_sums sums;
    TRY(store_ledger_sums(db, stay->id, &sums));
    int64_t taken = sums.by_controller + about_to_take;
    if (stay->fixed_fee && !stay->entered) {
        /* There is nothing to check it against until the entry's record comes. */
        stay->fee = MAX(taken, sums.paid + sums.forgiven - sums.by_controller);
        return GH_OK;
    }
    TRY(find_end_of_charge(db, stay));
    TRY(tariff_fee(db, stay, stay->charged_until, &stay->fee));
    if (!taken || taken == stay->fee)
        return GH_OK;

    /* At the edge of an hour, its own count of the minutes may rightly fall on the other side. */
    int64_t slack =
        SECONDS_PER_MINUTE + (stay->claimed_entry ? llabs(stay->claimed_entry - stay->entered) : 0);
    int64_t nearby;
    TRY(tariff_fee(db, stay, stay->charged_until + (taken > stay->fee ? slack : -slack), &nearby));
    if (nearby == taken)
        stay->fee = taken;
    return GH_OK;
}

gh_status record_fee_take(struct db *db, const struct lane_row *lane,
                          const struct lane_record *record, int64_t time, struct stay *stay)
{
    struct currency currency;
    if (!record->fee)
        return GH_OK;
    TRY(store_site_currency(db, &currency));
    struct ledger_entry entry = {
        .time = time,
        .kind = ENTRY_PAYMENT,
        .method = record->stored_value ? PAY_CARD : PAY_CASH,
        .amount = currency_from_hundredths(record->fee, currency.decimals),
        .lot_id = lane->lot_id,
        .card = stay ? stay->card : record->card,
    };
    TRY(books_find_drawer(db, lane, &entry));
    if (!stay)
        return bill_post_entry(db, &entry);
    TRY(price(db, entry.amount, stay));
    struct bill bill = {*stay};
    TRY(bill_work_out(db, time, &bill));
    return bill_settle(db, &bill, &entry);
}

/* The controller's own record of both ends confirms the length, whatever happened to the server. */
static bool length_is_in_doubt(const struct db *db, const struct stay *stay)
{
    bool borne_out = stay->claimed_entry && stay->doubt != DOUBT_CLOCK;
    return !borne_out && doubt_about_stay(db, stay, stay->left);
}

gh_status record_fee_check(struct db *db, int64_t time, struct stay *stay)
{
    int64_t balance = 0;
    TRY(price(db, 0, stay));
    TRY(store_stay_save(db, stay));
    struct bill bill = {*stay};
    TRY(bill_work_out(db, time, &bill));
    if (length_is_in_doubt(db, stay))
        TRY(bill_report_doubt(db, &bill, stay->exit_lane));
    else if (stay->kind == PASS_STORED_VALUE && !stay->fixed_fee)
        TRY(bill_wallet_funds(db, bill.wallet, &balance));

    struct ledger_entry entry = {
        .time = time, .kind = ENTRY_PAYMENT, .method = PAY_WALLET, .amount = bill.due};
    if (bill.due && bill.due <= balance)
        return bill_settle(db, &bill, &entry);
    return books_balance_stay(db, stay, (struct settlement){SETTLED_BY_RECORD, time});
}
