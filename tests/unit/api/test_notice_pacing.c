#include "api/notices/pacing.h"
#include "api/notices/rate.h"
#include "support/check.h"

enum {
    SENT_MS = 100000,
    SEEN_MS = SENT_MS + 10,
};

static int64_t due_after(int64_t sent_ms, struct notice_group first, struct notice_group second)
{
    struct notice_group items[] = {first, second};
    struct notice_groups waiting = {items, second.kind ? 2 : 1};
    return pacing_due_ms(&(struct pacing){SEEN_MS, sent_ms}, &waiting, 60);
}

static void only_fresh_danger_cuts_the_pause_and_old_alarms_lengthen_it(void **state)
{
    (void)state;
    const struct notice_group none = {0}, held = {EVENT_HELD_OPEN}, fire = {EVENT_FIRE},
                              smoke = {EVENT_UNKNOWN, "smoke_or_gas"},
                              old_fire = {EVENT_FIRE, .least_age = 7200};
    assert_int_equal(due_after(0, held, none), SEEN_MS + 1000);
    assert_int_equal(due_after(SENT_MS, held, none), SENT_MS + 60000);
    assert_int_equal(due_after(SENT_MS, held, fire), SENT_MS + 5000);
    assert_int_equal(due_after(SENT_MS, smoke, none), SENT_MS + 5000);
    assert_int_equal(due_after(SENT_MS, old_fire, none), SENT_MS + 900000);
    assert_int_equal(due_after(SENT_MS, old_fire, held), SENT_MS + 60000);
}

static void no_minute_holds_more_than_a_robot_takes(void **state)
{
    (void)state;
    int64_t sent_ms[100], now_ms = 1;
    for (size_t count = 0; count < COUNT_OF(sent_ms);) {
        int64_t wait_ms = rate_take_turn("first", RATE_FOR_ALARMS, 250, now_ms);
        if (wait_ms == 0)
            sent_ms[count++] = now_ms;
        now_ms += wait_ms;
    }
    for (size_t i = 1; i < COUNT_OF(sent_ms); i++) {
        assert_true(sent_ms[i] - sent_ms[i - 1] >= 250);
        assert_true(i < RATE_FOR_ALARMS || sent_ms[i] - sent_ms[i - RATE_FOR_ALARMS] == 60000);
    }
    assert_int_equal(rate_take_turn("second", RATE_FOR_ALARMS, 250, now_ms), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_fresh_danger_cuts_the_pause_and_old_alarms_lengthen_it),
        cmocka_unit_test(no_minute_holds_more_than_a_robot_takes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
