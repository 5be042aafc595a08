/* A camera's worker: whether it is there, its lane, and orders to open. */
#include "base/base.h"
#include "site/cue.h"
#include "site/drivers/camera/camera.h"
#include "site/parking/lane_port.h"
#include "util/clock.h"

enum {
    LONGEST_ORDER_MS = 8000,
    ASK_AGAIN_MS = 5000,
};

struct camera {
    struct lane_port *port;
    struct running_camera *running;
    int64_t asked_ms, answered_ms; /* Of a camera that has a control_url. */
};

static gh_status keep_lane_time(struct device *device, void *state, gh_error *err)
{
    (void)state;
    TRY(lane_port_tick(device, err));
    device_again(device, lane_port_pause_ms(device));
    return GH_OK;
}

static const struct duty time_duty = {
    .name = "time",
    .priority = PRIORITY_PERSON,
    .offline_too = true,
    .step = keep_lane_time,
};

static gh_status place_lane(struct op *op, const struct device_row *device, struct lane_row *lane)
{
    if (op_value(op, "address"))
        return FAIL_FIELD(op->err, GH_INVALID, "address", "a device of kind '%s' has no '%s'",
                          device->kind, "address");
    lane->address = 0;
    lane->config.dispenser = lane->config.barrier_loop = false;
    return GH_OK;
}

static gh_status open_barrier(struct running_camera *running, int64_t deadline_ms, gh_error *err)
{
    const struct camera_setup *setup = running_camera_setup(running);
    if (*setup->control_url)
        return camera_isapi_open(setup, deadline_ms, err);
    if (setup->model->orders == CAMERA_ORDERS_BY_REQUEST)
        return FAIL(err, GH_UNSUPPORTED,
                    "'%s' cannot be told to open, since it has no control_url: raise the barrier "
                    "at the lane",
                    setup->name);
    if (!setup->obeys_heartbeats)
        return FAIL(err, GH_UNSUPPORTED,
                    "'%s' cannot be told to open, since it is not in comet mode: raise the barrier "
                    "at the lane, or have the plate read again",
                    setup->name);
    running_camera_leave_order(running, deadline_ms);
    return GH_OK;
}

static gh_status perform(struct device *device, struct lane_place place,
                         const struct lane_action *action, gh_error *err)
{
    const struct camera *camera = device->state;
    int64_t latest_ms = clock_steady_ms() + LONGEST_ORDER_MS;
    if (action->kind != ACTION_OPEN)
        return GH_OK;
    device_wake(device, &time_duty);
    return open_barrier(camera->running,
                        place.open_by_ms ? MIN(place.open_by_ms, latest_ms) : latest_ms, err);
}

static enum lane_opening opening(struct device *device, bool withdraw)
{
    static const enum lane_opening openings[] = {[CAMERA_ORDER_GIVEN] = OPENING_SENT,
                                                 [CAMERA_ORDER_WAITS] = OPENING_PENDING,
                                                 [CAMERA_ORDER_DROPPED] = OPENING_DROPPED};
    const struct camera *camera = device->state;
    return openings[running_camera_order(camera->running, withdraw)];
}

static const struct lane_family family = {
    .card_bits = 32,
    .is_camera = true,
    .place = place_lane,
    .perform = perform,
    .opening = opening,
};

/* A Hikvision need not beat, so one that has been silent for half its time is asked. */
static int64_t last_sign_of_life(struct device *device, gh_error *refusal)
{
    struct camera *camera = device->state;
    const struct camera_setup *setup = running_camera_setup(camera->running);
    int64_t heard_ms =
        MAX(running_camera_last_heard(camera->running, refusal), camera->answered_ms);
    int64_t now_ms = clock_steady_ms();
    bool is_quiet = !heard_ms || now_ms - heard_ms >= setup->offline_ms / 2;
    bool may_ask =
        !camera->asked_ms || now_ms - camera->asked_ms >= MIN(ASK_AGAIN_MS, setup->offline_ms / 4);
    if (!*setup->control_url || !is_quiet || !may_ask)
        return heard_ms;
    camera->asked_ms = now_ms;
    if (!camera_isapi_answers(setup))
        return heard_ms;
    device_heard(device);
    camera->answered_ms = now_ms;
    return now_ms;
}

static gh_status check_presence(struct device *device, void *state, gh_error *err)
{
    (void)state;
    const struct camera *camera = device->state;
    const struct camera_setup *setup = running_camera_setup(camera->running);
    char listener[CAMERA_LISTENER_URL_SIZE];
    gh_error refusal;
    if (!cameras_listener_url(listener))
        return FAIL(err, GH_LINK,
                    "the server is not listening for cameras: start it with --cameras");
    int64_t heard_ms = last_sign_of_life(device, &refusal);
    if (heard_ms && clock_steady_ms() - heard_ms < setup->offline_ms) {
        device_again(device, setup->offline_ms / 8);
        return GH_OK;
    }
    if (refusal.status != GH_OK)
        return FAIL_BECAUSE(err, GH_REFUSED, &refusal, "the camera's requests are turned away");
    return FAIL(err, GH_TIMEOUT,
                "nothing has come from the camera: check its push URL and heartbeat");
}

static const struct duty presence_duty = {
    .name = "presence",
    .priority = PRIORITY_PERSON,
    .probe = true,
    .step = check_presence,
};

static gh_status follow_lanes(struct device *device, void *state, gh_error *err)
{
    (void)state;
    TRY(lane_port_reload(device, err));
    device_wake(device, &time_duty);
    return GH_OK;
}

static const struct duty lanes_duty = {
    .name = "lanes",
    .priority = PRIORITY_PERSON,
    .topics = LANE_PORT_TOPICS,
    .offline_too = true,
    .syncs = true,
    .step = follow_lanes,
};

static gh_status start(struct device *device, gh_error *err)
{
    struct camera *camera = device->state;
    struct camera_setup setup;
    TRY(camera_read_setup(device, &setup, err));
    TRY(lane_port_start(device, false, err));
    device_await_first_call(device, setup.offline_ms);
    return running_camera_start(device, &setup, &camera->running, err);
}

static void stop(struct device *device)
{
    const struct camera *camera = device->state;
    running_camera_stop(camera->running);
    lane_port_stop(device);
}

static void presence(struct device *device, bool online)
{
    const struct camera *camera = device->state;
    running_camera_set_online(camera->running, online);
}

static const struct duty *const duties[] = {&presence_duty, &lanes_duty, &time_duty, NULL};
static const char *const other_fields[] = {"new_secret", NULL};

const struct driver camera_driver = {
    .kind = "camera",
    .settings = camera_settings,
    .other_fields = other_fields,
    .lanes = &family,
    .saved = camera_saved,
    .describe = camera_describe,
    .describe_private = camera_describe_private,
    .duties = duties,
    .state_size = sizeof(struct camera),
    .start = start,
    .stop = stop,
    .presence = presence,
};
