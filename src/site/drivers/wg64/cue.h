/*
 * Has a board polled as soon as it pushes an event. A push is only a cue: nothing in it is
 * believed, so one that is lost, repeated or forged costs at most a poll. Safe from any thread.
 */
#ifndef SITE_DRIVERS_WG64_CUE_H
#define SITE_DRIVERS_WG64_CUE_H

#include <netinet/in.h>

#include "site/driver.h"

/* Listens at that address for the device's pushes, and at no other. Boards may share one. */
gh_status wg64_cue_start(struct device *device, const struct sockaddr_in *address, gh_error *err);
/*
 * Stops listening for the device, if it has a listener. Afterwards the device is not touched again.
 */
void wg64_cue_stop(struct device *device);

#endif
