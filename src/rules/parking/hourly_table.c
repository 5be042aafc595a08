#include "rules/parking/hourly_table.h"

#include "base/base.h"

enum {
    MOST_FREE_MINUTES = 99
};

static bool depends_on_the_clock(const struct tariff *tariff)
{
    if (tariff->early_bird_count || (tariff->daily_cap && tariff->cap_by_calendar))
        return true;
    const struct tariff_period *period = &tariff->periods[0];
    return tariff->period_count &&
           (tariff->period_count > 1 || period->days != DAYS_ALL || period->from != period->to ||
            period->cap || tariff->split || tariff->steps_from == STEPS_FROM_PERIOD);
}

static gh_status check_shape(const struct tariff *tariff, gh_error *err)
{
    if (depends_on_the_clock(tariff))
        return FAIL(err, GH_UNSUPPORTED,
                    "the fee depends on the time of day or the date, and a TCC202's table knows "
                    "only the length of a stay");
    if (tariff->weekly_cap)
        return FAIL(err, GH_UNSUPPORTED, "a TCC202's table has no weekly cap");
    if (tariff->free_minutes > MOST_FREE_MINUTES)
        return FAIL(err, GH_UNSUPPORTED, "a TCC202's table holds at most %d free minutes",
                    MOST_FREE_MINUTES);
    return GH_OK;
}

static gh_status fee_for(const struct tariff *tariff, const struct zone *zone, int64_t seconds,
                         int64_t *fee, gh_error *err)
{
    struct quote quote;
    TRY(tariff_quote(tariff, zone, (struct tariff_stay){0, seconds}, &quote, err));
    *fee = quote.amount;
    return GH_OK;
}

/* Finds the fee that holds throughout an hour, counted from 0. Fees never fall, so it is enough
 * to compare the hour's two ends. */
static gh_status fee_in_hour(const struct tariff *tariff, const struct zone *zone, int64_t hour,
                             int64_t *fee, gh_error *err)
{
    int64_t end = (hour + 1) * SECONDS_PER_HOUR, at_first;
    int64_t first = MAX(hour * SECONDS_PER_HOUR, tariff->free_minutes * SECONDS_PER_MINUTE) + 1;
    TRY(fee_for(tariff, zone, MIN(first, end), &at_first, err));
    TRY(fee_for(tariff, zone, end, fee, err));
    if (at_first != *fee)
        return FAIL(err, GH_UNSUPPORTED,
                    "the fee changes within hour %lld of a stay, and a TCC202's table has one "
                    "amount for each started hour",
                    (long long)hour + 1);
    return GH_OK;
}

/* The controller is taken to start its table afresh every 24 hours. */
static gh_status check_later_days(const struct tariff *tariff, const struct zone *zone,
                                  const int64_t totals[TABLE_HOURS], gh_error *err)
{
    const struct tariff_period *period = &tariff->periods[0];
    int64_t last_step =
        tariff->period_count ? period->steps[period->step_count - 1].after_minutes : 0;
    for (int64_t hour = TABLE_HOURS; hour < last_step / MINUTES_PER_HOUR + 3 * TABLE_HOURS;
         hour++) {
        int64_t fee;
        TRY(fee_in_hour(tariff, zone, hour, &fee, err));
        if (fee != hour / TABLE_HOURS * totals[TABLE_HOURS - 1] + totals[hour % TABLE_HOURS])
            return FAIL(err, GH_UNSUPPORTED,
                        "later days of a stay cost other than the first, and a TCC202's table "
                        "covers only 24 hours");
    }
    return GH_OK;
}

gh_status hourly_table_from(const struct tariff *tariff, const struct zone *zone, unsigned fen,
                            struct hourly_table *table, gh_error *err)
{
    TRY(check_shape(tariff, err));
    unsigned unit = (unsigned)currency_from_hundredths(fen, tariff->currency.decimals);
    if (currency_to_hundredths(unit, tariff->currency.decimals) != fen)
        return FAIL(err, GH_UNSUPPORTED,
                    "%s has no unit that small: change the controller's money unit",
                    tariff->currency.code);
    int64_t totals[TABLE_HOURS];
    for (int64_t hour = 0; hour < TABLE_HOURS; hour++)
        TRY(fee_in_hour(tariff, zone, hour, &totals[hour], err));
    TRY(check_later_days(tariff, zone, totals, err));

    for (size_t hour = 0; hour < TABLE_HOURS; hour++) {
        if (totals[hour] % unit || totals[hour] / unit > UINT8_MAX)
            return FAIL(err, GH_UNSUPPORTED,
                        "the fee of %lld in hour %zu does not fit a TCC202's table, which holds 0 "
                        "to 255 units of %u: change the fee or the controller's money unit",
                        (long long)totals[hour], hour + 1, unit);
        table->totals[hour] = (uint8_t)(totals[hour] / unit);
    }
    table->free_minutes = (uint8_t)tariff->free_minutes;
    table->daily_cap = table->totals[TABLE_HOURS - 1];
    return GH_OK;
}
