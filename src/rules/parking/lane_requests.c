/* Which presses and cards a lane takes up, and when. */
#include "rules/parking/lane_step.h"

enum {
    REQUEST_LASTS_MS = 2000,   /* A card or a press, with no car seen yet. */
    SAME_CARD_MS = 3000,       /* A card read again this soon is the same showing. */
    LONGEST_DAWDLE_MS = 60000, /* Then another card is heard, though the loop never cleared. */
};

static void keep_request(struct step *step)
{
    step->lane->request_at = step->now;
    if (step->lane->approach != READING_ON)
        lane_sense(step);
}

void lane_on_button(struct step *step)
{
    struct lane *lane = step->lane;
    if (lane->config.exit || !lane->config.dispenser)
        return;
    lane->pressed = true;
    keep_request(step);
}

void lane_on_card(struct step *step, uint32_t card)
{
    struct lane *lane = step->lane;
    if (card == lane->last_card && step->now - lane->card_at < SAME_CARD_MS)
        return;
    lane->shown = card;
    keep_request(step);
}

bool lane_admitted_car_is_at_reader(const struct lane *lane, int64_t now)
{
    if (!is_admitting(lane) || lane->left_approach)
        return false;
    return !lane->blind && !lane->touched_barrier && now - lane->phase_at < LONGEST_DAWDLE_MS;
}

static void hear_card(struct step *step, uint32_t card)
{
    struct lane *lane = step->lane;
    bool card_is_owed = lane->served && lane->memory.dispenser != DISPENSER_READY;
    lane->mistakable &= card != lane->memory.card;
    lane->last_card = card;
    lane->card_at = step->now;
    if (is_admitting(lane) && !lane->left_approach && card == lane->memory.card) {
        lane_order_open(step);
    } else if (!lane_admitted_car_is_at_reader(lane, step->now)) {
        bool issued = lane->memory.phase == LANE_DISPENSING || card_is_owed;
        step->out->question = issued ? ASK_ISSUED_CARD : ASK_CARD;
        step->out->card = card;
    }
}

/* One card a car. But after lost reports, the car that was served may be long gone. */
static bool may_have_a_card(const struct lane *lane, int64_t now)
{
    if (is_admitting(lane) && lane->blind)
        return true;
    return !lane->served && lane->memory.phase != LANE_DISPENSING &&
           !lane_admitted_car_is_at_reader(lane, now);
}

/* The admitted car has left the reader, and it is not yet plain whether it went through. */
static bool car_ahead_is_in_doubt(const struct lane *lane)
{
    if (lane->memory.phase == LANE_CROSSING)
        return lane->followed;
    return lane->memory.phase == LANE_ADMITTED && lane->left_approach;
}

void lane_hear_requests(struct step *step)
{
    struct lane *lane = step->lane;
    bool fresh = step->now - lane->request_at <= REQUEST_LASTS_MS;
    if (fresh && (lane->approach != READING_ON || car_ahead_is_in_doubt(lane)))
        return;
    if (fresh && lane->shown)
        hear_card(step, lane->shown);
    else if (fresh && lane->pressed && may_have_a_card(lane, step->now))
        step->out->question = ASK_TICKET;
    lane->shown = 0;
    lane->pressed = false;
}

void lane_keep_requests_fresh(struct step *step)
{
    if (step->lane->approach == READING_ON && car_ahead_is_in_doubt(step->lane))
        step->lane->request_at = step->now;
}
