/* A lane's equipment. */
#include "sim/lane/lane.h"

#include "base/base.h"
#include "base/text.h"

enum {
    LANE_TIMER, /* One timer serves all lanes, and is set for whatever is due first. */
};

struct sim_lanes *sim_lanes_of(const struct sim_lane *lane)
{
    return sim_state(lane->device);
}

void sim_lanes_create(struct sim_device *device, const struct sim_wiring *wiring,
                      const struct sim_call *call)
{
    struct sim_lanes *lanes = sim_state(device);
    lanes->wiring = wiring;
    lanes->barrier_ms = sim_unsigned(call, "barrier_ms");
    lanes->dispense_ms = sim_unsigned(call, "dispense_ms");
    lanes->car_ms = sim_unsigned(call, "car_ms");
}

void sim_lanes_add(struct sim_device *device, const char *name, unsigned address,
                   const struct sim_call *call)
{
    struct sim_lanes *lanes = sim_state(device);
    struct sim_lane *lane = &lanes->items[lanes->count];
    *lane = (struct sim_lane){device, .address = address, .stock = sim_unsigned(call, "stock")};
    lane->next_card = sim_unsigned(call, "first_card") + (uint32_t)lanes->count++ * lane->stock;
    text_copy(lane->name, sizeof lane->name, name);
}

void sim_lanes_destroy(struct sim_device *device)
{
    struct sim_lanes *lanes = sim_state(device);
    for (size_t i = 0; i < lanes->count; i++)
        ARRAY_FREE(&lanes->items[i].cars);
}

void sim_lane_note(struct sim_lane *lane, const char *what, json_t *details)
{
    details = details ? details : json_object();
    json_object_set_new(details, "lane", json_string(lane->name));
    sim_note(lane->device, what, details);
}

static void set_timer(struct sim_device *device)
{
    const struct sim_lanes *lanes = sim_state(device);
    int64_t first = INT64_MAX;
    for (size_t i = 0; i < lanes->count; i++)
        for (size_t move = 0; move < SIM_LANE_MOVES; move++)
            if (lanes->items[i].due_ms[move])
                first = MIN(first, lanes->items[i].due_ms[move]);
    if (first != INT64_MAX)
        sim_timer_start(device, LANE_TIMER, (unsigned)MAX(first - sim_elapsed_ms(device), 0));
}

void sim_lane_expect(struct sim_lane *lane, enum sim_lane_move move, unsigned ms)
{
    lane->due_ms[move] = MAX(sim_elapsed_ms(lane->device) + ms, 1);
    set_timer(lane->device);
}

void sim_lane_set_input(struct sim_lane *lane, enum sim_input input, bool on)
{
    const struct sim_lanes *lanes = sim_lanes_of(lane);
    bool changes = lane->inputs[input] != on;
    lane->inputs[input] = on;
    if (changes && !lanes->unpowered)
        lanes->wiring->input(lane, input);
}

void sim_lane_show_card(struct sim_lane *lane, uint32_t card, bool from_dispenser)
{
    const struct sim_lanes *lanes = sim_lanes_of(lane);
    if (!lanes->unpowered)
        lanes->wiring->card(lane, card & lanes->wiring->highest_card, from_dispenser);
}

static void wake_driver(struct sim_lane *lane)
{
    if (lane->stage == SIM_CAR_WAITING)
        sim_lane_expect(lane, SIM_DRIVER_ACTS, 0);
}

static void move_barrier(struct sim_lane *lane, enum sim_barrier way, enum sim_barrier end)
{
    if (lane->barrier == way || lane->barrier == end)
        return;
    lane->barrier = way;
    sim_lane_expect(lane, SIM_BARRIER_ARRIVES, sim_lanes_of(lane)->barrier_ms);
}

void sim_lane_open(struct sim_lane *lane)
{
    lane->opened++;
    lane->let_in = true;
    sim_lane_note(lane, "open", NULL);
    move_barrier(lane, SIM_BARRIER_RISING, SIM_BARRIER_UP);
    wake_driver(lane);
}

/* The barrier has no safety edge of its own, so that a host's mistake shows. */
void sim_lane_close(struct sim_lane *lane)
{
    bool on_car = lane->inputs[SIM_BARRIER_LOOP];
    lane->closed_on_car += on_car;
    sim_lane_note(lane, on_car ? "closed_on_car" : "close", NULL);
    move_barrier(lane, SIM_BARRIER_FALLING, SIM_BARRIER_DOWN);
}

static void barrier_arrives(struct sim_lane *lane)
{
    bool up = lane->barrier != SIM_BARRIER_FALLING;
    lane->barrier = up ? SIM_BARRIER_UP : SIM_BARRIER_DOWN;
    sim_lane_note(lane, up ? "barrier_up" : "barrier_down", NULL);
    wake_driver(lane);
}

bool sim_lane_dispense(struct sim_lane *lane)
{
    const char *fault = lane->silent                       ? "silent"
                        : lane->jammed                     ? "jammed"
                        : lane->stock == 0                 ? "empty"
                        : lane->due_ms[SIM_CARD_COMES_OUT] ? "busy"
                                                           : NULL;
    if (fault)
        sim_lane_note(lane, "no_card", json_pack("{ss}", "why", fault));
    else
        sim_lane_expect(lane, SIM_CARD_COMES_OUT, sim_lanes_of(lane)->dispense_ms);
    return !fault;
}

/* The card passes the reader on its way out. */
static void card_comes_out(struct sim_lane *lane)
{
    uint32_t card = lane->next_card++;
    lane->stock -= lane->stock > 0;
    lane->dispensed++;
    bool at_reader = lane->stage == SIM_CAR_ARRIVED || lane->stage == SIM_CAR_WAITING;
    if (at_reader && lane->cars.items[0].card == 0)
        lane->cars.items[0].card = card;
    sim_lane_note(lane, "dispensed", json_pack("{sI}", "card", (json_int_t)card));
    sim_lane_show_card(lane, card, true);
}

void sim_lane_collect(struct sim_lane *lane)
{
    lane->collected++;
    sim_lane_note(lane, "collected", NULL);
}

void sim_lane_display(struct sim_lane *lane, const char *text)
{
    text_copy(lane->display, sizeof lane->display, text);
    sim_lane_note(lane, "display", json_pack("{ss}", "text", text));
}

void sim_lane_say(struct sim_lane *lane, const char *words, size_t clips)
{
    text_copy(lane->voice, sizeof lane->voice, words);
    sim_lane_note(lane, "voice", json_pack("{ss}", "text", words));
    sim_lane_expect(lane, SIM_VOICE_ENDS, (unsigned)clips * sim_lanes_of(lane)->voice_ms);
}

static void voice_ends(struct sim_lane *lane)
{
    const struct sim_wiring *wiring = sim_lanes_of(lane)->wiring;
    if (wiring->voice_ended)
        wiring->voice_ended(lane);
}

void sim_lanes_timer(struct sim_device *device, unsigned timer)
{
    static void (*const happen[SIM_LANE_MOVES])(struct sim_lane *) = {
        [SIM_BARRIER_ARRIVES] = barrier_arrives,
        [SIM_CARD_COMES_OUT] = card_comes_out,
        [SIM_VOICE_ENDS] = voice_ends,
        [SIM_DRIVER_ACTS] = sim_lane_drive,
    };
    (void)timer;
    struct sim_lanes *lanes = sim_state(device);
    for (struct sim_lane *lane = lanes->items; lane < lanes->items + lanes->count; lane++) {
        for (size_t i = 0; i < SIM_LANE_MOVES; i++) {
            if (lane->due_ms[i] && lane->due_ms[i] <= sim_elapsed_ms(device)) {
                lane->due_ms[i] = 0;
                happen[i](lane);
            }
        }
    }
    set_timer(device);
}

/* The lanes stand still while the power is cut, and then go on. */
void sim_lanes_power(struct sim_device *device, bool on)
{
    ((struct sim_lanes *)sim_state(device))->unpowered = !on;
    if (on)
        set_timer(device);
}

static json_t *lane_json(const struct sim_lane *lane)
{
    static const char *const barriers[] = {[SIM_BARRIER_DOWN] = "down",
                                           [SIM_BARRIER_UP] = "up",
                                           [SIM_BARRIER_RISING] = "rising",
                                           [SIM_BARRIER_FALLING] = "falling"};
    return json_pack("{sb sb ss ss ss si sb sb si si si si si si}", "approach_loop",
                     lane->inputs[SIM_APPROACH_LOOP], "barrier_loop",
                     lane->inputs[SIM_BARRIER_LOOP], "barrier", barriers[lane->barrier], "display",
                     lane->display, "voice", lane->voice, "stock", (int)lane->stock, "jammed",
                     lane->jammed, "silent", lane->silent, "cars", (int)lane->cars.count, "opened",
                     (int)lane->opened, "closed_on_car", (int)lane->closed_on_car, "dispensed",
                     (int)lane->dispensed, "collected", (int)lane->collected, "passed",
                     (int)lane->passed);
}

json_t *sim_lanes_show(struct sim_device *device)
{
    const struct sim_lanes *lanes = sim_state(device);
    json_t *shown = json_object();
    for (size_t i = 0; i < lanes->count; i++) {
        if (json_object_set_new(shown, lanes->items[i].name, lane_json(&lanes->items[i])) != 0) {
            json_decref(shown);
            return NULL;
        }
    }
    return shown;
}
