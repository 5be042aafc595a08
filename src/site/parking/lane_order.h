/* Orders that other threads give to a running lane. The caller must hold no transaction. */
#ifndef SITE_PARKING_LANE_ORDER_H
#define SITE_PARKING_LANE_ORDER_H

#include "site/op.h"
#include "site/parking/gate.h"
#include "store/parking/lanes.h"

struct lane_order {
    enum lane_order_kind {
        ORDER_PRESENT, /* The car at this exit is that of `opening.stay_id`. */
        ORDER_RELEASE, /* The same, but only if that car still waits there. */
        ORDER_ADMIT,   /* The car that waits at this entry has `opening.plate`, or none. */
        ORDER_OPEN,
        ORDER_HOLD_OPEN,
        ORDER_LET_CLOSE,
    } kind;
    struct op *op;
    int64_t lane_id;
    struct opening opening;
    int64_t deadline_ms; /* The steady time at which the operator's order expires, or 0. */
    bool admitted;       /* Set if the verdict let the car through, */
    bool opened;         /* and if the barrier was ordered up. */
};

/* If the device is unreachable, this fails within seconds, and the order is never carried out. */
gh_status lane_order_give(struct op *op, const struct lane_row *lane, struct lane_order *order,
                          gh_error *err);

#endif
