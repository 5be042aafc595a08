/* A fault of the site itself, such as a failing backup: one alarm however long it lasts. */
#ifndef STORE_SITE_FAULTS_H
#define STORE_SITE_FAULTS_H

#include "store/events.h"

gh_status store_fault_lasts(struct db *db, enum event_kind kind, bool *lasts);

/* Stores the event as an alarm, unless a fault of the same kind is already active. */
gh_status store_fault_begin(struct db *db, const struct event *event);

/* If such a fault is active, this closes its alarm and stores an event of the kind `recovery`. */
gh_status store_fault_end(struct db *db, enum event_kind kind, enum event_kind recovery);

#endif
