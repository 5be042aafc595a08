/*
 * Timed unlocking and first-card periods, as the weekly tasks that a door board runs by itself.
 * Boards know no holidays, so the tasks are made for the seven days from today, and made again as
 * the days pass.
 */
#ifndef RULES_DOOR_TIMETABLE_H
#define RULES_DOOR_TIMETABLE_H

#include <gatehouse/door_proto.h>

#include "rules/schedule.h"

/* Modes and first-card states are the boards' own numbers. */
struct door_timetable {
    unsigned door;
    uint8_t mode;                  /* While `unlock` is not open. */
    const struct schedule *unlock; /* Either may be NULL. */
    const struct schedule *first_card;
    uint8_t first_card_during, first_card_outside;
};

struct door_posture {
    uint8_t mode, first_card;
};

struct door_tasks {
    ARRAY_OF(gh_door_task);
};

/* What the timetable sets a door to. */
struct door_posture timetable_posture(const struct calendar *calendar,
                                      const struct door_timetable *timetable, gh_datetime time);

/* What a door in that posture becomes when a first card is shown. */
struct door_posture posture_after_first_card(struct door_posture posture);

/* Adds a door's tasks. False when out of memory. */
bool timetable_add_tasks(const struct calendar *calendar, const struct door_timetable *timetable,
                         gh_date today, struct door_tasks *tasks);

#endif
