/* The duty that runs a hub's lanes, and knows whether the hub is there. */
#include "base/base.h"
#include "site/drivers/lanehub/hub.h"
#include "util/clock.h"

enum {
    LOOK_EVERY_MS = 1000,
    QUIET_MS = 2000, /* A hub that has said nothing for this long is greeted. */
    /* The duty wakes this often even at rest, so that a stall can be told from a sleep. */
    WAKE_EVERY_MS = 250,
    OUTBOX_PAUSE_MS = 10,
    PROBE_SLICE_MS = 20,
    AFTER_STALL_MS = 1000, /* Requests that waited through a stall come in for about so long. */
    GREETINGS_TO_JUDGE = 3,
};

/* A card at the hub's own reader moves no barrier. Its event lets an operator enrol it. */
static void record_desk_card(struct device *device, car_id card)
{
    device_report(device, (struct event){EVENT_CARD_READ, .reason = "desk_reader",
                                         .card = (uint32_t)card, .card_is_24_bits = true});
}

static gh_status pass_on(struct device *device, struct hub_signal waiting, gh_error *err)
{
    const struct hub *hub = device->state;
    waiting.signal.stale = clock_steady_ms() - waiting.not_before_ms > hub->stall_ms + hub->gap_ms;
    if (waiting.address != GH_LANEHUB_ADDRESS)
        return lane_port_signal(device, waiting.address, waiting.signal, err);
    if (waiting.signal.kind == SIGNAL_CAR)
        record_desk_card(device, waiting.signal.car);
    else
        lane_port_link_lost(device);
    return GH_OK;
}

/* Goes on until the link is empty and the lanes have heard it all. */
static gh_status pass_signals_on(struct device *device, gh_error *err)
{
    struct hub *hub = device->state;
    TRY(hub_drain(device, 0, err));
    while (hub->waiting.next < hub->waiting.count) {
        TRY(pass_on(device, hub->waiting.items[hub->waiting.next++], err));
        if (hub->waiting.next == hub->waiting.count)
            hub->waiting.count = hub->waiting.next = 0;
        TRY(hub_drain(device, 0, err));
    }
    return GH_OK;
}

/* Some hubs ignore the handshake, so one of the lanes is asked as well. */
static gh_status greet(struct device *device, gh_error *err)
{
    struct hub *hub = device->state;
    struct lane_place place = {GH_LANEHUB_USUAL_LANE};
    if (!lane_port_place(device, hub->next_probed++, &place)) {
        lane_port_place(device, 0, &place);
        hub->next_probed = 1;
    }
    gh_lanehub_message query = {GH_LANEHUB_QUERY, place.address, .input = GH_LANEHUB_BOX_LOOP};
    hub->greeted_ms = clock_steady_ms();
    TRY(hub_await_turn(device, err));
    TRY(gh_lanehub_send(hub->client, &(gh_lanehub_message){GH_LANEHUB_HANDSHAKE}, err));
    TRY(hub_await_turn(device, err));
    return gh_lanehub_send(hub->client, &query, err);
}

static gh_status find_hub(struct device *device, gh_error *err)
{
    struct hub *hub = device->state;
    int64_t last_heard_ms = hub->heard_ms;
    TRY(greet(device, err));
    int64_t until_ms = clock_steady_ms() + gh_link_timeout(device->link);
    while (hub->heard_ms == last_heard_ms) {
        if (clock_steady_ms() >= until_ms)
            return FAIL(err, GH_TIMEOUT, "no answer from %s", gh_link_name(device->link));
        TRY(hub_drain(device, PROBE_SLICE_MS, err));
    }
    return GH_OK;
}

static gh_status keep_in_touch(struct device *device, gh_error *err)
{
    struct hub *hub = device->state;
    int64_t now = clock_steady_ms();
    if (!hub->heard_ms || now - hub->heard_ms > HUB_SILENCE_MS)
        return find_hub(device, err);
    if (now - hub->greeted_ms < LOOK_EVERY_MS)
        return GH_OK;
    if (now - hub->heard_ms > QUIET_MS)
        return greet(device, err);
    if (hub->answers_handshake || hub->greetings == GREETINGS_TO_JUDGE) {
        device_publish(device, "answers_handshake", json_boolean(hub->answers_handshake));
        hub->greeted_ms = now;
        return GH_OK;
    }
    hub->greetings++;
    hub->greeted_ms = now;
    return hub_post(hub, &(gh_lanehub_message){GH_LANEHUB_HANDSHAKE}, err);
}

static gh_status run_lanes(struct device *device, gh_error *err)
{
    struct hub *hub = device->state;
    TRY(pass_signals_on(device, err));
    TRY(keep_in_touch(device, err));
    if (clock_steady_ms() - hub->looked_ms >= LOOK_EVERY_MS) {
        hub->looked_ms = clock_steady_ms();
        TRY(hub_look_after(device, err));
    }
    TRY(pass_signals_on(device, err));
    TRY(hub_send_posted(hub, err));
    struct lane_place place;
    for (size_t i = 0; lane_port_place(device, i, &place); i++)
        TRY(hub_go_on_speaking(hub, place.address, err));
    TRY(lane_port_tick(device, err));
    int64_t rest_ms = hub_is_clear(device) ? WAKE_EVERY_MS : OUTBOX_PAUSE_MS;
    device_again(device, MIN(lane_port_pause_ms(device), rest_ms));
    return GH_OK;
}

/* What was heard before the failure is still passed on, once the link is back, as stale. */
static gh_status after_using_link(struct device *device, gh_status status)
{
    struct hub *hub = device->state;
    if (status == GH_OK)
        return GH_OK;
    hub->heard_ms = hub->drained_ms = 0;
    hub->outbox.count = 0;
    for (size_t i = 0; i < hub->waiting.count; i++)
        hub->waiting.items[i].not_before_ms = 0;
    for (size_t i = 0; i < COUNT_OF(hub->lanes); i++) {
        hub->lanes[i].unanswered_ms = 0;
        hub->lanes[i].clock_is_set = false;
    }
    lane_port_link_lost(device);
    return status;
}

static gh_status listen_to_hub(struct device *device, void *state, gh_error *err)
{
    (void)state;
    return after_using_link(device, run_lanes(device, err));
}

gh_status hub_catch_up(struct device *device, gh_error *err)
{
    const struct hub *hub = device->state;
    device_wake(device, &lanehub_listen_duty); /* The order will give the lane more to do. */
    TRY(after_using_link(device, pass_signals_on(device, err)));
    if (hub->resumed_ms && clock_steady_ms() - hub->resumed_ms < AFTER_STALL_MS)
        return FAIL(err, GH_CONFLICT,
                    "the server was held up, so nothing was sent: look at the lane, and try again");
    return GH_OK;
}

const struct duty lanehub_listen_duty = {
    .name = "reports",
    .priority = PRIORITY_PERSON,
    .probe = true,
    .step = listen_to_hub,
};
