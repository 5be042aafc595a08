/*
 * Keeps two promises. What a car owed is paid, forgiven or listed as an exception; and cash is on a
 * shift or listed as an exception.
 */
#ifndef SITE_PARKING_BOOKS_H
#define SITE_PARKING_BOOKS_H

#include "store/parking/exceptions.h"
#include "store/parking/lanes.h"
#include "store/parking/ledger.h"

/* Lists an exception about a stay, and announces it. Its kind, time and amount must be set. */
gh_status books_report(struct db *db, const struct stay *stay, struct parking_exception exception);
/* The same, but if the stay has an open one of that kind, that takes the new amount. */
gh_status books_report_once(struct db *db, const struct stay *stay,
                            struct parking_exception exception);
/* The same, unless the stay has one of that kind at that lane already. */
gh_status books_report_at_lane(struct db *db, const struct stay *stay,
                               struct parking_exception exception);

/*
 * Holds a stay's final fee against its entries. A difference is listed as "unpaid" or "overpaid",
 * and one that has gone is settled as `cause` says. Call it after either has changed.
 */
gh_status books_balance_stay(struct db *db, const struct stay *stay, struct settlement cause);

/*
 * Puts cash that a controller took on the shift in whose hours it fell, before it is posted. If
 * that has been counted, or there is none, the cash is also listed. `lane` may be zeroed.
 */
gh_status books_find_drawer(struct db *db, const struct lane_row *lane, struct ledger_entry *entry);

#endif
