/* What a board's doors, options and timed tasks should be, as the site has them now. */
#ifndef SITE_DOORS_OPTIONS_PLAN_H
#define SITE_DOORS_OPTIONS_PLAN_H

#include "rules/door/board_entry.h"
#include "site/doors/options/values.h"
#include "store/doors.h"

/* A board's tasks cannot be read, so a driver keeps this note on the device to say which it has
 * loaded. Restoring a backup removes it. */
#define TASKS_NOTE "tasks"

struct door_plan {
    struct door_values values;
    bool own_mode; /* The site is in charge of the door's mode. If not, leave it alone. */
    /*
     * The state that the lock-down or the timetable wants. The result of
     * door_state_after_first_card() on it is also accepted.
     */
    struct door_state state;
    bool changing; /* The board's own tasks are changing the state about now. */
};

struct options_plan {
    enum door_mode lockdown;
    uint32_t
        unable; /* The OPTION_BITs that its family has, and that this board has shown it lacks. */
    struct board_values values;
    unsigned door_count;
    struct door_plan doors[BOARD_DOORS];

    bool own_tasks; /* The site is in charge of the tasks, and of each door's first-card state. */
    struct door_tasks tasks; /* For the week from today. A lock-down has none. */
    /* If the tasks would not fit, `tasks_needed` is set and `tasks` is empty. */
    size_t tasks_needed, most_tasks;
    bool has_timetable; /* The plan is then good only for the minute that it was made in. */
};

/* Load it again after TOPIC_OPTIONS, TOPIC_DEVICES, TOPIC_ACCESS and TOPIC_SETTINGS. Free it after
 * a failure too. */
gh_status options_plan_load(struct db *db, const struct device_row *board, int64_t now,
                            struct options_plan *plan);
/* GH_LIMIT if the tasks would not fit. */
gh_status options_plan_check(const struct options_plan *plan, gh_error *err);
void options_plan_free(struct options_plan *plan);
gh_status options_note_unable(struct db *db, const struct device_row *board, uint32_t options);

/* What the options and the lock-down make of one door at an instant. */
gh_status door_state_load(struct db *db, const struct door_row *door, int64_t instant,
                          struct door_state *state);

/* GH_LIMIT if a board with a door that follows this schedule could not hold its tasks. */
gh_status options_check_schedule(struct db *db, int64_t schedule_id, int64_t now);

#endif
