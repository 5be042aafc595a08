/* Which day's work each swipe belongs to. */
#ifndef RULES_ATTENDANCE_SWIPES_H
#define RULES_ATTENDANCE_SWIPES_H

#include "rules/attendance_plan.h"

/* The store has these numbers. */
enum direction {
    DIRECTION_IN = 1,
    DIRECTION_OUT = 2,
    DIRECTION_EITHER = 3, /* A time clock: in if it is a shift's first swipe, and else out. */
};

enum {
    SWIPE_REPEAT_SECONDS = 60,  /* A second touch of a time clock within this is the same one. */
    SWIPE_PAUSE_SECONDS = 3600, /* Stepping out for no longer than this does not end the work. */
};

struct passage {
    int64_t time;
    enum direction direction;
    bool corrected; /* A manager entered it. */
    bool late;      /* It was collected after its month had been closed. */
};

struct passages {
    ARRAY_OF(struct passage); /* By time. */
};

/* The swipes that a plan's days depend on lie in from <= time < to. */
void passages_window(const struct zone *zone, const struct work_plan *plan, int64_t *from,
                     int64_t *to);

/* The place of a day's first swipe. Its last is the one before the next day's first. */
size_t passages_first_of_day(const struct zone *zone, const struct work_plan *plan,
                             const struct passages *passages, int32_t date);

#endif
