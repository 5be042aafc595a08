/*
 * A simulator: any number of device models on real sockets and ptys, served by one thread of its
 * own. Everything is done by the commands of docs/simulator.md. Safe from any thread.
 */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include <jansson.h>

#include "sim/model.h"
#include "util/buffer.h"

struct sim;

enum {
    SIM_LINE_SIZE = 8192 /* The longest command. */
};

/* Gets each entry of each device's account as it is made. It must not call the simulator. */
typedef void sim_observer(void *context, const json_t *entry);

/* Zero whatever does not apply. */
struct sim_config {
    uint64_t seed;    /* Of the faults. */
    const char *zone; /* The zone that clocks start in. The default is the machine's. */
    sim_observer *observer;
    void *context;
};

gh_status sim_start(const struct sim_config *config, struct sim **sim, gh_error *err);
void sim_stop(struct sim *sim); /* Closes every port and removes its paths. Takes NULL. */

/*
 * Runs one command, such as "add door name=lobby serial=60001" or "lobby swipe 25409969".
 * The caller owns *answer, an object. `answer` may be NULL.
 */
gh_status sim_run(struct sim *sim, const char *line, json_t **answer, gh_error *err);
GH_PRINTF(4, 5)
gh_status sim_runf(struct sim *sim, json_t **answer, gh_error *err, const char *format, ...);

/* For help texts: what `add` takes for any family, what `faults` takes, and a list of verbs. */
extern const struct sim_param sim_device_params[], sim_fault_params[];
void sim_list_verbs(const struct sim_verb *verbs, struct buffer *text);

#endif
