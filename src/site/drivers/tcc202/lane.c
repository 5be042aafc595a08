/* A controller's lanes: its status as signals, and their actions as commands. */
#include "base/base.h"
#include "base/text.h"
#include "site/drivers/tcc202/controller.h"
#include "util/clock.h"

enum {
    READ_EVERY_MS = 150,
    STALL_MS = 3000, /* Longer than a hub's, since a bus waits for its silent devices too. */
    AFTER_STALL_MS = 1000,
};

/* In reader mode. Steady milliseconds, or 0. */
struct reading {
    int64_t read_ms, resumed_ms;
};

static bool has_stalled(struct device *device)
{
    const struct reading *reading = device_duty_state(device, &tcc202_lane_duty);
    return reading->read_ms && clock_steady_ms() - reading->read_ms > STALL_MS;
}

static const gh_tcc202_notice notices[SAY_COUNT] = {
    [SAY_WELCOME] = GH_TCC202_NOTICE_WELCOME,         [SAY_PAY] = GH_TCC202_NOTICE_PAY,
    [SAY_RENEW_SOON] = GH_TCC202_NOTICE_WELCOME,      [SAY_FULL] = GH_TCC202_NOTICE_FORBIDDEN,
    [SAY_UNKNOWN_CARD] = GH_TCC202_NOTICE_INVALID,    [SAY_BLOCKED] = GH_TCC202_NOTICE_INVALID,
    [SAY_EXPIRED] = GH_TCC202_NOTICE_EXPIRED,         [SAY_NO_RIGHT] = GH_TCC202_NOTICE_FORBIDDEN,
    [SAY_ALREADY_IN] = GH_TCC202_NOTICE_ALREADY_IN,   [SAY_NO_ENTRY] = GH_TCC202_NOTICE_ALREADY_OUT,
    [SAY_BALANCE_LOW] = GH_TCC202_NOTICE_BALANCE_LOW,
};

static bool serves_both_ways(const struct device *device)
{
    struct lane_place second;
    return lane_port_place(device, 1, &second);
}

/* A controller reports only one loop and one reader. If it serves both ways, they are the
 * entry's. */
static gh_status signal_lane(struct device *device, struct lane_signal signal, gh_error *err)
{
    struct lane_place place;
    if (!lane_port_place(device, 0, &place))
        return GH_OK;
    return lane_port_signal(device, serves_both_ways(device) ? TCC202_ENTRY : place.address, signal,
                            err);
}

static void raise_alarm_if(struct device *device, bool begun, enum event_kind kind)
{
    if (begun)
        device_report(device, (struct event){kind, .alarm = true});
}

gh_status tcc202_take_state(struct device *device, const gh_tcc202_state *state, gh_error *err)
{
    struct controller *controller = device->state;
    if (state->memory_fault && !controller->state.memory_fault)
        TRY(tcc202_reload(device, "memory_fault", err));
    raise_alarm_if(device, state->collector_full && !controller->state.collector_full,
                   EVENT_COLLECTOR_FULL);
    raise_alarm_if(device, state->close_timed_out && !controller->state.close_timed_out,
                   EVENT_BARRIER_STUCK);
    controller->state = *state;
    device_publish(device, "collector_full", json_boolean(state->collector_full));
    device_publish(device, "barrier_stuck", json_boolean(state->close_timed_out));
    device_publish(device, "memory_fault", json_boolean(state->memory_fault));
    TRY(signal_lane(device, (struct lane_signal){SIGNAL_APPROACH_LOOP, state->car_on_loop, true},
                    err));
    return signal_lane(device, (struct lane_signal){SIGNAL_BARRIER, !state->barrier_down, true},
                       err);
}

/* The display takes whole yuan, and must not ask for less than is due. */
static gh_status tell(struct device *device, bool second, const struct lane_words *words,
                      gh_error *err)
{
    const struct controller *controller = device->state;
    if (!notices[words->message])
        return GH_OK;
    int64_t scale = currency_scale(words->decimals);
    int64_t yuan = MIN((words->amount + scale - 1) / scale, UINT32_MAX);
    gh_tcc202_text text = gh_tcc202_notice_text(notices[words->message], (uint32_t)yuan);
    return gh_tcc202_display(controller->client, second, &text, err);
}

/* "Full" stops all reading, so it is only for an entry that decides alone and lets nobody out. */
static void set_full(struct device *device, struct lane_place place, bool full)
{
    struct controller *controller = device->state;
    bool stops =
        !place.exit && !serves_both_ways(device) && controller->own_mode == GH_TCC202_MODE_OFFLINE;
    if (controller->full != (full && stops))
        device_wake(device, &tcc202_flags_duty);
    controller->full = full && stops;
}

/* No loop under its barrier is reported, so the barrier is never ordered closed. */
static gh_status perform(struct device *device, struct lane_place place,
                         const struct lane_action *action, gh_error *err)
{
    const struct controller *controller = device->state;
    bool second = place.exit && serves_both_ways(device);
    if (action->kind == ACTION_OPEN && action->on && has_stalled(device))
        return FAIL(err, GH_CONFLICT, "the server was held up, so the barrier was not opened");
    if (action->kind == ACTION_OPEN)
        return gh_tcc202_drive(controller->client,
                               second ? GH_TCC202_OUTPUT_EXTRA : GH_TCC202_OUTPUT_OPEN, 1, err);
    if (action->kind == ACTION_TELL)
        return tell(device, second, &action->words, err);
    if (action->kind == ACTION_DISPENSE)
        return tcc202_work_dispenser(device, GH_TCC202_OUTPUT_ISSUE, err);
    if (action->kind == ACTION_COLLECT)
        return tcc202_work_dispenser(device, GH_TCC202_OUTPUT_COLLECT, err);
    if (action->kind == ACTION_FULL)
        set_full(device, place, action->on);
    return GH_OK;
}

/* The controller keeps a card that it has read until it is asked, so after a stall that card may
 * be an old one. */
static bool end_any_stall(struct device *device)
{
    struct reading *reading = device_duty_state(device, &tcc202_lane_duty);
    bool stalled = has_stalled(device);
    reading->read_ms = clock_steady_ms();
    if (stalled) {
        reading->resumed_ms = reading->read_ms;
        lane_port_link_lost(device);
    }
    return stalled;
}

static gh_status read_lane(struct device *device, gh_error *err)
{
    struct controller *controller = device->state;
    if (serves_both_ways(device))
        return FAIL(err, GH_UNSUPPORTED,
                    "in reader mode a TCC202 does not say at which of its two lanes a card was "
                    "shown: use the offline mode");
    uint64_t card;
    bool restarted = false;
    TRY(tcc202_use_mode(device, GH_TCC202_MODE_READER, err));
    if (has_stalled(device))
        /* This comes before the loop is read, or a car would be seen to pass. */
        lane_port_link_lost(device);
    TRY(tcc202_poll(device, &restarted, err));
    controller->mode = restarted ? 0 : controller->mode; /* A reader gives no records. */
    TRY(gh_tcc202_read_card(controller->client, &card, err));
    bool stalled = end_any_stall(device);
    if (tcc202_card_is_due(device, card != 0))
        return signal_lane(device, (struct lane_signal){SIGNAL_BUTTON, .stale = stalled}, err);
    if (!card)
        return GH_OK;
    TRY(gh_link_drain(device->link, err)); /* A copy of that reply would open a neighbour's lane. */
    return signal_lane(device, (struct lane_signal){SIGNAL_CAR, .stale = stalled, .car = card},
                       err);
}

static gh_status run_lane(struct device *device, void *state, gh_error *err)
{
    (void)state;
    const struct controller *controller = device->state;
    struct lane_place place;
    if (controller->own_mode == GH_TCC202_MODE_READER && lane_port_place(device, 0, &place)) {
        TRY(read_lane(device, err));
        device_again(device, READ_EVERY_MS);
    }
    TRY(lane_port_tick(device, err));
    device_again(device, lane_port_pause_ms(device));
    return GH_OK;
}

const struct duty tcc202_lane_duty = {.name = "lane",
                                      .priority = PRIORITY_PERSON,
                                      .state_size = sizeof(struct reading),
                                      .step = run_lane};

static gh_status follow_lanes(struct device *device, void *state, gh_error *err)
{
    (void)state;
    TRY(lane_port_reload(device, err));
    device_wake(device, &tcc202_lane_duty);
    return GH_OK;
}

const struct duty tcc202_lanes_duty = {
    .name = "lanes",
    .priority = PRIORITY_PERSON,
    .topics = LANE_PORT_TOPICS,
    .offline_too = true,
    .step = follow_lanes,
};

static gh_status catch_up(struct device *device, gh_error *err)
{
    const struct controller *controller = device->state;
    const struct reading *reading = device_duty_state(device, &tcc202_lane_duty);
    if (controller->own_mode != GH_TCC202_MODE_READER || serves_both_ways(device))
        return GH_OK;
    TRY(read_lane(device, err));
    if (reading->resumed_ms && clock_steady_ms() - reading->resumed_ms < AFTER_STALL_MS)
        return FAIL(err, GH_CONFLICT,
                    "the server was held up, so nothing was sent: look at the lane, and try again");
    return GH_OK;
}

static gh_status place_lane(struct op *op, const struct device_row *device, struct lane_row *lane)
{
    bool is_reader = text_equal(device_setting_text(device, "mode", NULL), "reader");
    if (op_value(op, "address"))
        return FAIL_FIELD(
            op->err, GH_INVALID, "address",
            "a TCC202's lanes are told apart by their direction, and have no address");
    lane->address = lane->config.exit ? TCC202_EXIT : TCC202_ENTRY;
    struct lane_rows others = {0};
    gh_status status = store_lanes(op->db, device->id, &others);
    if (status == GH_OK && others.count && others.items[0].lot_id != lane->lot_id)
        status =
            FAIL_FIELD(op->err, GH_CONFLICT, "lot",
                       "a TCC202 holds one lot's cards and tariff, so its lanes must share a lot");
    if (status == GH_OK && others.count && is_reader)
        status = FAIL_FIELD(op->err, GH_CONFLICT, "device",
                            "in reader mode a TCC202 serves one lane, and this one has its lane");
    ARRAY_FREE(&others);
    return status;
}

const struct lane_family tcc202_lane_family = {
    .card_bits = TCC202_CARD_BITS,
    .dispenser = true,
    .place = place_lane,
    .charges_alone = tcc202_charges_alone,
    .perform = perform,
    .catch_up = catch_up,
};
