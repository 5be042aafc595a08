#include "rules/parking/tariff.h"

#include "base/base.h"

enum {
    SATURDAY = 6
};

/* One coming-round of a period: its index, or -1 for uncharged hours, and the day it began. */
struct turn {
    int period;
    int32_t day;
};

/* What has been charged against a cap since it last began afresh. */
struct allowance {
    int64_t key, spent;
    bool begun, reached;
};

/* A walk along a stay, in runs of units that share a rate and their caps. */
struct walk {
    const struct tariff *tariff;
    const struct zone *zone;
    struct quote *quote;
    int64_t entered, start, left, at;
    struct allowance day, periods[TARIFF_MOST_PERIODS];
    int64_t period_start[TARIFF_MOST_PERIODS];
};

bool tariff_dates_have(const struct tariff_dates *dates, int32_t day)
{
    size_t low = 0, high = dates->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (dates->days[middle] < day)
            low = middle + 1;
        else
            high = middle;
    }
    return low < dates->count && dates->days[low] == day;
}

static bool is_working_day(const struct tariff *tariff, int32_t day)
{
    if (tariff_dates_have(&tariff->working_days, day))
        return true;
    return !tariff_dates_have(&tariff->holidays, day) &&
           gh_date_weekday(gh_date_from_days(day)) < SATURDAY;
}

static int32_t wall_day(const struct walk *walk, int64_t instant, int64_t *second)
{
    int64_t wall = instant + zone_offset(walk->zone, instant);
    *second = (wall % SECONDS_PER_DAY + SECONDS_PER_DAY) % SECONDS_PER_DAY;
    return (int32_t)((wall - *second) / SECONDS_PER_DAY);
}

static struct turn turn_at(const struct walk *walk, int64_t instant)
{
    int64_t second;
    int32_t today = wall_day(walk, instant, &second);
    int64_t minute = second / SECONDS_PER_MINUTE;
    for (size_t i = 0; i < walk->tariff->period_count; i++) {
        const struct tariff_period *period = &walk->tariff->periods[i];
        bool begun = minute >= period->from, unfinished = minute < period->to;
        if (period->from < period->to ? !(begun && unfinished) : !(begun || unfinished))
            continue;
        int32_t day = begun ? today : today - 1;
        if (period->days == DAYS_ALL ||
            (period->days == DAYS_WORKING) == is_working_day(walk->tariff, day))
            return (struct turn){(int)i, day};
    }
    return (struct turn){-1, today};
}

/* The next instant at which the period or the date may change. */
static int64_t next_boundary(const struct walk *walk, int64_t instant)
{
    int64_t second, next = SECONDS_PER_DAY;
    wall_day(walk, instant, &second);
    for (size_t i = 0; i < walk->tariff->period_count; i++) {
        const struct tariff_period *period = &walk->tariff->periods[i];
        if (period->from * SECONDS_PER_MINUTE > second)
            next = MIN(next, period->from * SECONDS_PER_MINUTE);
        if (period->to * SECONDS_PER_MINUTE > second)
            next = MIN(next, period->to * SECONDS_PER_MINUTE);
    }
    int64_t change = zone_next_change(walk->zone, instant);
    return MIN(instant + next - second, change);
}

/* Where the turn ends, if that is before `limit`. */
static int64_t turn_end(const struct walk *walk, struct turn turn, int64_t limit)
{
    for (int64_t at = next_boundary(walk, walk->at); at < limit; at = next_boundary(walk, at)) {
        struct turn then = turn_at(walk, at);
        if (then.period != turn.period || then.day != turn.day)
            return at;
    }
    return limit;
}

/* The start of the present 24 hours, of those counted from `origin`. */
static int64_t day_start(int64_t origin, int64_t at)
{
    return at - (at - origin) % SECONDS_PER_DAY;
}

/* The step that holds now. `limit` is lowered to where another may take over. */
static const struct tariff_step *step_now(const struct walk *walk, struct turn turn, int64_t *limit)
{
    const struct tariff_period *period = &walk->tariff->periods[turn.period];
    int64_t origin = walk->start;
    if (walk->tariff->steps_from == STEPS_FROM_PERIOD)
        origin = walk->period_start[turn.period];
    if (walk->tariff->steps_from == STEPS_FROM_24_HOURS) {
        origin = day_start(walk->start, walk->at);
        *limit = MIN(*limit, origin + SECONDS_PER_DAY);
    }
    for (size_t i = 1; i < period->step_count; i++) {
        int64_t begins = origin + period->steps[i].after_minutes * SECONDS_PER_MINUTE;
        if (begins > walk->at) {
            *limit = MIN(*limit, begins);
            return &period->steps[i - 1];
        }
    }
    return &period->steps[period->step_count - 1];
}

/* The quote's line for that rule, which is added if it is new. */
static struct quote_line *line_for(struct quote *quote, struct quote_line rule)
{
    for (size_t i = 0; i < quote->line_count; i++) {
        struct quote_line *line = &quote->lines[i];
        if (line->kind == rule.kind && line->period == rule.period && line->step == rule.step)
            return line;
    }
    quote->lines[quote->line_count] = rule;
    return &quote->lines[quote->line_count++];
}

/* True if the allowance has just begun afresh. */
static bool renew(struct allowance *allowance, int64_t key)
{
    if (allowance->begun && allowance->key == key)
        return false;
    *allowance = (struct allowance){.key = key, .begun = true};
    return true;
}

/* What is left of a charge under the cap in `rule.price`. The rest goes on the cap's line. */
static int64_t capped(struct quote *quote, struct allowance *allowance, struct quote_line rule,
                      int64_t charge)
{
    int64_t room = rule.price - allowance->spent;
    if (!rule.price || charge <= room)
        return charge;
    struct quote_line *line = line_for(quote, rule);
    line->to = rule.to;
    line->count += !allowance->reached;
    line->amount -= charge - room;
    allowance->reached = true;
    return room;
}

static int64_t divide_up(int64_t a, int64_t b)
{
    return (a + b - 1) / b;
}

static void charge_units(struct walk *walk, struct turn turn, const struct tariff_step *step,
                         int64_t units, int64_t until)
{
    const struct tariff_period *period = &walk->tariff->periods[turn.period];
    struct quote_line rule = {LINE_TIME, period, step, walk->at, until, .price = step->price};
    struct quote_line *line = line_for(walk->quote, rule);
    int64_t before = line->amount;
    line->to = until;
    line->count += units;
    line->amount = divide_up(line->count * step->price, step->by_minute ? step->unit_minutes : 1);
    int64_t charge = line->amount - before;

    rule = (struct quote_line){LINE_PERIOD_CAP, period, NULL, walk->at, until, 0, period->cap};
    charge = capped(walk->quote, &walk->periods[turn.period], rule, charge);
    rule = (struct quote_line){LINE_DAILY_CAP, .from = walk->at, until, 0, walk->tariff->daily_cap};
    charge = capped(walk->quote, &walk->day, rule, charge);
    walk->periods[turn.period].spent += charge;
    walk->day.spent += charge;
    walk->quote->amount += charge;
}

/* Charges the units that begin from here until a rate or a cap may change, and moves past them. */
static void walk_run(struct walk *walk)
{
    const struct tariff *tariff = walk->tariff;
    struct turn turn = turn_at(walk, walk->at);
    int64_t limit = next_boundary(walk, walk->at);
    if (turn.period < 0) {
        walk->at = limit;
        return;
    }
    if (renew(&walk->periods[turn.period], turn.day))
        walk->period_start[turn.period] = walk->at;
    int64_t second, day = day_start(walk->entered, walk->at);
    renew(&walk->day, tariff->cap_by_calendar ? wall_day(walk, walk->at, &second) : day);
    limit = MIN(limit, MIN(day + SECONDS_PER_DAY, walk->left));

    const struct tariff_step *step = step_now(walk, turn, &limit);
    int64_t length = (step->by_minute ? 1 : step->unit_minutes) * SECONDS_PER_MINUTE;
    int64_t units = divide_up(limit - walk->at, length);
    int64_t end = walk->at + units * length;
    if (tariff->split)
        end = turn_end(walk, turn, end);
    int64_t until = MIN(end, walk->left);
    if (tariff->completed_only) {
        units = (until - walk->at) / length;
        until = walk->at + units * length;
    }
    if (units)
        charge_units(walk, turn, step, units, until);
    walk->at = end;
}

static void add_fee(struct quote *quote, enum quote_line_kind kind, struct tariff_stay stay,
                    int64_t count, int64_t price)
{
    if (!count || !price)
        return;
    line_for(quote, (struct quote_line){kind, .from = stay.entered, stay.left, count, price,
                                        count * price});
    quote->amount += count * price;
}

gh_status tariff_quote(const struct tariff *tariff, const struct zone *zone,
                       struct tariff_stay stay, struct quote *quote, gh_error *err)
{
    quote->amount = 0;
    quote->line_count = 0;
    if (stay.left < stay.entered)
        return FAIL_FIELD(err, GH_INVALID, "out", "the stay ends before it begins");
    if (stay.left - stay.entered > (int64_t)TARIFF_LONGEST_STAY_DAYS * SECONDS_PER_DAY)
        return FAIL_FIELD(err, GH_LIMIT, "out", "a stay may last at most %d days: check its dates",
                          TARIFF_LONGEST_STAY_DAYS);

    int64_t free_until = stay.entered + tariff->free_minutes * SECONDS_PER_MINUTE;
    bool is_free = stay.left <= free_until;
    int64_t start = is_free || tariff->free_deducted ? MIN(free_until, stay.left) : stay.entered;
    if (start > stay.entered)
        line_for(quote, (struct quote_line){LINE_FREE, .from = stay.entered, start,
                                            divide_up(start - stay.entered, SECONDS_PER_MINUTE)});

    struct walk walk = {tariff, zone, quote, stay.entered, start, stay.left, start};
    while (walk.at < walk.left)
        walk_run(&walk);
    add_fee(quote, LINE_VISIT, stay, !is_free, tariff->visit_fee);
    add_fee(quote, LINE_OVERTIME, stay, stay.overtimes, tariff->overtime_fee);
    add_fee(quote, LINE_LOST_CARD, stay, stay.lost_card, tariff->lost_card_fee);
    return GH_OK;
}
