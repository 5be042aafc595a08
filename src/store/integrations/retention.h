/* How long events are kept, and the deleting of older ones. */
#ifndef STORE_INTEGRATIONS_RETENTION_H
#define STORE_INTEGRATIONS_RETENTION_H

#include "store/store.h"

struct retention {
    int64_t days;            /* 0 keeps them for ever. */
    int64_t highest_deleted; /* A reader whose cursor is below this id has missed events. */
};

gh_status store_retention_get(struct db *db, struct retention *retention);
gh_status store_retention_set(struct db *db, int64_t days);

gh_status store_has_expired_events(struct db *db, int64_t before, bool *found);
/*
 * Deletes up to `limit` events from before that instant, but no open alarm. A feed that had yet to
 * send some of them counts them as missed, and a `gap` event says so.
 */
gh_status store_delete_expired_events(struct db *db, int64_t before, unsigned limit);

#endif
