/* What the simulator offers to a model that makes its own requests, on its own thread. */
#ifndef SIM_CALLER_H
#define SIM_CALLER_H

#include "sim/model.h"
#include "util/zone.h"

/* Between sim_enter and sim_leave, the model's thread holds the simulator's lock and may do all
 * that the model may. End the thread in `destroy`. */
void sim_enter(struct sim_device *device);
void sim_leave(struct sim_device *device);

bool sim_is_plugged(const struct sim_device *device);
/* Whether the device's link is on loopback, or it has no link. Such a device calls only
 * loopback. */
bool sim_is_local(const struct sim_device *device);

/* The device's clock in milliseconds since 1970 UTC, and the zone that it is kept in. */
int64_t sim_instant_ms(const struct sim_device *device);
const struct zone *sim_zone(const struct sim_device *device);

/* What the line's faults do to one request. A damaged reply counts as lost, as on TCP it would. */
struct sim_fate {
    bool request_lost, reply_lost, twice;
    unsigned delay_ms, twice_ms;
};

struct sim_fate sim_fate_of(struct sim_device *device, const uint8_t *request, size_t size);

#endif
