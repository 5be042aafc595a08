#include "rules/attendance.h"

#include "rules/week.h"
#include "support/check.h"

enum {
    WEEKDAYS = 0x1F,
    EVERY_DAY = 0x7F,
    HOUR = SECONDS_PER_HOUR,
};

static const struct work_shift office = {1, "Office", WEEKDAYS, 9 * 60, 17 * 60, 60, 5, false, 30};
static const struct work_shift night = {2, "Night", EVERY_DAY, 22 * 60, 6 * 60};
static const struct work_shift saturday = {3, "Saturday", DAY_BIT(6), 9 * 60, 13 * 60};

static struct work_rules rules;
static struct timesheet sheet;

static int set_up(void **state)
{
    (void)state;
    sheet = (struct timesheet){&rules, {NO_FIRST_DAY, NO_LAST_DAY}};
    return zone_load("Europe/Berlin", &rules.zone, &why) != GH_OK;
}

static int tear_down(void **state)
{
    (void)state;
    work_rules_free(&rules);
    timesheet_free(&sheet);
    return 0;
}

static int32_t day_of(const char *text)
{
    gh_date date;

    assert_ok(gh_date_parse(text, &date, &why));
    return gh_date_to_days(date);
}

static int64_t instant_of(const char *text)
{
    int64_t instant;

    assert_ok(zone_parse(rules.zone, text, &instant, &why));
    return instant;
}

/* Each assignment gets a shift of its own, so the versions stay in order of id. */
static void assign(struct work_shift shift, enum work_scope scope, const char *from, const char *to)
{
    int32_t first_day = from ? day_of(from) : NO_FIRST_DAY;

    shift.id = (int64_t)rules.versions.count + 1;
    assert_true(ARRAY_PUSH(&rules.versions, (struct work_shift_version){shift, NO_LAST_DAY}));
    assert_true(ARRAY_PUSH(&sheet.terms.assignments,
                           (struct work_assignment){shift.id, 0, scope, 0, first_day,
                                                    to ? day_of(to) : NO_LAST_DAY, first_day}));
}

static void assign_hours(uint8_t days, int32_t start_hour, int32_t end_hour)
{
    assign((struct work_shift){0, "Sample", days, start_hour * 60, end_hour * 60,
                               .overtime_after_minutes = 30},
           WORK_FOR_PERSON, NULL, NULL);
}

static void take_leave(enum leave_kind kind, const char *date, int32_t start, int32_t end)
{
    assert_true(
        ARRAY_PUSH(&sheet.leave, (struct leave){kind, day_of(date), day_of(date), start, end}));
}

static const char *shift_on(const char *date)
{
    work_plan_make(&rules, &sheet.terms, day_of(date), day_of(date), &sheet.plan);

    const struct work_day *day = work_plan_day(&sheet.plan, day_of(date));
    return day->shift_count ? day->shifts[0]->name : "";
}

static void swipe(const char *time, enum direction direction)
{
    assert_true(ARRAY_PUSH(&sheet.passages, (struct passage){instant_of(time), direction}));
}

static void stay(const char *in, const char *out)
{
    swipe(in, DIRECTION_IN);
    swipe(out, DIRECTION_OUT);
}

static struct attendance_day seen_at(const char *date, const char *now)
{
    work_plan_make(&rules, &sheet.terms, day_of(date), day_of(date), &sheet.plan);
    return attendance_on(&sheet, day_of(date), instant_of(now));
}

static struct attendance_day on(const char *date)
{
    return seen_at(date, "2030-01-01");
}

static void lateness_counts_in_full_once_past_the_grace(void **state)
{
    (void)state;
    assign(office, WORK_FOR_EVERYBODY, NULL, NULL);
    stay("2027-01-04T09:05:59", "2027-01-04T16:55:00");
    stay("2027-01-05T09:06:00", "2027-01-05T12:00:00");
    stay("2027-01-05T12:30:00", "2027-01-05T16:06:00");
    stay("2027-01-06T09:00:00", "2027-01-06T12:00:00");

    assert_int_equal(on("2027-01-04").late_minutes + on("2027-01-04").early_minutes, 0);
    assert_int_equal(on("2027-01-05").late_minutes, 6);
    assert_int_equal(on("2027-01-05").early_minutes, 54);
    assert_int_equal(on("2027-01-05").seconds, 6 * HOUR);
    assert_int_equal(on("2027-01-06").seconds, 3 * HOUR); /* Too short for the break. */
}

static void a_night_belongs_to_the_day_on_which_it_starts(void **state)
{
    (void)state;
    assign(night, WORK_FOR_PERSON, NULL, "2027-01-05");
    stay("2027-01-04T21:50:00", "2027-01-05T06:10:00");
    stay("2027-01-06T00:30:00", "2027-01-06T06:00:00");

    assert_int_equal(on("2027-01-04").last_out, instant_of("2027-01-05T06:10:00"));
    assert_int_equal(on("2027-01-05").late_minutes, 150);
    assert_int_equal(on("2027-01-05").status, ATTENDANCE_PRESENT);
    assert_int_equal(on("2027-01-06").status, ATTENDANCE_OFF);
}

static void hours_are_real_when_the_clocks_change(void **state)
{
    (void)state;
    assign(night, WORK_FOR_PERSON, NULL, NULL);
    stay("2027-03-27T22:00:00", "2027-03-28T06:00:00");
    stay("2027-10-30T22:00:00", "2027-10-31T06:00:00");

    assert_int_equal(on("2027-03-27").seconds, 7 * HOUR);
    assert_int_equal(on("2027-03-27").early_minutes, 0);
    assert_int_equal(on("2027-10-30").seconds, 9 * HOUR);
    assert_int_equal(on("2027-10-30").early_minutes, 0);
}

static void nobody_is_absent_on_a_holiday_or_after_leaving(void **state)
{
    int32_t friday = day_of("2027-01-01"), sunday = day_of("2027-01-03");

    (void)state;
    assign(office, WORK_FOR_EVERYBODY, NULL, NULL);
    assert_true(
        ARRAY_PUSH(&rules.calendar.holidays, (struct holiday){friday, friday, DAY_HOLIDAY}));
    assert_true(ARRAY_PUSH(&rules.calendar.holidays, (struct holiday){sunday, sunday, 1}));
    sheet.terms.last_day = day_of("2027-01-04");

    assert_int_equal(on("2027-01-01").status, ATTENDANCE_HOLIDAY);
    assert_int_equal(on("2027-01-02").status, ATTENDANCE_OFF);
    assert_int_equal(on("2027-01-03").status, ATTENDANCE_ABSENT); /* Worked as a Monday. */
    assert_int_equal(on("2027-01-04").status, ATTENDANCE_ABSENT);
    assert_int_equal(on("2027-01-05").status, ATTENDANCE_OFF);
    rules.versions.items[0].shift.ignore_holidays = true;
    assert_int_equal(on("2027-01-01").status, ATTENDANCE_ABSENT);
}

static void a_day_is_not_judged_before_it_is_over(void **state)
{
    (void)state;
    assign(office, WORK_FOR_EVERYBODY, NULL, NULL);
    assert_int_equal(seen_at("2027-01-04", "2027-01-04T16:00:00").status, ATTENDANCE_EXPECTED);
    stay("2027-01-04T09:00:00", "2027-01-04T12:00:00");
    assert_int_equal(seen_at("2027-01-04", "2027-01-04T12:10:00").early_minutes, 0);
    swipe("2027-01-04T12:30:00", DIRECTION_IN);
    assert_int_equal(seen_at("2027-01-04", "2027-01-04T18:00:00").status, ATTENDANCE_PRESENT);
    assert_int_equal(on("2027-01-04").status, ATTENDANCE_INCOMPLETE);
    assert_int_equal(on("2027-01-04").early_minutes, 0);
    swipe("2027-01-05T17:00:00", DIRECTION_OUT);
    assert_int_equal(on("2027-01-05").status, ATTENDANCE_INCOMPLETE);
    assert_int_equal(on("2027-01-05").seconds, 0);
}

static void a_time_clock_takes_the_first_and_last_swipes(void **state)
{
    (void)state;
    swipe("2027-01-04T08:00:00", DIRECTION_EITHER);
    swipe("2027-01-04T08:00:20", DIRECTION_EITHER);
    assert_int_equal(on("2027-01-04").status, ATTENDANCE_INCOMPLETE);
    swipe("2027-01-04T12:00:00", DIRECTION_EITHER);
    swipe("2027-01-04T18:00:00", DIRECTION_EITHER);
    assert_int_equal(on("2027-01-04").seconds, 10 * HOUR);
}

static void the_narrowest_and_then_the_latest_assignment_holds(void **state)
{
    (void)state;
    assign(saturday, WORK_FOR_DEPARTMENT, "2027-01-01", NULL);
    assign(night, WORK_FOR_EVERYBODY, NULL, NULL);
    assign(office, WORK_FOR_DEPARTMENT, "2027-01-01", NULL);
    assign(saturday, WORK_FOR_DEPARTMENT, "2027-02-01", NULL);

    assert_string_equal(shift_on("2026-12-31"), "Night");
    assert_string_equal(shift_on("2027-01-08"), "Office");
    assert_string_equal(shift_on("2027-01-09"), "Saturday");
    assert_string_equal(shift_on("2027-01-10"), "");
    assert_string_equal(shift_on("2027-02-01"), "");
}

static void a_duty_of_24_hours_is_one_day(void **state)
{
    (void)state;
    assign_hours(DAY_BIT(1) | DAY_BIT(4), 8, 8);
    stay("2027-01-04T07:55:00", "2027-01-05T08:05:00");

    assert_int_equal(on("2027-01-03").status, ATTENDANCE_OFF);
    assert_int_equal(on("2027-01-04").status, ATTENDANCE_PRESENT);
    assert_int_equal(on("2027-01-04").seconds, 24 * HOUR + 600);
    assert_int_equal(on("2027-01-05").status, ATTENDANCE_OFF);

    swipe("2027-01-07T07:55:00", DIRECTION_EITHER);
    swipe("2027-01-08T08:05:00", DIRECTION_EITHER);
    assert_int_equal(on("2027-01-07").seconds, 24 * HOUR + 600);
}

static void duties_with_no_rest_between_them_keep_their_own_swipes(void **state)
{
    (void)state;
    assign_hours(EVERY_DAY, 8, 8);
    stay("2027-01-04T07:50:00", "2027-01-05T08:05:00");
    stay("2027-01-05T08:10:00", "2027-01-06T08:00:00");

    assert_int_equal(on("2027-01-03").status, ATTENDANCE_ABSENT);
    assert_int_equal(on("2027-01-04").seconds, 24 * HOUR + 900);
    assert_int_equal(on("2027-01-05").late_minutes, 10);
    assert_int_equal(on("2027-01-06").status, ATTENDANCE_ABSENT);
}

static void the_gap_in_a_split_day_is_not_worked(void **state)
{
    (void)state;
    assign_hours(WEEKDAYS, 17, 21);
    assign_hours(WEEKDAYS, 7, 11);
    assign_hours(WEEKDAYS, 10, 12); /* It overlaps one that outranks it. */
    stay("2027-01-04T06:55:00", "2027-01-04T11:05:00");
    stay("2027-01-04T16:55:00", "2027-01-04T21:05:00");
    stay("2027-01-05T07:00:00", "2027-01-05T21:00:00");
    stay("2027-01-06T17:00:00", "2027-01-06T21:00:00");

    assert_int_equal(on("2027-01-04").seconds, 8 * HOUR + 1200);
    assert_int_equal(on("2027-01-04").away_minutes, 0);
    assert_int_equal(on("2027-01-05").status, ATTENDANCE_PRESENT);
    assert_int_equal(on("2027-01-05").seconds, 8 * HOUR);
    assert_int_equal(on("2027-01-06").late_minutes, 240);
}

static void work_past_midnight_is_the_first_days_overtime(void **state)
{
    (void)state;
    assign(office, WORK_FOR_EVERYBODY, NULL, NULL);
    stay("2027-01-04T08:55:00", "2027-01-05T02:00:00");
    stay("2027-01-05T02:10:00", "2027-01-05T02:30:00");
    swipe("2027-01-06T09:00:00", DIRECTION_EITHER);
    swipe("2027-01-07T03:00:00", DIRECTION_EITHER);
    swipe("2027-01-07T09:00:00", DIRECTION_EITHER);
    swipe("2027-01-07T17:29:00", DIRECTION_EITHER);
    swipe("2027-01-08T04:00:00", DIRECTION_EITHER); /* An early start: yesterday has ended. */

    assert_int_equal(on("2027-01-04").overtime_minutes, 560);
    assert_int_equal(on("2027-01-04").away_minutes, 10);
    assert_int_equal(on("2027-01-05").status, ATTENDANCE_ABSENT);
    assert_int_equal(on("2027-01-06").overtime_minutes, 600);
    assert_int_equal(on("2027-01-07").overtime_minutes, 0);
    assert_int_equal(on("2027-01-08").first_in, instant_of("2027-01-08T04:00:00"));
}

static void leave_in_a_night_is_read_by_that_nights_clock(void **state)
{
    (void)state;
    assign(night, WORK_FOR_PERSON, NULL, NULL);
    take_leave(LEAVE_SICK, "2027-01-04", 2 * 60, LEAVE_NO_MINUTE);
    take_leave(LEAVE_ANNUAL, "2027-01-05", 23 * 60, 60);
    stay("2027-01-04T22:00:00", "2027-01-05T02:00:00");

    assert_int_equal(on("2027-01-04").leave_minutes[LEAVE_SICK], 240);
    assert_int_equal(on("2027-01-04").early_minutes, 0);
    assert_int_equal(on("2027-01-05").leave_minutes[LEAVE_ANNUAL], 120);
    assert_int_equal(on("2027-01-05").status, ATTENDANCE_ABSENT);
}

static void times_of_day_are_read_strictly(void **state)
{
    static const char *const bad[] = {"", "9", "24:01", "09:60", "9:5", "09:00:00", "-1:00"};
    int32_t minute;

    (void)state;
    assert_ok(minute_parse("9:05", "start", &minute, &why));
    assert_int_equal(minute, 545);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_fails(minute_parse(bad[i], "start", &minute, &why), GH_INVALID, "time of day");
}

#define CASE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(lateness_counts_in_full_once_past_the_grace),
        CASE(a_night_belongs_to_the_day_on_which_it_starts),
        CASE(hours_are_real_when_the_clocks_change),
        CASE(nobody_is_absent_on_a_holiday_or_after_leaving),
        CASE(a_day_is_not_judged_before_it_is_over),
        CASE(a_time_clock_takes_the_first_and_last_swipes),
        CASE(the_narrowest_and_then_the_latest_assignment_holds),
        CASE(a_duty_of_24_hours_is_one_day),
        CASE(duties_with_no_rest_between_them_keep_their_own_swipes),
        CASE(the_gap_in_a_split_day_is_not_worked),
        CASE(work_past_midnight_is_the_first_days_overtime),
        CASE(leave_in_a_night_is_read_by_that_nights_clock),
        CASE(times_of_day_are_read_strictly),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
