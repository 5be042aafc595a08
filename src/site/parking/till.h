/* An operator's request to move money: done once however often it is sent, and on their shift. */
#ifndef SITE_PARKING_TILL_H
#define SITE_PARKING_TILL_H

#include "site/parking/bill.h"
#include "site/parking/request.h"

/* Sets the entry's amount and what it is for, and posts it. */
typedef gh_status till_work(struct op *op, struct ledger_entry *entry);

/*
 * In the caller's write transaction: begins an entry from the request's method, key, reference
 * and reason, and has `work` finish it, unless the request is a repeat. Answers with the
 * receipt and {"repeated"}.
 */
gh_status till_run(struct op *op, enum entry_kind kind, till_work *work);

/* Sets the amount of a payment or renewal: as asked, or else as much of `due` as was offered. */
gh_status till_choose_amount(struct op *op, struct ledger_entry *entry, int64_t due);

/* Puts the entry on the operator's shift. Only the operator vouches for cash and for payments to
 * the printed code, so those open a shift if there is none. */
gh_status till_assign_shift(struct op *op, struct ledger_entry *entry);

#endif
