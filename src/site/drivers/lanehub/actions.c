/* Turns a lane's actions into frames. */
#include "base/base.h"
#include "site/drivers/lanehub/hub.h"
#include "util/clock.h"

enum {
    /* How long a loop's reading is valid after its query, not counting any gap between frames. */
    READING_LASTS_MS = 500,
    /* This is long, so that a slow disk cannot keep a guard from opening. */
    BY_HAND_LASTS_MS = 3000,
    DISPENSER_SETTLES_MS = 1000,
};

bool hub_is_clear(const struct device *device)
{
    const struct hub *hub = device->state;
    return hub->waiting.next == hub->waiting.count && hub_line_is_free(hub);
}

/* The barrier loop's query is timed by the lane, so it never waits in the outbox. */
static gh_status sense(struct hub *hub, unsigned address, bool barrier_loop, gh_error *err)
{
    struct hub_lane *lane = &hub->lanes[address];
    gh_lanehub_message query = {GH_LANEHUB_QUERY, address, .input = GH_LANEHUB_BARRIER_LOOP};
    int64_t now = clock_steady_ms();
    if (!lane->unanswered_ms)
        lane->unanswered_ms = now;
    if (barrier_loop) {
        lane->asked_ms = now;
        TRY(gh_lanehub_send(hub->client, &query, err));
    }
    query.input = GH_LANEHUB_BOX_LOOP;
    return hub_post(hub, &query, err);
}

/* Whether the lane has a signal still to hear: a lost report, or a state of that loop other than
 * `unchanged`. */
static bool has_news(const struct hub *hub, unsigned address, enum lane_signal_kind loop,
                     bool unchanged)
{
    for (size_t i = hub->waiting.next; i < hub->waiting.count; i++) {
        const struct hub_signal *waiting = &hub->waiting.items[i];
        const struct lane_signal *signal = &waiting->signal;
        if (waiting->address != address && waiting->address != GH_LANEHUB_ADDRESS)
            continue;
        if (signal->kind == SIGNAL_LINK_LOST ||
            (signal->kind == loop && (!signal->polled || signal->on != unchanged)))
            return true;
    }
    return false;
}

/* The lane has already had its "clear" answer. This checks that nothing has happened since. */
static gh_status close_barrier(struct device *device, unsigned address, gh_error *err)
{
    const struct hub *hub = device->state;
    TRY(hub_await_turn(device, err));
    if (has_news(hub, address, SIGNAL_BARRIER_LOOP, false) || gh_link_buffered(device->link) ||
        clock_steady_ms() - hub->lanes[address].asked_ms > READING_LASTS_MS + hub->gap_ms)
        return FAIL(err, GH_CONFLICT, "the loop under the barrier must be read again first");
    return gh_lanehub_close(hub->client, address, err);
}

/* Orders have no reply, so sending one proves nothing unless the hub has been heard lately. */
static gh_status open_barrier(struct device *device, unsigned address, bool for_this_car,
                              gh_error *err)
{
    const struct hub *hub = device->state;
    if (!hub->heard_ms)
        return FAIL(err, GH_TIMEOUT, "'%s' is not answering, so nothing was sent",
                    device->row.name);
    int64_t fresh_ms = hub->drained_ms;
    TRY(hub_await_turn(device, err));
    int64_t held_up_ms = clock_steady_ms() - fresh_ms - hub->gap_ms;
    if (held_up_ms > (for_this_car ? hub->stall_ms : MAX(hub->stall_ms, BY_HAND_LASTS_MS)))
        return FAIL(err, GH_CONFLICT, "the server was held up, so the barrier was not opened");
    if (for_this_car && has_news(hub, address, SIGNAL_APPROACH_LOOP, true))
        return FAIL(err, GH_CONFLICT, "the car may have moved, so the barrier was not opened");
    return gh_lanehub_open(hub->client, address, err);
}

static gh_status work_dispenser(struct device *device, unsigned address, gh_lanehub_action action,
                                gh_error *err)
{
    struct hub *hub = device->state;
    gh_lanehub_message order = {GH_LANEHUB_DISPENSER, address, .action = action};
    TRY(hub_await_turn(device, err));
    hub->lanes[address].status_due_ms = clock_steady_ms() + DISPENSER_SETTLES_MS;
    return gh_lanehub_send(hub->client, &order, err);
}

static gh_status show_idle_text(struct hub *hub, struct lane_place place, bool full, gh_error *err)
{
    const char *text = place.exit ? "祝您一路平安" : full ? "车位已满" : "欢迎光临";
    gh_lanehub_text style = {.idle = true, .with_clock = true};
    return hub_show(hub, place.address, text, style, err);
}

gh_status hub_perform(struct device *device, struct lane_place place,
                      const struct lane_action *action, gh_error *err)
{
    struct hub *hub = device->state;
    switch (action->kind) {
    case ACTION_OPEN:
        return open_barrier(device, place.address, action->on, err);
    case ACTION_CLOSE:
        return close_barrier(device, place.address, err);
    case ACTION_DISPENSE:
        return work_dispenser(device, place.address, GH_LANEHUB_DISPENSER_ISSUE, err);
    case ACTION_COLLECT:
        return work_dispenser(device, place.address, GH_LANEHUB_DISPENSER_COLLECT, err);
    case ACTION_TELL:
        return hub_tell(hub, place.address, &action->words, err);
    case ACTION_SENSE:
        return sense(hub, place.address, action->on, err);
    case ACTION_FULL:
        return show_idle_text(hub, place, action->on, err);
    }
    return GH_OK;
}
