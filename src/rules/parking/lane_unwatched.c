/*
 * A lane with no loops, where a camera is all that tells of cars. Nothing sees a car pass, so it is
 * taken to have passed once the order to open has been handed over. The barrier closes by itself.
 */
#include "rules/parking/lane_step.h"

enum {
    /* How long a car that was read is taken to stand there, with no further word of it. */
    WAITING_STANDS_MS = 5 * 60 * 1000,
    REFUSED_STANDS_MS = 60 * 1000,
};

static void let_go(struct step *step)
{
    step->lane->plate = (struct lane_plate){0};
    lane_become_idle(step);
}

static void on_plate(struct step *step, const struct lane_signal *signal)
{
    step->lane->plate = (struct lane_plate){signal->car, step->now, .there = true, .heard = true};
    step->out->question = ASK_CAR;
    step->out->car = signal->car;
}

static void on_verdict(struct step *step, const struct lane_verdict *verdict)
{
    struct lane *lane = step->lane;
    const struct lane_memory *memory = &lane->memory;
    bool admitted = verdict->outcome == VERDICT_ADMIT;
    /* The car that waited may be in front still, and take this opening. So may it take a later one,
     * if it is only an operator who says that it is another stay's. */
    bool displaced = memory->phase == LANE_WAITING && memory->stay && memory->stay != verdict->stay;
    if (displaced && (admitted || (verdict->named && lane->own.there)))
        step_note(step, (struct lane_note){NOTE_MAY_HAVE_PASSED, .waiting_stay = memory->stay});
    if (memory->phase > LANE_WAITING && memory->stay != verdict->stay)
        lane_finish(step, NOTE_PASSED_UNSEEN);

    if (verdict->outcome == VERDICT_REFUSE)
        lane_become_idle(step);
    else
        lane_enter(step, admitted ? LANE_ADMITTED : LANE_WAITING, verdict->stay, verdict->car);
    lane->own.there = verdict->outcome != VERDICT_REFUSE;
    if (admitted)
        step_act(step, (struct lane_action){ACTION_OPEN});
    step_act(step, (struct lane_action){ACTION_TELL, verdict->words});
}

static void on_opening(struct step *step, const struct lane_signal *signal)
{
    struct lane *lane = step->lane;
    struct lane_memory was = lane->memory;
    if (was.phase != LANE_ADMITTED)
        return;
    if (signal->on || signal->unsure) {
        lane_finish(step, signal->on ? NOTE_PASSED_UNWATCHED : NOTE_PASSED_UNSEEN);
        let_go(step);
        return;
    }
    lane_finish(step, NOTE_NOT_OPENED);
    /* The car still stands there. At an entry, the stay that it was given is cancelled. */
    if (was.car || (was.stay && lane->config.exit))
        lane_enter(step, LANE_WAITING, lane->config.exit ? was.stay : 0, was.car);
}

static void on_tick(struct step *step)
{
    const struct lane *lane = step->lane;
    enum lane_phase phase = lane->memory.phase;
    if (lane->passage == PASSAGE_IN_DOUBT) /* A restart came between an order and its outcome. */
        lane_finish(step, NOTE_PASSED_UNSEEN);
    else if (phase != LANE_ADMITTED &&
             step->now - lane->phase_at >=
                 (phase == LANE_WAITING ? WAITING_STANDS_MS : REFUSED_STANDS_MS))
        let_go(step);
}

void lane_unwatched_step(struct step *step, const struct lane_signal *signal)
{
    switch (signal->kind) {
    case SIGNAL_PLATE:
        on_plate(step, signal);
        break;
    case SIGNAL_PLATE_GONE:
        let_go(step);
        break;
    case SIGNAL_VERDICT:
        on_verdict(step, &signal->verdict);
        break;
    case SIGNAL_OPENING:
        on_opening(step, signal);
        break;
    case SIGNAL_TICK:
        on_tick(step);
        break;
    case SIGNAL_LINK_LOST:
        step->lane->own.there = false;
        break;
    default:
        break;
    }
}
