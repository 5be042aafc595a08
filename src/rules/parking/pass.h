/* A right to park, and who may come in. Days are counted from 1970-01-01. */
#ifndef RULES_PARKING_PASS_H
#define RULES_PARKING_PASS_H

#include "rules/card.h"
#include "rules/parking/lane.h"
#include "rules/parking/plate.h"
#include "rules/parking/tariff.h"

enum pass_kind {
    PASS_NONE, /* A visitor. */
    PASS_MONTHLY,
    PASS_STORED_VALUE,
    PASS_FREE,
};

extern const char *const pass_kind_names[]; /* Ends with NULL. */

/* What becomes of a pass's car that finds all of the pass's spaces taken. */
enum extra_car {
    EXTRA_CAR_PAYS, /* It parks as a visitor. */
    EXTRA_CAR_REFUSED,
};

extern const char *const extra_car_names[]; /* Ends with NULL. */

/* A pass has a card, plates or both. The store keeps the plates separately. */
struct pass {
    uint32_t card; /* 0 for none. A stored-value pass always has a card, for its wallet. */
    enum pass_kind kind;
    int64_t lot_id; /* 0 for every lot. */
    bool reserved;  /* Admitted to a full lot. */
    int32_t first_day, last_day;
    int64_t monthly_fee;
    char plate[PLATE_SIZE]; /* Only a note of the card's usual car: it opens nothing. */
    int64_t id;
    int64_t spaces; /* How many of its cars may be in a lot at once. */
    enum extra_car extra_car;
};

/* The instant up to which the pass pays for parking, its grace included; 0 if it never does. */
int64_t pass_covers_until(const struct pass *pass, const struct tariff *tariff,
                          const struct zone *zone);

/* Returns the pass after a renewal. The new term runs on from the last day, so days of grace are
 * paid for; a pass that lapsed before `today` starts afresh. Whole months from a month's last
 * day end on a month's last day. */
struct pass pass_renewed(struct pass pass, unsigned months, int64_t grace_days, int32_t today);
/* The first day that such a renewal pays for. */
int32_t pass_renewal_start(const struct pass *pass, int64_t grace_days, int32_t today);

/* All that bears on a car at an entry. */
struct arrival {
    enum card_standing standing;
    bool has_holder;  /* The card belongs to a person, and so needs a pass. */
    struct pass pass; /* PASS_NONE without one. */
    int64_t balance;  /* Of a stored-value card. */
    bool inside;      /* Its last stay is open, and the lot insists on one in, one out. */
    int64_t lot_id, remind_days;
    bool full;
    int32_t today;
    bool by_plate;     /* The pass is that of its plate, and not of a card that it showed. */
    bool spaces_taken; /* Other cars have all of the pass's spaces. */
    bool barred;       /* Its plate is. */
    bool passes_only;  /* The lane is. */
};

/* Why a car is turned away, where the driver's message does not say. */
enum refusal {
    REFUSAL_AS_TOLD,
    REFUSAL_BARRED,
    REFUSAL_PASSES_ONLY,
    REFUSAL_EXTRA_CAR,
};

struct admission {
    bool admitted;
    enum pass_kind kind; /* How the stay will be charged. */
    struct lane_words words;
    enum refusal refusal;
};

struct admission admission_decide(const struct arrival *arrival, const struct tariff *tariff);

#endif
