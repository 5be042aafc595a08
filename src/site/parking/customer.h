/* Identifies a card and a plate as a customer of the car park, and prepares their stay. */
#ifndef SITE_PARKING_CUSTOMER_H
#define SITE_PARKING_CUSTOMER_H

#include "store/parking/lots.h"
#include "store/parking/passes.h"
#include "store/parking/plate_reads.h"
#include "store/parking/visitor_cards.h"

struct customer {
    uint32_t card; /* The full number if the site knows it, else the number as seen; or 0. */
    enum card_standing standing;
    bool has_holder; /* The card is a person's, and so never a visitor's. */
    struct pass pass;
    struct visitor_card lent;

    char plate[PLATE_SIZE]; /* Or empty. */
    enum plate_colour colour;
    int64_t read_id;
    bool barred;
    bool by_plate; /* The pass, and the standing, are those that go with the plate. */
};

/* Card 0 is nobody's. */
gh_status customer_identify(struct db *db, const struct zone *zone, uint32_t seen, int64_t now,
                            struct customer *customer);
/* Adds the plate of a read, which may be zeroed. Only an exact match of the plate finds a pass. */
gh_status customer_add_plate(struct db *db, const struct read_row *read, int64_t now,
                             struct customer *customer);
bool customer_is_known(const struct customer *customer);

/* How the customer parks in that lot: as a visitor, unless they have a pass for there. */
enum pass_kind customer_kind(const struct customer *customer, int64_t lot_id);

/* A lot as it is for one customer: with the tariff of their class. */
struct terms {
    struct lot lot;
    struct tariff tariff;
};

gh_status customer_terms(struct db *db, const struct customer *customer, int64_t lot_id,
                         struct terms *terms);

/* All of an arrival that does not depend on the lane. The stay `own` takes none of its spaces. */
gh_status customer_arrival(struct db *db, const struct customer *customer, const struct lot *lot,
                           int64_t now, int64_t own, struct arrival *arrival);

/* A stay under the present tariff, yet to be given its times and its reads, and saved. */
struct stay customer_stay(const struct customer *customer, enum pass_kind kind,
                          const struct terms *terms, const struct zone *zone);

/*
 * Makes a stay the customer's, for a car that is in the lot and so cannot be refused: on their pass
 * if that would have admitted it at `time`, and otherwise as a visitor. The caller saves it.
 */
gh_status customer_claim(struct db *db, const struct customer *customer, int64_t time,
                         struct stay *stay);
/* As customer_claim, for a new plate on a stay. A stay that began with a person's card keeps
 * that card's terms. */
gh_status customer_claim_by_plate(struct db *db, const struct read_row *read, struct stay *stay);

#endif
