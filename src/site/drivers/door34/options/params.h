/* A board's plan of options, as the parameters and tasks of the 34-byte protocol. */
#ifndef SITE_DRIVERS_DOOR34_OPTIONS_PARAMS_H
#define SITE_DRIVERS_DOOR34_OPTIONS_PARAMS_H

#include <gatehouse/door_proto.h>

#include "site/doors/options/plan.h"

struct planned_param {
    uint8_t mask; /* The bits that the site is in charge of. */
    uint8_t value;
    uint8_t or_else; /* A second accepted value: the one that a first card would have set. */
    bool timed;      /* The board's own tasks are changing it about now. */
};

struct param_plan {
    struct planned_param params[GH_DOOR_PARAMETER_SPACE];
    gh_door_task tasks[GH_DOOR_MAX_TASKS];
};

void door34_plan_params(const struct options_plan *options, struct param_plan *plan);

#endif
