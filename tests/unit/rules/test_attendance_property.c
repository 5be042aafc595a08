/*
 * The first test makes up what somebody did on each shift, paints that on a line of minutes, and
 * counts the minutes. The model gets only the swipes, and must find the same days and figures.
 * The second gives it any shifts and any swipes, and checks what must hold of all of them.
 */
#include <stdlib.h>
#include <string.h>

#include "rules/attendance.h"
#include "support/check.h"
#include "util/rng.h"

enum {
    SEEDS = 400,
    DAYS = 28,
    LINE_MINUTES = 3 * MINUTES_PER_DAY, /* From the midnight at which a day begins. */
};

#define LONG_AFTER INT64_MAX

static const struct pattern {
    struct work_shift shifts[2];
    const char *rota; /* For each day, a shift's number or '-'. NULL if both are weekly. */
    int most_overtime;
} patterns[] = {
    {{{1, "Office", 0x1F, 9 * 60, 17 * 60 + 30}}, NULL, 11 * 60},
    {{{1, "Night", 0x3F, 22 * 60, 6 * 60}}, NULL, 10 * 60},
    {{{1, "Duty", 0x09, 8 * 60, 8 * 60}}, NULL, 6 * 60},
    {{{1, "Morning", 0x7F, 7 * 60, 11 * 60}, {2, "Evening", 0x5F, 17 * 60, 21 * 60}}, NULL, 170},
    {{{1, "Day", 0, 8 * 60, 20 * 60}, {2, "Night", 0, 20 * 60, 8 * 60}}, "12--", 5 * 60},
    {{{1, "Early", 0, 0, 8 * 60}, {2, "Late", 0, 16 * 60, 24 * 60}}, "1122-", 3 * 60},
};

static struct rng rng;
static struct work_rules rules;
static struct timesheet sheet;
static int32_t first_day;

static int pick(int low, int high)
{
    return (int)rng_between(&rng, low, high);
}

static void begin(uint64_t seed)
{
    static const char *const zones[] = {"Europe/Berlin", "Asia/Shanghai", "Australia/Lord_Howe"};

    work_rules_free(&rules);
    timesheet_free(&sheet);
    rng = (struct rng){seed};
    assert_ok(zone_load(zones[pick(0, 2)], &rules.zone, &why));
    /* The clocks change in each of these four weeks, in one zone or another. */
    first_day = gh_date_to_days((gh_date){2027, rng_percent(&rng, 50) ? 3 : 10, 1}) + pick(0, 20);
    sheet = (struct timesheet){&rules, {first_day + pick(-9, 3), first_day + DAYS + pick(-3, 9)}};

    int32_t holiday = first_day + pick(0, DAYS);
    assert_true(
        ARRAY_PUSH(&rules.calendar.holidays, (struct holiday){holiday, holiday + 1, DAY_HOLIDAY}));
}

static int tear_down(void **state)
{
    (void)state;
    work_rules_free(&rules);
    timesheet_free(&sheet);
    return 0;
}

static void add_version(struct work_shift shift, int32_t last_day)
{
    shift.break_minutes = 30 * pick(0, 2);
    shift.grace_minutes = 5 * pick(0, 2);
    shift.overtime_after_minutes = 30 * pick(0, 2);
    shift.deduct_away = rng_percent(&rng, 50);
    shift.ignore_holidays = rng_percent(&rng, 30);
    assert_true(ARRAY_PUSH(&rules.versions, (struct work_shift_version){shift, last_day}));
}

static void assign(int64_t shift_id, int64_t rota_id, int32_t from)
{
    assert_true(ARRAY_PUSH(&sheet.terms.assignments,
                           (struct work_assignment){shift_id, rota_id, WORK_FOR_PERSON, 0, from,
                                                    NO_LAST_DAY, from, from}));
}

static void set_up_pattern(const struct pattern *pattern)
{
    struct work_rota rota = {1};

    for (size_t i = 0; i < 2 && pattern->shifts[i].id; i++) {
        add_version(pattern->shifts[i], first_day + pick(0, DAYS));
        add_version(pattern->shifts[i], NO_LAST_DAY);
        if (!pattern->rota)
            assign(pattern->shifts[i].id, 0, first_day - 60);
    }
    for (const char *day = pattern->rota; day && *day; day++)
        rota.shift_ids[rota.length++] = *day == '-' ? 0 : *day - '0';
    assert_true(ARRAY_PUSH(&rules.rotas, rota));
    if (pattern->rota)
        assign(0, rota.id, first_day - 60);
}

static bool is_holiday(int32_t date)
{
    return date >= rules.calendar.holidays.items->first_day &&
           date <= rules.calendar.holidays.items->last_day;
}

/* The pattern's first or second shift as it stood on that day, if it is worked then. */
static const struct work_shift *due_shift(const struct pattern *pattern, size_t which, int32_t date)
{
    if (!pattern->shifts[which].id || date < sheet.terms.joined || date > sheet.terms.last_day)
        return NULL;

    const struct work_shift_version *old = &rules.versions.items[2 * which];
    const struct work_shift *shift = date <= old->last_day ? &old->shift : &old[1].shift;
    if (is_holiday(date) && !shift->ignore_holidays)
        return NULL;
    if (pattern->rota)
        return pattern->rota[(size_t)(date - first_day + 60) % strlen(pattern->rota)] - '0' ==
                       shift->id
                   ? shift
                   : NULL;
    return shift->days >> (gh_date_weekday(gh_date_from_days(date)) - 1) & 1 ? shift : NULL;
}

static int64_t instant_of(int32_t date, int wall_minute)
{
    return zone_instant(rules.zone, gh_datetime_from_seconds(86400LL * date + 60LL * wall_minute));
}

/* A place on a day's line: real minutes, from two hours before its midnight. */
static int place_of(int32_t date, int wall_minute)
{
    return (int)((instant_of(date, wall_minute) - instant_of(date, 0)) / 60) + 120;
}

static int64_t swipe(int32_t date, int place, enum direction direction)
{
    int64_t time = instant_of(date, 0) + 60LL * (place - 120);

    assert_true(ARRAY_PUSH(&sheet.passages, (struct passage){time, direction}));
    return time;
}

enum paint {
    DUE = 1,
    ON_LEAVE = 2,
    BEFORE_ARRIVAL = 4,
    AT_WORK = 8, /* From arriving to leaving. */
    AWAY = 16,
    AFTER_LEAVING = 32,
    AFTER_END = 64,
};

static uint8_t line[LINE_MINUTES];

static void paint(int from, int to, unsigned colour)
{
    for (int minute = from; minute < to; minute++)
        line[minute] |= (uint8_t)colour;
}

static int count(unsigned with, unsigned without)
{
    int minutes = 0;

    for (int minute = 0; minute < LINE_MINUTES; minute++)
        minutes += (line[minute] & with) == with && !(line[minute] & without);
    return minutes;
}

/* What one made-up day must come to. */
struct truth {
    struct attendance_day day;
    int owed, missed_first, missed_later;
    bool swipe_lost;
};

static void count_stay(const struct work_shift *shift, struct attendance_day *day)
{
    int minutes = count(AT_WORK, 0) - count(AWAY | ON_LEAVE, 0), away = count(AWAY, ON_LEAVE);
    int unpaid = 2 * minutes > count(DUE, 0) ? shift->break_minutes : 0;
    int early = count(DUE | AFTER_LEAVING, ON_LEAVE), over = count(AT_WORK | AFTER_END, AWAY);

    if (shift->deduct_away && away > unpaid)
        unpaid = away;
    day->seconds += 60LL * (minutes - unpaid);
    day->away_minutes += away;
    day->early_minutes += early > shift->grace_minutes ? early : 0;
    day->overtime_minutes += over >= shift->overtime_after_minutes ? over : 0;
}

static void live_shift(const struct pattern *pattern, const struct work_shift *shift, int32_t date,
                       const struct leave *leave, struct truth *truth)
{
    int wall_end = shift->end > shift->start ? shift->end : shift->end + MINUTES_PER_DAY;
    int start = place_of(date, shift->start), end = place_of(date, wall_end);
    int came = start + pick(-50, 60),
        left = end + pick(-60, rng_percent(&rng, 30) ? pattern->most_overtime : 40);
    struct attendance_day *day = &truth->day;

    memset(line, 0, sizeof line);
    paint(start, end, DUE);
    paint(end, LINE_MINUTES, AFTER_END);
    if (leave)
        paint(leave->start == LEAVE_NO_MINUTE ? 0 : place_of(date, leave->start),
              leave->end == LEAVE_NO_MINUTE ? LINE_MINUTES : place_of(date, leave->end), ON_LEAVE);
    day->leave_minutes[LEAVE_SICK] +=
        MIN(count(DUE | ON_LEAVE, 0), end - start - shift->break_minutes);
    truth->owed += count(DUE, ON_LEAVE);
    if (rng_percent(&rng, 15)) {
        *(day->first_in ? &truth->missed_later : &truth->missed_first) += count(DUE, ON_LEAVE);
        return;
    }

    int64_t first_in = swipe(date, came, DIRECTION_IN);
    day->first_in = day->first_in ? day->first_in : first_in;
    paint(0, came, BEFORE_ARRIVAL);
    int late = count(DUE | BEFORE_ARRIVAL, ON_LEAVE);
    day->late_minutes += late > shift->grace_minutes ? late : 0;
    if (rng_percent(&rng, 8)) {
        truth->swipe_lost = true;
        return;
    }
    for (int out = came + pick(5, 300); out + 60 < left; out += pick(60, 900)) {
        int back = out + pick(1, 55);

        swipe(date, out, DIRECTION_OUT);
        swipe(date, back, DIRECTION_IN);
        paint(out, back, AWAY);
    }
    day->last_out = swipe(date, left, DIRECTION_OUT);
    paint(came, left, AT_WORK);
    paint(left, LINE_MINUTES, AFTER_LEAVING);
    count_stay(shift, day);
}

/* The whole day, or from or until an hour of the shift's own date. */
static const struct leave *maybe_take_leave(const struct work_shift *shift, int32_t date)
{
    int hour = shift->start + 60, way = pick(0, 14);
    struct leave leave = {LEAVE_SICK, date, date, way == 1 ? hour : LEAVE_NO_MINUTE,
                          way == 2 ? hour : LEAVE_NO_MINUTE};

    if (way > 2)
        return NULL;
    assert_true(ARRAY_PUSH(&sheet.leave, leave));
    return &sheet.leave.items[sheet.leave.count - 1];
}

static struct attendance_day live_day(const struct pattern *pattern, int32_t date)
{
    const struct work_shift *shifts[] = {due_shift(pattern, 0, date), due_shift(pattern, 1, date)};
    struct truth truth = {0};
    struct attendance_day *day = &truth.day;

    if (!shifts[0] && !shifts[1])
        return (struct attendance_day){is_holiday(date) ? ATTENDANCE_HOLIDAY : ATTENDANCE_OFF};

    const struct leave *leave = maybe_take_leave(shifts[!shifts[0]], date);
    for (size_t i = 0; i < 2; i++)
        if (shifts[i])
            live_shift(pattern, shifts[i], date, leave, &truth);
    if (!day->first_in) {
        day->status = truth.owed ? ATTENDANCE_ABSENT : ATTENDANCE_LEAVE;
        return *day;
    }
    day->status = truth.swipe_lost ? ATTENDANCE_INCOMPLETE : ATTENDANCE_PRESENT;
    day->late_minutes += truth.missed_first;
    day->early_minutes += truth.missed_later;
    return *day;
}

static void expect_same(uint64_t seed, int32_t date, struct attendance_day got,
                        struct attendance_day wanted)
{
#define SAME(member)                                                                               \
    if (got.member != wanted.member)                                                               \
    fail_msg("seed %d, day %d: " #member " is %lld, not %lld", (int)seed, date - first_day,        \
             (long long)got.member, (long long)wanted.member)

    SAME(status);
    SAME(first_in);
    SAME(last_out);
    SAME(seconds);
    SAME(late_minutes);
    SAME(early_minutes);
    SAME(overtime_minutes);
    SAME(away_minutes);
    SAME(leave_minutes[LEAVE_SICK]);
}

static void the_model_finds_what_people_did(void **state)
{
    unsigned statuses_met = 0;

    (void)state;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        const struct pattern *pattern = &patterns[seed % COUNT_OF(patterns)];
        struct attendance_day wanted[DAYS];

        begin(seed);
        set_up_pattern(pattern);
        for (int32_t i = 0; i < DAYS; i++)
            wanted[i] = live_day(pattern, first_day + i);
        work_plan_make(&rules, &sheet.terms, first_day, first_day + DAYS - 1, &sheet.plan);
        for (int32_t i = 0; i < DAYS; i++) {
            expect_same(seed, first_day + i, attendance_on(&sheet, first_day + i, LONG_AFTER),
                        wanted[i]);
            statuses_met |= 1U << wanted[i].status;
        }
    }
    assert_int_equal(statuses_met | 1U << ATTENDANCE_EXPECTED, (2U << ATTENDANCE_LEAVE) - 1);
}

static void set_up_anything(void)
{
    for (int id = 1, count = pick(0, 6); id <= count; id++) {
        add_version((struct work_shift){id, "Any", (uint8_t)pick(1, 0x7F), 30 * pick(0, 47),
                                        30 * pick(0, 48)},
                    NO_LAST_DAY);
        assign(id, 0, first_day + 7 * pick(-1, 1));
    }

    int64_t time = instant_of(first_day + 3, 0);
    for (int most = rng_percent(&rng, 50) ? 3600 : 16 * 3600;
         time < instant_of(first_day + DAYS - 3, 0); time += pick(0, most))
        assert_true(ARRAY_PUSH(&sheet.passages, (struct passage){time, (enum direction)pick(1, 3),
                                                                 .corrected = true}));
}

/* As a report of one day works it out: with a plan of that day, and only the swipes it asks for. */
static struct attendance_day judge_alone(int32_t date)
{
    struct timesheet alone = sheet;
    struct passages *swipes = &alone.passages;
    int64_t from, to;

    work_plan_make(&rules, &alone.terms, date, date, &alone.plan);
    passages_window(rules.zone, &alone.plan, &from, &to);
    for (; swipes->count && swipes->items->time < from; swipes->count--)
        swipes->items++;
    while (swipes->count && swipes->items[swipes->count - 1].time >= to)
        swipes->count--;
    return attendance_on(&alone, date, LONG_AFTER);
}

static void expect_each_swipe_in_one_day(uint64_t seed)
{
    size_t counted = 0;

    work_plan_make(&rules, &sheet.terms, first_day, first_day + DAYS - 1, &sheet.plan);
    for (int32_t date = first_day; date < first_day + DAYS; date++) {
        struct attendance_day day = attendance_on(&sheet, date, LONG_AFTER);

        expect_same(seed, date, judge_alone(date), day);
        assert_in_range(60LL * day.overtime_minutes, 0, day.seconds);
        assert_in_range(day.seconds, 0, 2 * SECONDS_PER_DAY);
        counted += (size_t)day.corrections;
    }
    assert_int_equal(counted, sheet.passages.count);
}

static void each_swipe_is_in_one_day_however_the_days_are_asked_for(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        begin(seed);
        set_up_anything();
        expect_each_swipe_in_one_day(seed);
    }
}

/* Monday's duty ends half an hour before Wednesday's shift, so both reach across Tuesday's end. */
static void two_shifts_do_not_share_the_day_off_between_them(void **state)
{
    (void)state;
    for (int direction = DIRECTION_IN; direction <= DIRECTION_EITHER; direction++) {
        begin(1);
        add_version((struct work_shift){1, "Duty", 1 << 0, 23 * 60 + 30, 23 * 60 + 30},
                    NO_LAST_DAY);
        add_version((struct work_shift){2, "Early", 1 << 2, 0, 8 * 60}, NO_LAST_DAY);
        assign(1, 0, first_day - 7);
        assign(2, 0, first_day - 7);
        for (int64_t time = instant_of(first_day + 3, 0);
             time < instant_of(first_day + DAYS - 3, 0); time += SECONDS_PER_HOUR)
            assert_true(
                ARRAY_PUSH(&sheet.passages,
                           (struct passage){time, (enum direction)direction, .corrected = true}));
        expect_each_swipe_in_one_day(1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_model_finds_what_people_did),
        cmocka_unit_test(each_swipe_is_in_one_day_however_the_days_are_asked_for),
        cmocka_unit_test(two_shifts_do_not_share_the_day_off_between_them),
    };

    return cmocka_run_group_tests(tests, NULL, tear_down);
}
