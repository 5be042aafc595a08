/* A lane's phases: what the loops, the store's verdicts and the dispenser do to them. */
#include "rules/parking/lane.h"

#include "base/base.h"
#include "rules/parking/lane_step.h"

enum {
    REPEAT_OPEN_MS = 1500, /* An order can be lost, and is not acknowledged. */
    REPEAT_OPEN_FOR_MS = 5000,
    OPENING_TAKES_MS = 10000, /* A barrier that rises this soon after our order is not forced. */
};

static void tell(struct step *step, struct lane_words words)
{
    step_act(step, (struct lane_action){ACTION_TELL, words});
}

void lane_enter(struct step *step, enum lane_phase phase, int64_t stay, car_id car)
{
    struct lane *lane = step->lane;
    lane->memory.phase = phase;
    lane->memory.stay = stay;
    lane->memory.car = car;
    lane->phase_at = step->now;
    lane->passage = PASSAGE_NONE;
    lane->own = (struct lane_sighting){.there = phase != LANE_IDLE && lane->approach == READING_ON};
}

void lane_become_idle(struct step *step)
{
    lane_enter(step, LANE_IDLE, 0, 0);
}

void lane_finish(struct step *step, enum lane_note_kind how)
{
    step_note(step, (struct lane_note){how, step->lane->memory.stay, step->lane->memory.car});
    lane_become_idle(step);
}

void lane_order_open(struct step *step, bool for_this_car)
{
    struct lane *lane = step->lane;
    lane->memory.raised = lane->config.barrier_loop;
    lane->opened_at = step->now;
    lane_closing_start_over(lane);
    step_act(step, (struct lane_action){ACTION_OPEN, .on = for_this_car});
}

static void set_dispenser(struct step *step, enum lane_dispenser state)
{
    if (step->lane->memory.dispenser != state)
        step_note(step, (struct lane_note){NOTE_DISPENSER});
    step->lane->memory.dispenser = state;
    if (state != DISPENSER_READY && step->lane->memory.phase == LANE_DISPENSING) {
        lane_finish(step, NOTE_NO_CARD);
        tell(step, (struct lane_words){SAY_CALL_STAFF});
    }
}

static void lose_link(struct lane *lane)
{
    lane->approach = lane->barrier_loop = lane->barrier = READING_UNKNOWN;
    lane->queries.alone = false;
    lane->sense_soon = true;
    lane->plate = (struct lane_plate){0};
    lane_passage_doubt(lane);
    lane_reader_lose_track(lane);
    lane_closing_start_over(lane);
}

static enum lane_reading reading_of(const struct lane_signal *signal)
{
    return signal->on ? READING_ON : READING_OFF;
}

/* A report that changes nothing, or a poll that finds a change, means that a report was lost. */
static bool shows_lost_report(const struct lane *lane, enum lane_reading was,
                              const struct lane_signal *signal)
{
    return lane->config.reports_changes && signal->polled == (was != reading_of(signal));
}

static void greet(struct step *step)
{
    const struct lane *lane = step->lane;
    bool gives_cards = lane->config.dispenser && !lane->config.exit;
    bool is_free = lane->memory.phase == LANE_IDLE || lane->passage == PASSAGE_FOLLOWED;
    if (is_free && !lane->request.press && !lane->request.car && !lane->plate.car)
        tell(step, (struct lane_words){gives_cards ? SAY_TAKE_CARD : SAY_SHOW_CARD});
}

static void on_approach_loop(struct step *step, const struct lane_signal *signal)
{
    struct lane *lane = step->lane;
    enum lane_reading was = lane->approach;
    lane->approach = reading_of(signal);
    if (signal->polled && was == lane->approach)
        return;
    if (shows_lost_report(lane, was, signal))
        lane_passage_doubt(lane);
    if (!signal->on && lane->passage != PASSAGE_REPLACED)
        lane->left_at = step->now;
    if (!signal->on)
        lane_reader_vacate(step);
    else if (was == READING_ON)
        lane_reader_lose_track(lane);
    lane_passage_move(step, signal->on ? MOVE_ONTO_APPROACH : MOVE_OFF_APPROACH);
    if (signal->on && was == READING_OFF)
        greet(step);
}

/* Handles a change of the barrier loop while no car is admitted. */
static void notice_intruder(struct step *step, enum lane_reading was,
                            const struct lane_signal *signal)
{
    const struct lane *lane = step->lane;
    /* A car that is first seen there after an outage may have been admitted properly. */
    bool arrives = signal->on && was != READING_ON && !(signal->polled && was == READING_UNKNOWN);
    bool came_unreported = !signal->on && !signal->polled && was == READING_OFF;
    if (lane->memory.held_open)
        return;
    if (lane->memory.raised && (arrives || came_unreported))
        lane_reader_note_intruder(step, NOTE_TAILGATE);
    /* If the barrier is up, the forced opening was already noted when it rose. */
    else if (arrives && lane->barrier != READING_ON)
        lane_reader_note_intruder(step, NOTE_FORCED);
}

static void barrier_loop_changes(struct step *step, const struct lane_signal *signal)
{
    struct lane *lane = step->lane;
    enum lane_reading was = lane->barrier_loop;
    lane->barrier_loop = reading_of(signal);
    lane->barrier_loop_at = step->now;
    lane_closing_start_over(lane);
    if (lane->passage == PASSAGE_CLEARED && signal->on)
        lane_finish(step, NOTE_PASSED_UNSEEN);
    if (lane->passage == PASSAGE_NONE) {
        notice_intruder(step, was, signal);
        return;
    }
    if (!signal->polled)
        lane->memory.phase = LANE_CROSSING; /* Even a car that leaves was there. */
    if (shows_lost_report(lane, was, signal))
        lane_passage_doubt(lane);
    lane_passage_move(step, signal->on ? MOVE_ONTO_BARRIER : MOVE_OFF_BARRIER);
}

static void on_barrier_loop(struct step *step, const struct lane_signal *signal)
{
    if (!step->lane->config.barrier_loop)
        return;
    if (!signal->polled || step->lane->barrier_loop != reading_of(signal))
        barrier_loop_changes(step, signal);
    if (signal->polled)
        lane_closing_hear_answer(step, signal);
}

static void on_barrier(struct step *step, const struct lane_signal *signal)
{
    struct lane *lane = step->lane;
    bool ours = lane->memory.raised || step->now - lane->opened_at < OPENING_TAKES_MS;
    if (signal->on && lane->barrier == READING_OFF && !ours)
        lane_reader_note_intruder(step, NOTE_FORCED);
    lane->barrier = reading_of(signal);
}

/* Clears the lane for the car that a verdict names. Returns whether that car is certainly the
 * one at the reader. */
static bool make_way(struct step *step, const struct lane_verdict *verdict)
{
    struct lane *lane = step->lane;
    const struct lane_memory *memory = &lane->memory;
    if (memory->phase == LANE_IDLE)
        return true;
    if (lane->passage != PASSAGE_NONE) {
        bool follower = lane->passage == PASSAGE_CLEARED && verdict->stay;
        lane_finish(step, follower ? NOTE_PASSED : NOTE_PASSED_UNSEEN);
        lane->mixed |= !follower;
        return follower;
    }
    if (memory->stay ? verdict->stay == memory->stay : verdict->car == memory->car)
        return lane->own.there;
    /* A plate that matched no stay identifies no car, so this verdict is about the same car. */
    if (!memory->stay && car_is_plate(memory->car) && lane->own.there)
        return true;
    if (memory->phase == LANE_DISPENSING) {
        lane_finish(step, NOTE_NO_CARD);
    } else if (memory->stay || lane->own.exposed) {
        /* The loop has not cleared, so the car that waited may go out as the new one. */
        step_note(step, (struct lane_note){NOTE_MAY_HAVE_PASSED, .car = memory->car,
                                           .waiting_stay = memory->stay});
        lane->mixed = true;
    }
    return true;
}

/* A passage begins clean only with one car claimed, at the reader, and none under the barrier. */
static enum lane_passage first_passage(const struct lane *lane)
{
    bool barrier_is_clear = !lane->config.barrier_loop || lane->barrier_loop == READING_OFF;
    if (lane->mixed || lane->memory.other_car || !barrier_is_clear ||
        lane->approach == READING_UNKNOWN)
        return PASSAGE_IN_DOUBT;
    return lane->approach == READING_ON ? PASSAGE_AT_READER : PASSAGE_EXPECTED;
}

static void admit(struct step *step, const struct lane_verdict *verdict)
{
    struct lane *lane = step->lane;
    bool again = lane->memory.phase == LANE_ADMITTED && verdict->stay == lane->memory.stay;
    if (!again) {
        bool sure = make_way(step, verdict);
        lane_enter(step, LANE_ADMITTED, verdict->stay, verdict->car);
        lane->passage = sure ? first_passage(lane) : PASSAGE_IN_DOUBT;
    } else if (lane->passage != PASSAGE_AT_READER && lane->passage != PASSAGE_EXPECTED) {
        lane_passage_doubt(lane);
    }
    lane->phase_at = step->now;
    lane->served = lane->approach == READING_ON;
    lane->card_owed = false;
    lane->last_read = verdict->car;
    lane->read_at = step->now;
    if (verdict->issued)
        set_dispenser(step, DISPENSER_READY);
    lane_order_open(step, !verdict->by_hand && lane->approach == READING_ON);
    if (verdict->collect && lane->config.dispenser)
        step_act(step, (struct lane_action){ACTION_COLLECT});
}

static void on_verdict(struct step *step, const struct lane_verdict *verdict)
{
    struct lane *lane = step->lane;
    bool refused = verdict->outcome == VERDICT_REFUSE;
    /* A refused car is followed only if there is an opening that it could use. */
    if (refused ? !lane->other.exposed : verdict->car == lane->memory.other_car) {
        lane->memory.other_car = 0;
        lane->other = (struct lane_sighting){0};
    }
    switch (verdict->outcome) {
    case VERDICT_DISPENSE:
        make_way(step, verdict);
        lane_enter(step, LANE_DISPENSING, verdict->stay, 0);
        lane->served = lane->card_owed = true;
        step_act(step, (struct lane_action){ACTION_DISPENSE});
        return;
    case VERDICT_ADMIT:
        admit(step, verdict);
        break;
    case VERDICT_HOLD:
        make_way(step, verdict);
        lane_enter(step, LANE_WAITING, verdict->stay, verdict->car);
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
    lane_closing_start_over(lane);
    if (on)
        lane_order_open(step, false);
}

static void wait_for_card(struct step *step)
{
    const struct lane *lane = step->lane;
    if (lane->approach == READING_OFF && step->now - lane->left_at >= lane->config.back_out_ms)
        lane_finish(step, NOTE_BACKED_OUT);
    else if (lane->approach == READING_ON && step->now - lane->phase_at >= lane->config.dispense_ms)
        set_dispenser(step, lane->memory.dispenser == DISPENSER_READY ? DISPENSER_JAMMED
                                                                      : lane->memory.dispenser);
}

static void on_tick(struct step *step, bool link_is_clear)
{
    const struct lane *lane = step->lane;
    if (lane->memory.phase == LANE_DISPENSING)
        wait_for_card(step);
    if (lane->passage == PASSAGE_AT_READER && lane->barrier != READING_ON &&
        step->now - lane->phase_at < REPEAT_OPEN_FOR_MS &&
        step->now - lane->opened_at >= REPEAT_OPEN_MS)
        lane_order_open(step, true);
    lane_closing_tick(step, link_is_clear);
}

static void on_car(struct step *step, const struct lane_signal *signal)
{
    enum lane_reading approach = step->lane->approach;
    if (signal->on)
        step->lane->memory.car = signal->car;
    bool is_news = lane_reader_read(step, signal);
    lane_reader_hear_request(step);
    if (!is_news || step->out->question != ASK_NOTHING)
        return;
    enum lane_note_kind why = signal->stale            ? NOTE_READ_STALE
                              : approach != READING_ON ? NOTE_READ_NO_CAR
                                                       : NOTE_READ_LANE_BUSY;
    step_note(step, (struct lane_note){why, .car = signal->car});
}

static void dispatch(struct step *step, const struct lane_signal *signal)
{
    switch (signal->kind) {
    case SIGNAL_APPROACH_LOOP:
        on_approach_loop(step, signal);
        break;
    case SIGNAL_BARRIER_LOOP:
        on_barrier_loop(step, signal);
        break;
    case SIGNAL_BUTTON:
        lane_reader_press(step, signal);
        break;
    case SIGNAL_CAR:
        on_car(step, signal);
        break;
    case SIGNAL_BARRIER:
        on_barrier(step, signal);
        break;
    case SIGNAL_DISPENSER:
        set_dispenser(step, signal->dispenser);
        break;
    case SIGNAL_LINK_LOST:
        lose_link(step->lane);
        break;
    case SIGNAL_TICK:
        on_tick(step, signal->on);
        break;
    case SIGNAL_CLOSE_DROPPED:
        lane_closing_start_over(step->lane);
        break;
    case SIGNAL_VERDICT:
        on_verdict(step, &signal->verdict);
        break;
    case SIGNAL_HOLD_OPEN:
        on_hold_open(step, signal->on);
        break;
    case SIGNAL_PLATE:
        lane_plate_read(step, signal);
        break;
    case SIGNAL_PLATE_GONE:
    case SIGNAL_OPENING:
    case SIGNAL_NOTHING:
        break;
    }
}

/* Whether a step may also start what has become due. It may not if a close would then wait for
 * the store, if a verdict would be answered with a question, or if the link is failing. */
static bool may_go_on(const struct step *step, const struct lane_signal *signal)
{
    if (step->out->action_count && step->out->actions[0].kind == ACTION_CLOSE)
        return false;
    return signal->kind != SIGNAL_VERDICT && signal->kind != SIGNAL_HOLD_OPEN &&
           signal->kind != SIGNAL_LINK_LOST && signal->kind != SIGNAL_CLOSE_DROPPED &&
           signal->kind != SIGNAL_CAR && signal->kind != SIGNAL_NOTHING;
}

static void watch(struct lane *lane, const struct lane_signal *signal)
{
    if (signal->kind == SIGNAL_APPROACH_LOOP)
        lane->approach = reading_of(signal);
    else if (signal->kind == SIGNAL_BARRIER)
        lane->barrier = reading_of(signal);
    else if (signal->kind == SIGNAL_LINK_LOST)
        lose_link(lane);
}

static bool is_admitting(enum lane_phase phase)
{
    return phase == LANE_ADMITTED || phase == LANE_CROSSING;
}

struct lane lane_start(struct lane_config config, struct lane_memory memory, int64_t now)
{
    return (struct lane){
        config,
        memory,
        .passage = is_admitting(memory.phase) ? PASSAGE_IN_DOUBT : PASSAGE_NONE,
        .other.exposed = memory.other_car != 0, /* The barrier may have closed behind it. */
        .queries = lane_closing_first_queries(&memory, now),
        .phase_at = now,
        .sensed_at = now - REPEAT_OPEN_MS,
        .opened_at = memory.phase == LANE_IDLE && !memory.raised ? now - OPENING_TAKES_MS : now,
    };
}

struct lane_output lane_step(struct lane *lane, const struct lane_signal *signal, int64_t now)
{
    struct lane_output out = {0};
    struct step step = {lane, &out, now};
    if (lane->config.watching || lane->config.no_loops) {
        watch(lane, signal);
        if (lane->config.no_loops)
            lane_unwatched_step(&step, signal);
        return out;
    }
    if (signal->stale)
        lose_link(lane);
    lane_reader_update_exposure(lane);
    dispatch(&step, signal);
    if (may_go_on(&step, signal)) {
        lane_passage_review(&step);
        lane_plate_take_up(&step);
        lane_reader_hear_request(&step);
    }
    if (signal->stale)
        lose_link(lane);
    assert((lane->passage != PASSAGE_NONE) == is_admitting(lane->memory.phase));
    return out;
}

bool lane_waiting_car_is_there(const struct lane *lane)
{
    return lane->memory.phase == LANE_WAITING && lane->own.there;
}

bool lane_at_rest(const struct lane *lane)
{
    if (lane->config.watching)
        return true;
    if (lane->config.no_loops)
        return lane->memory.phase != LANE_ADMITTED;
    return lane->memory.phase == LANE_IDLE && lane->approach == READING_OFF && !lane->sense_soon &&
           (!lane->config.barrier_loop || lane->barrier_loop == READING_OFF) &&
           (!lane->memory.raised || lane->memory.held_open);
}
