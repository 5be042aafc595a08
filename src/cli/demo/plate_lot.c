/* The demo's forecourt, where a camera works each lane and no car has a card. */
#include "cli/demo/plate_lot.h"

#include <stdatomic.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/demo/car_park.h"
#include "sim/camera/picture.h"
#include "site/parking/plate_read.h"
#include "util/clock.h"
#include "util/json.h"

#define LOT          "Forecourt"
#define ENTRY_CAMERA "forecourt-in"
#define EXIT_CAMERA  "forecourt-out"
#define EXIT_LANE    "Forecourt out"
#define PASS_PLATE   "DEMOPASS"

enum {
    CAPACITY = 24,
    EARLIER_CARS = 8,
    TURNS_A_CAR = 7,
    PATIENCE_MS = 120000,
    MISREAD_PERCENT = 15,
};

static const struct gate_plan {
    const char *camera, *model, *lane, *direction;
} gates[] = {
    {ENTRY_CAMERA, "huaxia", "Forecourt in", "entry"},
    {EXIT_CAMERA, "vzenith", EXIT_LANE, "exit"},
};

struct traffic {
    unsigned turn;
    unsigned waited; /* Turns for which a car has stood at the booth. */
};

/* Every fourth is a new-energy car's. */
static bool is_green(const char *plate)
{
    return *plate && plate[strlen(plate) - 1] % 4 == 1;
}

static const char *new_plate(char plate[PLATE_SIZE])
{
    static atomic_uint count;
    text_format(plate, PLATE_SIZE, "DEMO%04u", 1000 + count++ * 37 % 9000);
    return plate;
}

bool plate_lot_has_camera(const char *device)
{
    return text_equal(device, ENTRY_CAMERA) || text_equal(device, EXIT_CAMERA);
}

static gh_status send_car(struct sim *sim, const char *camera, const char *plate, const char *read,
                          gh_error *err)
{
    return sim_runf(sim, NULL, err, "%s car plate=%s read=%s colour=%s patience_ms=%d", camera,
                    plate, read, is_green(plate) ? "green" : "blue", PATIENCE_MS);
}

gh_status plate_lot_send_car(struct sim *sim, const char *camera, const char *plate, gh_error *err)
{
    char spelt[PLATE_SIZE];
    TRY(plate_parse(plate ? plate : new_plate((char[PLATE_SIZE]){0}), spelt, err));
    return send_car(sim, camera, spelt, spelt, err);
}

static gh_status add_gate(struct demo *demo, const struct gate_plan *gate)
{
    char add[128];
    text_format(add, sizeof add, "add camera name=%s model=%s heartbeat_ms=2000", gate->camera,
                gate->model);
    TRY(demo_add_device(demo, add,
                        json_pack("{ss ss ss si}", "name", gate->camera, "kind", "camera", "model",
                                  gate->model, "offline_after", 8)));
    return demo_call(demo, "POST", "/lanes",
                     json_pack("{ss ss ss ss}", "name", gate->lane, "lot", LOT, "direction",
                               gate->direction, "device", gate->camera),
                     NULL);
}

static gh_status build(struct demo *demo, void *state)
{
    (void)state;
    TRY(demo_call(demo, "POST", "/lots",
                  json_pack("{ss si ss}", "name", LOT, "capacity", CAPACITY, "tariff", "beijing-2"),
                  NULL));
    for (size_t i = 0; i < COUNT_OF(gates); i++)
        TRY(add_gate(demo, &gates[i]));
    return demo_call(demo, "POST", "/passes",
                     json_pack("{s[s] ss ss}", "plates", PASS_PLATE, "kind", "free", "lot", LOT),
                     NULL);
}

static void keep_picture(struct site *site, struct sim_picture picture, char id[PICTURE_ID_SIZE])
{
    struct buffer jpeg = {0};
    sim_picture_draw(&picture, &jpeg);
    if (!jpeg.failed)
        picture_save_car(site, (const uint8_t *)jpeg.bytes, jpeg.size, id);
    buffer_free(&jpeg);
}

/* Earlier cars arrive as reads that the entry's camera had stored, so that some have a fee to
 * pay. */
static gh_status park_earlier_cars(struct demo *demo)
{
    struct db *db;
    int64_t camera = 0;
    TRY(store_read(site_store(demo->site), &db, demo->err));
    TRY(store_finish(db, demo_device_id(db, ENTRY_CAMERA, &camera)));
    for (int64_t hours = EARLIER_CARS; hours > 0; hours--) {
        struct plate_verdict verdict;
        struct plate_read read = {PLATE_READ_STORED,
                                  .camera_time = clock_now() - hours * SECONDS_PER_HOUR -
                                                 rng_below(&demo->rng, SECONDS_PER_HOUR)};
        bool green = is_green(new_plate(read.plate));
        struct sim_picture picture = {read.plate, green ? SIM_PLATE_GREEN : SIM_PLATE_BLUE};
        read.colour = green ? PLATE_GREEN : PLATE_BLUE;
        keep_picture(demo->site, picture, read.picture);
        picture.close_up = true;
        keep_picture(demo->site, picture, read.closeup);
        TRY(plate_read_deliver(demo->site, camera, &read, &verdict, demo->err));
    }
    return GH_OK;
}

static gh_status begin(struct demo *demo, void *state)
{
    (void)state;
    TRY(park_earlier_cars(demo));
    for (size_t i = 0; i < COUNT_OF(gates); i++) {
        json_t *device;
        TRY(demo_call(demo, "GET", "/devices/{device}",
                      json_pack("{ss}", "device", gates[i].camera), &device));
        gh_status status =
            demo_sim(demo, "%s url %s", gates[i].camera, member_text(device, "push_url"));
        json_decref(device);
        TRY(status);
    }
    return GH_OK;
}

static gh_status road_is_clear(struct demo *demo, const char *camera, bool *clear)
{
    json_t *shown;
    TRY(sim_runf(demo->sim, &shown, demo->err, "%s show", camera));
    *clear = json_integer_value(json_object_get(shown, "cars")) == 0;
    json_decref(shown);
    return GH_OK;
}

/* Now and then the exit's camera misreads a D as a 0, and the lane still finds the stay. */
static gh_status send_out(struct demo *demo, const char *plate)
{
    char read[PLATE_SIZE];
    text_copy(read, sizeof read, plate);
    if (!text_equal(plate, PASS_PLATE) && rng_percent(&demo->rng, MISREAD_PERCENT))
        text_replace(read, 'D', '0');
    return send_car(demo->sim, EXIT_CAMERA, plate, read, demo->err);
}

/* The fuller the lot, the likelier it is that a car leaves. Earlier arrivals leave first. */
static gh_status move_a_car(struct demo *demo, const json_t *inside)
{
    size_t count = json_array_size(inside);
    bool leaves = rng_below(&demo->rng, CAPACITY) < count, clear, pass_is_inside = false;
    TRY(road_is_clear(demo, leaves ? EXIT_CAMERA : ENTRY_CAMERA, &clear));
    if (!clear)
        return GH_OK;
    if (leaves) {
        const char *plate = member_text(json_array_get(inside, count - 1), "plate");
        return plate ? send_out(demo, plate) : GH_OK;
    }
    for (size_t i = 0; i < count; i++)
        pass_is_inside |= text_equal(member_text(json_array_get(inside, i), "plate"), PASS_PLATE);
    return plate_lot_send_car(demo->sim, ENTRY_CAMERA, pass_is_inside ? NULL : PASS_PLATE,
                              demo->err);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): a scene's signature */
static gh_status play(struct demo *demo, void *state, unsigned *again_ms)
{
    (void)again_ms;
    struct traffic *traffic = state;
    json_t *page;
    TRY(car_park_work_booth(demo, EXIT_LANE, &traffic->waited));
    if (traffic->turn++ % TURNS_A_CAR)
        return GH_OK;
    TRY(demo_call(demo, "GET", "/parking/inside", json_pack("{ss}", "lot", LOT), &page));
    gh_status status = move_a_car(demo, json_object_get(page, "items"));
    json_decref(page);
    return status;
}

const struct demo_scene plate_lot_scene = {"plate lot", sizeof(struct traffic), build, play,
                                           .begin = begin};
