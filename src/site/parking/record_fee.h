/* Compares what a controller took at an exit with what was due. */
#ifndef SITE_PARKING_RECORD_FEE_H
#define SITE_PARKING_RECORD_FEE_H

#include "site/parking/lane_port.h"
#include "store/parking/lanes.h"

/* Books the record's fee, on an ended stay that has been saved, or on none for NULL. */
gh_status record_fee_take(struct db *db, const struct lane_row *lane,
                          const struct lane_record *record, int64_t time, struct stay *stay);

/*
 * Prices a stay that a controller let out, and saves it. A wallet pays what it should, and any
 * other difference is listed. Call it whenever a record has changed the stay.
 */
gh_status record_fee_check(struct db *db, int64_t time, struct stay *stay);

#endif
