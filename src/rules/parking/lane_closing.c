/*
 * Asks for the loops, and closes the barrier. Closing is an exchange of its own: a query goes out
 * once a close is due and no other is outstanding, and only its own prompt "clear" closes.
 */
#include "base/base.h"
#include "rules/parking/lane_step.h"

enum {
    SENSE_AT_REST_MS = 1000,
    SENSE_EVERY_MS = 500, /* How often to poll while the lane is busy, since reports can be lost. */
    LEAST_PAUSE_MS = 50,
    PROMPT_MS = 500,     /* From a query to its answer. */
    HOLD_OFF_MS = 500,   /* The least time from an order to open to a query for closing. */
    WRITE_OFF_MS = 4000, /* An answer that has not come by then is taken to be lost. */
    MOST_WRITTEN_OFF = 3,
    MOST_OWED = WRITE_OFF_MS / LEAST_PAUSE_MS,
    REPEAT_CLOSE_MS = 1500, /* An order can be lost, and is not acknowledged. */
    CLOSE_ORDERS = 2,
};

static bool close_is_due(const struct lane *lane, int64_t now)
{
    /* We close only a barrier that we raised, and only where a loop can see a car beneath it. */
    if (!lane->config.barrier_loop || !lane->memory.raised || lane->memory.held_open)
        return false;
    /* The admitted car may still be on its way to the barrier, or under it. */
    if (lane->passage != PASSAGE_NONE && lane->passage != PASSAGE_CLEARED)
        return false;
    /* The loop must have stayed clear, so that a brief gap in its signal closes nothing. */
    if (lane->barrier_loop != READING_OFF || now - lane->barrier_loop_at < lane->config.close_ms)
        return false;
    /* A car that has just been let through has not reached the loop yet. */
    if (now - lane->opened_at < MAX(HOLD_OFF_MS, lane->config.close_ms))
        return false;
    return !lane->closes_sent || now - lane->closed_at >= REPEAT_CLOSE_MS;
}

/* An earlier run may have left a query on its way; or any number, if the barrier was in use. */
struct lane_queries lane_closing_first_queries(const struct lane_memory *memory, int64_t now)
{
    return (struct lane_queries){memory->raised ? MOST_OWED : 0, 1, .asked_at = now};
}

void lane_closing_start_over(struct lane *lane)
{
    lane->queries.for_closing = false;
    lane->closes_sent = 0;
}

static void write_off_lost_answers(struct lane_queries *queries, int64_t now)
{
    if (!queries->owed || now - MAX(queries->asked_at, queries->answered_at) < WRITE_OFF_MS)
        return;
    queries->written_off = MIN(queries->written_off + queries->owed, MOST_WRITTEN_OFF);
    queries->owed = queries->prompt_run = 0;
}

void lane_closing_tick(struct step *step, bool link_is_clear)
{
    struct lane *lane = step->lane;
    struct lane_queries *queries = &lane->queries;
    if (lane->closes_sent == CLOSE_ORDERS) {
        lane->memory.raised = false;
        lane->closes_sent = 0;
    }
    write_off_lost_answers(queries, step->now);

    bool closing = close_is_due(lane, step->now);
    bool free_to_ask = !queries->owed && step->now >= queries->next_at;
    int64_t pause = lane_at_rest(lane) ? SENSE_AT_REST_MS : SENSE_EVERY_MS;
    if (lane->sense_soon || (closing && free_to_ask))
        pause = LEAST_PAUSE_MS;
    if (!link_is_clear || step->now - lane->sensed_at < pause)
        return;

    /* A second query is sent only while the loop's state is unknown, and then neither answer may
     * close the barrier. */
    bool ask = lane->config.barrier_loop && (free_to_ask || lane->barrier_loop == READING_UNKNOWN);
    if (ask) {
        queries->alone = free_to_ask;
        queries->for_closing = closing;
        queries->asked_at = step->now;
        queries->owed++;
    }
    lane->sense_soon = false;
    lane->sensed_at = step->now;
    step_act(step, (struct lane_action){ACTION_SENSE, .on = ask});
}

/* Whether an answer is the prompt one to the only query outstanding. */
static bool is_own_answer(struct lane_queries *queries, int64_t now)
{
    queries->answered_at = now;
    if (!queries->owed) {
        /* This answer was not asked for, so our count is wrong, and more may be on their way. */
        queries->written_off = MAX(queries->written_off, 1);
        queries->prompt_run = 0;
        queries->next_at = now + WRITE_OFF_MS;
        return false;
    }
    queries->owed--;
    bool prompt = queries->alone && now - queries->asked_at <= PROMPT_MS;
    queries->prompt_run = prompt ? queries->prompt_run + 1 : 0;
    if (!queries->written_off)
        return prompt;
    /* Each answer that was written off could be mistaken for at most one prompt answer. If that
     * happened, the true answers arrive unasked during the pause. */
    if (queries->prompt_run > queries->written_off) {
        queries->written_off = 0;
        queries->next_at = now + PROMPT_MS;
    }
    return false;
}

/* The only place that closes a barrier. */
void lane_closing_hear_answer(struct step *step, const struct lane_signal *signal)
{
    struct lane *lane = step->lane;
    if (!is_own_answer(&lane->queries, step->now) || !lane->queries.for_closing)
        return;
    if (signal->on || signal->unsure || !close_is_due(lane, step->now))
        return;
    lane->closes_sent++;
    lane->closed_at = step->now;
    step_act(step, (struct lane_action){ACTION_CLOSE});
}
