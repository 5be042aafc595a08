/* Turns what a hub says into signals. */
#include "base/base.h"
#include "site/drivers/lanehub/hub.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    NOISE_OF_A_FRAME = 4, /* Fewer stray bytes than this were not a report. */
    HALF_FRAME_MS = 40,
    LISTEN_SLICE_MS = 50,
    MOST_WAITING = 65536,
};

gh_status hub_queue(struct hub *hub, unsigned address, struct lane_signal signal, gh_error *err)
{
    struct hub_signal waiting = {address, signal, hub->drained_ms};
    return ARRAY_PUSH(&hub->waiting, waiting) ? GH_OK : FAIL_MEMORY(err);
}

static gh_status note_loss(struct hub *hub, unsigned address, gh_error *err)
{
    return hub_queue(hub, address, (struct lane_signal){SIGNAL_LINK_LOST}, err);
}

static gh_status look_for_damage(struct device *device, gh_error *err)
{
    struct hub *hub = device->state;
    gh_link_counters was = hub->counted, now = *gh_link_get_counters(device->link);
    hub->counted = now;
    bool damaged = now.bad_frames != was.bad_frames || now.reopenings != was.reopenings ||
                   now.noise_bytes - was.noise_bytes >= NOISE_OF_A_FRAME;
    return damaged ? note_loss(hub, GH_LANEHUB_ADDRESS, err) : GH_OK;
}

static gh_status hear_barrier_loop(struct hub *hub, const gh_lanehub_message *report, gh_error *err)
{
    struct hub_lane *lane = &hub->lanes[report->lane];
    bool polled = report->kind == GH_LANEHUB_ANSWER;
    /* A wrong checksum may be a quirk of the firmware or real damage, so "clear" must then come
     * twice. */
    bool unsure = lane->contradicted || (report->bad_check && !lane->unproved_clear);
    if (!polled) {
        bool contradicts = report->present && lane->answered_car;
        hub->contradictions.count += contradicts;
        lane->contradicted = report->present && (lane->contradicted || contradicts);
    }
    lane->answered_car = polled && report->present;
    lane->unproved_clear = !report->present && report->bad_check;
    struct lane_signal signal = {SIGNAL_BARRIER_LOOP, report->present, polled, unsure};
    return hub_queue(hub, report->lane, signal, err);
}

static gh_status hear_input(struct hub *hub, const gh_lanehub_message *report, gh_error *err)
{
    bool polled = report->kind == GH_LANEHUB_ANSWER;
    if (report->input == GH_LANEHUB_BARRIER_LOOP)
        return hear_barrier_loop(hub, report, err);
    if (report->input == GH_LANEHUB_BOX_LOOP)
        return hub_queue(hub, report->lane,
                         (struct lane_signal){SIGNAL_APPROACH_LOOP, report->present, polled}, err);
    if (report->input == GH_LANEHUB_BUTTON && report->present && !polled)
        return hub_queue(hub, report->lane, (struct lane_signal){SIGNAL_BUTTON}, err);
    return GH_OK;
}

static gh_status hear_lane(struct hub *hub, const gh_lanehub_message *report, gh_error *err)
{
    struct hub_lane *lane = &hub->lanes[report->lane];
    lane->unanswered_ms = 0;
    switch (report->kind) {
    case GH_LANEHUB_CARD:
        return hub_queue(hub, report->lane, (struct lane_signal){SIGNAL_CAR, .car = report->card},
                         err);
    case GH_LANEHUB_CHANGE:
    case GH_LANEHUB_ANSWER:
        return hear_input(hub, report, err);
    case GH_LANEHUB_DISPENSER_REPLY:
        return hub_hear_dispenser(hub, report, err);
    case GH_LANEHUB_SPOKEN:
        lane->next_clip_ms = 0;
        return GH_OK;
    default:
        return GH_OK;
    }
}

/* Whatever has restarted has forgotten the time. The lanes share the hub's power, and restart
 * with it. */
static gh_status hear_power_on(struct device *device, unsigned address, gh_error *err)
{
    struct hub *hub = device->state;
    for (unsigned lane = 0; lane < COUNT_OF(hub->lanes); lane++)
        if (address == GH_LANEHUB_ADDRESS || lane == address)
            hub->lanes[lane].clock_is_set = false;
    device_wake(device, &lanehub_clock_duty);
    return note_loss(hub, address, err);
}

static gh_status hear_report(struct device *device, const gh_lanehub_message *report, gh_error *err)
{
    struct hub *hub = device->state;
    hub->heard_ms = clock_steady_ms();
    switch (report->kind) {
    case GH_LANEHUB_HANDSHAKE:
        hub->answers_handshake = true;
        return GH_OK;
    case GH_LANEHUB_POWER_ON:
        return hear_power_on(device, report->lane, err);
    case GH_LANEHUB_COMMUNICATION_FAILED: /* It does not say with which lane. */
        hub->failures.count++;
        return note_loss(hub, GH_LANEHUB_ADDRESS, err);
    case GH_LANEHUB_UNKNOWN: /* It may have been a report, or another firmware's form of one. */
        hub->unknown_frames.count++;
        return report->bad_check ? note_loss(hub, GH_LANEHUB_ADDRESS, err) : GH_OK;
    default:
        break;
    }
    if (report->lane != GH_LANEHUB_ADDRESS)
        return hear_lane(hub, report, err);
    if (report->kind == GH_LANEHUB_CARD)
        return hub_queue(hub, report->lane, (struct lane_signal){SIGNAL_CAR, .car = report->card},
                         err);
    return GH_OK;
}

/* The link was empty at `empty_ms`. If it had gone unread for too long, that was a lost link. */
static gh_status note_drained(struct device *device, int64_t empty_ms, gh_error *err)
{
    struct hub *hub = device->state;
    int64_t unread_ms = empty_ms - hub->drained_ms;
    bool stalled = hub->drained_ms && unread_ms > hub->stall_ms;
    hub->drained_ms = empty_ms;
    if (!stalled)
        return GH_OK;
    log_warning("%s: the link went unread for %lld ms, which counts as a lost link",
                device->row.name, (long long)unread_ms);
    hub->stalls++;
    hub->resumed_ms = empty_ms;
    return note_loss(hub, GH_LANEHUB_ADDRESS, err);
}

gh_status hub_drain(struct device *device, int64_t ms, gh_error *err)
{
    struct hub *hub = device->state;
    int64_t until_ms = clock_steady_ms() + ms;
    for (size_t heard = 0; heard < MOST_WAITING && hub->waiting.count < MOST_WAITING;) {
        int64_t began_ms = clock_steady_ms();
        int64_t wait_ms = MIN(MAX(until_ms - began_ms, 0), LISTEN_SLICE_MS);
        gh_lanehub_message report;
        gh_status status = gh_lanehub_receive(hub->client, (unsigned)wait_ms, &report, err);
        if (status == GH_TIMEOUT && !wait_ms && gh_link_buffered(device->link))
            status = gh_lanehub_receive(hub->client, HALF_FRAME_MS, &report, err);
        TRY(look_for_damage(device, err));
        if (status != GH_OK && status != GH_TIMEOUT)
            return status;
        heard += status == GH_OK;
        TRY(status == GH_OK ? hear_report(device, &report, err)
                            : note_drained(device, began_ms, err));
        if (status == GH_TIMEOUT && !wait_ms)
            return GH_OK;
    }
    return FAIL(err, GH_PROTOCOL, "'%s' sends frames faster than they can be read",
                device->row.name);
}
