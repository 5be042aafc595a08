/*
 * The demo: a real site and server, with simulated devices. It is made of scenes, which set
 * themselves up through the API's routes and then act at their devices as people would.
 * Scenes take turns on one thread, so none may wait for anything.
 */
#ifndef CLI_DEMO_DEMO_H
#define CLI_DEMO_DEMO_H

#include "cli/demo/words.h"
#include "sim/sim.h"
#include "site/site.h"
#include "store/devices.h"
#include "util/rng.h"

#define DEMO_OPERATOR "demo"

enum {
    DEMO_FIRST_CARD = 0x650001, /* 10100001, the first of examples/roster.csv. */
    DEMO_PAST_DAYS = 21,
};

/* The simulator keeps this name for a device, whatever the site's is changed to. */
struct demo_device {
    int64_t id;
    char name[DEVICE_NAME_SIZE];
};

struct demo {
    struct site *site;
    struct sim *sim;
    struct rng rng;
    int32_t today; /* The day on which it started, as gh_date_to_days counts. */
    struct {
        ARRAY_OF(struct demo_device);
    } devices;
    gh_error *err; /* Where every call below, and every scene, reports a failure. */
};

struct diary;

struct demo_scene {
    const char *name;
    size_t state_size; /* Zeroed, and kept to the end. */
    gh_status (*build)(struct demo *demo, void *state);
    /* Makes one small thing happen, and may set *again_ms, which defaults to 1000. It is first
     * called once every device is in step. A failure is logged, and the demo goes on. */
    gh_status (*play)(struct demo *demo, void *state, unsigned *again_ms);
    /* Writes one past day, or today, into the diary. It may be NULL. */
    gh_status (*recall)(struct diary *diary, void *state);
    /* Called once the server is listening. It may be NULL. */
    gh_status (*begin)(struct demo *demo, void *state);
};

extern const struct demo_scene building_scene, car_park_scene, plate_lot_scene, desk_scene;

/*
 * Runs a route as an admin. `path` is as the route table spells it ("/doors/{door}/open"), and
 * `in`, which this takes over, holds all of its fields. The caller owns *out; `out` may be NULL.
 */
gh_status demo_call(struct demo *demo, const char *method, const char *path, json_t *in,
                    json_t **out);
/* POSTs a file to a route. */
gh_status demo_upload(struct demo *demo, const char *path, const void *bytes, size_t size,
                      json_t **out);

/*
 * Gives the simulator an `add` command, and then POSTs `device` (taken over) to /devices with the
 * new device's link filled in, unless it is a camera.
 */
gh_status demo_add_device(struct demo *demo, const char *add, json_t *device);

gh_status demo_device_id(struct db *db, const char *name, int64_t *id);
/* Returns a device's name in the simulator, or NULL if the demo did not add the device. */
const char *demo_device_name(const struct demo *demo, int64_t id);

/* The date so many days from today. Returns `text`. */
const char *demo_date(const struct demo *demo, int32_t days, char text[GH_DATE_TEXT_SIZE]);

/* Gives the simulator a command, and drops its answer. For the answer, use sim_runf. */
#define demo_sim(demo, ...) sim_runf((demo)->sim, NULL, (demo)->err, __VA_ARGS__)

#endif
