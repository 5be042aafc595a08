/* A lane's cameras, and what operators and other recognisers say of its plates. */
#ifndef SITE_PARKING_LANE_PLATE_OPS_H
#define SITE_PARKING_LANE_PLATE_OPS_H

#include "site/op.h"
#include "store/devices.h"
#include "store/parking/lanes.h"

operation lane_read_plate, lane_admit, lane_candidates;

/* Gives a lane that has been saved the request's "cameras", if it has that field. */
gh_status lane_take_cameras(struct op *op, const struct lane_row *lane);
/* GH_CONFLICT, about that field, if the camera has a lane. */
gh_status lane_check_camera_is_free(struct op *op, const char *field,
                                    const struct device_row *camera);

#endif
