/*
 * Compiles a rule to profiles. A profile has weekdays, three spans of a day and a range of dates,
 * but cannot express overnight periods or holidays. So the compiler walks the calendar, works out
 * each day's open minutes, and extends each profile for as long as it matches them.
 */
#include "rules/door/profile_chain.h"

#include <string.h>

enum {
    /* While the rule stays the same from week to week, profiles end in the first week, begin by
     * the second, and have met every weekday by the third. */
    DAYS_TO_SETTLE = 3 * DAYS_PER_WEEK,
    MOST_SETS = MINUTES_PER_DAY / 2 / PROFILE_SPANS,
};

/* A day's open minutes, three spans to a set. */
struct day_plan {
    struct time_span sets[MOST_SETS][PROFILE_SPANS];
    bool covered[MOST_SETS];
    size_t count;
};

struct running {
    struct profile profile;
    unsigned met; /* The weekdays on which the profile's behaviour is already fixed. */
};

struct compiler {
    const struct calendar *calendar;
    const struct access_rule *rule;
    int32_t from_day;
    struct profile_chain *chain;
    struct {
        ARRAY_OF(struct running);
    } running;
};

static void mark_schedule(const struct calendar *calendar, const struct schedule *schedule,
                          int32_t day, bool open[MINUTES_PER_DAY])
{
    for (size_t i = 0; i < schedule->periods.count; i++) {
        const struct period *period = &schedule->periods.items[i];
        bool overnight = period->end <= period->start;
        int32_t end = overnight ? MINUTES_PER_DAY : period->end;

        if (period_starts_on(calendar, schedule, period, day))
            memset(open + period->start, true, (size_t)(end - period->start));
        if (overnight && period_starts_on(calendar, schedule, period, day - 1))
            memset(open, true, (size_t)period->end);
    }
}

static void plan_day(const struct compiler *c, int32_t day, struct day_plan *plan)
{
    bool open[MINUTES_PER_DAY] = {false};
    int32_t end = day == c->rule->last_day ? c->rule->end_minute : MINUTES_PER_DAY;
    int32_t begin = day == c->rule->first_day ? c->rule->start_minute : 0;
    size_t spans = 0;

    for (size_t i = 0; i < c->rule->count && day >= c->rule->first_day; i++)
        mark_schedule(c->calendar, calendar_schedule(c->calendar, c->rule->schedules[i]), day,
                      open);
    for (int32_t minute = begin; minute < end; minute++) {
        int32_t start = minute;

        while (minute < end && open[minute])
            minute++;
        if (minute == start)
            continue;
        /* A spare span repeats the one before, since 00:00 to 00:00 might admit at midnight. */
        for (size_t slot = spans % PROFILE_SPANS; slot < PROFILE_SPANS; slot++)
            plan->sets[spans / PROFILE_SPANS][slot] = (struct time_span){
                start * SECONDS_PER_MINUTE, minute * SECONDS_PER_MINUTE - PROFILE_TICK_SECONDS};
        spans++;
    }
    plan->count = (spans + PROFILE_SPANS - 1) / PROFILE_SPANS;
    memset(plan->covered, false, sizeof plan->covered);
}

static bool end_profile(struct compiler *c, struct profile profile, int32_t last_day)
{
    profile.last_day = last_day;
    return last_day < c->from_day || ARRAY_PUSH(c->chain, profile);
}

/* Extends a profile over this day. Returns false if it would admit when the rule does not. */
static bool carry_on(struct running *running, unsigned weekday, struct day_plan *plan)
{
    size_t set = 0;

    while (set < plan->count &&
           memcmp(plan->sets[set], running->profile.spans, sizeof plan->sets[set]) != 0)
        set++;
    bool fits = set < plan->count;
    if (fits && !plan->covered[set] && !(running->met & weekday))
        running->profile.days |= (uint8_t)weekday;
    running->met |= weekday;
    if (!(running->profile.days & weekday))
        return true;
    if (fits)
        plan->covered[set] = true;
    return fits;
}

static bool walk_day(struct compiler *c, int32_t day)
{
    unsigned weekday = DAY_BIT(gh_date_weekday(gh_date_from_days(day)));
    struct day_plan plan;
    size_t kept = 0;

    plan_day(c, day, &plan);
    for (size_t i = 0; i < c->running.count; i++) {
        struct running running = c->running.items[i];

        if (carry_on(&running, weekday, &plan))
            c->running.items[kept++] = running;
        else if (!end_profile(c, running.profile, day - 1))
            return false;
    }
    c->running.count = kept;
    for (size_t set = 0; set < plan.count; set++) {
        struct running fresh = {{.days = (uint8_t)weekday, .first_day = day}, weekday};

        memcpy(fresh.profile.spans, plan.sets[set], sizeof fresh.profile.spans);
        if (!plan.covered[set] && !ARRAY_PUSH(&c->running, fresh))
            return false;
    }
    return true;
}

/*
 * A range of days can change the pattern at its two ends and, through overnight periods, on the day
 * after each.
 */
static int32_t sooner_change(int32_t soonest, int32_t after, int32_t first_day, int32_t last_day)
{
    const int32_t changes[] = {first_day, first_day + 1, last_day + 1, last_day + 2};

    for (size_t i = 0; i < COUNT_OF(changes); i++)
        if (changes[i] > after)
            soonest = MIN(soonest, changes[i]);
    return soonest;
}

/* Returns the next day on which the weekly pattern may change. */
static int32_t next_change(const struct compiler *c, int32_t day)
{
    const struct holiday *holidays = c->calendar->holidays.items;
    int32_t next = day < c->rule->last_day ? c->rule->last_day : day + 1;

    next = sooner_change(next, day, c->rule->first_day, c->rule->first_day);
    for (size_t i = 0; i < c->calendar->holidays.count; i++)
        next = sooner_change(next, day, holidays[i].first_day, holidays[i].last_day);
    for (size_t i = 0; i < c->rule->count; i++) {
        const struct period_list *periods =
            &calendar_schedule(c->calendar, c->rule->schedules[i])->periods;

        for (size_t k = 0; k < periods->count; k++)
            next =
                sooner_change(next, day, periods->items[k].first_day, periods->items[k].last_day);
    }
    return next;
}

/*
 * The walk always starts from the same day, so that tomorrow's plan has the same profiles as
 * today's.
 */
static bool walk(struct compiler *c)
{
    for (int32_t start = BOARD_FIRST_DAY, end; start <= c->rule->last_day; start = end) {
        end = next_change(c, start);
        for (int32_t day = start; day < MIN(end, start + DAYS_TO_SETTLE); day++)
            if (!walk_day(c, day))
                return false;
        if (c->chain->count > PROFILE_COUNT)
            return true;
    }
    for (size_t i = 0; i < c->running.count; i++)
        if (!end_profile(c, c->running.items[i].profile, c->rule->last_day))
            return false;
    return true;
}

gh_status profile_chain_compile(const struct calendar *calendar, const struct access_rule *rule,
                                int32_t from_day, struct profile_chain *chain, gh_error *err)
{
    struct compiler compiler = {calendar, rule, from_day, chain};
    bool done = walk(&compiler);

    ARRAY_FREE(&compiler.running);
    return done ? GH_OK : FAIL_MEMORY(err);
}

gh_status profiles_exhausted(unsigned last_profile, gh_error *err)
{
    return FAIL(err, GH_LIMIT,
                "this would take more than the board's %u time profiles; use fewer different "
                "schedules, future holidays or ends of visitors' passes",
                last_profile + 1 - PROFILE_FIRST);
}

bool profile_to_periods(const struct profile *profile, const struct board_limits *limits,
                        struct period_list *periods)
{
    if (profile->days & PROFILE_UNRESTRICTED)
        return ARRAY_PUSH(periods, (struct period){PROFILE_EVERY_DAY, 0, MINUTES_PER_DAY,
                                                   NO_FIRST_DAY, NO_LAST_DAY});
    for (size_t i = 0; i < PROFILE_SPANS; i++) {
        const struct time_span *span = &profile->spans[i];
        struct period period = {
            .days = profile->days,
            .start = span->first / SECONDS_PER_MINUTE,
            .end = MIN((span->last + SECONDS_PER_MINUTE - 1) / SECONDS_PER_MINUTE, MINUTES_PER_DAY),
            .first_day = profile->first_day > limits->first_day ? profile->first_day : NO_FIRST_DAY,
            .last_day = profile->last_day < limits->last_day ? profile->last_day : NO_LAST_DAY,
        };
        bool repeated = i > 0 && memcmp(span, span - 1, sizeof *span) == 0;
        bool opens =
            period.days && period.start < period.end && period.first_day <= period.last_day;

        if (opens && !repeated && !ARRAY_PUSH(periods, period))
            return false;
    }
    return true;
}
