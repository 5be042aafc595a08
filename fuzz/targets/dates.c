/* Dates and times, typed or in a spreadsheet. What is accepted is real, and reads back the same. */
#include "files/dates.h"

#include "fuzz.h"
#include "rules/week.h"

static void require_real(gh_datetime time)
{
    char text[GH_DATETIME_TEXT_SIZE];
    gh_datetime again;
    REQUIRE(gh_datetime_valid(time));
    REQUIRE(gh_datetime_parse(gh_datetime_format(time, text), &again, NULL) == GH_OK);
    REQUIRE(gh_datetime_to_seconds(again) == gh_datetime_to_seconds(time));
}

static void check(const char *text)
{
    gh_datetime time = {0};
    gh_error err = {0};
    int64_t instant;
    int32_t minute;
    char shown[INSTANT_TEXT_SIZE];
    if (fuzz_ok(gh_date_parse(text, &time.date, &err), &err))
        require_real(time);
    if (fuzz_ok(gh_datetime_parse(text, &time, &err), &err))
        require_real(time);
    REQUIRE(date_orders_fitting(text) <= DATE_ANY_ORDER);
    for (unsigned orders = DATE_DMY; orders <= DATE_ANY_ORDER; orders++)
        if (fuzz_ok(date_read(text, orders, &time, &err), &err))
            require_real(time);
    if (date_from_serial(strtod(text, NULL), &time))
        require_real(time);
    if (fuzz_ok(zone_parse(fuzz_zone(), text, &instant, &err), &err))
        REQUIRE(zone_format(fuzz_zone(), instant, shown)[0]);
    if (fuzz_ok(minute_parse(text, "from", &minute, &err), &err))
        REQUIRE(minute >= 0 && minute <= MINUTES_PER_DAY);
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    fuzz_text(bytes, size, check);
}
