/* What the duties that keep a board's options in step share. */
#ifndef SITE_DRIVERS_DOOR34_OPTIONS_SYNC_H
#define SITE_DRIVERS_DOOR34_OPTIONS_SYNC_H

#include "site/drivers/door34/door34.h"
#include "site/drivers/door34/options/params.h"

enum knowledge {
    PARAM_UNKNOWN,
    PARAM_SEEN,
    PARAM_TO_RESTATE, /* The parameter must be written, whatever it holds. */
};

struct options_sync {
    bool planned;
    struct options_plan plan;
    struct param_plan wanted;

    uint8_t seen[GH_DOOR_PARAMETER_SPACE];
    uint8_t knowledge[GH_DOOR_PARAMETER_SPACE];
    unsigned unanswered_reads; /* In a row. */

    /* Tasks cannot be read back, so a note in the store says which were loaded. */
    json_t *wanted_tasks, *loaded_tasks;
    gh_door_task_load load;
    bool loading;
};

extern const struct duty door_plan_duty, door_modes_duty, door_options_duty,
    door_options_audit_duty;

struct options_sync *options_sync_of(struct device *device);

/* Whether that value of a parameter agrees with the plan. */
bool options_accept(const struct options_sync *sync, unsigned address, unsigned value);
bool options_param_in_step(const struct options_sync *sync, unsigned address);

/* Reads parameters from an address on, and says how many of the values are reliable. */
gh_status options_read(struct device *device, unsigned address,
                       uint8_t values[GH_DOOR_PARAMETERS_PER_READ], unsigned *count, gh_error *err);

/* Shows what is pending, and wakes the duties that have work. Call it after any change of state. */
void options_dispatch(struct device *device);
void options_audit_begin(struct device *device);

#endif
