/* What the renewals of passes bought, and what the days before a late one cost. */
#ifndef STORE_PARKING_RENEWALS_H
#define STORE_PARKING_RENEWALS_H

#include "store/store.h"

struct renewal {
    int64_t entry_id; /* In the ledger. */
    int64_t price;    /* What was paid for it and forgiven, together. */
    int32_t first_day, last_day;
    int32_t previous_last_day; /* The pass's. Days between it and `first_day` had lapsed. */
};

gh_status store_renewal_add(struct db *db, const struct renewal *renewal);
/* Its `entry_id` is 0 if it has been taken back. */
gh_status store_renewal_get(struct db *db, int64_t entry_id, struct renewal *renewal);
gh_status store_renewal_delete(struct db *db, int64_t entry_id);

/* Time for which a car was inside between the end of its pass and the start of a renewal. */
struct lapse {
    int64_t from, to, amount;
    int64_t count; /* In a sum, how many there are. */
};

gh_status store_lapse_add(struct db *db, int64_t stay_id, int64_t entry_id, struct lapse lapse);
gh_status store_lapses_sum(struct db *db, int64_t stay_id, struct lapse *sum);
/* Those that this renewal ended. */
gh_status store_lapses_delete(struct db *db, int64_t entry_id);

#endif
