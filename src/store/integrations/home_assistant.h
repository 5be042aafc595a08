/* How far through the events Home Assistant has been told. */
#ifndef STORE_INTEGRATIONS_HOME_ASSISTANT_H
#define STORE_INTEGRATIONS_HOME_ASSISTANT_H

#include "store/store.h"

/* Gives 0 if Home Assistant has been told of no event. */
gh_status store_home_assistant_cursor(struct db *db, int64_t *event_id);
gh_status store_home_assistant_advance(struct db *db, int64_t event_id);

#endif
