/*
 * Keeps an edit from undoing another that its author never saw. Values are compared, not version
 * numbers, so it holds whatever made the other change: a form, an import or a device.
 */
#ifndef SITE_STALE_H
#define SITE_STALE_H

#include "site/op.h"

/*
 * Returns GH_CONFLICT, with "changed" among the details, if a member of op->seen has since changed.
 */
gh_status stale_check(struct op *op, const json_t *current);

#endif
