/* What the files of the demo's car park share. */
#ifndef CLI_DEMO_CAR_PARK_H
#define CLI_DEMO_CAR_PARK_H

#include "cli/demo/diary.h"

#define SAMPLE_PLATE "DEMO%03u"

enum {
    /* The roster's first cards hold the passes, which alternate between the lots. */
    PASS_COUNT = 8,
};

enum lot_index {
    BASEMENT,
    YARD,
    LOT_COUNT,
};

struct lot_plan {
    const char *name, *tariff;
    int capacity;
    const char *device, *add, *kind;
    const char *entry, *exit; /* As the simulator names them. */
    const char *entry_name, *exit_name;
};

extern const struct lot_plan lot_plans[LOT_COUNT];

/* One turn of the demo's cashier, who takes the fee once a car has `*waited` long enough. */
gh_status car_park_work_booth(struct demo *demo, const char *exit_name, unsigned *waited);

/* Queues a car at a lane. With no card, its driver presses the button. Safe from any thread. */
gh_status car_park_send_car(struct sim *sim, const struct lot_plan *plan, bool exit, uint32_t card,
                            gh_error *err);
gh_status car_park_recall(struct diary *diary, void *state);

#endif
