/* The cars of a lane, as a booth needs to see them. */
#ifndef SITE_PARKING_LANE_VIEW_H
#define SITE_PARKING_LANE_VIEW_H

#include "site/op.h"
#include "store/parking/lanes.h"

/* Adds "stay", "read", "last_read", "candidates" and "last_cars" to the lane's JSON. */
gh_status lane_view_add_cars(struct op *op, const struct lane_row *row, json_t *lane);
/* Empty unless a car waits at this exit whose plate is no stay's. The caller owns the array. */
gh_status lane_view_candidates(struct db *db, const struct lane_row *row, json_t **stays);

#endif
