#include "rules/parking/tariff.h"

#include <assert.h>

#include "base/base.h"

enum {
    MONDAY = 1,
    SATURDAY = 6,
    DAYS_IN_WEEK = 7,
};

/* One occurrence of a period: the period's index (-1 for uncharged hours) and the day it began. */
struct turn {
    int period;
    int32_t day;
};

/* What has been charged against a cap since the cap was last reset. */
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
    struct allowance day, week, periods[TARIFF_MOST_PERIODS];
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

static unsigned weekday_of(int32_t day)
{
    return gh_date_weekday(gh_date_from_days(day));
}

/* What a date counts as: a weekday, or DAY_HOLIDAY. The tariff's own dates go before the site's. */
static unsigned counts_as(const struct tariff *tariff, int32_t day)
{
    if (tariff_dates_have(&tariff->working_days, day))
        return weekday_of(day) < SATURDAY ? weekday_of(day) : MONDAY;
    if (tariff_dates_have(&tariff->holidays, day))
        return DAY_HOLIDAY;
    for (size_t i = 0; i < tariff->site_holiday_count; i++) {
        const struct holiday *holiday = &tariff->site_holidays[i];
        if (day >= holiday->first_day && day <= holiday->last_day)
            return holiday->counts_as;
    }
    return weekday_of(day);
}

static int32_t wall_day(const struct walk *walk, int64_t instant, int64_t *second)
{
    int64_t wall = instant + zone_offset(walk->zone, instant);
    *second = (wall % SECONDS_PER_DAY + SECONDS_PER_DAY) % SECONDS_PER_DAY;
    return (int32_t)((wall - *second) / SECONDS_PER_DAY);
}

/* Whether a minute of the day lies in the given hours. They run past midnight unless `to` is
 * after `from`. */
static bool is_within(int64_t minute, int64_t from, int64_t to)
{
    return from < to ? minute >= from && minute < to : minute >= from || minute < to;
}

static struct turn turn_at(const struct walk *walk, int64_t instant)
{
    int64_t second;
    int32_t today = wall_day(walk, instant, &second);
    int64_t minute = second / SECONDS_PER_MINUTE;
    for (size_t i = 0; i < walk->tariff->period_count; i++) {
        const struct tariff_period *period = &walk->tariff->periods[i];
        int32_t day = minute >= period->from ? today : today - 1;
        if (is_within(minute, period->from, period->to) &&
            period->days & DAY_BIT(counts_as(walk->tariff, day)))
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

/* Returns the start of the current 24 hours, counting in whole days from `origin`. */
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
    assert(quote->line_count < COUNT_OF(quote->lines)); /* There is room for every rule. */
    quote->lines[quote->line_count] = rule;
    return &quote->lines[quote->line_count++];
}

/* Returns true if the allowance has just been reset. */
static bool renew(struct allowance *allowance, int64_t key)
{
    if (allowance->begun && allowance->key == key)
        return false;
    *allowance = (struct allowance){.key = key, .begun = true};
    return true;
}

/* Returns the part of a charge that fits under the cap in `rule.price`. The excess is taken off
 * on the cap's own line. */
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

static int64_t divide_rounded(int64_t a, int64_t b, enum fee_rounding rounding)
{
    return rounding == ROUND_UP ? divide_up(a, b) : (a + (rounding == ROUND_NEAREST) * b / 2) / b;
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
    line->amount =
        divide_rounded(line->count * step->price, step->by_minute ? step->unit_minutes : 1,
                       walk->tariff->round_fee);
    int64_t charge = line->amount - before;

    rule = (struct quote_line){LINE_PERIOD_CAP, period, NULL, walk->at, until, 0, period->cap};
    charge = capped(walk->quote, &walk->periods[turn.period], rule, charge);
    rule = (struct quote_line){LINE_DAILY_CAP, .from = walk->at, until, 0, walk->tariff->daily_cap};
    charge = capped(walk->quote, &walk->day, rule, charge);
    rule.kind = LINE_WEEKLY_CAP;
    rule.price = walk->tariff->weekly_cap;
    charge = capped(walk->quote, &walk->week, rule, charge);
    walk->periods[turn.period].spent += charge;
    walk->week.spent += charge;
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
    int32_t date = wall_day(walk, walk->at, &second);
    renew(&walk->day, tariff->cap_by_calendar ? date : day);
    renew(&walk->week, tariff->cap_by_calendar
                           ? date - (int32_t)weekday_of(date)
                           : (day - walk->entered) / SECONDS_PER_DAY / DAYS_IN_WEEK);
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

static void round_time_fee(const struct tariff *tariff, struct tariff_stay stay,
                           struct quote *quote)
{
    int64_t unit = MAX(tariff->round_to, 1);
    int64_t change = divide_rounded(quote->amount, unit, tariff->round_fee) * unit - quote->amount;
    if (change)
        line_for(quote, (struct quote_line){LINE_ROUNDING, .from = stay.entered, stay.left, 1, unit,
                                            change});
    quote->amount += change;
}

/* The car must leave before the leaving hours first end after its entry: not a day later. */
static bool is_early_bird(const struct walk *walk, const struct early_bird *bird)
{
    int64_t in_second, out_second;
    int32_t in_day = wall_day(walk, walk->entered, &in_second);
    int32_t out_day = wall_day(walk, walk->left, &out_second);
    int64_t in = in_second / SECONDS_PER_MINUTE, out = out_second / SECONDS_PER_MINUTE;
    int32_t last_day = in_day + (bird->out_to <= in);
    return is_within(in, bird->in_from, bird->in_to) &&
           bird->days &
               DAY_BIT(counts_as(walk->tariff, in >= bird->in_from ? in_day : in_day - 1)) &&
           is_within(out, bird->out_from, bird->out_to) &&
           (out_day < last_day || (out_day == last_day && out < bird->out_to));
}

/* Lowers the fee for time to the best early-bird price. `time_fee` is that part of the quote. */
static void apply_early_bird(const struct walk *walk, int64_t time_fee, int64_t settled)
{
    struct quote *quote = walk->quote;
    int64_t price = time_fee;
    for (size_t i = 0; i < walk->tariff->early_bird_count; i++)
        if (is_early_bird(walk, &walk->tariff->early_birds[i]))
            price = MIN(price, walk->tariff->early_birds[i].price);
    int64_t saving = MIN(time_fee - price, quote->amount - settled);
    if (saving <= 0)
        return;
    line_for(quote, (struct quote_line){LINE_EARLY_BIRD, .from = walk->entered, walk->left, 1,
                                        price, -saving});
    quote->amount -= saving;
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
    round_time_fee(tariff, stay, quote);
    int64_t time_fee = quote->amount;
    add_fee(quote, LINE_VISIT, stay, !is_free, tariff->visit_fee);
    add_fee(quote, LINE_OVERTIME, stay, stay.overtimes, tariff->overtime_fee);
    add_fee(quote, LINE_LOST_CARD, stay, stay.lost_card, tariff->lost_card_fee);
    apply_early_bird(&walk, time_fee, stay.settled);
    return GH_OK;
}
