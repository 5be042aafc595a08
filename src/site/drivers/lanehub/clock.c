/* Sets the clocks of a hub and of its lanes' displays. None of them can be read back. */
#include <stdlib.h>

#include "base/base.h"
#include "site/clock/clock.h"
#include "site/drivers/lanehub/hub.h"
#include "util/clock.h"

enum {
    LOOK_EVERY_MS = 1000,
    SET_HUB_EVERY_MS = 30000,
    SET_ALL_EVERY_MS = 600000, /* The draft firmware does not say when a lane restarts. */
    JUMP_SECONDS = 2,
};

struct clocks {
    int64_t hub_set_ms, all_set_ms;
    int64_t offset; /* Seconds from steady time to wall time. It jumps with daylight saving. */
};

static int64_t offset_of(gh_datetime wall, int64_t now_ms)
{
    return gh_datetime_to_seconds(wall) - now_ms / 1000;
}

static gh_status set_if_due(struct hub *hub, unsigned address, gh_datetime wall, gh_error *err)
{
    struct hub_lane *lane = &hub->lanes[address];
    if (lane->clock_is_set)
        return GH_OK;
    lane->clock_is_set = true;
    gh_lanehub_kind kind =
        address == GH_LANEHUB_ADDRESS ? GH_LANEHUB_SET_TIME : GH_LANEHUB_SET_LANE_CLOCK;
    return hub_post(hub, &(gh_lanehub_message){kind, address, .clock = wall}, err);
}

static gh_status set_clocks(struct device *device, void *state, gh_error *err)
{
    struct clocks *clocks = state;
    struct hub *hub = device->state;
    if (!site_clock_may_set(device->site))
        return GH_OK;
    int64_t now = clock_steady_ms();
    gh_datetime wall = zone_wall_time(site_zone(device->site), clock_now());
    if (now - clocks->all_set_ms >= SET_ALL_EVERY_MS ||
        llabs(offset_of(wall, now) - clocks->offset) > JUMP_SECONDS) {
        *clocks = (struct clocks){now, now, offset_of(wall, now)};
        for (size_t i = 0; i < COUNT_OF(hub->lanes); i++)
            hub->lanes[i].clock_is_set = false;
    } else if (now - clocks->hub_set_ms >= SET_HUB_EVERY_MS) {
        clocks->hub_set_ms = now;
        hub->lanes[GH_LANEHUB_ADDRESS].clock_is_set = false;
    }
    TRY(set_if_due(hub, GH_LANEHUB_ADDRESS, wall, err));
    /* A time that waited long in the outbox would be wrong, so the other lanes wait for the next
     * step. */
    struct lane_place place;
    for (size_t i = 0; hub->outbox.count <= 1 && lane_port_place(device, i, &place); i++)
        TRY(set_if_due(hub, place.address, wall, err));
    return GH_OK;
}

const struct duty lanehub_clock_duty = {
    .name = "clock",
    .priority = PRIORITY_CHANGE,
    .interval_ms = LOOK_EVERY_MS,
    .topics = TOPIC_SETTINGS,
    .state_size = sizeof(struct clocks),
    .step = set_clocks,
};
