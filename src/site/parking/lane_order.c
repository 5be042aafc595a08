#include "site/parking/lane_order.h"

#include <inttypes.h>

#include "base/base.h"
#include "site/fleet.h"
#include "site/parking/running_lane.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    LONGEST_OPENING_MS = 8000 /* The most that an opening may wait for a camera to fetch it. */
};

static gh_status decide(const struct gate *gate, void *context, struct lane_signal *signal)
{
    struct lane_order *order = context;
    const struct opening *opening = &order->opening;
    TRY(op_check_deadline(order->op)); /* It may have waited for the store. */
    /* With loops, the lane itself knows that a car still waits. Without them it relies on the
     * cashier, whose order expires. */
    bool goes_stale = order->kind == ORDER_PRESENT ||
                      (order->kind == ORDER_RELEASE && gate->lane->config.no_loops);
    if (goes_stale && order->deadline_ms && clock_steady_ms() >= order->deadline_ms)
        return FAIL(db_error(gate->db), GH_CONFLICT,
                    "this reached '%s' late, so another car may stand there: look at the lane, and "
                    "serve the stay at that exit again",
                    gate->lane->name);
    *signal = (struct lane_signal){SIGNAL_VERDICT};
    switch (order->kind) {
    case ORDER_PRESENT:
    case ORDER_RELEASE:
        TRY(gate_exit_stay(gate, opening->stay_id, &signal->verdict));
        signal->verdict.named = true;
        break;
    case ORDER_ADMIT:
        TRY(gate_entry_plate(gate, opening->plate ? opening->plate : "", &signal->verdict));
        break;
    case ORDER_OPEN:
        return gate_open_by_hand(gate, opening, &signal->verdict);
    case ORDER_HOLD_OPEN:
        *signal = (struct lane_signal){SIGNAL_HOLD_OPEN, true};
        return journal_exception(gate->db, (struct journal_entry){.cause = "held_open",
                                                                  .time = gate->now,
                                                                  gate->lane,
                                                                  .who = opening->who,
                                                                  .reason = opening->reason});
    case ORDER_LET_CLOSE:
        *signal = (struct lane_signal){SIGNAL_HOLD_OPEN, false};
        break;
    }
    order->admitted = signal->verdict.outcome == VERDICT_ADMIT;
    return GH_OK;
}

static gh_status check(const struct running_lane *lane, const struct lane_order *order,
                       gh_error *err)
{
    const struct lane *machine = &lane->machine;
    int64_t waiting = machine->memory.stay;
    if (machine->config.watching && order->kind != ORDER_OPEN)
        return FAIL(err, GH_UNSUPPORTED,
                    "the controller at '%s' decides by itself, and can only be told to open",
                    lane->row.name);
    if (order->kind == ORDER_HOLD_OPEN && !machine->config.barrier_loop)
        return FAIL(err, GH_UNSUPPORTED,
                    "the barrier at '%s' closes by itself, so it cannot be held open",
                    lane->row.name);
    if (order->kind == ORDER_PRESENT && machine->approach == READING_OFF)
        return FAIL(err, GH_CONFLICT, "there is no car at '%s'", lane->row.name);
    if (order->kind == ORDER_ADMIT &&
        (machine->memory.phase != LANE_WAITING || !lane_plate_at_reader(machine)))
        return FAIL(err, GH_CONFLICT, "no car waits at '%s'", lane->row.name);
    /* A plate can be misread as another car's, so for a plate the cashier is believed, and that
     * is recorded. */
    if (order->kind == ORDER_PRESENT && lane_waiting_car_is_there(machine) && waiting &&
        !car_is_plate(machine->memory.car) && !machine->config.no_loops &&
        waiting != order->opening.stay_id)
        return FAIL(err, GH_CONFLICT,
                    "the car at '%s' is that of stay %" PRId64 ", by its own card", lane->row.name,
                    waiting);
    if (order->kind == ORDER_RELEASE && !lane_waiting_car_is_there(machine))
        return FAIL(err, GH_CONFLICT,
                    "reports from '%s' were missed, so another car may stand there: have the card "
                    "shown again, or serve the stay at that exit",
                    lane->row.name);
    return GH_OK;
}

static gh_status carry_out(struct device *device, struct running_lane *lane,
                           struct lane_order *order, gh_error *err)
{
    int64_t open_by_ms = MIN(clock_steady_ms() + LONGEST_OPENING_MS,
                             order->deadline_ms ? order->deadline_ms : NEVER);
    struct lane_occasion occasion = {decide, order, open_by_ms, order->op->actor->name};
    return running_lane_decide(device, lane, &occasion, err);
}

static gh_status open_by_hand(struct device *device, struct running_lane *lane,
                              struct lane_order *order, gh_error *err)
{
    gh_status status = carry_out(device, lane, order, err);
    /* A full disk must not keep a barrier down. */
    if (status == GH_STORAGE)
        log_error("%s opens '%s' by hand, which cannot be stored: %s", order->opening.who,
                  lane->row.name, err->message);
    if (status == GH_STORAGE || (status == GH_OK && lane->row.config.watching))
        status = running_lane_perform(device, lane, (struct lane_action){ACTION_OPEN}, err);
    order->opened = status == GH_OK;
    return status;
}

static gh_status obey(struct device *device, struct running_lane *lane, struct lane_order *order,
                      gh_error *err)
{
    const struct lane_memory *memory = &lane->machine.memory;
    if (order->kind == ORDER_RELEASE &&
        (memory->phase != LANE_WAITING || memory->stay != order->opening.stay_id))
        return GH_OK;
    TRY(check(lane, order, err));
    if (order->kind == ORDER_OPEN)
        return open_by_hand(device, lane, order, err);
    TRY(carry_out(device, lane, order, err));
    order->opened = order->admitted || memory->phase == LANE_ADMITTED || memory->held_open;
    return GH_OK;
}

static gh_status run_order(struct device *device, void *context, gh_error *err)
{
    struct lane_order *order = context;
    const struct lane_family *family = lane_port_of(device)->family;
    struct running_lane *lane;
    /* A camera's driver knows better whether an order can reach it. */
    if (!family->is_camera && !device_is_online(device))
        return FAIL(err, GH_TIMEOUT, "'%s' is not answering, so nothing was sent to it",
                    device->row.name);
    TRY(lane_port_find(device, order->lane_id, &lane, err));
    if (family->catch_up)
        TRY(family->catch_up(device, err));
    TRY(running_lane_follow_opening(device, lane, false, err));
    return obey(device, lane, order, err);
}

gh_status lane_order_give(struct op *op, const struct lane_row *lane, struct lane_order *order,
                          gh_error *err)
{
    order->op = op;
    order->deadline_ms = order->deadline_ms ? order->deadline_ms : op->deadline_ms;
    order->lane_id = lane->id;
    return fleet_order(op, lane->device_id, run_order, order, err);
}
