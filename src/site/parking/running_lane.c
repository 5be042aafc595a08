/* One turn of a lane: its state machine steps, the store commits, and the device acts. */
#include "site/parking/running_lane.h"

#include <string.h>

#include "base/text.h"
#include "rules/card_number.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    MOST_STEPS = 3 /* A signal, the answer to its question, and the reply that opens. */
};

struct turn {
    struct running_lane *lane;
    const struct lane_family *family;
    struct lane_occasion *occasion; /* Or NULL. */
    struct lane_output outputs[MOST_STEPS];
    size_t count;
};

/* To the machine, a card is what this device's reader sees of it. */
static car_id as_read(const struct turn *turn, car_id car)
{
    return car_is_plate(car) ? car : card_number_view(car_card(car), turn->family->card_bits);
}

static const struct lane_output *step(struct turn *turn, struct lane_signal signal)
{
    signal.car = as_read(turn, signal.car);
    signal.verdict.car = as_read(turn, signal.verdict.car);
    turn->outputs[turn->count] = lane_step(&turn->lane->machine, &signal, clock_steady_ms());
    return &turn->outputs[turn->count++];
}

static bool same_memory(const struct lane_memory *a, const struct lane_memory *b)
{
    return a->phase == b->phase && a->stay == b->stay && a->car == b->car &&
           a->other_car == b->other_car && a->raised == b->raised && a->held_open == b->held_open &&
           a->dispenser == b->dispenser;
}

static gh_status take_notes(const struct gate *gate, const struct lane_output *output)
{
    for (size_t i = 0; i < output->note_count; i++)
        TRY(gate_note(gate, &output->notes[i]));
    return GH_OK;
}

static gh_status answer(struct gate gate, const struct lane_output *asked,
                        struct lane_verdict *verdict)
{
    uint32_t card = car_card(asked->car);
    gate.read = asked->car;
    if (asked->question == ASK_TICKET)
        return gate_ticket(&gate, verdict);
    if (car_is_plate(asked->car)) {
        gate.plate = asked->car;
        return gate.lane->config.exit ? gate_exit_plate(&gate, verdict)
                                      : gate_entry_plate(&gate, NULL, verdict);
    }
    if (gate.lane->config.exit)
        return gate_exit_card(&gate, card, verdict);
    return gate_entry_card(&gate, card, asked->question == ASK_ISSUED_CARD, verdict);
}

/* The lane would never hear of a failed HTTP reply, so the passage is booked along with the
 * verdict. */
static gh_status open_by_reply(const struct gate *gate, struct turn *turn)
{
    struct read_row read;
    TRY(gate_seen(gate, &read));
    TRY(store_read_mark_opened(gate->db, read.id));
    return take_notes(gate, step(turn, (struct lane_signal){SIGNAL_OPENING, true}));
}

/* Follows up the turn's first step. */
static gh_status record(struct gate *gate, struct turn *turn)
{
    const struct lane_output *first = &turn->outputs[0];
    const struct lane_memory *stored = &turn->lane->row.memory;
    gate->plate = lane_plate_at_reader(&turn->lane->machine);
    TRY(take_notes(gate, first));
    if (stored->phase == LANE_WAITING && gate->memory->phase == LANE_IDLE)
        TRY(journal_event(gate->db, (struct journal_entry){EVENT_CAR_BACKED_AWAY, gate->now,
                                                           gate->lane, &(struct stay){stored->stay},
                                                           car_card(stored->car)}));
    if (first->question != ASK_NOTHING) {
        struct lane_signal reply = {SIGNAL_VERDICT};
        TRY(answer(*gate, first, &reply.verdict));
        TRY(gate_conclude(gate, &reply.verdict));
        TRY(take_notes(gate, step(turn, reply)));
        if (reply.verdict.outcome == VERDICT_ADMIT && turn->occasion && turn->occasion->reply)
            TRY(open_by_reply(gate, turn));
    }
    if (same_memory(stored, gate->memory))
        return GH_OK;
    return store_lane_remember(gate->db, gate->lane->id, gate->memory);
}

/* The state machine is ahead of the store, so it resumes from the stored state, as after a
 * restart. */
static void fall_back(struct running_lane *lane)
{
    int64_t now = clock_steady_ms(), opened_at = lane->machine.opened_at;
    lane->machine = lane_start(lane->row.config, lane->row.memory, now);
    /* With no loops, nothing else tells that the barrier may be up. */
    if (lane->row.config.no_loops)
        lane->machine.opened_at = MAX(lane->machine.opened_at, opened_at);
    lane->machine.sensed_at = now;
}

static gh_status decide(struct gate *gate, struct turn *turn)
{
    const struct lane_occasion *occasion = turn->occasion;
    struct lane_signal signal;
    gate->plate = lane_plate_at_reader(&turn->lane->machine);
    gate->who = occasion->who;
    TRY(occasion->decide(gate, occasion->context, &signal));
    if (signal.kind == SIGNAL_VERDICT)
        TRY(gate_conclude(gate, &signal.verdict));
    step(turn, signal);
    return GH_OK;
}

static gh_status commit(struct device *device, struct turn *turn, gh_error *err)
{
    struct running_lane *lane = turn->lane;
    struct gate gate = {.lane = &lane->row, .memory = &lane->machine.memory};
    gh_status status = store_write_urgently(device->store, &gate.db, err);
    if (status == GH_OK) {
        gate.now = clock_now();
        if (turn->occasion)
            status = decide(&gate, turn);
        status = store_finish(gate.db, status == GH_OK ? record(&gate, turn) : status);
    }
    if (status == GH_OK)
        lane->row.memory = lane->machine.memory;
    else if (turn->count)
        fall_back(lane);
    return status;
}

static json_t *reading_json(enum lane_reading reading)
{
    return reading == READING_UNKNOWN ? json_null() : json_boolean(reading == READING_ON);
}

static void publish(struct device *device, struct running_lane *lane)
{
    const struct lane *machine = &lane->machine;
    const enum lane_reading now[] = {machine->approach, machine->barrier_loop, machine->barrier};
    if (memcmp(now, lane->published, sizeof now) == 0)
        return;
    memcpy(lane->published, now, sizeof now);
    char key[LANE_KEY_SIZE];
    device_publish(device, lane_state_key(lane->row.address, key),
                   json_pack("{s:o, s:o, s:o}", "car_at_reader", reading_json(now[0]),
                             "car_under_barrier", reading_json(now[1]), "barrier_up",
                             reading_json(now[2])));
}

const char *lane_state_key(unsigned address, char key[LANE_KEY_SIZE])
{
    text_format(key, LANE_KEY_SIZE, "lane_%u", address);
    return key;
}

void running_lane_lose_link(struct device *device, struct running_lane *lane)
{
    /* With the loops unknown, nothing can come of this that has to be stored or done. */
    lane_step(&lane->machine, &(struct lane_signal){SIGNAL_LINK_LOST}, clock_steady_ms());
    lane->full_sign = READING_UNKNOWN;
    publish(device, lane);
}

struct lane_place running_lane_place(const struct running_lane *lane)
{
    const struct lane_row *row = &lane->row;
    return (struct lane_place){row->address,          row->config.exit, row->config.dispenser,
                               row->memory.dispenser, row->name,        lane->open_by_ms};
}

gh_status running_lane_perform(struct device *device, struct running_lane *lane,
                               struct lane_action action, gh_error *err)
{
    struct lane_place place = running_lane_place(lane);
    gh_status status = lane_port_of(device)->family->perform(device, place, &action, err);
    if (status == GH_CONFLICT && action.kind == ACTION_CLOSE)
        lane_step(&lane->machine, &(struct lane_signal){SIGNAL_CLOSE_DROPPED}, clock_steady_ms());
    else if (status != GH_OK && status != GH_CONFLICT)
        running_lane_lose_link(device, lane);
    return status;
}

/* An open that got no answer may well have run, and the driver then leaves with the card. */
static void report_missed_collection(struct device *device, const struct lane_output *output,
                                     size_t failed)
{
    for (size_t n = failed; n < output->action_count; n++)
        if (output->actions[n].kind == ACTION_COLLECT)
            lane_port_report_uncollected(device);
}

/* With no loops, the order to open is all that a lane will ever know of a passage. */
static gh_status open_unwatched(struct device *device, const struct turn *turn, gh_error *err)
{
    struct running_lane *lane = turn->lane;
    gh_error problem;
    gh_status status = turn->family->perform(device, running_lane_place(lane),
                                             &(struct lane_action){ACTION_OPEN}, err);
    if (status == GH_OK && turn->family->opening)
        return GH_OK;
    struct turn outcome = {lane, turn->family};
    step(&outcome,
         (struct lane_signal){SIGNAL_OPENING, status == GH_OK, .unsure = status == GH_UNSURE});
    /* If that cannot be stored, the lane falls back, and reports the passage as unseen. */
    if (commit(device, &outcome, &problem) != GH_OK)
        log_error("%s: %s", lane->row.name, problem.message);
    return status;
}

static gh_status perform(struct device *device, const struct turn *turn, struct lane_action action,
                         gh_error *err)
{
    struct plate_verdict *reply = turn->occasion ? turn->occasion->reply : NULL;
    if (reply) {
        reply->open |= action.kind == ACTION_OPEN;
        reply->has_words |= action.kind == ACTION_TELL;
        reply->words = action.kind == ACTION_TELL ? action.words : reply->words;
        return GH_OK;
    }
    if (action.kind == ACTION_OPEN && turn->lane->machine.config.no_loops)
        return open_unwatched(device, turn, err);
    return running_lane_perform(device, turn->lane, action, err);
}

/* GH_CONFLICT if events overtook an order to open or close. The other actions are still done. */
static gh_status carry_out(struct device *device, const struct turn *turn, gh_error *err)
{
    gh_status outcome = GH_OK;
    for (size_t i = 0; i < turn->count; i++) {
        for (size_t n = 0; n < turn->outputs[i].action_count; n++) {
            gh_status status = perform(device, turn, turn->outputs[i].actions[n], err);
            if (status != GH_OK && status != GH_CONFLICT) {
                report_missed_collection(device, &turn->outputs[i], n);
                return status;
            }
            outcome = status == GH_OK ? outcome : status;
        }
    }
    publish(device, turn->lane);
    return outcome;
}

/* Nobody waits for the outcome of a signal, and the lane copes with an order that was overtaken. */
static gh_status carry_out_unattended(struct device *device, const struct turn *turn, gh_error *err)
{
    gh_status status = carry_out(device, turn, err);
    return status == GH_CONFLICT ? GH_OK : status;
}

gh_status running_lane_decide(struct device *device, struct running_lane *lane,
                              struct lane_occasion *occasion, gh_error *err)
{
    struct turn turn = {lane, lane_port_of(device)->family, occasion};
    lane->open_by_ms = occasion->open_by_ms;
    TRY(commit(device, &turn, err));
    occasion->committed = true;
    return carry_out(device, &turn, err);
}

gh_status running_lane_follow_opening(struct device *device, struct running_lane *lane,
                                      bool withdraw, gh_error *err)
{
    const struct lane_family *family = lane_port_of(device)->family;
    /* In doubt, the order was an earlier run's, of which the driver knows nothing. */
    if (!family->opening || lane->machine.memory.phase != LANE_ADMITTED ||
        lane->machine.passage == PASSAGE_IN_DOUBT)
        return GH_OK;
    enum lane_opening opening = family->opening(device, withdraw);
    struct lane_signal signal = {SIGNAL_OPENING, opening == OPENING_SENT,
                                 .unsure = opening == OPENING_UNSURE};
    return opening == OPENING_PENDING ? GH_OK : running_lane_signal(device, lane, &signal, err);
}

/* If a car has a stay by its plate, a card that it then shows may belong to the same stay. */
static gh_status join_card(const struct gate *gate, void *context, struct lane_signal *signal)
{
    *signal = *(const struct lane_signal *)context;
    uint32_t card = car_card(signal->car);
    return gate->lane->config.exit ? gate_exit_is_own_card(gate, card, &signal->on)
                                   : gate_entry_join_card(gate, card, &signal->on);
}

static bool may_be_own_card(const struct lane *machine, const struct lane_signal *signal)
{
    return signal->kind == SIGNAL_CAR && !signal->stale && machine->memory.stay &&
           car_is_plate(machine->memory.car) && lane_car_is_at_reader(machine);
}

gh_status running_lane_signal(struct device *device, struct running_lane *lane,
                              const struct lane_signal *signal, gh_error *err)
{
    struct lane_signal card = *signal;
    struct lane_occasion joining = {join_card, &card};
    struct turn turn = {lane, lane_port_of(device)->family};
    bool asks = may_be_own_card(&lane->machine, signal);
    if (asks) {
        turn.occasion = &joining;
    } else {
        const struct lane_output *output = step(&turn, *signal);
        asks = output->question != ASK_NOTHING;
        if (!output->note_count && !asks && same_memory(&lane->row.memory, &lane->machine.memory))
            return carry_out_unattended(device, &turn, err);
    }

    gh_status status = commit(device, &turn, err);
    if (status != GH_STORAGE)
        return status == GH_OK ? carry_out_unattended(device, &turn, err) : status;
    /* The store raises its own alarm. The device is sound, and must still open by hand. */
    struct lane_action excuse = {ACTION_TELL, {SAY_CALL_STAFF}};
    return asks ? running_lane_perform(device, lane, excuse, err) : GH_OK;
}
