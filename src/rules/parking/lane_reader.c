/*
 * What happens at the reader: which presses and cards are taken up, and when. A car that was read
 * and not admitted is followed too, and named if it goes while the barrier may be open.
 */
#include "rules/parking/lane_step.h"

enum {
    REQUEST_LASTS_MS = 2000, /* How long a card or a press waits for a car to be seen. */
    SAME_CARD_MS = 3000,     /* A card read again this soon is the same showing. */
};

static bool barrier_may_be_up(const struct lane *lane)
{
    return lane->memory.raised || lane->passage != PASSAGE_NONE;
}

/* A car that is still there when the barrier has come down did not use the opening. */
static void update_exposure(const struct lane *lane, struct lane_sighting *sighting)
{
    sighting->exposed = barrier_may_be_up(lane) || (sighting->exposed && !sighting->there);
}

void lane_reader_update_exposure(struct lane *lane)
{
    update_exposure(lane, &lane->own);
    update_exposure(lane, &lane->other);
}

static void name_if_exposed(struct step *step, car_id car, int64_t stay,
                            const struct lane_sighting *sighting)
{
    if ((car || stay) && sighting->exposed && !sighting->named)
        step_note(step, (struct lane_note){NOTE_MAY_HAVE_PASSED, .car = car, .waiting_stay = stay});
}

static void forget_other_car(struct step *step)
{
    struct lane *lane = step->lane;
    name_if_exposed(step, lane->memory.other_car, 0, &lane->other);
    lane->memory.other_car = 0;
    lane->other = (struct lane_sighting){0};
}

void lane_reader_lose_track(struct lane *lane)
{
    lane->own.there = lane->other.there = lane->served = false;
    lane->last_read = 0;
    if (lane->plate.there)
        lane->plate = (struct lane_plate){0};
    lane->request = (struct lane_request){0};
}

void lane_reader_vacate(struct step *step)
{
    struct lane *lane = step->lane;
    lane_reader_lose_track(lane);
    lane->card_owed = lane->mixed = false;
    forget_other_car(step);
    if (lane->memory.phase == LANE_WAITING) {
        name_if_exposed(step, lane->memory.car, lane->memory.stay, &lane->own);
        lane_become_idle(step);
    }
}

void lane_reader_note_intruder(struct step *step, enum lane_note_kind kind)
{
    struct lane *lane = step->lane;
    bool waiting = lane->memory.phase == LANE_WAITING;
    car_id car = waiting ? lane->memory.car : lane->memory.other_car;
    (waiting ? &lane->own : &lane->other)->named = true;
    step_note(step, (struct lane_note){kind, .car = car,
                                       .waiting_stay = waiting ? lane->memory.stay : 0});
}

static void make_request(struct step *step, struct lane_request request)
{
    step->lane->request = request;
    step->lane->sense_soon |= step->lane->approach != READING_ON;
}

void lane_reader_press(struct step *step, const struct lane_signal *signal)
{
    struct lane *lane = step->lane;
    if (signal->stale || lane->config.exit || !lane->config.dispenser)
        return;
    if (!lane->served && !lane->request.car)
        make_request(step, (struct lane_request){.press = true, .at = step->now});
}

/* Updates the passage under way for a card that has been read. Returns true if the card should
 * then be asked about. */
static bool update_passage_for_card(struct step *step, car_id car)
{
    struct lane *lane = step->lane;
    bool own = car == lane->memory.car;
    switch (lane->passage) {
    case PASSAGE_CLEARED:
        lane_finish(step, own ? NOTE_PASSED_UNSEEN : NOTE_PASSED);
        return true;
    case PASSAGE_REPLACED:
        if (own && lane->approach == READING_ON && !lane->memory.other_car)
            /* The admitted car has come back to the reader, and nothing has crossed. */
            lane->passage = PASSAGE_AT_READER;
        return true;
    case PASSAGE_EXPECTED:
    case PASSAGE_AT_READER:
    case PASSAGE_ON_BOTH:
        /* This may be a second card in the admitted car, so the opening stands. The card is
         * dealt with if it is shown again. */
        if (!own)
            lane_passage_doubt(lane);
        return own;
    case PASSAGE_BETWEEN:
    case PASSAGE_UNDER:
        if (!own)
            lane_passage_doubt(lane);
        return !own;
    case PASSAGE_FOLLOWED:
        lane_passage_doubt(lane);
        return !own;
    default:
        return true;
    }
}

void lane_reader_follow(struct step *step, car_id car)
{
    struct lane *lane = step->lane;
    if (car != lane->memory.other_car)
        forget_other_car(step);
    lane->memory.other_car = car;
    lane->other.there = lane->approach == READING_ON;
    update_exposure(lane, &lane->other);
}

bool lane_reader_read(struct step *step, const struct lane_signal *signal)
{
    struct lane *lane = step->lane;
    car_id car = signal->car;
    if (!car || (car == lane->last_read && step->now - lane->read_at < SAME_CARD_MS))
        return false;
    lane->last_read = car;
    lane->read_at = step->now;
    /* A card that comes out for a driver who has gone must not admit the next one. */
    bool unclaimed = lane->memory.phase == LANE_DISPENSING && lane->approach == READING_OFF;
    if (unclaimed)
        lane_finish(step, NOTE_BACKED_OUT);
    bool to_ask = update_passage_for_card(step, car) && !signal->stale && !unclaimed;
    if (car != lane->memory.car)
        lane_reader_follow(step, car);
    make_request(step, (struct lane_request){to_ask ? car : 0, .at = step->now});
    return car != lane->memory.car || lane->passage == PASSAGE_NONE;
}

void lane_reader_hear_request(struct step *step)
{
    struct lane *lane = step->lane;
    struct lane_request request = lane->request;
    if (lane->approach != READING_ON) {
        if (step->now - request.at <= REQUEST_LASTS_MS)
            return;
        lane->request = (struct lane_request){0};
        if (lane->approach == READING_OFF)
            forget_other_car(step);
        return;
    }
    bool own = request.car && request.car == lane->memory.car;
    /* Once a car has left the reader and crossed, its card opens nothing for the next. */
    bool admitted = own && (lane->memory.phase == LANE_ADMITTED ||
                            (lane->memory.phase == LANE_CROSSING && lane->own.there));
    if (!admitted && !lane_passage_gives_way(lane, step->now))
        return;
    lane->request = (struct lane_request){0};
    lane->own.there |= own;
    if (admitted) {
        lane_order_open(step, true); /* The order may have been lost. */
    } else if (request.car) {
        bool is_due_a_card = lane->card_owed || lane->memory.phase == LANE_DISPENSING;
        step->out->question =
            is_due_a_card && !car_is_plate(request.car) ? ASK_ISSUED_CARD : ASK_CAR;
        step->out->car = request.car;
    } else if (request.press && lane->memory.phase != LANE_DISPENSING) {
        step->out->question = ASK_TICKET;
    }
}
