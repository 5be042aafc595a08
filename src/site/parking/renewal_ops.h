/* What a correction in the ledger does to a pass. */
#ifndef SITE_PARKING_RENEWAL_OPS_H
#define SITE_PARKING_RENEWAL_OPS_H

#include "site/parking/till.h"
#include "store/parking/renewals.h"

/* Takes the days that it bought off the pass, if that is still there. */
gh_status pass_undo_renewal(struct op *op, const struct ledger_entry *sale,
                            const struct renewal *renewal, const struct ledger_entry *correction);

/* Books part of a renewal's price as forgiven, by the operator of `cause` and for its reason. */
gh_status pass_discount_renewal(struct op *op, int64_t renewal_id, int64_t amount,
                                const struct ledger_entry *cause);

#endif
