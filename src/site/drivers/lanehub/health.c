/* Watches a hub, its lanes and their dispensers, and reports their faults. */
#include "base/base.h"
#include "base/text.h"
#include "site/drivers/lanehub/hub.h"
#include "util/clock.h"

enum {
    STATUS_EVERY_MS = 10000,
    TROUBLED_STATUS_EVERY_MS = 500,
    GAPS_A_STATUS = 8, /* On a slow link, the dispensers get one frame in this many. */
    ALARM_AGAIN_MS = 3600000,
    DISPENSER_BUSY = GH_LANEHUB_CARD_AT_READER | GH_LANEHUB_CARD_WAITS | GH_LANEHUB_COLLECTING |
                     GH_LANEHUB_ISSUING,
};

/* Reads a dispenser's state from its reply. Returns false if the reply does not settle it. */
static bool read_dispenser(struct hub_lane *lane, const gh_lanehub_message *reply,
                           enum lane_dispenser *state)
{
    unsigned flags;
    *state = reply->silent ? DISPENSER_SILENT : DISPENSER_READY;
    if (!gh_lanehub_dispenser_flags(reply, &flags))
        return reply->silent || lane->dispenser == DISPENSER_SILENT;
    lane->warnings = flags & HUB_DISPENSER_WARNINGS;
    if (flags & (GH_LANEHUB_CARD_JAMMED | GH_LANEHUB_DISPENSER_ERROR))
        *state = DISPENSER_JAMMED;
    else if (flags & DISPENSER_BUSY)
        return false; /* "Empty" may be true, with the last card still on its way. */
    else if ((flags & GH_LANEHUB_CARDS_OUT) && !lane->collects)
        *state = DISPENSER_EMPTY;
    return true;
}

gh_status hub_hear_dispenser(struct hub *hub, const gh_lanehub_message *reply, gh_error *err)
{
    struct hub_lane *lane = &hub->lanes[reply->lane];
    enum lane_dispenser state;
    if (!read_dispenser(lane, reply, &state))
        return GH_OK;
    /* A dispenser that keeps saying "ready" must not undo the lane's finding that it gives no
     * card. */
    bool is_news = state != DISPENSER_READY || lane->dispenser != DISPENSER_READY;
    lane->dispenser = state;
    if (state != DISPENSER_READY && !hub->gap_ms)
        lane->status_due_ms = clock_steady_ms() + TROUBLED_STATUS_EVERY_MS;
    struct lane_signal signal = {SIGNAL_DISPENSER, .dispenser = state};
    return is_news ? hub_queue(hub, reply->lane, signal, err) : GH_OK;
}

static gh_status ask_dispenser(struct hub *hub, struct lane_place place, gh_error *err)
{
    struct hub_lane *lane = &hub->lanes[place.address];
    int64_t now = clock_steady_ms();
    lane->collects = place.exit;
    /* After a restart, the lane may remember a fault that only the dispenser can withdraw. */
    if (!lane->status_due_ms)
        lane->dispenser = place.dispenser_state;
    if (!place.dispenser || now < lane->status_due_ms || now < hub->next_status_ms)
        return GH_OK;
    lane->status_due_ms = now + STATUS_EVERY_MS;
    hub->next_status_ms = now + GAPS_A_STATUS * hub->gap_ms;
    gh_lanehub_message ask = {GH_LANEHUB_DISPENSER, place.address,
                              .action = GH_LANEHUB_DISPENSER_STATUS};
    return hub_post(hub, &ask, err);
}

static void alarm_at_lane(struct device *device, struct lane_place place, enum event_kind kind,
                          const char *reason)
{
    json_t *detail = json_pack("{ss}", "lane", place.name);
    device_report(device, (struct event){kind, .reason = reason, .detail = detail, .alarm = true});
    json_decref(detail);
}

static void warn_of_dispenser(struct device *device, struct lane_place place)
{
    struct hub *hub = device->state;
    struct hub_lane *lane = &hub->lanes[place.address];
    if (place.exit)
        lane->warnings &= ~(unsigned)GH_LANEHUB_CARDS_LOW;
    unsigned fresh = lane->warnings & ~lane->warned;
    lane->warned = lane->warnings;
    if (fresh & GH_LANEHUB_CARDS_LOW)
        alarm_at_lane(device, place, EVENT_DISPENSER, "low");
    if (fresh & GH_LANEHUB_BIN_FULL)
        alarm_at_lane(device, place, EVENT_DISPENSER, "bin_full");
}

static gh_status watch_for_silence(struct device *device, struct lane_place place, gh_error *err)
{
    struct hub *hub = device->state;
    struct hub_lane *lane = &hub->lanes[place.address];
    /* A lane's silence is counted only up to the hub's last frame: if the hub is silent too, the
     * lane is not at fault. */
    bool silent = lane->unanswered_ms && hub->heard_ms - lane->unanswered_ms > HUB_SILENCE_MS;
    if (silent == lane->silent)
        return GH_OK;
    lane->silent = silent;
    lane->clock_is_set = false;
    if (!silent)
        return GH_OK;
    alarm_at_lane(device, place, EVENT_DEVICE_FAULT, "lane_silent");
    return hub_queue(hub, place.address, (struct lane_signal){SIGNAL_LINK_LOST}, err);
}

static void alarm_if_new(struct device *device, struct hub_fault *fault, const char *reason)
{
    int64_t now = clock_steady_ms();
    if (fault->count == fault->reported ||
        (fault->alarmed_ms && now - fault->alarmed_ms < ALARM_AGAIN_MS))
        return;
    fault->reported = fault->count;
    fault->alarmed_ms = now;
    device_report(device, (struct event){EVENT_DEVICE_FAULT, .reason = reason, .alarm = true});
}

static json_t *dispenser_json(const struct hub_lane *lane, struct lane_place place)
{
    return json_pack("{ss ss sb sb}", "lane", place.name, "state",
                     store_lane_dispenser_names[place.dispenser_state], "low",
                     (lane->warnings & GH_LANEHUB_CARDS_LOW) != 0, "bin_full",
                     (lane->warnings & GH_LANEHUB_BIN_FULL) != 0);
}

static void publish(struct device *device)
{
    const struct hub *hub = device->state;
    json_t *silent = json_array(), *contradicting = json_array(), *dispensers = json_array();
    struct lane_place place;
    for (size_t i = 0; lane_port_place(device, i, &place); i++) {
        const struct hub_lane *lane = &hub->lanes[place.address];
        if (lane->silent)
            json_array_append_new(silent, json_integer(place.address));
        if (lane->contradicted)
            json_array_append_new(contradicting, json_integer(place.address));
        if (place.dispenser)
            json_array_append_new(dispensers, dispenser_json(lane, place));
    }
    device_publish(device, "silent_lanes", silent);
    device_publish(device, "contradicting_lanes", contradicting);
    device_publish(device, "dispensers", dispensers);
    device_publish(device, "wrong_sums",
                   json_integer((json_int_t)gh_lanehub_bad_checks(hub->client)));
    device_publish(device, "communication_failures", json_integer(hub->failures.count));
    device_publish(device, "unknown_frames", json_integer(hub->unknown_frames.count));
    device_publish(device, "stalls", json_integer(hub->stalls));
}

gh_status hub_look_after(struct device *device, gh_error *err)
{
    struct hub *hub = device->state;
    struct lane_place place;
    for (size_t i = 0; lane_port_place(device, i, &place); i++) {
        TRY(watch_for_silence(device, place, err));
        TRY(ask_dispenser(hub, place, err));
        warn_of_dispenser(device, place);
    }
    alarm_if_new(device, &hub->failures, "communication_failed");
    alarm_if_new(device, &hub->unknown_frames, "unknown_frame");
    alarm_if_new(device, &hub->contradictions, "loops_contradict");
    publish(device);
    return GH_OK;
}
