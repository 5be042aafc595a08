/* Sums over the ledger and the stays. Lot 0 is all of them, and a span is from <= time < to. */
#ifndef STORE_PARKING_REPORTS_H
#define STORE_PARKING_REPORTS_H

#include <jansson.h>

#include "store/store.h"

/* {"from","to","cash","wallet","outside","card","total","renewals","corrections","forgiven",...} */
gh_status store_revenue(struct db *db, int64_t lot_id, int64_t from, int64_t to, json_t **row);

/* The cars that came in before an instant and had not left. A stay must have a known entry. */
gh_status store_cars_inside_at(struct db *db, int64_t lot_id, int64_t instant, int64_t *inside);
/* {"from","to","entries","exits","peak","inside"}. `*inside` goes from the span's start to end. */
gh_status store_occupancy(struct db *db, int64_t lot_id, int64_t from, int64_t to, int64_t *inside,
                          json_t **row);

#endif
