/* From a change of people, cards or policy to what each door board should hold. */
#ifndef SITE_ACCESS_APPLY_H
#define SITE_ACCESS_APPLY_H

#include <gatehouse/error.h>

struct db;
struct device_row;
struct op;
struct site;

/*
 * Call this once, at the end of an operation that changed any of them. It plans the cards that
 * changed, and has the workers woken after the commit. GH_LIMIT names a board that could not hold
 * the result: return it, so that the whole change is rolled back.
 */
gh_status access_apply(struct op *op);

/* For the operation that adds or changes a door board, once its doors are named. */
gh_status access_device_saved(struct op *op, const struct device_row *row);

/* For a board's worker: plans the board anew, for that day. It refuses no card for lack of room. */
gh_status access_plan_board(struct db *db, int64_t device_id, int32_t today, gh_error *err);

/* The day that it is at the site. */
int32_t access_today(const struct site *site);

#endif
