/* What a change in a pass's dates does to its cars. */
#ifndef SITE_PARKING_PASS_COVER_H
#define SITE_PARKING_PASS_COVER_H

#include "rules/parking/pass.h"
#include "site/op.h"
#include "store/parking/exceptions.h"
#include "store/parking/renewals.h"

/*
 * Covers each car that is inside on the pass, in any lot, for as long as the pass now runs.
 * `renewal` is what paid for the change, or NULL.
 */
gh_status pass_cover_stays(struct op *op, const struct pass *pass, const struct renewal *renewal);

/* Lists what the cars that have left since `since` owe, now that the pass has fewer days. */
gh_status pass_uncover_left_stays(struct op *op, const struct pass *pass, int64_t since,
                                  struct settlement cause);

#endif
