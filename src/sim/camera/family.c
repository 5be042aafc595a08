/* `gatehouse sim camera`: its options and commands. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/camera/camera.h"

enum {
    LONGEST_QUEUE = 10000,
    LONGEST_MS = 600000,
};

static const char *const make_names[] = {"vzenith", "qianyi", "huaxia", "hikvision", NULL};
static const char *const colour_names[] = {"blue",  "yellow",       "white", "black",
                                           "green", "yellow_green", NULL};

static gh_status take_url(struct sim_camera *camera, struct sim_call *call)
{
    const char *url = sim_text(call, "url");
    TRY(sim_http_check_url(camera->device, url, call->err));
    if (strlen(url) >= sizeof camera->url)
        return FAIL_FIELD(call->err, GH_INVALID, "url", "the link is too long");
    text_copy(camera->url, sizeof camera->url, url);
    return GH_OK;
}

static gh_status create(struct sim_device *device, struct sim_call *call)
{
    struct sim_camera *camera = sim_state(device);
    enum sim_camera_make make = (enum sim_camera_make)sim_unsigned(call, "model");
    *camera = (struct sim_camera){
        .device = device,
        .make = make,
        .comet = make == SIM_VZENITH && sim_flag(call, "comet"),
        .opens_offline = sim_flag(call, "opens_offline"),
        .heartbeat_ms = sim_unsigned(call, "heartbeat_ms"),
        .timeout_ms = sim_unsigned(call, "timeout_ms"),
        .resends = sim_unsigned(call, "resends"),
        .resend_ms = sim_unsigned(call, "resend_ms"),
        .picture_kb = sim_unsigned(call, "picture_kb"),
        .barrier_ms = sim_unsigned(call, "barrier_ms"),
        .up_ms = sim_unsigned(call, "up_ms"),
        .car_ms = sim_unsigned(call, "car_ms"),
    };
    text_copy(camera->user, sizeof camera->user, sim_text(call, "user"));
    text_copy(camera->password, sizeof camera->password, sim_text(call, "password"));
    if (sim_has(call, "url"))
        TRY(take_url(camera, call));
    sim_camera_connect(camera);
    /* This comes last, since a later failure would have to end the thread while holding the
     * lock. */
    return sim_http_start(device, sim_camera_answered, &camera->http, call->err);
}

static void destroy(struct sim_device *device)
{
    struct sim_camera *camera = sim_state(device);
    sim_http_stop(camera->http);
    ARRAY_FREE(&camera->live);
    ARRAY_FREE(&camera->stored);
    ARRAY_FREE(&camera->cars);
}

static void timer(struct sim_device *device, unsigned number)
{
    struct sim_camera *camera = sim_state(device);
    if (number == SIM_CAMERA_BARRIER_TIMER)
        sim_camera_move_barrier(camera);
    else if (number == SIM_CAMERA_DRIVER_TIMER)
        sim_camera_drive(camera);
    else
        sim_camera_line_timer(camera, (enum sim_http_line)number);
}

/* The road stands still while the power is cut, and then goes on. */
static void power(struct sim_device *device, bool on)
{
    struct sim_camera *camera = sim_state(device);
    if (!on) {
        sim_camera_disconnect(camera);
        return;
    }
    sim_camera_connect(camera);
    sim_timer_start(device, SIM_CAMERA_DRIVER_TIMER, camera->car_ms);
    sim_timer_start(device, SIM_CAMERA_BARRIER_TIMER, camera->barrier_ms);
}

static json_t *show(struct sim_device *device)
{
    static const char *const barriers[] = {"down", "rising", "up"};
    const struct sim_camera *camera = sim_state(device);
    return json_pack("{ss sb ss si si si si si si}", "model", make_names[camera->make], "connected",
                     camera->connected, "barrier", barriers[camera->barrier], "cars",
                     (int)camera->cars.count, "unsent", (int)camera->live.count, "stored",
                     (int)camera->stored.count, "heartbeats", (int)camera->heartbeats, "opened",
                     (int)camera->opened, "passed", (int)camera->passed);
}

/* A plate goes into JSON and XML unescaped, so characters that need escaping are refused. */
static gh_status take_plate(struct sim_call *call, const char *name, char plate[SIM_PLATE_SIZE])
{
    const char *text = sim_has(call, name) ? sim_text(call, name) : "";
    bool fits = text_copy(plate, SIM_PLATE_SIZE, text);
    text_mend(plate);
    text_make_safe(plate);
    if (!fits || !text_equal(plate, text) || strpbrk(plate, "\"\\<>&"))
        return FAIL_FIELD(call->err, GH_INVALID, name, "no camera would read that as a plate");
    return GH_OK;
}

static gh_status describe_read(const struct sim_camera *camera, struct sim_call *call,
                               struct sim_plate_read *read)
{
    *read = (struct sim_plate_read){
        .colour = (enum sim_plate_colour)sim_unsigned(call, "colour"),
        .trigger = (enum sim_trigger)sim_unsigned(call, "trigger"),
        .fake = sim_flag(call, "fake"),
    };
    bool unsayable =
        (camera->make == SIM_HUAXIA && read->trigger != SIM_TRIGGER_ARRIVAL) ||
        (camera->make == SIM_HIKVISION && (read->fake || read->trigger == SIM_TRIGGER_LINGERING));
    if (unsayable)
        return FAIL(call->err, GH_UNSUPPORTED, "a %s camera has no way to say that",
                    make_names[camera->make]);
    return take_plate(call, sim_has(call, "read") ? "read" : "plate", read->plate);
}

static gh_status queue_car(struct sim_device *device, struct sim_call *call)
{
    struct sim_camera *camera = sim_state(device);
    struct sim_camera_car car = {
        .patience_ms = sim_unsigned(call, "patience_ms"),
        .again_ms = sim_unsigned(call, "again_ms"),
        .backs_away = sim_flag(call, "back"),
        .read_twice = sim_flag(call, "twice"),
    };
    TRY(take_plate(call, "plate", car.plate));
    TRY(describe_read(camera, call, &car.read));
    if (camera->cars.count == LONGEST_QUEUE)
        return FAIL(call->err, GH_LIMIT, "at most %d cars can queue at a lane", LONGEST_QUEUE);
    if (!ARRAY_PUSH(&camera->cars, car))
        return FAIL_MEMORY(call->err);
    if (camera->cars.count == 1)
        sim_timer_start(device, SIM_CAMERA_DRIVER_TIMER, camera->car_ms);
    return GH_OK;
}

static gh_status push_read(struct sim_device *device, struct sim_call *call)
{
    struct sim_camera *camera = sim_state(device);
    struct sim_plate_read read;
    TRY(describe_read(camera, call, &read));
    sim_camera_take_read(camera, read);
    return sim_answer(call, json_pack("{sI}", "number", (json_int_t)camera->last_read.number));
}

static gh_status resend(struct sim_device *device, struct sim_call *call)
{
    struct sim_camera *camera = sim_state(device);
    if (camera->last_read.number == 0)
        return FAIL(call->err, GH_CONFLICT, "%s has read no plate yet", sim_name(device));
    sim_camera_resend(camera);
    return GH_OK;
}

static gh_status push_to(struct sim_device *device, struct sim_call *call)
{
    struct sim_camera *camera = sim_state(device);
    TRY(take_url(camera, call));
    sim_camera_disconnect(camera);
    sim_camera_connect(camera);
    return GH_OK;
}

/* clang-format off */
#define URL_HELP "The camera's push_url, as the server gives it."
#define PLATE_PARAMS                                                                               \
    {"plate", SIM_TEXT, "The car's plate; none unless given."},                                    \
    {"colour", SIM_CHOICE, "The plate's colour.", .choices = colour_names, .fallback = "blue"},    \
    {"fake", SIM_FLAG, "The camera judges the plate to be fake."}

static const struct sim_verb verbs[] = {
    {"car", "Queue a car that drives itself: it is read, and passes or gives up.", queue_car,
     SIM_PARAMS(PLATE_PARAMS,
     {"read", SIM_TEXT, "What the camera reads in its place; \"\" for nothing."},
     {"patience_ms", SIM_INT, "How long it waits for the barrier.", .max = 86400000,
      .fallback = "30000"},
     {"again_ms", SIM_INT, "How soon a waiting car is read again; never unless given.",
      .max = 86400000},
     {"twice", SIM_FLAG, "Two triggers report it twice."},
     {"back", SIM_FLAG, "It backs away once the barrier is up."})},
    {"read", "Push one read with no car behind it, as at another device's lane.", push_read,
     SIM_PARAMS(PLATE_PARAMS, {"trigger", SIM_CHOICE, "What set it off.",
     .choices = SIM_STRINGS("arrival", "lingering", "turned_back"), .fallback = "arrival"})},
    {"resend", "Send the last read again.", resend},
    {"url", "Set where it pushes.", push_to, SIM_PARAMS({"url", SIM_TEXT, URL_HELP, true})},
    {0},
};

static const struct sim_param params[] = {
    {"model", SIM_CHOICE, "Its make.", .choices = make_names, .fallback = "vzenith"},
    {"url", SIM_TEXT, URL_HELP},
    {"comet", SIM_FLAG, "vzenith: beat again once answered, and obey the reply.", .fallback = "on"},
    {"heartbeat_ms", SIM_INT, "The time between heartbeats; 0 for none.", .max = LONGEST_MS,
     .fallback = "5000"},
    {"timeout_ms", SIM_INT, "How long it waits for a reply.", .min = 1, .max = LONGEST_MS,
     .fallback = "5000"},
    {"resends", SIM_INT, "How often a read is sent again before it is stored.", .max = 100,
     .fallback = "4"},
    {"resend_ms", SIM_INT, "The pause after a request that failed.", .min = 1, .max = LONGEST_MS,
     .fallback = "500"},
    {"opens_offline", SIM_FLAG, "It lets a car in by itself when the server does not answer."},
    {"picture_kb", SIM_INT, "The least size of a scene's picture; 0 for no pictures.", .max = 8192,
     .fallback = "1"},
    {"user", SIM_TEXT, "Its own login.", .fallback = "admin"},
    {"password", SIM_TEXT, "That login's password.", .fallback = "sample-password"},
    {"barrier_ms", SIM_INT, "How long the barrier takes to rise.", .max = 60000,
     .fallback = "1000"},
    {"up_ms", SIM_INT, "How long the barrier stays up when no car passes.", .min = 1,
     .max = LONGEST_MS, .fallback = "10000"},
    {"car_ms", SIM_INT, "How long each move of a `car` takes.", .max = 60000, .fallback = "400"},
    {0},
};
/* clang-format on */

const struct sim_family camera_family = {
    .name = "camera",
    .summary = "Simulate a plate camera with its barrier, which pushes to a server.",
    .examples =
        SIM_STRINGS("gatehouse sim camera --model vzenith --url http://127.0.0.1:8081/SECRET",
                    "gatehouse sim camera --model hikvision --link tcp://127.0.0.1:8082"),
    .params = params,
    .verbs = verbs,
    .scan = sim_isapi_scan,
    .state_size = sizeof(struct sim_camera),
    .create = create,
    .receive = sim_isapi_receive,
    .destroy = destroy,
    .timer = timer,
    .power = power,
    .show = show,
    .tcp_only = true,
};
