/* Reads a tariff's rules from JSON, and checks them. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "rules/parking/tariff_json.h"
#include "util/weekdays.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

enum {
    LATEST_STEP_MINUTES = 31 * MINUTES_PER_DAY,
    USUAL_LEAVE_MINUTES = 15,
    MOST_GRACE_DAYS = 366,
    PATH_SIZE = sizeof((gh_error *)NULL)->field,
};

/* One JSON object being read. The first fault sticks, and later reads give their fallbacks. */
struct reader {
    json_t *object;
    char path[PATH_SIZE];
    gh_error *fault;
    char field[PATH_SIZE]; /* The path of the member last asked for. */
};

#define REFUSE(reader, ...)                                                                        \
    ((reader)->fault->status == GH_OK                                                              \
         ? gh_error_set((reader)->fault, GH_INVALID, (reader)->field, __VA_ARGS__)                 \
         : (void)0)

/* NULL if it is absent or null. */
static json_t *member(struct reader *reader, const char *name)
{
    text_format(reader->field, sizeof reader->field, "%s.%s", reader->path, name);
    json_t *value = json_object_get(reader->object, name);
    return json_is_null(value) ? NULL : value;
}

static void allow_only(struct reader *reader, const char *const *names)
{
    text_copy(reader->field, sizeof reader->field, reader->path);
    if (!json_is_object(reader->object))
        REFUSE(reader, TEXT("%s must be an object"), reader->field);
    const char *name;
    json_t *value;
    json_object_foreach (reader->object, name, value) {
        member(reader, name);
        if (text_index(names, name) < 0)
            REFUSE(reader, TEXT("%s is not a rule of a tariff: check its spelling"), reader->field);
    }
}

static void require(struct reader *reader, const char *name)
{
    if (!member(reader, name))
        REFUSE(reader, TEXT("%s is missing"), reader->field);
}

static int64_t checked_int(struct reader *reader, const json_t *value, int64_t min, int64_t max)
{
    int64_t number = json_integer_value(value);
    if (json_is_integer(value) && number >= min && number <= max)
        return number;
    REFUSE(reader, TEXT("%s must be a whole number from %lld to %lld"), reader->field,
           (long long)min, (long long)max);
    return min;
}

static int64_t read_int(struct reader *reader, const char *name, int64_t max, int64_t fallback)
{
    json_t *value = member(reader, name);
    return value ? checked_int(reader, value, 0, max) : fallback;
}

static int64_t read_money(struct reader *reader, const char *name)
{
    if (json_is_real(member(reader, name)))
        REFUSE(reader, TEXT("%s is in minor units: write 250 for 2.50"), reader->field);
    return read_int(reader, name, TARIFF_MOST_MONEY, 0);
}

static bool read_bool(struct reader *reader, const char *name)
{
    json_t *value = member(reader, name);
    if (value && !json_is_boolean(value))
        REFUSE(reader, TEXT("%s must be true or false"), reader->field);
    return json_is_true(value);
}

/* Its place among the choices. The first is the default. */
static int read_choice(struct reader *reader, const char *name, const char *const *choices)
{
    json_t *value = member(reader, name);
    int index = value ? text_index(choices, json_string_value(value)) : 0;
    if (index >= 0)
        return index;
    char list[64] = "";
    for (size_t i = 0; choices[i]; i++)
        text_append(list, sizeof list, "%s%s", i ? ", " : "", choices[i]);
    REFUSE(reader, TEXT("%s must be one of: %s"), reader->field, list);
    return 0;
}

static int64_t read_time_of_day(struct reader *reader, const char *name)
{
    json_t *value = member(reader, name);
    const char *text = json_string_value(value);
    if (!value || text_equal(text, "24:00"))
        return 0;
    char full[GH_DATETIME_TEXT_SIZE];
    gh_datetime time;
    if (text && strlen(text) == strlen("HH:MM") &&
        text_format(full, sizeof full, "1970-01-01T%s", text) &&
        gh_datetime_parse(full, &time, NULL) == GH_OK)
        return gh_datetime_to_seconds(time) / SECONDS_PER_MINUTE;
    REFUSE(reader, TEXT("%s must be a time of day such as 07:30"), reader->field);
    return 0;
}

/* The length of a list, or 0 if it is absent or at fault. */
static size_t list_size(struct reader *reader, const char *name, size_t min, size_t max)
{
    json_t *list = member(reader, name);
    size_t size = json_array_size(list);
    if (!list || (json_is_array(list) && size >= min && size <= max))
        return size;
    REFUSE(reader, TEXT("%s must be a list of %zu to %zu items"), reader->field, min, max);
    return 0;
}

static struct reader item_of(const struct reader *parent, const char *name, size_t index)
{
    struct reader item = {json_array_get(json_object_get(parent->object, name), index),
                          .fault = parent->fault};
    text_format(item.path, sizeof item.path, "%s.%s[%zu]", parent->path, name, index);
    text_copy(item.field, sizeof item.field, item.path);
    return item;
}

/* One of three words, or a list of days' names. */
static unsigned read_days(struct reader *reader)
{
    static const unsigned sets[] = {DAYS_ALL, DAYS_WORKING, DAYS_REST};
    if (!json_is_array(member(reader, "days")))
        return sets[read_choice(reader, "days", WORDS("all", "working", "rest"))];
    unsigned days = 0;
    for (size_t i = 0, count = list_size(reader, "days", 1, DAY_HOLIDAY); i < count; i++) {
        struct reader item = item_of(reader, "days", i);
        const char *name = json_string_value(item.object);
        int day = text_equal(name, "holiday") ? DAY_HOLIDAY : text_index(weekday_names, name) + 1;
        if (day)
            days |= DAY_BIT(day);
        else
            REFUSE(&item, TEXT("%s must be one of: %s"), item.field,
                   "mon, tue, wed, thu, fri, sat, sun, holiday");
    }
    return days;
}

static void read_step(struct reader *reader, struct tariff_period *period)
{
    struct tariff_step *step = &period->steps[period->step_count];
    allow_only(reader, WORDS("after_minutes", "unit_minutes", "price", "by_minute"));
    require(reader, "price");
    step->price = read_money(reader, "price");
    step->unit_minutes = checked_int(reader, member(reader, "unit_minutes"), 1, MINUTES_PER_DAY);
    step->by_minute = read_bool(reader, "by_minute");
    step->after_minutes = read_int(reader, "after_minutes", LATEST_STEP_MINUTES, 0);
    if (period->step_count ? step->after_minutes <= step[-1].after_minutes : step->after_minutes)
        REFUSE(reader, TEXT("%s must be 0 in the first step, and rise from step to step"),
               reader->field);
    period->step_count++;
}

static bool begins_within(const struct tariff_period *a, const struct tariff_period *b)
{
    int64_t length = (b->to - b->from + MINUTES_PER_DAY - 1) % MINUTES_PER_DAY + 1;
    return (a->from - b->from + MINUTES_PER_DAY) % MINUTES_PER_DAY < length;
}

static bool overlap(const struct tariff_period *a, const struct tariff_period *b)
{
    return a->days & b->days && (begins_within(a, b) || begins_within(b, a));
}

static void read_period(struct reader *reader, struct tariff *tariff)
{
    struct tariff_period *period = &tariff->periods[tariff->period_count];
    allow_only(reader, WORDS("name", "days", "from", "to", "cap", "steps"));
    json_t *name = member(reader, "name");
    if (name && !(json_is_string(name) &&
                  text_copy(period->name, sizeof period->name, json_string_value(name))))
        REFUSE(reader, TEXT("%s must be text of at most %d bytes"), reader->field,
               PERIOD_NAME_SIZE - 1);
    period->days = read_days(reader);
    period->cap = read_money(reader, "cap");
    period->to = read_time_of_day(reader, "to");
    period->from = read_time_of_day(reader, "from");
    for (size_t i = 0; i < tariff->period_count; i++)
        if (overlap(period, &tariff->periods[i]))
            REFUSE(reader, TEXT("periods %zu and %zu overlap: give each hour to one of them"),
                   i + 1, tariff->period_count + 1);

    require(reader, "steps");
    for (size_t i = 0, count = list_size(reader, "steps", 1, TARIFF_MOST_STEPS); i < count; i++) {
        struct reader step = item_of(reader, "steps", i);
        read_step(&step, period);
    }
    tariff->period_count++;
}

/* The totals become a step an hour, and begin again every 24 hours. */
static void read_hourly_totals(struct reader *reader, struct tariff *tariff)
{
    const char *const *others = WORDS("periods", "rounding", "crossing", "steps_from");
    for (size_t i = 0; others[i]; i++)
        if (member(reader, others[i]))
            REFUSE(reader, TEXT("%s cannot be used together with hourly_totals"), reader->field);
    struct tariff_period *period = &tariff->periods[0];
    period->days = DAYS_ALL;
    period->step_count = list_size(reader, "hourly_totals", TABLE_HOURS, TABLE_HOURS);
    int64_t before = 0;
    for (size_t hour = 0; hour < period->step_count; hour++) {
        struct reader item = item_of(reader, "hourly_totals", hour);
        int64_t total = checked_int(&item, item.object, before, TARIFF_MOST_MONEY);
        period->steps[hour] = (struct tariff_step){(int64_t)hour * MINUTES_PER_HOUR,
                                                   MINUTES_PER_HOUR, total - before};
        before = total;
    }
    tariff->period_count = 1;
    tariff->steps_from = STEPS_FROM_24_HOURS;
}

static void read_periods(struct reader *reader, struct tariff *tariff)
{
    tariff->completed_only = read_choice(reader, "rounding", WORDS("started", "completed"));
    tariff->split = read_choice(reader, "crossing", WORDS("keep", "split"));
    tariff->steps_from =
        (enum steps_from)read_choice(reader, "steps_from", WORDS("stay", "period", "24_hours"));
    size_t count = list_size(reader, "periods", 0, TARIFF_MOST_PERIODS);
    for (size_t i = 0; i < count; i++) {
        struct reader period = item_of(reader, "periods", i);
        read_period(&period, tariff);
    }
}

static void read_early_birds(struct reader *reader, struct tariff *tariff)
{
    tariff->early_bird_count = list_size(reader, "early_birds", 0, TARIFF_MOST_EARLY_BIRDS);
    for (size_t i = 0; i < tariff->early_bird_count; i++) {
        struct reader item = item_of(reader, "early_birds", i);
        struct early_bird *bird = &tariff->early_birds[i];
        allow_only(&item, WORDS("days", "in_from", "in_to", "out_from", "out_to", "price"));
        require(&item, "in_to");
        require(&item, "price");
        bird->days = read_days(&item);
        bird->in_from = read_time_of_day(&item, "in_from");
        bird->in_to = read_time_of_day(&item, "in_to");
        bird->out_to = read_time_of_day(&item, "out_to");
        bird->out_from =
            member(&item, "out_from") ? read_time_of_day(&item, "out_from") : bird->out_to;
        bird->price = read_money(&item, "price");
    }
}

static void insert_day(struct tariff_dates *dates, int32_t day)
{
    size_t at = dates->count++;
    for (; at && dates->days[at - 1] > day; at--)
        dates->days[at] = dates->days[at - 1];
    dates->days[at] = day;
}

static void read_dates(struct reader *reader, const char *name, struct tariff_dates *dates,
                       const struct tariff_dates *opposite)
{
    for (size_t i = 0, count = list_size(reader, name, 0, TARIFF_MOST_DATES); i < count; i++) {
        struct reader item = item_of(reader, name, i);
        const char *text = json_string_value(item.object);
        gh_date date;
        if (!text || gh_date_parse(text, &date, NULL) != GH_OK)
            REFUSE(&item, TEXT("%s must be a date such as 2027-10-01"), item.field);
        else if (tariff_dates_have(opposite, gh_date_to_days(date)))
            REFUSE(&item, TEXT("%s is both a holiday and a working day"), text);
        else
            insert_day(dates, gh_date_to_days(date));
    }
}

static void read_currency(struct reader *reader, struct tariff *tariff)
{
    json_t *value = member(reader, "currency");
    const char *code = value ? json_string_value(value) : "CNY";
    if (!currency_from_code(code, &tariff->currency))
        REFUSE(reader, TEXT("%s must be a currency's code, such as CNY"), reader->field);
    tariff->currency.decimals =
        (unsigned)read_int(reader, "decimals", CURRENCY_MOST_DECIMALS, tariff->currency.decimals);
}

json_t *tariff_rules_in(json_t *document)
{
    json_t *rules = json_object_get(document, "rules");
    return rules ? rules : document;
}

gh_status tariff_parse(json_t *rules, struct tariff *tariff, gh_error *err)
{
    gh_error fault = {GH_OK};
    struct reader *reader = &(struct reader){rules, "rules", &fault};
    memset(tariff, 0, sizeof *tariff);
    allow_only(reader,
               WORDS("currency", "decimals", "free_minutes", "free_deducted", "rounding",
                     "crossing", "steps_from", "periods", "hourly_totals", "daily_cap",
                     "weekly_cap", "cap_by", "early_birds", "round_fee", "round_to",
                     "site_holidays", "holidays", "working_days", "visit_fee", "lost_card_fee",
                     "leave_minutes", "overtime_fee", "grace_days", "expired_pass"));
    read_currency(reader, tariff);
    tariff->free_minutes = read_int(reader, "free_minutes", MINUTES_PER_DAY, 0);
    tariff->free_deducted = read_bool(reader, "free_deducted");
    if (member(reader, "hourly_totals"))
        read_hourly_totals(reader, tariff);
    else
        read_periods(reader, tariff);
    tariff->daily_cap = read_money(reader, "daily_cap");
    tariff->weekly_cap = read_money(reader, "weekly_cap");
    tariff->cap_by_calendar = read_choice(reader, "cap_by", WORDS("24_hours", "calendar_day"));
    read_early_birds(reader, tariff);
    tariff->round_fee =
        (enum fee_rounding)read_choice(reader, "round_fee", WORDS("up", "nearest", "down"));
    tariff->round_to = read_money(reader, "round_to");
    tariff->follows_site = read_bool(reader, "site_holidays");
    read_dates(reader, "holidays", &tariff->holidays, &tariff->working_days);
    read_dates(reader, "working_days", &tariff->working_days, &tariff->holidays);
    tariff->visit_fee = read_money(reader, "visit_fee");
    tariff->lost_card_fee = read_money(reader, "lost_card_fee");
    tariff->leave_minutes = read_int(reader, "leave_minutes", MINUTES_PER_DAY, USUAL_LEAVE_MINUTES);
    tariff->overtime_fee = read_money(reader, "overtime_fee");
    tariff->grace_days = read_int(reader, "grace_days", MOST_GRACE_DAYS, 0);
    tariff->expired_pass =
        (enum expired_pass)read_choice(reader, "expired_pass", WORDS("refuse", "visitor"));
    if (fault.status != GH_OK && err)
        *err = fault;
    return fault.status;
}
