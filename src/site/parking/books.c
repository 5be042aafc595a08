#include "site/parking/books.h"

#include <assert.h>

#include "base/base.h"
#include "site/parking/journal.h"
#include "store/parking/shifts.h"
#include "store/parking/stay_plates.h"

gh_status books_report(struct db *db, const struct stay *stay, struct parking_exception exception)
{
    exception.lot_id = stay->lot_id;
    exception.stay_id = stay->id;
    exception.card = stay->card;
    TRY(store_exception_add(db, &exception));
    return journal_event(
        db, (struct journal_entry){EVENT_PARKING_EXCEPTION, exception.time, .stay = stay,
                                   .cause = exception.kind, .amount = exception.amount,
                                   .who = exception.who, .reason = exception.reason});
}

gh_status books_report_once(struct db *db, const struct stay *stay,
                            struct parking_exception exception)
{
    struct exception_state last;
    TRY(store_exception_of_stay(db, stay->id, exception.kind, &last));
    if (last.id && !last.settled)
        return store_exception_set_amount(db, last.id, exception.amount);
    return books_report(db, stay, exception);
}

gh_status books_report_at_lane(struct db *db, const struct stay *stay,
                               struct parking_exception exception)
{
    bool listed;
    exception.stay_id = stay->id;
    TRY(store_exception_is_listed(db, &exception, &listed));
    return listed ? GH_OK : books_report(db, stay, exception);
}

static gh_status list_difference(struct db *db, const struct stay *stay, const char *kind,
                                 int64_t amount, struct settlement cause)
{
    struct exception_state last;
    TRY(store_exception_of_stay(db, stay->id, kind, &last));
    if (last.id && !last.settled)
        return amount > 0 ? store_exception_set_amount(db, last.id, amount)
                          : store_exception_settle(db, last.id, cause);
    /* An exception that a manager has accepted is listed again only if the amount changes. */
    if (amount <= 0 || (last.settled == SETTLED_BY_HAND && last.amount == amount))
        return GH_OK;
    return books_report(db, stay,
                        (struct parking_exception){kind, cause.time, .lane = stay->exit_lane,
                                                   .who = cause.who, .reason = cause.reason,
                                                   .amount = amount});
}

gh_status books_balance_stay(struct db *db, const struct stay *stay, struct settlement cause)
{
    struct ledger_sums sums;
    TRY(store_ledger_sums(db, stay->id, &sums));
    assert(sums.paid >= 0 && sums.forgiven >= 0);
    int64_t due = stay->fee - sums.paid - sums.forgiven;
    /* Nobody is owed a discount that went unused, and a stay with no exit has no known fee. */
    int64_t excess = stay->left ? MIN(-due, sums.paid) : 0;
    TRY(store_stay_set_debt(db, stay->id, MAX(due, 0)));
    TRY(list_difference(db, stay, "unpaid", due, cause));
    return list_difference(db, stay, "overpaid", excess, cause);
}

static int64_t midnight(const struct zone *zone, int64_t instant, int32_t days_later)
{
    int32_t day = gh_date_to_days(zone_wall_time(zone, instant).date) + days_later;
    return zone_instant(zone, (gh_datetime){gh_date_from_days(day)});
}

/* A lane's day is one exception, which grows, so that a busy exit does not bury the others. */
static gh_status list_cash(struct db *db, const struct lane_row *lane,
                           const struct ledger_entry *entry)
{
    struct parking_exception exception = {
        .kind = entry->late ? "late_takings" : "cash_without_shift",
        .time = entry->time,
        .lot_id = lane->lot_id,
        .lane = lane->id ? lane->name : NULL,
        .amount = entry->amount,
        .shift_id = entry->shift_id,
    };
    struct exception_state same;
    TRY(store_exception_like(db, &exception, midnight(db_zone(db), entry->time, 0),
                             midnight(db_zone(db), entry->time, 1), &same));
    if (same.id)
        return store_exception_set_amount(db, same.id, same.amount + entry->amount);
    TRY(store_exception_add(db, &exception));
    return journal_event(db, (struct journal_entry){EVENT_PARKING_EXCEPTION, entry->time,
                                                    lane->id ? lane : NULL, .cause = exception.kind,
                                                    .amount = entry->amount});
}

gh_status books_find_drawer(struct db *db, const struct lane_row *lane, struct ledger_entry *entry)
{
    bool open;
    TRY(store_shift_at(db, lane->id, entry->time, &entry->shift_id));
    TRY(store_shift_is_open(db, entry->shift_id, &open));
    entry->late = entry->shift_id && !open;
    return open || entry->method != PAY_CASH ? GH_OK : list_cash(db, lane, entry);
}
