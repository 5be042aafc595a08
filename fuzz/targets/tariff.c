/* Tariffs. One that is accepted prices any stay, and its lines add up. */
#include "fuzz.h"
#include "rules/parking/tariff_json.h"

enum {
    BEFORE_SUMMER_TIME = 1774728000, /* 2026-03-28 20:00 UTC */
};

static void check_quote(const struct tariff *tariff, int64_t seconds)
{
    static struct quote quote;
    struct tariff_stay stay = {BEFORE_SUMMER_TIME, BEFORE_SUMMER_TIME + seconds};
    int64_t sum = 0;
    REQUIRE(tariff_quote(tariff, fuzz_zone(), stay, &quote, NULL) == GH_OK);
    for (size_t i = 0; i < quote.line_count; i++)
        sum += quote.lines[i].amount;
    REQUIRE(quote.amount >= 0 && quote.amount == sum);
    json_t *shown = quote_json(&quote, tariff, fuzz_zone());
    REQUIRE(shown);
    json_decref(shown);
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    static const int64_t stays[] = {0, 1, SECONDS_PER_HOUR + 1, 3 * SECONDS_PER_DAY};
    static struct tariff tariff;
    json_t *rules = json_loadb((const char *)bytes, size, 0, NULL);
    gh_error err = {0};
    if (rules && fuzz_ok(tariff_parse(rules, &tariff, &err), &err))
        for (size_t i = 0; i < COUNT_OF(stays); i++)
            check_quote(&tariff, stays[i]);
    json_decref(rules);
}
