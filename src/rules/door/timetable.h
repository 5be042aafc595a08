/*
 * Timed unlocking and first-card periods, as the weekly tasks that a door board runs by itself.
 * Boards know no holidays, so the tasks are made for the seven days from today, and made again as
 * the days pass.
 */
#ifndef RULES_DOOR_TIMETABLE_H
#define RULES_DOOR_TIMETABLE_H

#include "rules/schedule.h"

enum door_mode {
    DOOR_MODE_NONE, /* As a lock-down's mode, this means no lock-down. */
    DOOR_UNLOCKED,
    DOOR_LOCKED,
    DOOR_CONTROLLED,
};

/* What a first card does at a door. */
enum first_card {
    FIRST_CARD_OFF,
    FIRST_CARD_UNLOCKS,
    FIRST_CARD_LOCKS,
    FIRST_CARD_CONTROLS, /* It lets the other cards work. */
    FIRST_CARD_ONLY,
};

struct door_timetable {
    unsigned door;
    enum door_mode mode;           /* The mode outside the `unlock` schedule. */
    const struct schedule *unlock; /* Either may be NULL. */
    const struct schedule *first_card;
    enum first_card first_card_during, first_card_outside;
};

struct door_state {
    enum door_mode mode;
    enum first_card first_card;
};

/* A timed task, which sets either a door's mode or its first-card state. */
struct door_task {
    uint32_t time;    /* Seconds from midnight. */
    uint8_t weekdays; /* DAY_BITs */
    unsigned door;
    enum door_mode mode; /* DOOR_MODE_NONE if the task sets the first-card state. */
    enum first_card first_card;
};

struct door_tasks {
    ARRAY_OF(struct door_task);
};

/* What the timetable sets a door to. */
struct door_state timetable_state(const struct calendar *calendar,
                                  const struct door_timetable *timetable, gh_datetime time);

/* What a door in that state becomes when a first card is shown. */
struct door_state door_state_after_first_card(struct door_state state);

/* Adds a door's tasks. False when out of memory. */
bool timetable_add_tasks(const struct calendar *calendar, const struct door_timetable *timetable,
                         gh_date today, struct door_tasks *tasks);

#endif
