/* For a driver that hears of its device by some other way than the device's link. */
#ifndef SITE_CUE_H
#define SITE_CUE_H

#include "site/driver.h"

/* As device_wake, but from any thread, and only until the driver's `stop` has returned. */
void device_cue(struct device *device, const struct duty *duty);
/* Likewise, for a device with no link: it has just been heard from, so its probe is due. */
void device_heard(struct device *device);
/* From `start`, for a device that calls only now and then: it is not offline before this long. */
void device_await_first_call(struct device *device, int64_t ms);

#endif
