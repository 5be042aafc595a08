/* From a change of people, cards or policy to what each door board should hold. */
#ifndef SITE_ACCESS_APPLY_H
#define SITE_ACCESS_APPLY_H

#include <gatehouse/error.h>

struct op;

/*
 * Call this once, at the end of an operation that changed any of them. It plans the cards that
 * changed, and has the workers woken after the commit. GH_LIMIT names a board that could not hold
 * the result: return it, so that the whole change is rolled back.
 */
gh_status access_apply(struct op *op);

#endif
