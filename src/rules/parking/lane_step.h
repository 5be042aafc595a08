/* What the parts of the lane's state machine share. */
#ifndef RULES_PARKING_LANE_STEP_H
#define RULES_PARKING_LANE_STEP_H

#include <assert.h>

#include "rules/parking/lane.h"

struct step {
    struct lane *lane;
    struct lane_output *out;
    int64_t now;
};

static inline void step_act(struct step *step, struct lane_action action)
{
    assert(step->out->action_count < LANE_MOST_OUTPUTS);
    step->out->actions[step->out->action_count++] = action;
}

static inline void step_note(struct step *step, struct lane_note note)
{
    assert(step->out->note_count < LANE_MOST_OUTPUTS);
    step->out->notes[step->out->note_count++] = note;
}

/* lane.c */

void lane_enter(struct step *step, enum lane_phase phase, int64_t stay, car_id car);
void lane_order_open(struct step *step, bool for_this_car);
/* Ends the lane's dealings with its car, and says how they ended. */
void lane_finish(struct step *step, enum lane_note_kind how);
void lane_become_idle(struct step *step);

/* lane_passage.c: follows the admitted car. Each does nothing while there is none. */

enum lane_move {
    MOVE_ONTO_APPROACH,
    MOVE_OFF_APPROACH,
    MOVE_ONTO_BARRIER,
    MOVE_OFF_BARRIER,
    MOVE_COUNT,
};

void lane_passage_move(struct step *step, enum lane_move move);
void lane_passage_doubt(struct lane *lane);
/* Ends a passage that the loops' readings or the time show to be over. */
void lane_passage_review(struct step *step);
/* Whether the car at the reader may be asked about. */
bool lane_passage_gives_way(const struct lane *lane, int64_t now);

/* lane_reader.c: presses, and cars that are read but not admitted. */

void lane_reader_press(struct step *step, const struct lane_signal *signal);
/* Returns false for a repeated read, or for the admitted car's own card. */
bool lane_reader_read(struct step *step, const struct lane_signal *signal);
/* Keeps track of a car that is not the lane's own. */
void lane_reader_follow(struct step *step, car_id car);
void lane_reader_hear_request(struct step *step);
/* Whatever stands on the approach loop from now on may be another car. */
void lane_reader_lose_track(struct lane *lane);
/* The approach loop is clear. */
void lane_reader_vacate(struct step *step);
void lane_reader_update_exposure(struct lane *lane);
/* A car has crossed that nobody admitted. */
void lane_reader_note_intruder(struct step *step, enum lane_note_kind kind);

/* lane_plate.c: plates, where there are loops. */

void lane_plate_read(struct step *step, const struct lane_signal *signal);
void lane_plate_take_up(struct step *step);

/* lane_unwatched.c: the whole of a lane that has no loops. */

void lane_unwatched_step(struct step *step, const struct lane_signal *signal);

/* lane_closing.c: asks for the loops, and orders the barrier closed. */

struct lane_queries lane_closing_first_queries(const struct lane_memory *memory, int64_t now);
void lane_closing_tick(struct step *step, bool link_is_clear);
void lane_closing_hear_answer(struct step *step, const struct lane_signal *signal);
/* Discards the query for closing, because its answer would predate something that has happened. */
void lane_closing_start_over(struct lane *lane);

#endif
