#include "site/clock/clock_ops.h"

#include <stdlib.h>

#include "base/base.h"
#include "site/clock/clock.h"
#include "util/clock.h"

enum {
    CONFIRM_WITHIN_SECONDS = 300
};

static json_t *clock_json(const struct site *site)
{
    const struct zone *zone = site_zone(site);
    struct clock_verdict verdict = site_clock(site);
    bool doubt = clock_state_is_doubt(verdict.state);
    char now[INSTANT_TEXT_SIZE], trusted[INSTANT_TEXT_SIZE], devices[INSTANT_TEXT_SIZE];
    return json_pack(
        "{ss sb ss ss? ss? sb}", "time", zone_format(zone, verdict.now, now), "in_doubt", doubt,
        "state", store_clock_state_name(verdict.state), "last_trusted",
        doubt ? zone_format(zone, verdict.dates_at, trusted) : NULL, "devices_time",
        doubt && verdict.devices_time ? zone_format(zone, verdict.devices_time, devices) : NULL,
        "synchronized", clock_sample().synchronized);
}

gh_status site_clock_op_show(struct op *op)
{
    return op_reply(op, clock_json(op->site));
}

gh_status site_clock_op_confirm(struct op *op)
{
    char now[INSTANT_TEXT_SIZE];
    if (llabs(op_int(op, "time", op->now) - op->now) > CONFIRM_WITHIN_SECONDS)
        return FAIL_FIELD(op->err, GH_CONFLICT, "time",
                          "the server's clock reads %s, which is not the time that you confirmed",
                          zone_format(site_zone(op->site), op->now, now));
    site_clock_confirm(op->site);
    return site_clock_op_show(op);
}
