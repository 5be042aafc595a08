/* Keeps a controller's flags, tariff and clock right. Each is read, and written only if wrong. */
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "site/clock/clock.h"
#include "site/drivers/tcc202/controller.h"
#include "util/clock.h"

enum {
    TARIFF_TYPES = 8, /* From GH_TCC202_TYPE_STORED_VALUE on. The lot's one tariff serves all. */
    FLAGS_EVERY_MS = 60000,
    TARIFF_EVERY_MS = 600000,
    CLOCK_EVERY_MS = 30000,
    DRIFT_SECONDS = 2,
    NOTABLE_DRIFT_SECONDS = 60,
};

/* The site sets only these flags. The rest are unknown, or are the installer's, such as whether
 * a card needs a car on the loop. */
static const uint32_t site_flags =
    GH_TCC202_FLAG_OPEN_FOR_TEMPORARY | GH_TCC202_FLAG_OPEN_FOR_MONTHLY |
    GH_TCC202_FLAG_OPEN_FOR_FREE | GH_TCC202_FLAG_REFUSE_EXPIRED | GH_TCC202_FLAG_MONTHLY_PASSBACK |
    GH_TCC202_FLAG_OVERWRITE_RECORDS | GH_TCC202_FLAG_CHARGE_OFFLINE | GH_TCC202_SCHEME_MASK;

static gh_status check_flags(struct device *device, gh_error *err)
{
    const struct controller *controller = device->state;
    uint32_t flags;
    gh_status status = gh_tcc202_get_flags(controller->client, &flags, err);
    if (status != GH_OK) {
        device_wake(device, &tcc202_firmware_duty);
        return status;
    }
    if ((flags & site_flags) == controller->plan.flags)
        return GH_OK;
    device_wake(device, &tcc202_tariff_duty);
    return gh_tcc202_set_flags(controller->client, (flags & ~site_flags) | controller->plan.flags,
                               err);
}

static gh_status keep_flags(struct device *device, void *state, gh_error *err)
{
    (void)state;
    const struct controller *controller = device->state;
    if (controller->firmware == GH_TCC202_FIRMWARE_AUTO)
        return GH_OK; /* Finding the firmware wakes this duty. */
    if (controller->plan.has_lanes) {
        if (controller->firmware == GH_TCC202_TWO_WAY)
            TRY(check_flags(device, err));
        /* The controller forgets this in a power cut, but keeps it when the server restarts. */
        TRY(gh_tcc202_drive(controller->client,
                            controller->full ? GH_TCC202_OUTPUT_FULL : GH_TCC202_OUTPUT_NOT_FULL, 1,
                            err));
    }
    device_set_pending(device, &tcc202_flags_duty, 0, 0);
    return GH_OK;
}

const struct duty tcc202_flags_duty = {
    .name = "flags",
    .priority = PRIORITY_CHANGE,
    .interval_ms = FLAGS_EVERY_MS,
    .step = keep_flags,
};

static gh_status check_tariff(struct device *device, uint8_t type, gh_error *err)
{
    const struct controller *controller = device->state;
    const gh_tcc202_tariff *wanted = &controller->plan.tariff;
    gh_tcc202_tariff held;
    TRY(tcc202_use_mode(device, GH_TCC202_MODE_OFFLINE, err));
    /* A tariff that cannot be read, for whatever reason, is simply loaded again. */
    if (gh_tcc202_get_tariff(controller->client, type, &held, err) == GH_OK &&
        memcmp(&held, wanted, sizeof held) == 0)
        return GH_OK;
    TRY(gh_tcc202_set_tariff(controller->client, type, wanted, err));
    TRY(gh_tcc202_get_tariff(controller->client, type, &held, err));
    if (memcmp(&held, wanted, sizeof held) != 0)
        return FAIL(err, GH_REFUSED, "it takes the tariff for card type 0x%02X, but keeps another",
                    type);
    return GH_OK;
}

static gh_status keep_tariff(struct device *device, void *state, gh_error *err)
{
    (void)state;
    struct controller *controller = device->state;
    if (controller->plan.has_tariff) {
        unsigned type = GH_TCC202_TYPE_STORED_VALUE + controller->tariffs_checked;
        TRY(check_tariff(device, (uint8_t)type, err));
        controller->tariffs_checked = (controller->tariffs_checked + 1) % TARIFF_TYPES;
    }
    if (controller->tariffs_checked > 0)
        device_again(device, 0);
    else
        device_set_pending(device, &tcc202_tariff_duty, 0, 0);
    return GH_OK;
}

const struct duty tcc202_tariff_duty = {
    .name = "tariff",
    .priority = PRIORITY_CHANGE,
    .interval_ms = TARIFF_EVERY_MS,
    .step = keep_tariff,
};

static gh_status keep_clock(struct device *device, void *state, gh_error *err)
{
    (void)state;
    const struct controller *controller = device->state;
    const struct zone *zone = site_zone(device->site);
    gh_datetime clock;
    TRY(tcc202_use_mode(device, GH_TCC202_MODE_OFFLINE, err));
    TRY(gh_tcc202_get_time(controller->client, &clock, err));
    gh_datetime now = zone_wall_time(zone, clock_now());
    int64_t drift = gh_datetime_valid(clock)
                        ? gh_datetime_to_seconds(clock) - gh_datetime_to_seconds(now)
                        : INT64_MAX;
    bool is_right = llabs(drift) <= DRIFT_SECONDS;
    bool held = !site_clock_report(device->site, device->row.id, clock) && !is_right;
    bool in_doubt = site_clock_in_doubt(device->site);
    device_set_pending(device, &tcc202_clock_duty, held && !in_doubt, 0);
    if (held || in_doubt)
        device_again(device, SITE_CLOCK_ASK_AGAIN_MS);
    if (held) {
        device_publish(device, "clock_drift", drift == INT64_MAX ? NULL : json_integer(drift));
        return GH_OK;
    }
    if (!is_right)
        TRY(gh_tcc202_set_time(controller->client, now, err));
    device_publish(device, "clock_drift", json_integer(is_right ? drift : 0));
    if (llabs(drift) >= NOTABLE_DRIFT_SECONDS)
        device_report(device, (struct event){EVENT_CLOCK_SET, .device_time = &clock});
    return GH_OK;
}

const struct duty tcc202_clock_duty = {
    .name = "clock",
    .priority = PRIORITY_CHANGE,
    .interval_ms = CLOCK_EVERY_MS,
    .topics = TOPIC_SETTINGS,
    .syncs = true,
    .step = keep_clock,
};
