/*
 * The demo: a real site and server, with simulated devices. It is made of scenes, which set
 * themselves up through the API's routes and then act at their devices as people would.
 * Scenes take turns on one thread, so none may wait for anything.
 */
#ifndef CLI_DEMO_DEMO_H
#define CLI_DEMO_DEMO_H

#include "sim/sim.h"
#include "site/site.h"
#include "util/rng.h"

struct demo {
    struct site *site;
    struct sim *sim;
    struct rng rng;
    gh_error *err; /* Where every call below, and every scene, reports a failure. */
};

/* Defining one at column 0 anywhere in src/cli puts it in the demo. */
struct demo_scene {
    const char *name;
    unsigned order;    /* Lower is built first. The building, with the roster, is 0. */
    size_t state_size; /* Zeroed, and kept to the end. */
    gh_status (*build)(struct demo *demo, void *state);
    /*
     * Makes one small thing happen, and sets *again_ms (1000 unless it does). It is first called
     * once every device is in step. A failure is logged, and the demo goes on.
     */
    gh_status (*play)(struct demo *demo, void *state, unsigned *again_ms);
};

extern const struct demo_scene *const demo_scenes[];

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
 * new device's link filled in.
 */
gh_status demo_add_device(struct demo *demo, const char *add, json_t *device);

/* Gives the simulator a command, and drops its answer. For the answer, use sim_runf. */
#define demo_sim(demo, ...) sim_runf((demo)->sim, NULL, (demo)->err, __VA_ARGS__)

#endif
