/* Attendance by day and by month. */
#include "base/text.h"
#include "site/access/fields.h"
#include "site/attendance/input.h"
#include "site/attendance/ops.h"
#include "site/attendance/walk.h"

enum {
    MOST_DAYS = 366,
    /* A daily row's place in the order is person * this + the day's place in the span. */
    PLACES_PER_PERSON = 1000,
    /* A page ends short once a search has cost this much. See struct day_reader. */
    MOST_EFFORT = 26000,
    /* A search within both of these limits never ends a page short, since scripts for small
     * sites read only one page. */
    SMALL_SITE_PEOPLE = 2000,
    SMALL_SEARCH_DAYS = 40000,
};

/* What "only" can ask for beside a status. */
enum day_trait {
    TRAIT_LATE,
    TRAIT_LEFT_EARLY,
    TRAIT_OVERTIME,
    TRAIT_AWAY,
    TRAIT_CORRECTED,
    TRAIT_LATE_RECORDS,
};

static const char *const trait_names[] = {
    [TRAIT_LATE] = "late",
    [TRAIT_LEFT_EARLY] = "left_early",
    [TRAIT_OVERTIME] = "overtime",
    [TRAIT_AWAY] = "away",
    [TRAIT_CORRECTED] = "corrected",
    [TRAIT_LATE_RECORDS] = "late_records",
    NULL,
};

struct report {
    struct op *op;
    struct attendee_walk walk;
    int status, trait; /* What is sought; -1 for each that is not. */
    int64_t after;     /* The page's start: a place, or a person's id. */
    size_t rows;
    bool ended;
};

static const char *unless_empty(const char *text)
{
    return *text ? text : NULL;
}

/* Takes over the figures. */
static gh_status add_row(struct report *report, json_t *figures)
{
    const struct attendee_walk *walk = &report->walk;
    json_t *row = json_pack("{sI ss? ss ss?}", "person_id", (json_int_t)walk->person.id, "key",
                            unless_empty(walk->person.key), "name", walk->person.name, "department",
                            unless_empty(walk->department));

    if (json_object_update_new(row, figures) != 0) {
        json_decref(row);
        return FAIL_MEMORY(report->op->err);
    }
    report->rows++;
    return op_add_item(report->op, row);
}

static bool page_is_full(const struct report *report)
{
    return report->rows + 1 == op_page_size(report->op);
}

static gh_status end_page(struct report *report, int64_t next)
{
    report->ended = true;
    return op_add_member(report->op, "next", json_integer(next));
}

static bool is_closed(const struct report *report, int32_t date)
{
    const struct closed_months *closed = &report->walk.reader->closed;

    for (size_t i = 0; i < closed->count; i++)
        if (closed->items[i].first_day <= date && date <= closed->items[i].last_day)
            return true;
    return false;
}

static json_t *name_leave_kinds(unsigned kinds)
{
    json_t *names = json_array();

    for (unsigned kind = 0; kind < LEAVE_KIND_COUNT; kind++) {
        if (kinds & 1U << kind &&
            json_array_append_new(names, json_string(leave_kind_names[kind])) != 0) {
            json_decref(names);
            return NULL;
        }
    }
    return names;
}

static json_t *describe_day(const struct report *report, const struct reported_day *reported)
{
    const struct zone *zone = report->walk.reader->rules.zone;
    const struct attendance_day *day = &reported->figures;
    char in[INSTANT_TEXT_SIZE], out[INSTANT_TEXT_SIZE];

    /* clang-format off */
    return json_pack("{so ss? ss ss? ss? sf si si ss si si si so si si sb}",
        "date", day_to_json(reported->date),
        "shift", unless_empty(reported->shifts),
        "status", attendance_status_names[day->status],
        "first_in", day->first_in ? zone_format(zone, day->first_in, in) : NULL,
        "last_out", day->last_out ? zone_format(zone, day->last_out, out) : NULL,
        "hours", attendance_hours(day->seconds),
        "late_minutes", day->late_minutes,
        "early_minutes", day->early_minutes,
        "day_type", day_type_names[day->type],
        "overtime_minutes", day->overtime_minutes,
        "away_minutes", day->away_minutes,
        "leave_minutes", attendance_leave_minutes(day),
        "leave_kinds", name_leave_kinds(day->leave_kinds),
        "corrections", day->corrections,
        "late_records", day->late_records,
        "closed", is_closed(report, reported->date));
    /* clang-format on */
}

static bool is_sought(const struct report *report, const struct attendance_day *day)
{
    const int32_t amounts[] = {
        [TRAIT_LATE] = day->late_minutes,         [TRAIT_LEFT_EARLY] = day->early_minutes,
        [TRAIT_OVERTIME] = day->overtime_minutes, [TRAIT_AWAY] = day->away_minutes,
        [TRAIT_CORRECTED] = day->corrections,     [TRAIT_LATE_RECORDS] = day->late_records,
    };

    if (report->trait >= 0)
        return amounts[report->trait] > 0;
    if (report->status == ATTENDANCE_LEAVE)
        return day->leave_kinds != 0; /* Part days too. */
    return report->status < 0 || report->status == (int)day->status;
}

static gh_status add_days(struct report *report, int64_t person_id, int32_t count)
{
    struct attendee_walk *walk = &report->walk;

    for (const struct reported_day *day = walk->reader->days; count-- > 0; day++) {
        int64_t place = person_id * PLACES_PER_PERSON + day->date - walk->search.first_day;

        if (place <= report->after || !day->listed || !is_sought(report, &day->figures) ||
            !attendee_walk_covers(walk, day->department_id))
            continue;
        if (page_is_full(report))
            return end_page(report, place - 1);
        TRY(attendee_walk_name(walk, person_id, day->department_id));
        TRY(add_row(report, describe_day(report, day)));
    }
    return GH_OK;
}

static gh_status list_days(struct report *report, int64_t person_id)
{
    const struct attendee_search *search = &report->walk.search;

    for (int32_t first = search->first_day, last; first <= search->last_day && !report->ended;
         first = last + 1) {
        last = MIN(attendance_month_end(first), search->last_day);
        TRY(day_reader_read(report->walk.reader, person_id, first, last));
        TRY(add_days(report, person_id, last - first + 1));
    }
    return GH_OK;
}

static json_t *describe_leave(const struct attendance_totals *sum)
{
    json_t *by_kind = json_object();

    for (size_t kind = 0; kind < LEAVE_KIND_COUNT; kind++) {
        if (sum->leave_minutes[kind] &&
            json_object_set_new(by_kind, leave_kind_names[kind],
                                json_integer(sum->leave_minutes[kind])) != 0) {
            json_decref(by_kind);
            return NULL;
        }
    }
    return by_kind;
}

static json_t *describe_month(const struct report *report, const struct attendance_totals *sum)
{
    const int32_t *overtime = sum->overtime_minutes;
    int32_t first_day = report->walk.search.first_day, leave_minutes = 0;
    char month[GH_DATE_TEXT_SIZE];

    for (size_t kind = 0; kind < LEAVE_KIND_COUNT; kind++)
        leave_minutes += sum->leave_minutes[kind];
    /* clang-format off */
    return json_pack("{ss si si si si sf si si si si si si si si si si so si si sb}",
        "month", attendance_month_name(first_day, month),
        "expected", sum->expected, "present", sum->present, "absent", sum->absent,
        "incomplete", sum->incomplete, "hours", attendance_hours(sum->seconds),
        "late", sum->late, "late_minutes", sum->late_minutes,
        "left_early", sum->left_early, "early_minutes", sum->early_minutes,
        "overtime_minutes",
        overtime[DAY_TYPE_WORKING] + overtime[DAY_TYPE_REST] + overtime[DAY_TYPE_HOLIDAY],
        "rest_day_overtime_minutes", overtime[DAY_TYPE_REST],
        "holiday_overtime_minutes", overtime[DAY_TYPE_HOLIDAY],
        "away_minutes", sum->away_minutes,
        "leave", sum->leave, "leave_minutes", leave_minutes,
        "leave_minutes_by_kind", describe_leave(sum),
        "corrections", sum->corrections, "late_records", sum->late_records,
        "closed", is_closed(report, first_day));
    /* clang-format on */
}

static gh_status list_month(struct report *report, int64_t person_id)
{
    struct attendee_walk *walk = &report->walk;
    int32_t first = walk->search.first_day, last = walk->search.last_day;

    TRY(day_reader_read(walk->reader, person_id, first, last));

    struct reported_month month = day_reader_total(walk->reader, last - first + 1);
    if (!month.listed || !attendee_walk_covers(walk, month.department_id))
        return GH_OK;
    if (page_is_full(report))
        return end_page(report, person_id - 1);
    TRY(attendee_walk_name(walk, person_id, month.department_id));
    return add_row(report, describe_month(report, &month.totals));
}

typedef gh_status person_lister(struct report *report, int64_t person_id);

static gh_status limit_effort(const struct report *report, int64_t *most_effort)
{
    const struct attendee_search *search = &report->walk.search;
    int64_t people;

    TRY(store_attendees_count(report->op->db, SMALL_SITE_PEOPLE + 1, &people));
    if (people > SMALL_SITE_PEOPLE ||
        people * (search->last_day - search->first_day + 1) > SMALL_SEARCH_DAYS)
        *most_effort = MOST_EFFORT;
    return GH_OK;
}

/* `places` is how many places in the order each person has. */
static gh_status fill_page(struct report *report, person_lister *list, int64_t places)
{
    struct attendee_walk *walk = &report->walk;
    int64_t most_effort = INT64_MAX; /* Only a search may give a short page before its last. */

    if (report->status >= 0 || report->trait >= 0) {
        walk->statuses = report->status >= 0 ? 1U << report->status : 0;
        TRY(limit_effort(report, &most_effort));
    }
    report->after = walk->search.filter.after;
    walk->search.filter.after = report->after / places - (report->after % places != places - 1);
    while (!report->ended) {
        int64_t person_id;
        bool worth_reading;

        TRY(attendee_walk_next(walk, &person_id, &worth_reading));
        if (!person_id)
            return GH_OK;
        if (worth_reading)
            TRY(list(report, person_id));
        if (!report->ended && walk->reader->effort > most_effort)
            return end_page(report, (person_id + 1) * places - 1);
    }
    return GH_OK;
}

static gh_status run_report(struct op *op, int32_t first_day, int32_t last_day, person_lister *list,
                            int64_t places)
{
    const char *only = op_text(op, "only");
    struct report report = {op, .status = only ? text_index(attendance_status_names, only) : -1,
                            .trait = only ? text_index(trait_names, only) : -1};

    TRY(op_reply_list(op, json_array()));

    gh_status status = attendee_walk_begin(&report.walk, op, first_day, last_day);
    if (status == GH_OK)
        status = fill_page(&report, list, places);
    attendee_walk_end(&report.walk);
    return status;
}

gh_status report_days(struct op *op)
{
    int32_t first = NO_FIRST_DAY, last = NO_LAST_DAY;

    TRY(attendance_read_span(op, &first, &last));
    if (first == NO_FIRST_DAY)
        first = last == NO_LAST_DAY ? op_today(op) : last;
    if (last == NO_LAST_DAY)
        last = first;
    if (last - first >= MOST_DAYS)
        return FAIL_FIELD(op->err, GH_INVALID, "to", "a report covers at most %d days", MOST_DAYS);
    return run_report(op, first, last, list_days, PLACES_PER_PERSON);
}

gh_status report_month(struct op *op)
{
    int32_t first, last;

    TRY(attendance_read_month(op, &first, &last));
    return run_report(op, first, last, list_month, 1);
}
