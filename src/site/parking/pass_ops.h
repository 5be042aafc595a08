/* What a correction in the ledger does to a pass. */
#ifndef SITE_PARKING_PASS_OPS_H
#define SITE_PARKING_PASS_OPS_H

#include "site/parking/till.h"

/* Takes the days that it bought off the pass, whichever card has that now, if any. */
gh_status pass_undo_renewal(struct op *op, const struct ledger_entry *renewal);

#endif
