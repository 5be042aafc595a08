/* What went wrong around stays, for somebody to look into. */
#ifndef STORE_PARKING_EXCEPTIONS_H
#define STORE_PARKING_EXCEPTIONS_H

#include "store/parking/stays.h"

struct parking_exception {
    const char *kind;
    int64_t time, lot_id, stay_id;
    uint32_t card;
    const char *lane, *who, *reason;
};

gh_status store_exception_add(struct db *db, const struct parking_exception *exception);
/* Takes back a stay's "no_entry" or "no_exit", because the record has come after all. */
gh_status store_exception_withdraw(struct db *db, int64_t stay_id, const char *kind);
gh_status store_exceptions(struct db *db, const struct parking_filter *filter, json_t **list);

#endif
