/* What a change in a pass's dates does to its cars that are inside. */
#ifndef SITE_PARKING_PASS_COVER_H
#define SITE_PARKING_PASS_COVER_H

#include "rules/parking/pass.h"
#include "site/op.h"
#include "store/parking/renewals.h"

/*
 * Covers each car that is inside on the pass, in any lot, for as long as the pass now runs.
 * `renewal` is what paid for the change, or NULL.
 */
gh_status pass_cover_stays(struct op *op, const struct pass *pass, const struct renewal *renewal);

#endif
