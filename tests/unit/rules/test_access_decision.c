#include "rules/door/access.h"
#include "support/check.h"

enum {
    OFFICE = 2,
};

/* A valid card at ten on a Monday, with a door that is open to it on weekdays from 8 to 18. */
struct sample {
    struct period period;
    struct schedule schedule;
    struct holiday holiday;
    struct calendar calendar;
    struct card card;
    int64_t schedule_id;
    struct access_facts facts;
    int32_t today;
};

static void begin(struct sample *s)
{
    gh_datetime time = {{2030, 1, 7}, 10};
    *s = (struct sample){
        .period = {0x1F, 8 * 60, 18 * 60, NO_FIRST_DAY, NO_LAST_DAY},
        .schedule = {OFFICE, .periods = {&s->period, 1}},
        .calendar = {.schedules = {&s->schedule, 1}, .holidays = {&s->holiday}},
        .card = {1000, .person_id = 1, .terms = OPEN_TERMS},
        .schedule_id = OFFICE,
        .facts = {time, &s->card, &s->calendar, &s->schedule_id, 1, {DOOR_CONTROLLED}},
        .today = gh_date_to_days(time.date),
    };
    s->holiday = (struct holiday){s->today, s->today, DAY_HOLIDAY};
}

#define THEN(verdict) assert_int_equal(access_decide(&s.facts), verdict)

static void each_obstacle_hides_those_behind_it(void **state)
{
    (void)state;
    struct sample s;
    begin(&s);
    THEN(ACCESS_ALLOWED);
    s.facts.reads_more_bits = true;
    THEN(ACCESS_CARD_BITS);
    s.facts.twin_blocked = true;
    THEN(ACCESS_TWIN_BLOCKED);
    s.facts.door.first_card = FIRST_CARD_ONLY;
    THEN(ACCESS_FIRST_CARDS_ONLY);
    s.facts.door.mode = DOOR_LOCKED;
    THEN(ACCESS_DOOR_CLOSED);
    s.calendar.holidays.count = 1;
    THEN(ACCESS_HOLIDAY);
    s.facts.time.hour = 18;
    THEN(ACCESS_OUTSIDE_SCHEDULE);
    s.facts.schedule_count = 0;
    THEN(ACCESS_NO_RIGHT);
    s.card.terms.last_day = s.today - 1;
    THEN(ACCESS_EXPIRED);
    s.card.terms = (struct card_terms){NO_PIN, s.today, NO_LAST_DAY, MINUTES_PER_DAY, 19 * 60};
    THEN(ACCESS_LATER_THAT_DAY);
    s.card.terms.first_day++;
    THEN(ACCESS_NOT_YET_VALID);
    s.card.holder_leaves = true;
    s.card.holder_last_day = s.today - 1;
    THEN(ACCESS_LEFT);
    s.card.blocked = true;
    THEN(ACCESS_BLOCKED);
    s.card.person_id = 0;
    THEN(ACCESS_UNKNOWN_CARD);
    s.facts.inherited = true;
    THEN(ACCESS_INHERITED);
}

static void a_first_card_opens_a_door_that_its_swipe_would_wake(void **state)
{
    (void)state;
    struct sample s;
    begin(&s);
    s.card.first_card = true;
    s.facts.door = (struct door_state){DOOR_LOCKED, FIRST_CARD_CONTROLS};
    THEN(ACCESS_ALLOWED);
    s.facts.door.first_card = FIRST_CARD_OFF;
    THEN(ACCESS_DOOR_CLOSED);
}

static const char *cause(const struct sample *s, struct access_refusal refusal)
{
    const char *code = access_refusal_cause(&s->facts, &refusal);
    return code ? code : "none";
}

static void a_cause_is_named_only_while_what_it_rests_on_is_unchanged(void **state)
{
    (void)state;
    const struct access_refusal plain = {"no_permission"},
                                new_card = {"no_permission", .card_changed = true},
                                new_rules = {"no_permission", .rules_changed = true},
                                no_time = {"no_permission", .time_in_doubt = true};
    struct sample s;
    begin(&s);
    assert_string_equal(cause(&s, plain), "board_behind");
    assert_string_equal(cause(&s, (struct access_refusal){"unexplained"}), "none");
    assert_string_equal(cause(&s, (struct access_refusal){"out_of_time", true}), "board_clock");
    s.facts.schedule_count = 0;
    assert_string_equal(cause(&s, plain), "no_access");
    assert_string_equal(cause(&s, new_rules), "none");
    s.card.terms.last_day = s.today - 1;
    assert_string_equal(cause(&s, new_rules), "expired");
    assert_string_equal(cause(&s, new_card), "none");
    assert_string_equal(cause(&s, no_time), "none");
    s.card.person_id = 0;
    assert_string_equal(cause(&s, no_time), "unknown_card");
    s.facts.inherited = true;
    assert_string_equal(cause(&s, plain), "none");
    assert_false(access_reason_is_vague("wrong_pin"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_obstacle_hides_those_behind_it),
        cmocka_unit_test(a_first_card_opens_a_door_that_its_swipe_would_wake),
        cmocka_unit_test(a_cause_is_named_only_while_what_it_rests_on_is_unchanged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
