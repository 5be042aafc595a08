/* Decides when the database is rebuilt after an erasure, since that holds up other writers. */
#ifndef SITE_ACCESS_ERASE_WIPE_H
#define SITE_ACCESS_ERASE_WIPE_H

#include "site/site.h"

/*
 * Wipes what can be wiped now, and returns whether the wipe is complete. A service does the rest
 * later.
 */
bool erase_wipe_if_possible(struct site *site);

#endif
