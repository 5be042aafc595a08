#include "rules/door/board_plan.h"
#include "support/check.h"
#include "util/rng.h"

enum {
    TODAY = 21000, /* Thursday 2027-07-01 */
    WEEKDAYS = 0x1F,
    OFFICE = 2,
};

static const struct board_shape classic = {false, 24}, v80 = {true, 24};

struct fixture {
    struct calendar calendar;
    struct profile_table table;
    struct grants grants;
    struct planned_list plan;
};

static void release(struct fixture *f)
{
    calendar_free(&f->calendar);
    profile_table_free(&f->table);
    ARRAY_FREE(&f->grants);
    ARRAY_FREE(&f->plan);
}

static void add_schedule(struct fixture *f, uint8_t days, int32_t start, int32_t end)
{
    struct schedule schedule = {(int64_t)f->calendar.schedules.count + 1};

    assert_true(ARRAY_PUSH(&schedule.periods,
                           (struct period){days, start, end, NO_FIRST_DAY, NO_LAST_DAY}));
    assert_true(ARRAY_PUSH(&f->calendar.schedules, schedule));
}

static void add_usual_schedules(struct fixture *f)
{
    add_schedule(f, UINT8_MAX, 0, MINUTES_PER_DAY);
    add_schedule(f, WEEKDAYS, 8 * 60, 18 * 60);
}

static struct card *grant(struct fixture *f, uint32_t number, unsigned door, int64_t schedule)
{
    assert_true(
        ARRAY_PUSH(&f->grants, (struct grant){{0, door}, schedule, {number, .terms = OPEN_TERMS}}));
    return &f->grants.items[f->grants.count - 1].card;
}

static gh_status plan(struct fixture *f, struct board_shape shape, int32_t today)
{
    f->plan.count = 0;
    return board_plan(&(struct plan_request){&f->calendar, shape, today, true}, &f->grants,
                      &f->table, &f->plan, &why);
}

static struct permission planned(const struct fixture *f, size_t index)
{
    return permission_unpack(f->plan.items[index].key, &f->plan.items[index].want);
}

static size_t slots_changed(struct fixture *f)
{
    size_t count = 0;

    for (size_t i = 0; i < PROFILE_COUNT; i++) {
        count += f->table.slots[i].changed;
        f->table.slots[i].changed = false;
    }
    return count;
}

static void office_hours_are_one_profile(void **state)
{
    (void)state;
    struct fixture f = {0};

    add_usual_schedules(&f);
    grant(&f, 1000, 1, OFFICE);
    assert_ok(plan(&f, classic, TODAY));

    struct profile profile = profile_unpack(&f.table.slots[planned(&f, 0).profiles[0]].want);
    assert_int_equal(slots_changed(&f), 1);
    assert_int_equal(profile.days, WEEKDAYS);
    assert_int_equal(profile.next, 0);
    assert_int_equal(profile.last_day, gh_date_to_days((gh_date){2050, 12, 31}));
    for (size_t i = 0; i < GH_DOOR_PERIODS; i++) {
        assert_int_equal(profile.spans[i].first, 8 * 3600);
        assert_int_equal(profile.spans[i].last, 18 * 3600 - 2);
    }
    assert_ok(plan(&f, classic, TODAY + 1));
    assert_int_equal(slots_changed(&f), 0);
    release(&f);
}

static void a_holiday_takes_one_profile_and_changes_no_permission(void **state)
{
    (void)state;
    struct fixture f = {0};

    add_usual_schedules(&f);
    grant(&f, 1000, 1, OFFICE);
    assert_ok(plan(&f, classic, TODAY));

    struct packed before = f.plan.items[0].want;
    assert_true(
        ARRAY_PUSH(&f.calendar.holidays, (struct holiday){TODAY + 14, TODAY + 15, DAY_HOLIDAY}));
    assert_ok(plan(&f, classic, TODAY));
    assert_int_equal(slots_changed(&f), 2);
    assert_true(packed_equal(&before, &f.plan.items[0].want));

    assert_ok(plan(&f, classic, TODAY + 20));
    assert_int_equal(f.table.slots[3].state, SLOT_RETIRED);
    assert_true(packed_equal(&before, &f.plan.items[0].want));
    release(&f);
}

static void a_v80_entry_carries_all_doors_and_waits_for_its_first_day(void **state)
{
    (void)state;
    struct fixture f = {0};

    add_usual_schedules(&f);
    grant(&f, 2000, 1, SCHEDULE_ALWAYS)->terms.first_day = TODAY + 1;
    grant(&f, 1000, 4, OFFICE);
    grant(&f, 1000, 1, SCHEDULE_ALWAYS);
    assert_ok(plan(&f, v80, TODAY));
    assert_int_equal(f.plan.count, 3);
    for (size_t i = 0; i < 2; i++) {
        struct permission permission = planned(&f, i);

        assert_hex(permission.profiles, GH_DOOR_DOORS, "01 00 00 02");
        assert_int_equal(permission.last_day, gh_date_to_days((gh_date){2099, 12, 31}));
    }
    assert_false(f.plan.items[2].want.present);
    assert_ok(plan(&f, v80, TODAY + 1));
    assert_true(f.plan.items[2].want.present);
    release(&f);
}

static void a_board_takes_254_profiles_and_no_more(void **state)
{
    (void)state;
    struct fixture f = {0};

    add_usual_schedules(&f);
    for (int32_t i = 1; i <= 255; i++) {
        if (i == 255)
            assert_ok(plan(&f, classic, TODAY));
        add_schedule(&f, WEEKDAYS, 0, i);
        grant(&f, 1000 + (uint32_t)i, 1, OFFICE + i);
    }
    assert_fails(plan(&f, classic, TODAY), GH_LIMIT, "254 time profiles");
    release(&f);
}

static int32_t some_day(struct rng *rng, int32_t unbounded)
{
    return rng_percent(rng, 70) ? unbounded : (int32_t)rng_between(rng, TODAY - 10, TODAY + 90);
}

static void randomise(struct fixture *f, struct rng *rng)
{
    add_usual_schedules(f);
    for (int64_t id = OFFICE + 1; id <= OFFICE + 3; id++) {
        struct schedule schedule = {id, rng_percent(rng, 25)};

        for (uint32_t left = rng_below(rng, 5); left > 0; left--)
            assert_true(ARRAY_PUSH(
                &schedule.periods,
                (struct period){(uint8_t)rng_next(rng), 30 * (int32_t)rng_below(rng, 48),
                                30 * (int32_t)rng_between(rng, 1, 48), some_day(rng, NO_FIRST_DAY),
                                some_day(rng, NO_LAST_DAY)}));
        assert_true(ARRAY_PUSH(&f->calendar.schedules, schedule));
    }
    for (int32_t day = TODAY - 20; (day += (int32_t)rng_between(rng, 1, 50)) < TODAY + 90;) {
        unsigned kind = rng_percent(rng, 70) ? DAY_HOLIDAY : 1 + rng_below(rng, DAYS_PER_WEEK);
        int32_t first = day;

        day += (int32_t)rng_below(rng, 9);
        assert_true(ARRAY_PUSH(&f->calendar.holidays, (struct holiday){first, day, kind}));
    }

    struct card_terms terms = {NO_PIN, NO_FIRST_DAY, some_day(rng, NO_LAST_DAY),
                               30 * (int32_t)rng_between(rng, 1, 48)};
    for (uint32_t left = 1 + rng_below(rng, 3); left > 0; left--)
        grant(f, 1000, 1, rng_between(rng, SCHEDULE_ALWAYS, OFFICE + 3))->terms = terms;
}

static bool site_admits(const struct fixture *f, gh_datetime time)
{
    bool open = false;

    for (size_t i = 0; i < f->grants.count; i++)
        open |= schedule_is_open(
            &f->calendar, calendar_schedule(&f->calendar, f->grants.items[i].schedule_id), time);
    return open && card_standing(&f->grants.items[0].card, time) == CARD_VALID;
}

static bool plan_admits(const struct fixture *f, gh_datetime time)
{
    if (f->plan.count == 0 || gh_date_to_days(time.date) > planned(f, 0).last_day)
        return false;
    for (unsigned number = planned(f, 0).profiles[0]; number;) {
        struct profile profile = profile_unpack(&f->table.slots[number].want);

        if (number == GH_DOOR_PROFILE_ALWAYS || profile_admits(&profile, time))
            return true;
        number = profile.next;
    }
    return false;
}

static void profiles_admit_exactly_when_the_schedules_do(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 150; seed++) {
        struct rng rng = {seed};
        struct fixture f = {0};

        randomise(&f, &rng);
        assert_ok(plan(&f, classic, TODAY));
        for (int i = 0; i < 1500; i++) {
            int64_t half_hour = rng_between(&rng, 1, (int64_t)48 * (i % 10 ? 130 : 4000));
            int64_t second = (int64_t)TODAY * SECONDS_PER_DAY + half_hour * 1800 - i % 2;
            gh_datetime time = gh_datetime_from_seconds(second);

            if (plan_admits(&f, time) != site_admits(&f, time))
                fail_msg("seed %u differs at second %lld", (unsigned)seed, (long long)second);
        }
        release(&f);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(office_hours_are_one_profile),
        cmocka_unit_test(a_holiday_takes_one_profile_and_changes_no_permission),
        cmocka_unit_test(a_v80_entry_carries_all_doors_and_waits_for_its_first_day),
        cmocka_unit_test(a_board_takes_254_profiles_and_no_more),
        cmocka_unit_test(profiles_admit_exactly_when_the_schedules_do),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
