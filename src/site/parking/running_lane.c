/* One turn of a lane: its state machine steps, the store commits, and the device acts. */
#include "site/parking/running_lane.h"

#include <string.h>

#include "base/text.h"
#include "rules/card_number.h"
#include "util/clock.h"

enum {
    MOST_STEPS = 2 /* A signal, and the answer to its question. */
};

struct turn {
    struct running_lane *lane;
    const struct lane_family *family;
    struct lane_output outputs[MOST_STEPS];
    size_t count;
};

/* To the machine, a car is its card as this device's reader sees it. */
static car_id as_read(const struct turn *turn, car_id card)
{
    return card_number_view((uint32_t)card, turn->family->card_bits);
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
    uint32_t card = (uint32_t)asked->car;
    gate.read = asked->car;
    if (asked->question == ASK_TICKET)
        return gate_ticket(&gate, verdict);
    if (gate.lane->config.exit)
        return gate_exit_card(&gate, card, verdict);
    return gate_entry_card(&gate, card, asked->question == ASK_ISSUED_CARD, verdict);
}

/* Follows up the turn's first step. */
static gh_status record(const struct gate *gate, struct turn *turn)
{
    const struct lane_output *first = &turn->outputs[0];
    const struct lane_memory *stored = &turn->lane->row.memory;
    TRY(take_notes(gate, first));
    if (stored->phase == LANE_WAITING && gate->memory->phase == LANE_IDLE)
        TRY(journal_event(gate->db, (struct journal_entry){EVENT_CAR_BACKED_AWAY, gate->now,
                                                           gate->lane, &(struct stay){stored->stay},
                                                           (uint32_t)stored->car}));
    if (first->question != ASK_NOTHING) {
        struct lane_signal reply = {SIGNAL_VERDICT};
        TRY(answer(*gate, first, &reply.verdict));
        TRY(take_notes(gate, step(turn, reply)));
    }
    if (same_memory(stored, gate->memory))
        return GH_OK;
    return store_lane_remember(gate->db, gate->lane->id, gate->memory);
}

/* The machine has run ahead of the store, so it goes on as after a restart, but in no hurry. */
static void fall_back(struct running_lane *lane)
{
    int64_t now = clock_steady_ms();
    lane->machine = lane_start(lane->row.config, lane->row.memory, now);
    lane->machine.sensed_at = now;
}

static gh_status commit(struct device *device, struct turn *turn, lane_decision *decide,
                        void *context, gh_error *err)
{
    struct running_lane *lane = turn->lane;
    struct gate gate = {.lane = &lane->row, .memory = &lane->machine.memory};
    gh_status status = store_write_urgently(device->store, &gate.db, err);
    if (status == GH_OK) {
        struct lane_signal signal;
        gate.now = clock_now();
        if (decide && (status = decide(&gate, context, &signal)) == GH_OK)
            step(turn, signal);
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
    return (struct lane_place){row->address, row->config.exit, row->config.dispenser,
                               row->memory.dispenser, row->name};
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
            device_report(device,
                          (struct event){EVENT_DEVICE_FAULT, "not_collected", .alarm = true});
}

/* GH_CONFLICT if events overtook an order to open or close. The other actions are still done. */
static gh_status carry_out(struct device *device, const struct turn *turn, gh_error *err)
{
    gh_status outcome = GH_OK;
    for (size_t i = 0; i < turn->count; i++) {
        for (size_t n = 0; n < turn->outputs[i].action_count; n++) {
            gh_status status =
                running_lane_perform(device, turn->lane, turn->outputs[i].actions[n], err);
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
                              lane_decision *decide, void *context, gh_error *err)
{
    struct turn turn = {lane, lane_port_of(device)->family};
    TRY(commit(device, &turn, decide, context, err));
    return carry_out(device, &turn, err);
}

gh_status running_lane_signal(struct device *device, struct running_lane *lane,
                              const struct lane_signal *signal, gh_error *err)
{
    struct turn turn = {lane, lane_port_of(device)->family};
    const struct lane_output *output = step(&turn, *signal);
    if (!output->note_count && output->question == ASK_NOTHING &&
        same_memory(&lane->row.memory, &lane->machine.memory))
        return carry_out_unattended(device, &turn, err);

    gh_status status = commit(device, &turn, NULL, NULL, err);
    if (status != GH_STORAGE)
        return status == GH_OK ? carry_out_unattended(device, &turn, err) : status;
    /* The store raises its own alarm. The device is sound, and must still open by hand. */
    struct lane_action excuse = {ACTION_TELL, {SAY_CALL_STAFF}};
    return output->question == ASK_NOTHING ? GH_OK
                                           : running_lane_perform(device, lane, excuse, err);
}
