/* What the two halves of the lane's state machine share. */
#ifndef RULES_PARKING_LANE_STEP_H
#define RULES_PARKING_LANE_STEP_H

#include "rules/parking/lane.h"

struct step {
    struct lane *lane;
    struct lane_output *out;
    int64_t now;
};

static inline bool is_admitting(const struct lane *lane)
{
    return lane->memory.phase == LANE_ADMITTED || lane->memory.phase == LANE_CROSSING;
}

void lane_sense(struct step *step);
void lane_order_open(struct step *step);

void lane_on_button(struct step *step);
void lane_on_card(struct step *step, uint32_t card);
/* A request does not grow old while it waits its turn. */
void lane_keep_requests_fresh(struct step *step);
/* A card or a press counts once a car is at the reader, and the one ahead has shown its way. */
void lane_hear_requests(struct step *step);
/* Whether the car at the reader is known, or must be taken, to be the one already admitted. */
bool lane_admitted_car_is_at_reader(const struct lane *lane, int64_t now);

#endif
