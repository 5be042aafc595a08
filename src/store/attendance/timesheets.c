#include "store/attendance/timesheets.h"

#include <stdlib.h>

#include "store/access/employment.h"
#include "store/sql/columns.h"

/* An instant's day in any zone is at most one from its day in UTC. */
#define FIRST_SEEN_DAY "first_seen / 86400"

static gh_status list_people(struct db *db, const struct attendee_search *search, unsigned limit,
                             struct attendees *people)
{
    const struct people_filter *filter = &search->filter;
    struct db_rows rows = db_select(
        db, SQL("SELECT id, department_id, CASE WHEN last_day < ?7 OR joined > ?8 THEN 1"
                " WHEN coalesce(joined <= ?5, first_from <= ?5 OR " FIRST_SEEN_DAY " < ?5)"
                "  AND coalesce(last_day >= ?6, 1) THEN 0"
                " WHEN joined IS NOT NULL OR first_from <= ?8 OR " FIRST_SEEN_DAY " <= ?8 + 1"
                "  OR EXISTS (SELECT 1 FROM events INDEXED BY events_by_person"
                "   WHERE person_id = p.id AND time < (?8 + 2) * 86400) THEN 2 ELSE 1 END"
                " FROM people p NOT INDEXED WHERE id > ?1 AND id <= ?2 AND NOT visitor"
                " AND (?3 IN (0, department_id) OR +id IN (SELECT person_id FROM department_history"
                "  WHERE person_id > ?1 AND department_id = ?3 AND last_day >= ?5))"
                " ORDER BY id LIMIT ?4",
                db_int(MAX(filter->after, filter->person_id - 1)),
                db_int(filter->person_id ? filter->person_id : INT64_MAX),
                db_int(filter->department_id), db_int(limit), db_int(search->first_day),
                db_int(search->last_day), db_int(search->months_first_day),
                db_int(search->months_last_day)));

    people->count = 0;
    while (db_next(&rows)) {
        struct attendee person = {db_column_int(&rows, 0), db_column_int(&rows, 1),
                                  (enum attendee_standing)db_column_int(&rows, 2), true};
        db_check_row_memory(&rows, ARRAY_PUSH(people, person));
    }
    return db_close(&rows);
}

static int compare_id(const void *id, const void *person)
{
    return COMPARE(*(const int64_t *)id, ((const struct attendee *)person)->id);
}

#define OF_THOSE_PEOPLE " WHERE person_id BETWEEN ?1 AND ?2"
#define NEAR_THOSE_DAYS " AND time BETWEEN ?5 AND ?6"

/* One query serves the whole list, since most of these tables have no row for most people. */
static gh_status find_those_with_rows(struct db *db, const struct attendee_search *search,
                                      struct attendees *people)
{
    /* A day's swipes can begin at noon on the date before, and end at noon two dates after. */
    int64_t from = work_instant(db_zone(db), search->first_day - 1, MINUTES_PER_DAY / 2);
    int64_t to = work_instant(db_zone(db), search->last_day + 2, MINUTES_PER_DAY / 2);
    struct db_rows rows = db_select(
        db,
        SQL("SELECT id FROM people p WHERE id BETWEEN ?1 AND ?2 AND ?7 IN (0, department_id) AND"
            " EXISTS (SELECT 1 FROM events INDEXED BY events_by_person"
            "  WHERE person_id = p.id" NEAR_THOSE_DAYS ")"
            " UNION ALL SELECT id FROM people p WHERE (SELECT max(time) FROM kept_swipes) >= ?5"
            "  AND id BETWEEN ?1 AND ?2"
            "  AND EXISTS (SELECT 1 FROM kept_swipes WHERE person_id = p.id" NEAR_THOSE_DAYS ")"
            " UNION ALL SELECT person_id FROM swipe_corrections" OF_THOSE_PEOPLE NEAR_THOSE_DAYS
            " UNION ALL SELECT person_id FROM leave" OF_THOSE_PEOPLE
            "  AND last_day >= ?3 AND first_day <= ?4"
            " UNION ALL SELECT person_id FROM work_assignments" OF_THOSE_PEOPLE
            " UNION ALL SELECT person_id FROM employment_gaps" OF_THOSE_PEOPLE " AND last_day >= ?3"
            " UNION ALL SELECT person_id FROM card_lapses" OF_THOSE_PEOPLE
            "  AND first_day <= ?4 AND coalesce(last_day, ?3) >= ?3"
            " UNION ALL SELECT person_id FROM department_history" OF_THOSE_PEOPLE
            "  AND last_day >= ?3",
            db_int(people->items[0].id), db_int(people->items[people->count - 1].id),
            db_int(search->first_day), db_int(search->last_day), db_int(from), db_int(to),
            db_int(search->filter.department_id)));

    while (db_next(&rows)) {
        int64_t id = db_column_int(&rows, 0);
        struct attendee *person =
            bsearch(&id, people->items, people->count, sizeof *person, compare_id);

        if (person)
            person->plain = false;
    }
    return db_close(&rows);
}

gh_status store_attendees(struct db *db, const struct attendee_search *search, unsigned limit,
                          struct attendees *people)
{
    TRY(list_people(db, search, limit, people));
    return people->count ? find_those_with_rows(db, search, people) : GH_OK;
}

gh_status store_attendees_count(struct db *db, int64_t most, int64_t *count)
{
    return db_get_int(
        db, count,
        SQL("SELECT count(*) FROM (SELECT 1 FROM people WHERE NOT visitor LIMIT ?)", db_int(most)));
}

gh_status store_always_listed(struct db *db, struct always_listed *listed)
{
    struct db_rows rows = db_select(db, SQL("SELECT last_person_id, last_day FROM always_listed"));

    *listed = (struct always_listed){0};
    if (db_next(&rows))
        *listed = (struct always_listed){db_column_int(&rows, 0), (int32_t)db_column_int(&rows, 1)};
    return db_close(&rows);
}

/* Adds the assignments of one person, or else of one department, or else of everybody. */
static gh_status add_assignments(struct db *db, int64_t person_id, int64_t department_id,
                                 int32_t first_day, int32_t last_day, struct work_terms *terms)
{
    struct db_rows rows = db_select(
        db,
        SQL("SELECT shift_id, rota_id, first_day, last_day, rota_day, holds_from, removed_from"
            " FROM work_assignments WHERE person_id IS ?1 AND department_id IS ?2"
            " AND coalesce(last_day, ?3) >= ?3 AND coalesce(first_day, ?4) <= ?4"
            " ORDER BY id DESC",
            db_id(person_id), db_id(department_id), db_int(first_day - 1), db_int(last_day + 2)));

    while (db_next(&rows)) {
        int32_t began = db_column_or(&rows, 2, NO_FIRST_DAY),
                ends = db_column_or(&rows, 3, NO_LAST_DAY);
        int32_t holds_from = db_column_or(&rows, 5, began);
        int32_t removed_from = db_column_or(&rows, 6, NO_LAST_DAY);
        struct work_assignment assignment = {
            .shift_id = db_column_int(&rows, 0),
            .rota_id = db_column_int(&rows, 1),
            .scope = person_id       ? WORK_FOR_PERSON
                     : department_id ? WORK_FOR_DEPARTMENT
                                     : WORK_FOR_EVERYBODY,
            .department_id = department_id,
            .first_day = MAX(began, holds_from),
            .last_day = MIN(ends, removed_from - 1),
            .began = began,
            .cycle_began = began - (db_column_or(&rows, 4, 1) - 1),
        };
        db_check_row_memory(&rows, ARRAY_PUSH(&terms->assignments, assignment));
    }
    return db_close(&rows);
}

static gh_status load_shared_assignments(struct db *db, int32_t first_day, int32_t last_day,
                                         struct work_terms *terms)
{
    terms->assignments.count = 0;
    for (size_t i = 0; i < terms->departments.count; i++)
        if (terms->departments.items[i].id)
            TRY(add_assignments(db, 0, terms->departments.items[i].id, first_day, last_day, terms));
    return add_assignments(db, 0, 0, first_day, last_day, terms);
}

static gh_status load_departments(struct db *db, int64_t person_id, int32_t first_day,
                                  struct work_terms *terms)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT department_id, last_day FROM department_history"
                          " WHERE person_id = ?1 AND last_day >= ?2 UNION ALL"
                          " SELECT department_id, ?3 FROM people WHERE id = ?1 ORDER BY 2",
                          db_int(person_id), db_int(first_day - 1), db_int(NO_LAST_DAY)));

    terms->departments.count = 0;
    while (db_next(&rows)) {
        struct work_department department = {db_column_int(&rows, 0),
                                             (int32_t)db_column_int(&rows, 1)};
        db_check_row_memory(&rows, ARRAY_PUSH(&terms->departments, department));
    }
    return db_close(&rows);
}

static gh_status load_employment(struct db *db, int64_t person_id, struct work_terms *terms)
{
    struct employment employment;
    struct employment_gaps gaps = {0};

    TRY(store_employment_get(db, person_id, &employment));
    terms->joined = employment.joined;
    terms->last_day = employment.last_day;
    terms->gaps.count = 0;

    gh_status status = store_employment_gaps(db, person_id, &gaps);
    for (size_t i = 0; status == GH_OK && i < gaps.count; i++)
        if (!ARRAY_PUSH(&terms->gaps,
                        (struct work_gap){gaps.items[i].first_day, gaps.items[i].last_day}))
            status = FAIL_MEMORY(db_error(db));
    ARRAY_FREE(&gaps);
    return status;
}

static gh_status add_card_lapses(struct db *db, int64_t person_id, struct work_terms *terms)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT first_day, last_day FROM card_lapses WHERE person_id = ?",
                          db_int(person_id)));

    while (db_next(&rows)) {
        struct work_gap gap = {(int32_t)db_column_int(&rows, 0),
                               db_column_or(&rows, 1, NO_LAST_DAY), .only_cards = true};
        db_check_row_memory(&rows, ARRAY_PUSH(&terms->gaps, gap));
    }
    return db_close(&rows);
}

gh_status store_work_terms(struct db *db, int64_t person_id, int32_t first_day, int32_t last_day,
                           struct work_terms *terms)
{
    TRY(load_employment(db, person_id, terms));
    TRY(add_card_lapses(db, person_id, terms));
    TRY(load_departments(db, person_id, first_day, terms));
    TRY(load_shared_assignments(db, first_day, last_day, terms));
    return add_assignments(db, person_id, 0, first_day, last_day, terms);
}

gh_status store_work_terms_of_department(struct db *db, int64_t department_id, int32_t first_day,
                                         int32_t last_day, struct work_terms *terms)
{
    terms->joined = NO_FIRST_DAY;
    terms->last_day = NO_LAST_DAY;
    terms->gaps.count = terms->departments.count = 0;
    if (!ARRAY_PUSH(&terms->departments, (struct work_department){department_id, NO_LAST_DAY}))
        return FAIL_MEMORY(db_error(db));
    return load_shared_assignments(db, first_day, last_day, terms);
}

#define IN_THE_SPAN " WHERE person_id = ?1 AND time >= ?2 AND time < ?3"

gh_status store_passages(struct db *db, int64_t person_id, struct work_span span,
                         int64_t last_event_id, struct passages *passages,
                         struct voided_days *voided)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT time, id, direction, 0 FROM work_swipes" IN_THE_SPAN
                " UNION ALL SELECT time, id, direction, 0 FROM kept_swipes" IN_THE_SPAN
                " UNION ALL SELECT time, 0, direction, day FROM swipe_corrections" IN_THE_SPAN
                " ORDER BY 1, 2",
                db_int(person_id), db_int(span.from), db_int(span.to)));

    int64_t void_until = INT64_MIN;

    passages->count = voided->count = 0;
    while (db_next(&rows)) {
        int64_t event_id = db_column_int(&rows, 1);
        struct passage passage = {db_column_int(&rows, 0), (enum direction)db_column_int(&rows, 2),
                                  .corrected = event_id == 0, .late = event_id > last_event_id};

        if (passage.corrected && !passage.direction) {
            /* It stands at the start of its minute, and so comes before the swipes it voids. */
            void_until = passage.time + SECONDS_PER_MINUTE;
            db_check_row_memory(&rows, ARRAY_PUSH(voided, (int32_t)db_column_int(&rows, 3)));
        } else if (passage.direction && (passage.corrected || passage.time >= void_until)) {
            db_check_row_memory(&rows, ARRAY_PUSH(passages, passage));
        }
    }
    return db_close(&rows);
}

gh_status store_passages_any_late(struct db *db, int64_t person_id, struct work_span span,
                                  int64_t last_event_id, bool *found)
{
    int64_t any;

    TRY(db_get_int(db, &any,
                   SQL("SELECT 1 FROM events INDEXED BY events_by_person" IN_THE_SPAN " AND id > ?4"
                       " UNION ALL SELECT 1 FROM kept_swipes" IN_THE_SPAN " AND id > ?4",
                       db_int(person_id), db_int(span.from), db_int(span.to),
                       db_int(last_event_id))));
    *found = any;
    return GH_OK;
}
