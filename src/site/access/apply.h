/* Carries a change of people, cards or policy to the devices. */
#ifndef SITE_ACCESS_APPLY_H
#define SITE_ACCESS_APPLY_H

#include "site/op.h"

/*
 * Call this once, at the end of an operation that changed people, cards or policy. GH_LIMIT names a
 * board that could not hold the result: return it, so that the whole change is rolled back.
 */
gh_status access_apply(struct op *op);

#endif
