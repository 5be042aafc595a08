#include "rules/parking/lane.h"

#include "base/base.h"
#include "rules/parking/lane_step.h"

enum {
    SENSE_EVERY_MS = 500,     /* While anything goes on: reports can be lost. */
    SENSE_TO_CLOSE_MS = 50,   /* The least pause between readings, when a close waits for one. */
    REPEAT_ORDER_MS = 1500,   /* Open and close may be lost, and are not acknowledged. */
    REOPEN_FOR_MS = 5000,     /* After that, the car there may not be the one admitted. */
    OPENING_TAKES_MS = 10000, /* A barrier that rises this soon after our order is not forced. */
    CAR_ARRIVES_MS = 20000,   /* After a manual opening, with no car at the reader. */
    CLOSE_ORDERS = 2,
};

static void act(struct step *step, enum lane_action_kind kind)
{
    step->out->actions[step->out->action_count++] = (struct lane_action){kind};
}

static void tell(struct step *step, struct lane_words words)
{
    step->out->actions[step->out->action_count++] = (struct lane_action){ACTION_TELL, words};
}

static void note(struct step *step, enum lane_note_kind kind)
{
    step->out->notes[step->out->note_count++] = (struct lane_note){kind};
}

static void enter(struct step *step, enum lane_phase phase, int64_t stay, uint32_t card)
{
    step->lane->memory.phase = phase;
    step->lane->memory.stay = stay;
    step->lane->memory.card = card;
    step->lane->phase_at = step->now;
}

/* Says how the present car's visit to the lane ended. */
static void finish(struct step *step, enum lane_note_kind kind)
{
    const struct lane_memory *memory = &step->lane->memory;
    step->out->notes[step->out->note_count++] =
        (struct lane_note){kind, memory->stay, memory->card};
    enter(step, LANE_IDLE, 0, 0);
}

void lane_sense(struct step *step)
{
    step->lane->sensed_at = step->now;
    act(step, ACTION_SENSE);
}

void lane_order_open(struct step *step)
{
    step->lane->memory.raised = step->lane->config.barrier_loop;
    step->lane->closes_sent = 0;
    step->lane->opened_at = step->now;
    bool for_this_car = step->lane->approach == READING_ON && !step->lane->memory.held_open;
    step->out->actions[step->out->action_count++] =
        (struct lane_action){ACTION_OPEN, .on = for_this_car};
}

static void set_dispenser(struct step *step, enum lane_dispenser state)
{
    if (step->lane->memory.dispenser != state)
        note(step, NOTE_DISPENSER);
    step->lane->memory.dispenser = state;
    if (state != DISPENSER_READY && step->lane->memory.phase == LANE_DISPENSING) {
        finish(step, NOTE_NO_CARD);
        tell(step, (struct lane_words){SAY_CALL_STAFF});
    }
}

static void car_arrived(struct step *step)
{
    const struct lane *lane = step->lane;
    bool gives_cards = lane->config.dispenser && !lane->config.exit;
    if (lane->memory.phase == LANE_IDLE && !lane->pressed && !lane->shown)
        tell(step, (struct lane_words){gives_cards ? SAY_TAKE_CARD : SAY_SHOW_CARD});
}

static void note_tailgater(struct step *step, uint32_t card)
{
    step->out->notes[step->out->note_count++] = (struct lane_note){NOTE_TAILGATE, .card = card};
}

static void car_left_approach(struct step *step)
{
    struct lane *lane = step->lane;
    if (lane->memory.phase == LANE_CROSSING && lane->followed) {
        lane->mistakable = true;
        note_tailgater(step, lane->shown);
    }
    lane->last_card = lane->shown = 0;
    lane->served = lane->pressed = false;
    if (!lane->left_approach)
        lane->left_at = step->now;
    lane->left_approach = true;
    if (lane->memory.phase == LANE_WAITING)
        enter(step, LANE_IDLE, 0, 0);
    if (lane->memory.phase != LANE_ADMITTED)
        return;
    if (!lane->config.barrier_loop)
        finish(step, lane->blind ? NOTE_PASSED_UNSEEN : NOTE_PASSED);
    else if (lane->barrier_loop == READING_ON)
        lane->blind = true; /* Close behind the car ahead, it may never show on its own. */
}

static enum lane_reading reading_of(const struct lane_signal *signal)
{
    return signal->on ? READING_ON : READING_OFF;
}

/* A report that changes nothing, or a poll that does, means that a report went missing. */
static bool betrays_a_loss(const struct lane *lane, enum lane_reading was,
                           const struct lane_signal *signal)
{
    return lane->config.barrier_loop && was != READING_UNKNOWN &&
           signal->polled == (was != reading_of(signal));
}

static void on_approach_loop(struct step *step, const struct lane_signal *signal)
{
    struct lane *lane = step->lane;
    enum lane_reading was = lane->approach;
    lane->blind |= betrays_a_loss(lane, was, signal);
    lane->approach = reading_of(signal);
    lane->followed |= signal->on && lane->memory.phase == LANE_ADMITTED && lane->left_approach;
    if (signal->on && was == READING_OFF)
        car_arrived(step);
    else if (!signal->on && was != READING_OFF)
        car_left_approach(step);
}

static bool close_is_due(const struct lane *lane, int64_t now)
{
    return lane->config.barrier_loop && lane->memory.raised && !lane->memory.held_open &&
           !is_admitting(lane) && lane->barrier_loop == READING_OFF &&
           now - lane->barrier_loop_at >= lane->config.close_ms &&
           (!lane->closes_sent ||
            (lane->closes_sent < CLOSE_ORDERS && now - lane->closed_at >= REPEAT_ORDER_MS));
}

/* `found`: it was there when the loop could be read again, so it may have come rightly. */
static void car_reached_barrier(struct step *step, bool found)
{
    struct lane *lane = step->lane;
    lane->closes_sent = 0;
    if (is_admitting(lane))
        lane->memory.phase = LANE_CROSSING;
    else if (found || lane->memory.held_open)
        return;
    else if (lane->memory.raised)
        note_tailgater(step, lane->memory.card);
    else if (lane->barrier != READING_ON) /* Otherwise it was noted as it rose. */
        note(step, NOTE_FORCED);
}

static void car_cleared_barrier(struct step *step)
{
    struct lane *lane = step->lane;
    if (lane->memory.phase != LANE_CROSSING)
        return;
    if (lane->left_approach || lane->blind) {
        lane->served = false; /* Whoever is at the reader now has had no card. */
        finish(step, lane->mistakable ? NOTE_PASSED_UNSEEN : NOTE_PASSED);
        return;
    }
    lane->memory.phase = LANE_ADMITTED;
    lane->touched_barrier = true;
}

/* The only place that closes a barrier: on a reading, taken just now, that no car is under it. */
static void on_barrier_loop(struct step *step, const struct lane_signal *signal)
{
    struct lane *lane = step->lane;
    enum lane_reading was = lane->barrier_loop;
    lane->blind |= betrays_a_loss(lane, was, signal);
    lane->barrier_loop = reading_of(signal);
    if (was != lane->barrier_loop) {
        lane->barrier_loop_at = step->now;
        if (signal->on)
            car_reached_barrier(step, signal->polled && was == READING_UNKNOWN);
        else
            car_cleared_barrier(step);
    } else if (signal->polled && close_is_due(lane, step->now)) {
        lane->closes_sent++;
        lane->closed_at = step->now;
        act(step, ACTION_CLOSE);
    }
}

static void on_barrier(struct step *step, const struct lane_signal *signal)
{
    struct lane *lane = step->lane;
    bool ours = lane->memory.raised || step->now - lane->opened_at < OPENING_TAKES_MS;
    if (signal->on && lane->barrier == READING_OFF && !ours)
        note(step, NOTE_FORCED);
    lane->barrier = reading_of(signal);
}

/* The lane is wanted for another stay, so the one that it has must end somehow. */
static void make_way(struct step *step, const struct lane_verdict *verdict)
{
    const struct lane *lane = step->lane;
    if (verdict->stay == lane->memory.stay)
        return;
    if (lane->memory.phase == LANE_DISPENSING)
        finish(step, NOTE_NO_CARD);
    else if (is_admitting(lane))
        finish(step, lane->memory.phase == LANE_CROSSING || lane->touched_barrier
                         ? NOTE_PASSED
                         : NOTE_PASSED_UNSEEN);
}

static void begin_with_car(struct step *step, enum lane_phase phase,
                           const struct lane_verdict *verdict)
{
    struct lane *lane = step->lane;
    /* Whoever pressed for this card left before it came. */
    lane->mistakable |= lane->memory.phase == LANE_DISPENSING && lane->left_approach;
    lane->mistakable &= verdict->stay == lane->memory.stay;
    make_way(step, verdict);
    enter(step, phase, verdict->stay, verdict->card);
    lane->left_approach = lane->touched_barrier = lane->followed = false;
    lane->blind = lane->approach == READING_UNKNOWN;
}

static void on_verdict(struct step *step, const struct lane_verdict *verdict)
{
    struct lane *lane = step->lane;
    switch (verdict->outcome) {
    case VERDICT_DISPENSE:
        begin_with_car(step, LANE_DISPENSING, verdict);
        lane->served = true;
        act(step, ACTION_DISPENSE);
        return;
    case VERDICT_ADMIT:
        begin_with_car(step, LANE_ADMITTED, verdict);
        if (verdict->issued)
            set_dispenser(step, DISPENSER_READY);
        lane->reopen_until = step->now + REOPEN_FOR_MS;
        if (verdict->collect && lane->config.dispenser)
            act(step, ACTION_COLLECT);
        lane_order_open(step);
        break;
    case VERDICT_HOLD:
        begin_with_car(step, LANE_WAITING, verdict);
        break;
    case VERDICT_REFUSE:
        break;
    }
    tell(step, verdict->words);
}

static void on_hold_open(struct step *step, bool on)
{
    struct lane *lane = step->lane;
    lane->memory.held_open = on;
    lane->memory.raised = lane->config.barrier_loop;
    lane->closes_sent = 0;
    if (on)
        lane_order_open(step);
}

static void tick_dispensing(struct step *step)
{
    const struct lane *lane = step->lane;
    if (lane->approach == READING_OFF && step->now - lane->left_at >= lane->config.back_out_ms)
        finish(step, NOTE_BACKED_OUT);
    else if (lane->approach == READING_ON && step->now - lane->phase_at >= lane->config.dispense_ms)
        set_dispenser(step, lane->memory.dispenser == DISPENSER_READY ? DISPENSER_JAMMED
                                                                      : lane->memory.dispenser);
}

static bool car_has_vanished(const struct lane *lane, int64_t now)
{
    if (lane->config.barrier_loop && lane->barrier_loop != READING_OFF)
        return false;
    if (lane->left_approach)
        return now - MAX(lane->left_at, lane->barrier_loop_at) >= lane->config.back_out_ms;
    return lane->approach == READING_OFF && now - lane->phase_at >= CAR_ARRIVES_MS;
}

static void tick_admitted(struct step *step)
{
    const struct lane *lane = step->lane;
    if (car_has_vanished(lane, step->now))
        finish(step, lane->blind ? NOTE_PASSED_UNSEEN : NOTE_BACKED_OUT);
    else if (lane->approach == READING_ON && lane_admitted_car_is_at_reader(lane, step->now) &&
             lane->barrier != READING_ON && step->now < lane->reopen_until &&
             step->now - lane->opened_at >= REPEAT_ORDER_MS)
        lane_order_open(step);
}

static void on_tick(struct step *step)
{
    struct lane *lane = step->lane;
    if (lane->memory.phase == LANE_DISPENSING)
        tick_dispensing(step);
    else if (lane->memory.phase == LANE_ADMITTED)
        tick_admitted(step);
    if (lane->closes_sent == CLOSE_ORDERS)
        lane->memory.raised = false;
    int64_t pause = close_is_due(lane, step->now) ? SENSE_TO_CLOSE_MS : SENSE_EVERY_MS;
    if (!lane_at_rest(lane) && step->now - lane->sensed_at >= pause)
        lane_sense(step);
}

static void on_link_lost(struct lane *lane)
{
    lane->approach = lane->barrier_loop = lane->barrier = READING_UNKNOWN;
    lane->blind = true;
    lane->closes_sent = 0;
}

static void watch(struct lane *lane, const struct lane_signal *signal)
{
    if (signal->kind == SIGNAL_APPROACH_LOOP)
        lane->approach = reading_of(signal);
    else if (signal->kind == SIGNAL_BARRIER)
        lane->barrier = reading_of(signal);
    else if (signal->kind == SIGNAL_LINK_LOST)
        on_link_lost(lane);
}

struct lane lane_start(struct lane_config config, struct lane_memory memory, int64_t now)
{
    return (struct lane){config,
                         memory,
                         .blind = true,
                         .mistakable =
                             memory.phase == LANE_WAITING || memory.phase == LANE_ADMITTED,
                         .served = memory.phase == LANE_DISPENSING,
                         .phase_at = now,
                         .sensed_at = now - SENSE_EVERY_MS,
                         .opened_at = memory.phase == LANE_IDLE ? now - OPENING_TAKES_MS : now};
}

struct lane_output lane_step(struct lane *lane, const struct lane_signal *signal, int64_t now)
{
    struct lane_output out = {0};
    struct step step = {lane, &out, now};
    if (lane->config.watching) {
        watch(lane, signal);
        return out;
    }
    lane_keep_requests_fresh(&step);
    switch (signal->kind) {
    case SIGNAL_APPROACH_LOOP:
        on_approach_loop(&step, signal);
        break;
    case SIGNAL_BARRIER_LOOP:
        on_barrier_loop(&step, signal);
        break;
    case SIGNAL_BUTTON:
        lane_on_button(&step);
        break;
    case SIGNAL_CARD:
        lane_on_card(&step, signal->card);
        break;
    case SIGNAL_BARRIER:
        on_barrier(&step, signal);
        break;
    case SIGNAL_DISPENSER:
        set_dispenser(&step, signal->dispenser);
        break;
    case SIGNAL_LINK_LOST:
        on_link_lost(lane);
        break;
    case SIGNAL_TICK:
        on_tick(&step);
        break;
    case SIGNAL_VERDICT:
        on_verdict(&step, &signal->verdict);
        break;
    case SIGNAL_HOLD_OPEN:
        on_hold_open(&step, signal->on);
        break;
    }
    /* A close must not wait for the store, and a verdict is not answered with a question. */
    bool closing = out.action_count && out.actions[0].kind == ACTION_CLOSE;
    if (!closing && signal->kind != SIGNAL_VERDICT)
        lane_hear_requests(&step);
    return out;
}

bool lane_at_rest(const struct lane *lane)
{
    if (lane->config.watching)
        return true;
    return lane->memory.phase == LANE_IDLE && lane->approach == READING_OFF &&
           (!lane->config.barrier_loop || lane->barrier_loop == READING_OFF) &&
           (!lane->memory.raised || lane->memory.held_open);
}
