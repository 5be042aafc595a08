/*
 * A plate at a lane that has loops. A camera sees a car before the approach loop does, so a plate
 * waits for its car to reach the loop, and for that car's turn. It is then read as a card is.
 */
#include "rules/parking/lane_step.h"

enum {
    /* How long a plate waits for its car. Any longer, and the next car could get it. */
    PLATE_WAITS_MS = 5000
};

void lane_plate_read(struct step *step, const struct lane_signal *signal)
{
    struct lane *lane = step->lane;
    bool there = signal->on || (lane->plate.there && lane->plate.car == signal->car);
    lane->plate = (struct lane_plate){signal->car, step->now, there, .heard = signal->on};
    lane->sense_soon |= lane->approach != READING_ON;
}

void lane_plate_take_up(struct step *step)
{
    struct lane *lane = step->lane;
    struct lane_plate *plate = &lane->plate;
    if (!plate->there && step->now - plate->at > PLATE_WAITS_MS)
        *plate = (struct lane_plate){0};
    if (!plate->car)
        return;
    /* A car on both loops has its plate past the camera, so a plate read now is the next car's. */
    plate->there |= lane->approach == READING_ON && lane->passage != PASSAGE_ON_BOTH;
    if (!plate->there || plate->heard)
        return;
    if (lane->passage == PASSAGE_FOLLOWED) {
        /* The car may still go through behind the admitted one. */
        lane_reader_follow(step, plate->car);
        return;
    }
    plate->heard = true;
    if (lane->request.car || lane->request.press)
        return; /* The waiting card or press is asked about first, and the plate goes with it. */
    if (lane->passage == PASSAGE_AT_READER && plate->car != lane->memory.car)
        lane_passage_doubt(lane); /* The barrier was opened by hand, for whichever car. */
    lane->last_read = 0;
    lane_reader_read(step, &(struct lane_signal){SIGNAL_CAR, .car = plate->car});
}

car_id lane_plate_at_reader(const struct lane *lane)
{
    if (lane->plate.there)
        return lane->passage == PASSAGE_FOLLOWED || !lane->plate.heard ? 0 : lane->plate.car;
    bool waits = lane->memory.phase == LANE_WAITING && car_is_plate(lane->memory.car);
    return waits ? lane->memory.car : 0;
}

bool lane_car_is_at_reader(const struct lane *lane)
{
    return lane->passage == PASSAGE_AT_READER || lane->own.there;
}
