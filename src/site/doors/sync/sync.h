/* Keeps a door board's permissions and profiles as the store wants them. See docs/sync.md. */
#ifndef SITE_DOORS_SYNC_SYNC_H
#define SITE_DOORS_SYNC_SYNC_H

#include "site/driver.h"

/* Checks for a new day, and checks the count of entries if the poll gave one. It does no I/O. */
void sync_after_poll(struct device *device);

#endif
