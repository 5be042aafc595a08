/* The demo's lot on cameras, for its panel. */
#ifndef CLI_DEMO_PLATE_LOT_H
#define CLI_DEMO_PLATE_LOT_H

#include "cli/demo/demo.h"

/* Both take a device by its name in the simulator, and are safe from any thread. */
bool plate_lot_has_camera(const char *device);
/* With no plate, the car is a new visitor's. */
gh_status plate_lot_send_car(struct sim *sim, const char *camera, const char *plate, gh_error *err);

#endif
