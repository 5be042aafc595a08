/* Calls for a driver that hears from its device by some way other than the device's link. */
#ifndef SITE_CUE_H
#define SITE_CUE_H

#include "site/driver.h"

/*
 * Works like device_wake, but from any thread. Do not call it after the driver's `stop` has
 * returned.
 */
void device_cue(struct device *device, const struct duty *duty);
/*
 * Notes that a device with no link has just called, and makes its probe due. The rules of
 * device_cue apply.
 */
void device_heard(struct device *device);
/*
 * Gives a device that calls only now and then this long before it counts as offline. Call it from
 * `start`.
 */
void device_await_first_call(struct device *device, int64_t ms);

#endif
