/* What the operations on passes share. */
#ifndef SITE_PARKING_PASS_OPS_H
#define SITE_PARKING_PASS_OPS_H

#include "site/op.h"
#include "store/parking/passes.h"

/* The pass that the field "card" names: by its card, by one of its plates, or as id:NUMBER. */
gh_status pass_find(struct op *op, struct pass *pass);

/* Adds a plate in its normal form, unless it is there already. */
gh_status pass_plates_add(struct pass_plates *plates, const char *plate, gh_error *err);

/* Checks and saves a pass with all of its plates, and brings its cars that are inside in line. */
gh_status pass_save(struct op *op, struct pass *pass, const struct pass_plates *plates);

#endif
