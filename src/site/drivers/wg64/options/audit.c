/* Finds out what a board can do, and reads its options back slowly to notice a reset or a change.
 */
#include "site/drivers/wg64/options/sync.h"
#include "store/settings.h"
#include "util/clock.h"

enum {
    AUDIT_MS = 2000,
    TRIAL_PAUSE_MS = 500,
};

struct audit {
    int64_t due_ms;
    unsigned next;
    bool canary_turn;
};

static bool can_check(const struct wg64_options *options, unsigned item)
{
    return wg64_item_is_readable(item) &&
           options->wanted.items & ~options->stale & WG64_ITEM_BIT(item);
}

/* Every second read checks a door that a reset would unlock or lock, if there is one. */
static unsigned choose_item(const struct wg64_options *options, struct audit *audit)
{
    audit->canary_turn = !audit->canary_turn;
    for (unsigned i = 0; audit->canary_turn && i < BOARD_DOORS; i++) {
        unsigned mode = options->wanted.doors[i].mode;
        if (can_check(options, WG64_ITEM_DOOR + i) && mode != 0 && mode != GH_DOOR_CONTROLLED)
            return WG64_ITEM_DOOR + i;
    }
    for (unsigned i = 0; i < WG64_ITEM_COUNT; i++) {
        unsigned item = audit->next++ % WG64_ITEM_COUNT;
        if (can_check(options, item))
            return item;
    }
    return WG64_ITEM_COUNT;
}

static void report(struct device *device, unsigned item)
{
    json_t *detail = json_pack("{ss?}", "parameter",
                               item == WG64_ITEM_PARAMETERS      ? NULL
                               : item == WG64_ITEM_ANTI_PASSBACK ? "anti-passback"
                                                                 : "mode");
    device_report(device, (struct event){EVENT_OPTIONS_CHANGED, .detail = detail});
    json_decref(detail);
}

static gh_status audit_step(struct device *device, void *state, gh_error *err)
{
    struct audit *audit = state;
    const struct wg64_options *options = wg64_options_of(device);
    int64_t now_ms = clock_steady_ms();
    /* The next plan wakes this duty again. */
    if (options->wanted.items == 0 || board_plan_is_stale(device))
        return GH_OK;
    if (now_ms < audit->due_ms) {
        device_again(device, audit->due_ms - now_ms);
        return GH_OK;
    }
    audit->due_ms = now_ms + AUDIT_MS;
    device_again(device, AUDIT_MS);
    unsigned item = choose_item(options, audit);
    bool right = true;
    if (item != WG64_ITEM_COUNT)
        TRY(wg64_item_check(device, item, &right, err));
    if (!right) {
        report(device, item);
        wg64_suspect_reset(device);
    }
    return GH_OK;
}

const struct duty wg64_audit_duty = {
    "option audit",
    PRIORITY_AUDIT,
    .state_size = sizeof(struct audit),
    .step = audit_step,
};

/* Short waits first, so that a board that ignores the request holds its link for little time. */
static const unsigned trial_timeouts_ms[] = {50, 100, GH_LINK_DEFAULT_TIMEOUT};

struct trial {
    unsigned misses;
    int64_t due_ms;
};

static gh_status read_once(struct device *device, unsigned timeout_ms, gh_error *err)
{
    uint8_t image[GH_WG64_PARAMETER_SPACE];
    unsigned usual_ms = gh_link_timeout(device->link);
    gh_wg64_try_again(wg64_of(device)->client, GH_WG64_PARAMETERS);
    gh_link_set_timeout(device->link, timeout_ms);
    gh_link_set_retries(device->link, 0);
    gh_status status = gh_wg64_read_parameters(wg64_of(device)->client, image, err);
    gh_link_set_timeout(device->link, usual_ms);
    return status;
}

static gh_status conclude(struct device *device, bool has_parameters, gh_error *err)
{
    uint32_t unable = has_parameters ? 0 : WG64_PARAMETER_OPTIONS;
    struct db *db;
    if (unable != wg64_options_of(device)->unable) {
        TRY(store_write(device->store, &db, err));
        TRY(store_finish(db, options_note_unable(db, &device->row, unable)));
    }
    device_publish(device, "has_parameters", json_boolean(has_parameters));
    device_wake(device, &wg64_plan_duty);
    return GH_OK;
}

/* The verdict is stored, so that an option that needs parameters is refused as it is set. */
static gh_status try_parameters(struct device *device, void *state, gh_error *err)
{
    struct trial *trial = state;
    int64_t wait_ms = trial->due_ms - clock_steady_ms();
    if (wait_ms > 0 || !wg64_options_of(device)->planned) {
        device_again(device, wait_ms > 0 ? wait_ms : TRIAL_PAUSE_MS);
        return GH_OK;
    }
    gh_status status = read_once(device, trial_timeouts_ms[trial->misses], err);
    if (status != GH_OK && trial->misses + 1 < COUNT_OF(trial_timeouts_ms)) {
        trial->misses++;
        trial->due_ms = clock_steady_ms() + TRIAL_PAUSE_MS;
        device_again(device, TRIAL_PAUSE_MS);
        return GH_OK;
    }
    if (status != GH_OK && status != GH_UNSUPPORTED)
        return status;
    trial->misses = 0;
    return conclude(device, status == GH_OK, err);
}

const struct duty wg64_parameters_duty = {
    "parameters",
    PRIORITY_CHANGE,
    .state_size = sizeof(struct trial),
    .step = try_parameters,
};
