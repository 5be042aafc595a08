#include "site/attendance/reader.h"

#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "site/attendance/input.h"
#include "store/attendance/entries.h"
#include "store/attendance/work_shifts.h"

enum {
    EFFORT_TO_LOAD = 12,
    EFFORT_TO_LOOK_UP = 4,
};

gh_status day_reader_open(struct db *db, int64_t now, int32_t first_day, int32_t last_day,
                          struct day_reader **reader)
{
    struct day_reader *made = *reader = calloc(1, sizeof *made);

    if (!made)
        return FAIL_MEMORY(db_error(db));
    made->db = db;
    made->now = now;
    made->sheet.rules = &made->rules;
    TRY(store_work_rules(db, first_day, last_day, &made->rules));
    TRY(store_always_listed(db, &made->always_listed));
    return store_closed_months(db, first_day, last_day, &made->closed);
}

void day_reader_close(struct day_reader *reader)
{
    if (!reader)
        return;
    work_rules_free(&reader->rules);
    ARRAY_FREE(&reader->closed);
    ARRAY_FREE(&reader->voided);
    timesheet_free(&reader->sheet);
    free(reader);
}

static gh_status load(struct day_reader *reader, int64_t person_id, int32_t first_day,
                      int32_t last_day, int64_t last_event_id)
{
    struct timesheet *sheet = &reader->sheet;
    struct work_span span;

    TRY(store_work_terms(reader->db, person_id, first_day, last_day, &sheet->terms));
    TRY(store_leave_of(reader->db, person_id, first_day, last_day, &sheet->leave));
    work_plan_make(&reader->rules, &sheet->terms, first_day, last_day, &sheet->plan);
    passages_window(reader->rules.zone, &sheet->plan, &span.from, &span.to);
    TRY(store_passages(reader->db, person_id, span, last_event_id, &sheet->passages,
                       &reader->voided));
    reader->effort += EFFORT_TO_LOAD + (int64_t)sheet->passages.count + last_day - first_day;
    return GH_OK;
}

gh_status day_reader_load(struct day_reader *reader, int64_t person_id, int32_t first_day,
                          int32_t last_day)
{
    return load(reader, person_id, first_day, last_day, INT64_MAX);
}

static bool belongs_in_month(const struct work_terms *terms, int32_t day)
{
    for (int32_t date = attendance_month_start(day), last = attendance_month_end(day); date <= last;
         date++)
        if (work_terms_include(terms, date))
            return true;
    return false;
}

bool day_reader_always_lists(const struct day_reader *reader, int64_t person_id, int32_t day)
{
    return person_id <= reader->always_listed.last_person_id &&
           attendance_month_start(day) <= reader->always_listed.last_day;
}

static void work_out(struct day_reader *reader, int64_t person_id, int64_t now)
{
    const struct timesheet *sheet = &reader->sheet;
    bool belongs = belongs_in_month(&sheet->terms, sheet->plan.first_day) ||
                   day_reader_always_lists(reader, person_id, sheet->plan.first_day);

    for (int32_t date = sheet->plan.first_day; date <= sheet->plan.last_day; date++) {
        struct reported_day *day = &reader->days[date - sheet->plan.first_day];
        const struct work_day *plan = work_plan_day(&sheet->plan, date);

        day->date = date;
        day->department_id = work_terms_department(&sheet->terms, date);
        day->figures = attendance_on(sheet, date, now);
        for (size_t i = 0; i < reader->voided.count; i++)
            day->figures.corrections += reader->voided.items[i] == date;
        day->listed = belongs || attendance_has_swipes(&day->figures);
        text_copy(day->shifts, sizeof day->shifts, plan->shift_count ? plan->shifts[0]->name : "");
        for (size_t i = 1; i < plan->shift_count; i++)
            text_append(day->shifts, sizeof day->shifts, " + %s", plan->shifts[i]->name);
    }
}

static void drop_late_passages(struct passages *passages)
{
    size_t kept = 0;

    for (size_t i = 0; i < passages->count; i++)
        if (!passages->items[i].late)
            passages->items[kept++] = passages->items[i];
    passages->count = kept;
}

static gh_status read_stored(struct day_reader *reader, const struct closed_month *month,
                             int64_t person_id, int32_t first_day, int32_t last_day)
{
    /* Until the closing reaches this person, their days are calculated just as it will store
     * them. */
    if (!month->finished && person_id > month->frozen_through) {
        TRY(load(reader, person_id, first_day, last_day, month->last_event_id));
        drop_late_passages(&reader->sheet.passages);
        work_out(reader, person_id, INT64_MAX);
        return GH_OK;
    }
    for (int32_t date = first_day; date <= last_day; date++) {
        struct reported_day *day = &reader->days[date - first_day];

        day->listed = false;
        day->date = date;
        day->department_id = 0;
        day->figures = (struct attendance_day){ATTENDANCE_OFF, DAY_TYPE_REST};
        *day->shifts = '\0';
    }
    reader->effort += EFFORT_TO_LOOK_UP + last_day - first_day;
    return store_closed_days(reader->db, month->first_day, person_id, first_day, last_day,
                             reader->days);
}

/* Swipes made before the closing but collected after it are only counted. They change no day. */
static gh_status count_late_records(struct day_reader *reader, const struct closed_month *month,
                                    int64_t person_id, int32_t first_day, int32_t last_day)
{
    const struct zone *zone = reader->rules.zone;
    struct work_span span = {work_instant(zone, first_day - 1, 0),
                             MIN(work_instant(zone, last_day + 3, 0), month->closed_at)};
    bool found;

    TRY(store_passages_any_late(reader->db, person_id, span, month->last_event_id, &found));
    if (!found)
        return GH_OK;
    TRY(load(reader, person_id, first_day, last_day, month->last_event_id));
    for (int32_t date = first_day; date <= last_day; date++) {
        struct reported_day *day = &reader->days[date - first_day];

        day->figures.late_records = attendance_on(&reader->sheet, date, reader->now).late_records;
        day->listed |= day->figures.late_records > 0;
    }
    return GH_OK;
}

gh_status day_reader_read(struct day_reader *reader, int64_t person_id, int32_t first_day,
                          int32_t last_day)
{
    for (size_t i = 0; i < reader->closed.count; i++) {
        const struct closed_month *month = &reader->closed.items[i];

        if (month->first_day <= first_day && first_day <= month->last_day) {
            TRY(read_stored(reader, month, person_id, first_day, last_day));
            return count_late_records(reader, month, person_id, first_day, last_day);
        }
    }
    TRY(day_reader_load(reader, person_id, first_day, last_day));
    work_out(reader, person_id, reader->now);
    return GH_OK;
}

gh_status day_reader_plain_statuses(struct day_reader *reader, int64_t department_id, bool employed,
                                    int32_t first_day, int32_t last_day, unsigned *statuses)
{
    struct timesheet *sheet = &reader->sheet;

    TRY(store_work_terms_of_department(reader->db, department_id, first_day, last_day,
                                       &sheet->terms));
    sheet->terms.joined = employed ? NO_FIRST_DAY : NO_LAST_DAY;
    sheet->passages.count = sheet->leave.count = 0;
    *statuses = 0;
    for (int32_t from = first_day; from <= last_day; from += WORK_PLAN_MOST_DAYS) {
        work_plan_make(&reader->rules, &sheet->terms, from,
                       MIN(from + WORK_PLAN_MOST_DAYS - 1, last_day), &sheet->plan);
        for (int32_t date = from; date <= sheet->plan.last_day; date++)
            *statuses |= 1U << attendance_on(sheet, date, reader->now).status;
    }
    reader->effort += EFFORT_TO_LOOK_UP + last_day - first_day;
    return GH_OK;
}

struct reported_month day_reader_total(const struct day_reader *reader, int32_t day_count)
{
    struct reported_month month = {0};

    for (const struct reported_day *day = reader->days; day < reader->days + day_count; day++) {
        if (!day->listed)
            continue;
        month.listed = true;
        month.department_id = day->department_id;
        attendance_add(&month.totals, &day->figures);
    }
    return month;
}

double attendance_hours(int64_t seconds)
{
    return round((double)seconds * 100 / SECONDS_PER_HOUR) / 100;
}
