/* The plan for a running board: the site's options, as the board's own state allows them. */
#ifndef SITE_DOORS_OPTIONS_LIVE_PLAN_H
#define SITE_DOORS_OPTIONS_LIVE_PLAN_H

#include "site/doors/fire.h"
#include "site/doors/options/plan.h"

/* How far a board has come with a lock-down that closes its doors. */
enum closing {
    CLOSING_NONE,
    CLOSING_UNCHECKED, /* Its doors are left alone until a fresh poll has looked for a fire. */
    CLOSING_GOES_AHEAD,
    CLOSING_TESTING, /* The fire input may be on. Its doors go to controlled mode, to see. */
    CLOSING_YIELDS,  /* The fire input is on, so the doors stay in controlled mode. */
};

struct live_plan {
    struct fire_input fire;
    enum closing closing;
    bool modes_held; /* The board has confirmed the modes of the last plan. */
    bool stale;
    bool has_timetable;
    int64_t minute;
};

/*
 * For a driver, in place of options_plan_load(). A lock-down gives way to the fire input, and while
 * the site's clock is not trusted, timetables go by the board's. The family's `plan_duty` is woken
 * when the plan must be loaded again; until then it is stale, and no mode may be written from it.
 */
gh_status board_plan_load(struct device *device, struct db *db, struct options_plan *plan);
bool board_plan_is_stale(const struct device *device);

/* `held` says whether the board has confirmed the modes that the plan with that lock-down wants. */
void board_confirm_lockdown(struct device *device, enum door_mode lockdown, bool held);

/* Whether a lock-down is waiting for the next poll. */
bool board_plan_needs_poll(const struct device *device);
/* The poll calls this after it has kept the new status. `before` is NULL the first time. */
void board_plan_after_poll(struct device *device, const struct board_status *before);
/* Called when the board has recorded a fire alarm. */
void board_plan_after_fire(struct device *device);

#endif
