/* Decides when the database is rebuilt after an erasure, since that holds up other writers. */
#ifndef SITE_ACCESS_ERASE_WIPE_H
#define SITE_ACCESS_ERASE_WIPE_H

#include "site/site.h"

/* Does what may be done now, and returns whether that is all. A service does the rest later. */
bool erase_wipe_if_possible(struct site *site);

#endif
