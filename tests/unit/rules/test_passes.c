/* Who comes in, for how long a pass pays, and which part of a stay is charged. */
#include "rules/parking/stay.h"
#include "support/check.h"

enum {
    TODAY = 20000,
    LOT = 1,
};

static int32_t day(const char *text)
{
    gh_date date;
    assert_ok(gh_date_parse(text, &date, &why));
    return gh_date_to_days(date);
}

static void a_renewal_adds_calendar_months(void **state)
{
    static const struct {
        const char *last, *today, *renewed;
        unsigned months;
    } cases[] = {
        {"2027-01-31", "2027-01-20", "2027-02-28", 1},
        {"2027-02-28", "2027-02-28", "2027-03-31", 1},
        {"2027-01-30", "2027-01-20", "2027-02-28", 1},
        {"2027-11-14", "2027-11-01", "2028-02-14", 3},
        {"2027-01-31", "2027-02-03", "2027-02-28", 1}, /* In its grace. */
        {"2027-01-31", "2027-02-04", "2027-03-03", 1}, /* Lapsed. */
        {"2027-02-28", "2027-02-01", "2028-02-29", 12},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct pass pass = {.kind = PASS_MONTHLY, .last_day = day(cases[i].last)};
        pass = pass_renewed(pass, cases[i].months, 3, day(cases[i].today));
        assert_int_equal(pass.last_day, day(cases[i].renewed));
    }
    (void)state;
}

#define HOLDER(kind, last, ...)                                                                    \
    {                                                                                              \
        .has_holder = true, .pass = {0, kind, .last_day = (last)}, __VA_ARGS__                     \
    }

static const struct {
    struct arrival arrival;
    bool admitted;
    enum lane_message message;
    unsigned days;
} arrivals[] = {
    {{CARD_VALID}, true, SAY_WELCOME},
    {{.full = true}, false, SAY_FULL},
    {{.inside = true}, false, SAY_ALREADY_IN},
    {{CARD_BLOCKED}, false, SAY_BLOCKED},
    {HOLDER(PASS_NONE, NO_LAST_DAY, .full = false), false, SAY_NO_RIGHT},
    {HOLDER(PASS_FREE, NO_LAST_DAY, .standing = CARD_EXPIRED), false, SAY_EXPIRED},
    {HOLDER(PASS_FREE, TODAY - 1, .full = false), false, SAY_EXPIRED},
    {HOLDER(PASS_FREE, TODAY, .full = true), false, SAY_FULL},
    {HOLDER(PASS_MONTHLY, TODAY + 7, .full = false), true, SAY_WELCOME},
    {HOLDER(PASS_MONTHLY, TODAY + 6, .full = false), true, SAY_RENEW_SOON, 7},
    {HOLDER(PASS_MONTHLY, TODAY, .full = false), true, SAY_RENEW_SOON, 1},
    {HOLDER(PASS_MONTHLY, TODAY - 2, .full = false), true, SAY_RENEW_SOON, 0},
    {HOLDER(PASS_MONTHLY, TODAY - 3, .full = false), false, SAY_EXPIRED},
    {HOLDER(PASS_STORED_VALUE, NO_LAST_DAY, .balance = 0), false, SAY_BALANCE_LOW},
    {HOLDER(PASS_STORED_VALUE, NO_LAST_DAY, .balance = 1), true, SAY_WELCOME},
    {{0, true, {0, PASS_FREE, LOT, true, 0, TODAY}, .full = true}, true, SAY_WELCOME},
    {{0, true, {0, PASS_FREE, LOT + 1, false, 0, TODAY}}, false, SAY_NO_RIGHT},
    {{0, true, {0, PASS_FREE, LOT, false, TODAY + 1, NO_LAST_DAY}}, false, SAY_NO_RIGHT},
};

static struct admission decide(struct arrival arrival, enum expired_pass policy)
{
    arrival.lot_id = LOT;
    arrival.today = TODAY;
    arrival.remind_days = 7;
    return admission_decide(&arrival, &(struct tariff){.grace_days = 2, .expired_pass = policy});
}

static void each_arrival_gets_its_answer(void **state)
{
    for (size_t i = 0; i < COUNT_OF(arrivals); i++) {
        struct admission got = decide(arrivals[i].arrival, EXPIRED_REFUSED);
        if (got.admitted != arrivals[i].admitted || got.words.message != arrivals[i].message ||
            got.words.days != arrivals[i].days)
            fail_msg("arrival %zu: admitted %d, message %d", i, got.admitted, got.words.message);
    }
    (void)state;
}

static void an_expired_pass_may_come_as_a_visitor_but_loses_its_space(void **state)
{
    struct arrival expired = {0, true, {0, PASS_MONTHLY, LOT, true, 0, TODAY - 3}};
    struct admission got = decide(expired, EXPIRED_AS_VISITOR);
    assert_true(got.admitted && got.kind == PASS_NONE);
    expired.full = true;
    assert_false(decide(expired, EXPIRED_AS_VISITOR).admitted);
    (void)state;
}

static int64_t charged_seconds(struct stay stay, int64_t now)
{
    stay.state = STAY_INSIDE;
    struct tariff_stay part = stay_chargeable(&stay, &(struct tariff){.leave_minutes = 10}, now);
    return part.left - part.entered;
}

static void only_known_and_uncovered_time_is_charged(void **state)
{
    /* A fee that was shown, or paid, at a time that has yet to come holds nothing still. */
    struct stay shown = {.entered = 1000, .shown_at = 9000};
    struct stay paid = {.entered = 1000, .paid_at = 9000, .charged_until = 1500};
    assert_int_equal(charged_seconds(shown, 5000), 4000);
    assert_int_equal(charged_seconds(paid, 5000), 4000);
    assert_true(stay_is_ahead_of(&paid, 5000) && !stay_is_ahead_of(&paid, 8900));
    assert_int_equal(charged_seconds((struct stay){.entered = 1000}, 5000), 4000);
    assert_int_equal(charged_seconds((struct stay){.entered = 0}, 5000), 0);
    assert_int_equal(charged_seconds((struct stay){.entered = 6000}, 5000), 0);
    assert_int_equal(charged_seconds((struct stay){.entered = 1, .covered_until = 3000}, 5000),
                     2000);
    assert_int_equal(charged_seconds((struct stay){.entered = 1, .covered_until = INT64_MAX}, 9),
                     0);
    assert_int_equal(charged_seconds((struct stay){.entered = 1000, .shown_at = 4700}, 5000), 3700);
    assert_int_equal(charged_seconds((struct stay){.entered = 1000, .shown_at = 4699}, 5000), 4000);
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_renewal_adds_calendar_months),
        cmocka_unit_test(each_arrival_gets_its_answer),
        cmocka_unit_test(an_expired_pass_may_come_as_a_visitor_but_loses_its_space),
        cmocka_unit_test(only_known_and_uncovered_time_is_charged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
