/* Calendar arithmetic on wall-clock dates and times, and their text. */
#include <gatehouse/datetime.h>

#include "base/base.h"
#include "base/text.h"

enum {
    DAYS_FROM_YEAR_1_TO_1970 = 719162,
    DAYS_PER_400_YEARS = 146097,
    LAST_YEAR = 9999,
};

static bool is_leap(int year)
{
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

static int days_in_month(int year, int month)
{
    if (month == 2)
        return is_leap(year) ? 29 : 28;
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

static int32_t new_year_day(int year)
{
    int past = year - 1;
    return past * 365 + past / 4 - past / 100 + past / 400 - DAYS_FROM_YEAR_1_TO_1970;
}

bool gh_date_valid(gh_date date)
{
    return date.year >= 1 && date.year <= LAST_YEAR && date.month >= 1 && date.month <= 12 &&
           date.day >= 1 && date.day <= days_in_month(date.year, date.month);
}

bool gh_datetime_valid(gh_datetime time)
{
    return gh_date_valid(time.date) && time.hour < 24 && time.minute < 60 && time.second < 60;
}

int32_t gh_date_to_days(gh_date date)
{
    int32_t days = new_year_day(date.year) + date.day - 1;
    for (int month = 1; month < date.month; month++)
        days += days_in_month(date.year, month);
    return days;
}

gh_date gh_date_from_days(int32_t days)
{
    days = MAX(new_year_day(1), MIN(days, new_year_day(LAST_YEAR + 1) - 1));
    int year = (int)(((int64_t)days + DAYS_FROM_YEAR_1_TO_1970) * 400 / DAYS_PER_400_YEARS) + 2;
    while (new_year_day(year) > days)
        year--;
    int left = days - new_year_day(year);
    int month = 1;
    for (; left >= days_in_month(year, month); month++)
        left -= days_in_month(year, month);
    return (gh_date){(uint16_t)year, (uint8_t)month, (uint8_t)(left + 1)};
}

int64_t gh_datetime_to_seconds(gh_datetime time)
{
    return (int64_t)gh_date_to_days(time.date) * SECONDS_PER_DAY + time.hour * SECONDS_PER_HOUR +
           time.minute * SECONDS_PER_MINUTE + time.second;
}

gh_datetime gh_datetime_from_seconds(int64_t seconds)
{
    int64_t of_day = (seconds % SECONDS_PER_DAY + SECONDS_PER_DAY) % SECONDS_PER_DAY;
    int64_t days = seconds / SECONDS_PER_DAY - (seconds % SECONDS_PER_DAY < 0);
    return (gh_datetime){
        .date = gh_date_from_days((int32_t)MAX(INT32_MIN, MIN(days, INT32_MAX))),
        .hour = (uint8_t)(of_day / SECONDS_PER_HOUR),
        .minute = (uint8_t)(of_day / SECONDS_PER_MINUTE % 60),
        .second = (uint8_t)(of_day % 60),
    };
}

unsigned gh_date_weekday(gh_date date)
{
    /* The first day of year 1 was a Monday. */
    return (unsigned)(gh_date_to_days(date) + DAYS_FROM_YEAR_1_TO_1970) % 7 + 1;
}

/* In the pattern, 0 stands for a digit, T for a T or a space, and the rest for itself. */
static bool has_shape(const char *text, const char *pattern)
{
    for (; *pattern; text++, pattern++) {
        bool fits = *pattern == '0' ? *text >= '0' && *text <= '9'
                                    : *text == *pattern || (*pattern == 'T' && *text == ' ');
        if (!fits)
            return false;
    }
    return *text == '\0';
}

static uint8_t two_digits(const char *text)
{
    return (uint8_t)((text[0] - '0') * 10 + text[1] - '0');
}

static gh_date date_at(const char *text)
{
    uint16_t year = (uint16_t)(two_digits(text) * 100 + two_digits(text + 2));
    return (gh_date){year, two_digits(text + 5), two_digits(text + 8)};
}

gh_status gh_date_parse(const char *text, gh_date *date, gh_error *err)
{
    if (!has_shape(text, "0000-00-00"))
        return FAIL(err, GH_INVALID, "'%s' is not a date: write it as YYYY-MM-DD", text);
    if (!gh_date_valid(date_at(text)))
        return FAIL(err, GH_INVALID, "there is no such day as %s", text);
    *date = date_at(text);
    return GH_OK;
}

gh_status gh_datetime_parse(const char *text, gh_datetime *time, gh_error *err)
{
    bool has_seconds = has_shape(text, "0000-00-00T00:00:00");
    if (!has_seconds && !has_shape(text, "0000-00-00T00:00"))
        return FAIL(err, GH_INVALID, "'%s' is not a time: write it as YYYY-MM-DDTHH:MM:SS", text);
    gh_datetime read = {date_at(text), two_digits(text + 11), two_digits(text + 14),
                        has_seconds ? two_digits(text + 17) : 0};
    if (!gh_datetime_valid(read))
        return FAIL(err, GH_INVALID, "there is no such time as %s", text);
    *time = read;
    return GH_OK;
}

const char *gh_date_format(gh_date date, char text[GH_DATE_TEXT_SIZE])
{
    text_format(text, GH_DATE_TEXT_SIZE, "%04u-%02u-%02u", date.year, date.month, date.day);
    return text;
}

const char *gh_datetime_format(gh_datetime time, char text[GH_DATETIME_TEXT_SIZE])
{
    gh_date_format(time.date, text);
    text_append(text, GH_DATETIME_TEXT_SIZE, "T%02u:%02u:%02u", time.hour, time.minute,
                time.second);
    return text;
}
