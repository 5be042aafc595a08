/* Follows the admitted car over the loops. Only the moves that are listed here keep it in sight. */
#include "base/base.h"
#include "rules/parking/lane_step.h"

enum {
    /* How long to wait for a car after an opening by hand, with none at the reader. */
    CAR_ARRIVES_MS = 20000,
};

/* The next state for each move. A move that is left out leads to PASSAGE_IN_DOUBT, and
 * PASSAGE_NONE ends the clean sequence. */
static const enum lane_passage after_move[PASSAGE_COUNT][MOVE_COUNT] = {
    [PASSAGE_EXPECTED] = {[MOVE_ONTO_APPROACH] = PASSAGE_AT_READER},
    [PASSAGE_AT_READER] =
        {[MOVE_ONTO_BARRIER] = PASSAGE_ON_BOTH, [MOVE_OFF_APPROACH] = PASSAGE_BETWEEN},
    [PASSAGE_ON_BOTH] = {[MOVE_OFF_APPROACH] = PASSAGE_UNDER},
    [PASSAGE_BETWEEN] =
        {[MOVE_ONTO_BARRIER] = PASSAGE_UNDER, [MOVE_ONTO_APPROACH] = PASSAGE_REPLACED},
    [PASSAGE_REPLACED] =
        {[MOVE_ONTO_APPROACH] = PASSAGE_REPLACED, [MOVE_OFF_APPROACH] = PASSAGE_REPLACED},
    [PASSAGE_UNDER] = {[MOVE_OFF_BARRIER] = PASSAGE_NONE, [MOVE_ONTO_APPROACH] = PASSAGE_FOLLOWED},
    [PASSAGE_FOLLOWED] = {[MOVE_OFF_BARRIER] = PASSAGE_CLEARED},
};

void lane_passage_move(struct step *step, enum lane_move move)
{
    struct lane *lane = step->lane;
    if (lane->passage == PASSAGE_NONE)
        return;
    lane->passage = after_move[lane->passage][move];
    /* With one loop, leaving it is all that can be seen of a passage. */
    if (lane->passage == PASSAGE_NONE ||
        (lane->passage == PASSAGE_BETWEEN && !lane->config.barrier_loop))
        lane_finish(step, NOTE_PASSED);
}

void lane_passage_doubt(struct lane *lane)
{
    if (lane->passage != PASSAGE_NONE)
        lane->passage = PASSAGE_IN_DOUBT;
}

/* In doubt, the lane waits until some car has crossed, or until it has stood empty for a while. */
static void review_doubt(struct step *step)
{
    struct lane *lane = step->lane;
    if (!lane->config.barrier_loop) {
        if (lane->approach == READING_OFF)
            lane_finish(step, NOTE_PASSED_UNSEEN);
        return;
    }
    if (lane->barrier_loop != READING_OFF)
        return;
    if (lane->own.there) {
        /* The car rolled back, or another car was under the barrier. */
        lane->memory.phase = LANE_ADMITTED;
        return;
    }
    int64_t still_ms = step->now - MAX(lane->phase_at, MAX(lane->left_at, lane->barrier_loop_at));
    if (lane->memory.phase == LANE_CROSSING ||
        (lane->approach == READING_OFF && still_ms >= lane->config.back_out_ms))
        lane_finish(step, NOTE_PASSED_UNSEEN);
}

void lane_passage_review(struct step *step)
{
    struct lane *lane = step->lane;
    if (lane->passage != PASSAGE_NONE && lane->barrier_loop == READING_ON)
        lane->memory.phase = LANE_CROSSING;
    switch (lane->passage) {
    case PASSAGE_IN_DOUBT:
        review_doubt(step);
        break;
    case PASSAGE_EXPECTED:
        if (step->now - lane->phase_at >= CAR_ARRIVES_MS)
            lane_finish(step, NOTE_BACKED_OUT);
        break;
    case PASSAGE_BETWEEN:
    case PASSAGE_REPLACED:
        if (step->now - lane->left_at >= lane->config.back_out_ms)
            lane_finish(step, NOTE_BACKED_OUT);
        break;
    case PASSAGE_CLEARED:
        /* The admitted car would not press for a card, so this is another car. */
        if (lane->request.press)
            lane_finish(step, NOTE_PASSED);
        break;
    default:
        break;
    }
}

bool lane_passage_gives_way(const struct lane *lane, int64_t now)
{
    if (lane->passage == PASSAGE_NONE)
        return true;
    /* A barrier loop that never clears must not shut the lane. */
    return lane->passage == PASSAGE_IN_DOUBT &&
           (lane->barrier_loop != READING_ON || now - lane->request.at >= lane->config.back_out_ms);
}
