/* Who a card is to the car park, and the stay that it would begin. */
#ifndef SITE_PARKING_CUSTOMER_H
#define SITE_PARKING_CUSTOMER_H

#include "store/parking/lots.h"
#include "store/parking/passes.h"
#include "store/parking/visitor_cards.h"

struct customer {
    uint32_t card; /* In full, if the site knows it; else as seen. */
    enum card_standing standing;
    bool has_holder; /* It is a person's card, and so never a visitor's. */
    struct pass pass;
    struct visitor_card lent;
};

gh_status customer_identify(struct db *db, const struct zone *zone, uint32_t seen, int64_t now,
                            struct customer *customer);
bool customer_is_known(const struct customer *customer);

/* How the card parks in that lot: as a visitor, unless it has a pass for there. */
enum pass_kind customer_kind(const struct customer *customer, int64_t lot_id);

/* A stay under the lot's present tariff, yet to be given its times and saved. */
struct stay customer_stay(const struct customer *customer, enum pass_kind kind,
                          const struct lot *lot, const struct tariff *tariff,
                          const struct zone *zone);

#endif
