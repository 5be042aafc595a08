/* What the duties that keep a 64-byte board's options in step share. */
#ifndef SITE_DRIVERS_WG64_OPTIONS_SYNC_H
#define SITE_DRIVERS_WG64_OPTIONS_SYNC_H

#include "site/drivers/wg64/options/wanted.h"
#include "site/drivers/wg64/wg64.h"

struct wg64_options {
    bool planned;
    enum door_mode lockdown;
    struct wg64_wanted wanted;
    uint32_t stale;  /* The WG64_ITEM_BITs of what the board has yet to confirm. */
    uint32_t failed; /* The items that failed, and wait until the others have been tried. */
    uint32_t unable; /* Copied from the plan. */

    /* Tasks cannot be read back, so a note in the store says which were loaded. */
    json_t *wanted_tasks, *loaded_tasks;
    gh_wg64_task_load load;
};

extern const struct duty wg64_plan_duty, wg64_modes_duty, wg64_options_duty, wg64_audit_duty,
    wg64_parameters_duty, wg64_fault_duty;

struct wg64_options *wg64_options_of(struct device *device);

/* Marks every option to be checked or written again. */
void wg64_restate_options(struct device *device);
/* A board that another program left in PC control refuses every card while it is polled. */
void wg64_end_pc_control(struct device *device);

/* items.c. Both take about one exchange. */
bool wg64_item_is_readable(enum wg64_item item);
gh_status wg64_item_check(struct device *device, enum wg64_item item, bool *right, gh_error *err);
gh_status wg64_item_mend(struct device *device, enum wg64_item item, gh_error *err);

#endif
