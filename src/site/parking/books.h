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
/* As books_report, but an open exception of that kind on the stay takes the new amount instead. */
gh_status books_report_once(struct db *db, const struct stay *stay,
                            struct parking_exception exception);
/* As books_report, unless the stay already has an exception of that kind at that lane. */
gh_status books_report_at_lane(struct db *db, const struct stay *stay,
                               struct parking_exception exception);

/* Compares a stay's final fee with its ledger entries. A difference is listed as "unpaid" or
 * "overpaid", and one that has gone is settled with `cause`. Call it after either has changed. */
gh_status books_balance_stay(struct db *db, const struct stay *stay, struct settlement cause);

/* Assigns cash that a controller took to the shift that was open at the time. Call it before
 * posting the entry. If there is no such shift, or its drawer has been counted, the cash is also
 * listed as an exception. `lane` may be zeroed. */
gh_status books_find_drawer(struct db *db, const struct lane_row *lane, struct ledger_entry *entry);

#endif
