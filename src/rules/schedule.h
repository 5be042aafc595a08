/* Weekly schedules and holidays: the site's own rule, from which the boards' profiles are made. */
#ifndef RULES_SCHEDULE_H
#define RULES_SCHEDULE_H

#include "base/base.h"
#include "rules/card.h"
#include "util/array.h"

enum {
    SCHEDULE_ALWAYS = 1, /* Built in: every hour of every day, holidays too. */
    SCHEDULE_ID_MAX = 9999,
    DAY_HOLIDAY = 8, /* Follows the weekdays, which are 1 (Monday) to 7 (Sunday). */
};

#define DAY_BIT(day) (1U << ((day)-1))

/* A period belongs to the day on which it starts, even if it ends on the next. */
struct period {
    uint8_t days;                /* DAY_BITs. */
    int32_t start, end;          /* Minutes; the end is excluded. Overnight when end <= start. */
    int32_t first_day, last_day; /* The dates on which it may start. */
};

struct schedule {
    int64_t id;
    bool ignore_holidays; /* If set, a holiday counts as the weekday that it falls on. */
    struct period_list {
        ARRAY_OF(struct period);
    } periods;
};

struct holiday {
    int32_t first_day, last_day;
    unsigned counts_as; /* DAY_HOLIDAY; or a weekday, for a day worked in exchange for one. */
};

struct calendar {
    struct {
        ARRAY_OF(struct schedule);
    } schedules;
    struct {
        ARRAY_OF(struct holiday); /* They never overlap. */
    } holidays;
};

void calendar_free(struct calendar *calendar);

/* These functions return NULL if nothing matches. */
const struct schedule *calendar_schedule(const struct calendar *calendar, int64_t id);
const struct holiday *calendar_holiday(const struct calendar *calendar, int32_t day);

/* Whether the period starts on that day. */
bool period_starts_on(const struct calendar *calendar, const struct schedule *schedule,
                      const struct period *period, int32_t day);

bool schedule_is_open(const struct calendar *calendar, const struct schedule *schedule,
                      gh_datetime time);

#endif
