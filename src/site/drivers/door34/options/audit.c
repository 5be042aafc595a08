/* Reads a board's options back, slowly, to notice a reset or another program's changes. */
#include "base/base.h"
#include "site/drivers/door34/options/sync.h"
#include "util/clock.h"

enum {
    AUDIT_MS = 2000,
    NO_ADDRESS = GH_DOOR_PARAMETER_SPACE,
};

struct audit {
    bool running;
    int64_t looked_ms;
    unsigned next;
    bool canary_turn;
    unsigned reported; /* A board that cannot keep this parameter is reported only once. */
};

static bool can_check(const struct options_sync *sync, unsigned address)
{
    const struct planned_param *param = &sync->wanted.params[address];
    return param->mask != 0 && !param->timed && options_param_in_step(sync, address);
}

/* Finds a parameter that a reset would change. Every second read checks this parameter. */
static unsigned find_canary(const struct options_sync *sync)
{
    uint8_t factory[GH_DOOR_PARAMETER_SPACE];
    gh_door_factory_image(factory);
    for (unsigned address = 0; address < NO_ADDRESS; address++)
        if (can_check(sync, address) && !options_accept(sync, address, factory[address]))
            return address;
    return NO_ADDRESS;
}

static unsigned find_next(const struct options_sync *sync, unsigned from)
{
    for (unsigned i = 0; i < NO_ADDRESS; i++)
        if (can_check(sync, (from + i) % NO_ADDRESS))
            return (from + i) % NO_ADDRESS;
    return NO_ADDRESS;
}

static void report(struct device *device, struct audit *audit, unsigned address)
{
    const gh_door_parameter *parameter = gh_door_setting_at(address).parameter;
    json_t *detail = json_pack("{ss?}", "parameter", parameter ? parameter->name : NULL);
    if (audit->reported != address)
        device_report(device, (struct event){EVENT_OPTIONS_CHANGED, .detail = detail});
    audit->reported = address;
    json_decref(detail);
}

/* If one parameter has changed, others may have too, so all are then read again. */
static gh_status check(struct device *device, struct audit *audit, unsigned first, unsigned *count,
                       gh_error *err)
{
    struct options_sync *sync = options_sync_of(device);
    uint8_t values[GH_DOOR_PARAMETERS_PER_READ];
    TRY(options_read(device, first, values, count, err));
    for (unsigned address = first; address < first + *count; address++) {
        if (!can_check(sync, address))
            continue;
        if (!options_accept(sync, address, values[address - first])) {
            report(device, audit, address);
            for (unsigned i = 0; i < NO_ADDRESS; i++)
                if (sync->knowledge[i] == PARAM_SEEN)
                    sync->knowledge[i] = PARAM_UNKNOWN;
            options_dispatch(device);
            /* A reset takes the cards too, and the board must not seem in step without them. */
            return board_poll(device, err);
        }
        sync->seen[address] = values[address - first];
        if (address == audit->reported)
            audit->reported = 0;
    }
    return GH_OK;
}

static bool is_in_charge(const struct options_sync *sync)
{
    for (unsigned address = 0; address < NO_ADDRESS; address++)
        if (sync->wanted.params[address].mask != 0)
            return true;
    return false;
}

static gh_status step(struct device *device, void *state, gh_error *err)
{
    struct audit *audit = state;
    const struct options_sync *sync = options_sync_of(device);
    audit->running = is_in_charge(sync);
    if (!audit->running)
        return GH_OK;
    device_again(device, AUDIT_MS);
    if (board_plan_is_stale(device))
        return GH_OK;
    bool was_away = clock_steady_ms() - audit->looked_ms > 2 * (int64_t)AUDIT_MS;
    audit->looked_ms = clock_steady_ms();
    audit->canary_turn = was_away || !audit->canary_turn;
    unsigned canary = audit->canary_turn ? find_canary(sync) : NO_ADDRESS, count;
    unsigned first = canary != NO_ADDRESS ? canary : find_next(sync, audit->next);
    if (first == NO_ADDRESS)
        return GH_OK;
    TRY(check(device, audit, first, &count, err));
    if (canary == NO_ADDRESS)
        audit->next = first + count;
    return GH_OK;
}

void options_audit_begin(struct device *device)
{
    const struct audit *audit = device_duty_state(device, &door_options_audit_duty);
    if (!audit->running)
        device_wake(device, &door_options_audit_duty);
}

const struct duty door_options_audit_duty = {
    "option audit",
    PRIORITY_AUDIT,
    .state_size = sizeof(struct audit),
    .step = step,
};
