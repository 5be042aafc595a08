/* What a stay costs. Money is in minor units. docs/tariffs.md explains each rule. */
#ifndef RULES_PARKING_TARIFF_H
#define RULES_PARKING_TARIFF_H

#include "rules/currency.h"
#include "rules/schedule.h"
#include "util/zone.h"

enum {
    TARIFF_MOST_PERIODS = 8,
    TARIFF_MOST_STEPS = 24,
    TARIFF_MOST_EARLY_BIRDS = 4,
    TARIFF_MOST_DATES = 400,
    TARIFF_LONGEST_STAY_DAYS = 3660,
    TARIFF_MOST_MONEY = 100000000,
    PERIOD_NAME_SIZE = 65,
    MINUTES_PER_HOUR = 60,
};

/* The rate for units that begin `after_minutes` or later. */
struct tariff_step {
    int64_t after_minutes, unit_minutes, price;
    bool by_minute; /* Each minute costs its share of the price. */
};

/* Sets of DAY_BITs. A holiday is not also its weekday, just as in a door's schedule. */
enum {
    DAYS_WORKING = DAY_BIT(1) | DAY_BIT(2) | DAY_BIT(3) | DAY_BIT(4) | DAY_BIT(5),
    DAYS_REST = DAY_BIT(6) | DAY_BIT(7) | DAY_BIT(DAY_HOLIDAY),
    DAYS_ALL = DAYS_WORKING | DAYS_REST,
};

/* Hours of the day. If `to` is not after `from`, they run into the next day. */
struct tariff_period {
    char name[PERIOD_NAME_SIZE];
    unsigned days;    /* The days on which the period may begin. */
    int64_t from, to; /* Minutes since midnight. */
    int64_t cap;      /* The most for each occurrence of the period; 0 for no cap. */
    struct tariff_step steps[TARIFF_MOST_STEPS];
    size_t step_count;
};

/* One price for a car that comes in and leaves within set hours. Times are as in a period. */
struct early_bird {
    unsigned days;
    int64_t in_from, in_to, out_from, out_to;
    int64_t price;
};

enum fee_rounding {
    ROUND_UP,
    ROUND_NEAREST,
    ROUND_DOWN,
};

/* Where a step's `after_minutes` counts from. */
enum steps_from {
    STEPS_FROM_STAY,
    STEPS_FROM_PERIOD,
    STEPS_FROM_24_HOURS,
};

enum expired_pass {
    EXPIRED_REFUSED,
    EXPIRED_AS_VISITOR,
};

struct tariff_dates {
    int32_t days[TARIFF_MOST_DATES]; /* Since 1970, rising. */
    size_t count;
};

struct tariff {
    struct currency currency;
    int64_t free_minutes;
    bool free_deducted;  /* If false, a stay longer than the free time is charged from its start. */
    bool completed_only; /* If false, a unit is charged as soon as it starts. */
    bool split;          /* A unit ends when its period does. If false, it keeps its full length. */
    enum steps_from steps_from;
    struct tariff_period periods[TARIFF_MOST_PERIODS];
    size_t period_count;
    int64_t daily_cap, weekly_cap; /* 0 is none. */
    bool cap_by_calendar; /* If false, caps run for each 24 hours and each 7 days from entry. */
    struct early_bird early_birds[TARIFF_MOST_EARLY_BIRDS];
    size_t early_bird_count;
    enum fee_rounding round_fee;
    int64_t round_to; /* The fee for time is a multiple of this, if it is above 1. */

    struct tariff_dates holidays, working_days;
    bool follows_site; /* Whoever loads the tariff then fills in the site's latest holidays. */
    struct holiday site_holidays[TARIFF_MOST_DATES];
    size_t site_holiday_count;

    int64_t visit_fee, lost_card_fee;
    int64_t leave_minutes, overtime_fee;
    int64_t grace_days;
    enum expired_pass expired_pass; /* Once the grace is over. */
};

bool tariff_dates_have(const struct tariff_dates *dates, int32_t day);

enum quote_line_kind {
    LINE_FREE,
    LINE_TIME,
    LINE_PERIOD_CAP,
    LINE_DAILY_CAP,
    LINE_WEEKLY_CAP,
    LINE_ROUNDING,
    LINE_EARLY_BIRD,
    LINE_VISIT,
    LINE_OVERTIME,
    LINE_LOST_CARD,
    LINE_LAPSED, /* Added only by a bill: the time between a pass's end and its renewal. */
};

/* All that one rule added or took off, however many days the stay has. */
struct quote_line {
    enum quote_line_kind kind;
    /* Points into the tariff, or is NULL; and so does the step. */
    const struct tariff_period *period;
    const struct tariff_step *step;
    int64_t from, to;
    int64_t count; /* Units; minutes, if free or by the minute; or the times that it applied. */
    int64_t price; /* Of a unit or a fee; or the cap. */
    int64_t amount;
};

struct quote {
    int64_t amount;
    /* Room for a line for each step, a cap for each period, and one line of every other kind. */
    struct quote_line lines[TARIFF_MOST_PERIODS * (TARIFF_MOST_STEPS + 1) + LINE_LAPSED];
    size_t line_count;
};

struct tariff_stay {
    int64_t entered, left;
    int64_t overtimes; /* How often the time to leave ran out after paying. */
    bool lost_card;
    int64_t settled; /* Paid or forgiven so far. An early-bird price takes none of that back. */
};

/* Refuses a stay that ends before it begins, or is longer than the limit. */
gh_status tariff_quote(const struct tariff *tariff, const struct zone *zone,
                       struct tariff_stay stay, struct quote *quote, gh_error *err);

#endif
