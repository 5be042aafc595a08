/*
 * A lane with no loops, where a camera is all that tells of cars. Nothing sees a car pass, so it is
 * taken to have passed once the order to open has been handed over. The barrier closes by itself.
 */
#include "rules/parking/lane_step.h"

enum {
    /* How long a car that was read is taken to stand there, with no further word of it. */
    WAITING_STANDS_MS = 5 * 60 * 1000,
    REFUSED_STANDS_MS = 60 * 1000,
    BARRIER_STANDS_MS = 10 * 1000, /* How long the barrier is taken to stay up after an order. */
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

/* A waiting car has gone unreported. It is noted if the barrier may have been open for it. */
static void name_waiting_car(struct step *step, bool may_take_this_opening)
{
    const struct lane *lane = step->lane;
    const struct lane_memory *memory = &lane->memory;
    if (memory->phase == LANE_WAITING &&
        (may_take_this_opening || lane->own.exposed || !lane->own.there))
        step_note(step, (struct lane_note){NOTE_MAY_HAVE_PASSED, .car = memory->car,
                                           .waiting_stay = memory->stay});
}

static void on_verdict(struct step *step, const struct lane_verdict *verdict)
{
    struct lane *lane = step->lane;
    bool admitted = verdict->outcome == VERDICT_ADMIT;
    bool same_car =
        lane->memory.stay ? lane->memory.stay == verdict->stay : lane->memory.car == verdict->car;
    bool exposed =
        (same_car && lane->own.exposed) || step->now - lane->opened_at < BARRIER_STANDS_MS;
    if (!same_car)
        name_waiting_car(step, admitted || verdict->named);
    if (!same_car && lane->memory.phase > LANE_WAITING)
        lane_finish(step, NOTE_PASSED_UNSEEN);

    if (verdict->outcome == VERDICT_REFUSE) {
        lane_become_idle(step);
    } else {
        lane_enter(step, admitted ? LANE_ADMITTED : LANE_WAITING, verdict->stay, verdict->car);
        lane->own = (struct lane_sighting){.there = true, .exposed = exposed};
    }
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
        lane->opened_at = step->now;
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
    int64_t stands_ms = phase == LANE_WAITING ? WAITING_STANDS_MS : REFUSED_STANDS_MS;
    if (lane->passage == PASSAGE_IN_DOUBT) { /* A restart came between an order and its outcome. */
        lane_finish(step, NOTE_PASSED_UNSEEN);
    } else if (phase != LANE_ADMITTED && step->now - lane->phase_at >= stands_ms) {
        name_waiting_car(step, false);
        let_go(step);
    }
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
