#include "cli/demo/diary.h"

#include <stdlib.h>

enum {
    FRIDAY = 5,
};

static unsigned weekday_of(int32_t day)
{
    return gh_date_weekday(gh_date_from_days(day));
}

int32_t diary_holiday(const struct demo *demo)
{
    int32_t day = demo->today - DAYS_PER_WEEK - 1;
    while (weekday_of(day) != FRIDAY)
        day--;
    return day;
}

bool diary_is_weekend(int32_t day)
{
    return weekday_of(day) > FRIDAY;
}

bool diary_is_working_day(const struct diary *diary)
{
    return diary->day == diary->demo->today ||
           (!diary_is_weekend(diary->day) && diary->day != diary_holiday(diary->demo));
}

int64_t diary_at(const struct diary *diary, int64_t time_of_day)
{
    gh_datetime wall =
        gh_datetime_from_seconds((int64_t)diary->day * SECONDS_PER_DAY + time_of_day);
    return zone_instant(site_zone(diary->demo->site), wall);
}

int64_t diary_between(const struct diary *diary, int64_t from, int64_t to)
{
    return diary_at(diary, rng_between(&diary->demo->rng, from, to));
}

gh_status diary_add(struct diary *diary, struct moment moment)
{
    moment.order = diary->count;
    if (moment.time > diary->now || ARRAY_PUSH(diary, moment))
        return GH_OK;
    return FAIL_MEMORY(diary->demo->err);
}

static int by_time(const void *a, const void *b)
{
    const struct moment *first = a, *second = b;
    return first->time != second->time ? COMPARE(first->time, second->time)
                                       : COMPARE(first->order, second->order);
}

gh_status diary_replay(struct diary *diary)
{
    struct db *db;
    if (diary->count > 0)
        qsort(diary->items, diary->count, sizeof *diary->items, by_time);
    TRY(store_write(site_store(diary->demo->site), &db, diary->demo->err));
    gh_status status = GH_OK;
    for (size_t i = 0; i < diary->count && status == GH_OK; i++)
        status = diary->items[i].happen(db, &diary->items[i]);
    return store_finish(db, status);
}
