#include "rules/schedule.h"

void calendar_free(struct calendar *calendar)
{
    for (size_t i = 0; i < calendar->schedules.count; i++)
        ARRAY_FREE(&calendar->schedules.items[i].periods);
    ARRAY_FREE(&calendar->schedules);
    ARRAY_FREE(&calendar->holidays);
}

const struct schedule *calendar_schedule(const struct calendar *calendar, int64_t id)
{
    for (size_t i = 0; i < calendar->schedules.count; i++)
        if (calendar->schedules.items[i].id == id)
            return &calendar->schedules.items[i];
    return NULL;
}

const struct holiday *calendar_holiday(const struct calendar *calendar, int32_t day)
{
    for (size_t i = 0; i < calendar->holidays.count; i++) {
        const struct holiday *holiday = &calendar->holidays.items[i];
        if (holiday->first_day <= day && day <= holiday->last_day)
            return holiday;
    }
    return NULL;
}

bool period_starts_on(const struct calendar *calendar, const struct schedule *schedule,
                      const struct period *period, int32_t day)
{
    if (day < period->first_day || day > period->last_day)
        return false;

    const struct holiday *holiday =
        schedule->ignore_holidays ? NULL : calendar_holiday(calendar, day);
    unsigned kind = holiday ? holiday->counts_as : gh_date_weekday(gh_date_from_days(day));
    return period->days & DAY_BIT(kind);
}

bool schedule_is_open(const struct calendar *calendar, const struct schedule *schedule,
                      gh_datetime time)
{
    int32_t day = gh_date_to_days(time.date), minute = time.hour * 60 + time.minute;

    for (size_t i = 0; i < schedule->periods.count; i++) {
        const struct period *period = &schedule->periods.items[i];
        bool overnight = period->end <= period->start;

        if (minute >= period->start && (overnight || minute < period->end) &&
            period_starts_on(calendar, schedule, period, day))
            return true;
        if (overnight && minute < period->end &&
            period_starts_on(calendar, schedule, period, day - 1))
            return true;
    }
    return false;
}
