/* Cars in a lane: moved by hand, a command at a time, or driving themselves. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/lane/lane.h"

enum {
    LONGEST_QUEUE = 10000,
    MOST_READS = 3, /* Of a card that is held to the reader. */
};

static void press(struct sim_lane *lane)
{
    sim_lane_set_input(lane, SIM_BUTTON, true);
    sim_lane_set_input(lane, SIM_BUTTON, false);
}

/* A car is longer than the gap between the loops. */
static void roll_under_barrier(struct sim_lane *lane)
{
    sim_lane_set_input(lane, SIM_BARRIER_LOOP, true);
    sim_lane_set_input(lane, SIM_APPROACH_LOOP, false);
}

static void leave(struct sim_lane *lane, const char *how, uint32_t card)
{
    sim_lane_note(lane, how, card ? json_pack("{sI}", "card", (json_int_t)card) : NULL);
    sim_lane_set_input(lane, SIM_BARRIER_LOOP, false);
    sim_lane_set_input(lane, SIM_APPROACH_LOOP, false);
}

static void next_stage(struct sim_lane *lane, enum sim_stage stage)
{
    lane->stage = stage;
    if (lane->cars.count > 0)
        sim_lane_expect(lane, SIM_DRIVER_ACTS, sim_lanes_of(lane)->car_ms);
}

/* False if no report of it got through. */
static bool hold_card_to_reader(struct sim_lane *lane)
{
    unsigned reads = 0;
    do
        sim_lane_show_card(lane, lane->cars.items[0].card, false);
    while (lane->card_unheard && ++reads < MOST_READS);
    return !lane->card_unheard;
}

static void cross(struct sim_lane *lane)
{
    next_stage(lane, SIM_CAR_CROSSING);
    roll_under_barrier(lane);
}

static void drive_off(struct sim_lane *lane, const char *how)
{
    struct sim_car *cars = lane->cars.items;
    bool passed = lane->stage == SIM_CAR_CROSSING, was_let_in = passed || lane->let_in;
    leave(lane, how, cars[0].card);
    memmove(cars, cars + 1, --lane->cars.count * sizeof *cars);
    next_stage(lane, SIM_CAR_COMING);
    if (!was_let_in || !lane->cars.count || !cars[0].tailgates || lane->barrier != SIM_BARRIER_UP)
        return;
    sim_lane_note(lane, passed ? "tailgated" : "took_over",
                  json_pack("{sI}", "card", (json_int_t)cars[0].card));
    sim_lane_set_input(lane, SIM_APPROACH_LOOP, true);
    if (cars[0].card)
        sim_lane_show_card(lane, cars[0].card, false);
    cross(lane);
}

static void wait_at_reader(struct sim_lane *lane)
{
    const struct sim_car *car = lane->cars.items;
    int64_t left_ms = lane->gives_up_ms - sim_elapsed_ms(lane->device);
    lane->stage = SIM_CAR_WAITING;
    sim_lane_expect(lane, SIM_DRIVER_ACTS, (unsigned)MAX(MIN(left_ms, car->again_ms), 0));
    if (car->card)
        sim_lane_show_card(lane, car->card, false);
    else
        press(lane);
}

/* The driver is honest, and does not use a barrier that is still up for the car ahead. */
static void decide(struct sim_lane *lane)
{
    const struct sim_car *car = lane->cars.items;
    if (car->holds_card && lane->let_in && lane->barrier == SIM_BARRIER_UP)
        lane->let_in = car->card && hold_card_to_reader(lane);
    bool may_go = lane->let_in && lane->barrier == SIM_BARRIER_UP;
    bool will_go = lane->let_in && lane->barrier == SIM_BARRIER_RISING;
    if (may_go && car->backs_away)
        drive_off(lane, "backed_away");
    else if (may_go)
        cross(lane);
    else if (!will_go && sim_elapsed_ms(lane->device) >= lane->gives_up_ms)
        drive_off(lane, "gave_up");
    else if (!will_go)
        wait_at_reader(lane);
}

void sim_lane_drive(struct sim_lane *lane)
{
    switch (lane->stage) {
    case SIM_CAR_COMING:
        next_stage(lane, SIM_CAR_ARRIVED);
        sim_lane_set_input(lane, SIM_APPROACH_LOOP, true);
        break;
    case SIM_CAR_ARRIVED:
        lane->let_in = false;
        lane->gives_up_ms = sim_elapsed_ms(lane->device) + lane->cars.items[0].patience_ms;
        wait_at_reader(lane);
        break;
    case SIM_CAR_WAITING:
        decide(lane);
        break;
    case SIM_CAR_CROSSING:
        lane->passed++;
        drive_off(lane, "passed");
        break;
    }
}

static gh_status find_lane(struct sim_device *device, struct sim_call *call, struct sim_lane **lane)
{
    struct sim_lanes *lanes = sim_state(device);
    const char *name = sim_has(call, "lane") ? sim_text(call, "lane") : lanes->items[0].name;
    int64_t address;
    bool numbered = text_to_int(name, &address);
    for (*lane = lanes->items; *lane < lanes->items + lanes->count; ++*lane)
        if (numbered ? (*lane)->address == address : text_equal((*lane)->name, name))
            return GH_OK;
    return FAIL_FIELD(call->err, GH_NOT_FOUND, "lane", "'%s' has no lane '%s'", sim_name(device),
                      name);
}

gh_status sim_lane_car(struct sim_device *device, struct sim_call *call)
{
    struct sim_lane *lane;
    TRY(find_lane(device, call, &lane));
    if (lane->cars.count == LONGEST_QUEUE)
        return FAIL(call->err, GH_LIMIT, "at most %d cars can queue at a lane", LONGEST_QUEUE);
    struct sim_car car = {sim_unsigned(call, "card"),     sim_unsigned(call, "patience_ms"),
                          sim_unsigned(call, "again_ms"), sim_flag(call, "back"),
                          sim_flag(call, "holds"),        sim_flag(call, "tailgates")};
    if (!ARRAY_PUSH(&lane->cars, car))
        return FAIL_MEMORY(call->err);
    if (lane->cars.count == 1)
        next_stage(lane, SIM_CAR_COMING);
    return GH_OK;
}

gh_status sim_lane_arrive(struct sim_device *device, struct sim_call *call)
{
    struct sim_lane *lane;
    TRY(find_lane(device, call, &lane));
    sim_lane_set_input(lane, SIM_APPROACH_LOOP, true);
    return GH_OK;
}

gh_status sim_lane_press(struct sim_device *device, struct sim_call *call)
{
    struct sim_lane *lane;
    TRY(find_lane(device, call, &lane));
    press(lane);
    return GH_OK;
}

gh_status sim_lane_card(struct sim_device *device, struct sim_call *call)
{
    struct sim_lane *lane;
    TRY(find_lane(device, call, &lane));
    sim_lane_show_card(lane, sim_unsigned(call, "card"), false);
    return GH_OK;
}

gh_status sim_lane_pass(struct sim_device *device, struct sim_call *call)
{
    struct sim_lane *lane;
    TRY(find_lane(device, call, &lane));
    if (lane->barrier != SIM_BARRIER_UP)
        return FAIL(call->err, GH_CONFLICT, "the barrier of lane %s is not up", lane->name);
    roll_under_barrier(lane);
    lane->passed++;
    leave(lane, "passed", 0);
    return GH_OK;
}

gh_status sim_lane_back(struct sim_device *device, struct sim_call *call)
{
    struct sim_lane *lane;
    TRY(find_lane(device, call, &lane));
    leave(lane, "backed_away", 0);
    return GH_OK;
}

gh_status sim_lane_loop(struct sim_device *device, struct sim_call *call)
{
    struct sim_lane *lane;
    TRY(find_lane(device, call, &lane));
    sim_lane_set_input(lane, (enum sim_input)sim_unsigned(call, "loop"), sim_flag(call, "car"));
    return GH_OK;
}

gh_status sim_lane_force(struct sim_device *device, struct sim_call *call)
{
    struct sim_lane *lane;
    TRY(find_lane(device, call, &lane));
    const struct sim_lanes *lanes = sim_lanes_of(lane);
    lane->barrier = SIM_BARRIER_UP;
    lane->due_ms[SIM_BARRIER_ARRIVES] = 0;
    sim_lane_note(lane, "forced", NULL);
    if (lanes->wiring->forced && !lanes->unpowered)
        lanes->wiring->forced(lane);
    return GH_OK;
}

gh_status sim_lane_dispenser(struct sim_device *device, struct sim_call *call)
{
    struct sim_lane *lane;
    TRY(find_lane(device, call, &lane));
    if (sim_has(call, "stock"))
        lane->stock = sim_unsigned(call, "stock");
    if (sim_has(call, "next"))
        lane->next_card = sim_unsigned(call, "next");
    if (sim_has(call, "jammed"))
        lane->jammed = sim_flag(call, "jammed");
    if (sim_has(call, "silent"))
        lane->silent = sim_flag(call, "silent");
    if (sim_has(call, "bin_full"))
        lane->bin_full = sim_flag(call, "bin_full");
    return GH_OK;
}
