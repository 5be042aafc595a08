#include "store/attendance/work_shifts.h"

#include <inttypes.h>

#include "base/text.h"
#include "store/sql/columns.h"

#define SHIFT_COLUMNS                                                                              \
    "s.id, s.name, s.days, s.start_minute, s.end_minute, s.break_minutes, s.grace_minutes,"        \
    " s.ignore_holidays"

enum {
    SHIFT_COLUMN_COUNT = 8
};

static struct work_shift column_shift(const struct db_rows *rows)
{
    struct work_shift shift = {
        .id = db_column_int(rows, 0),
        .days = (uint8_t)db_column_int(rows, 2),
        .start = (int32_t)db_column_int(rows, 3),
        .end = (int32_t)db_column_int(rows, 4),
        .break_minutes = (int32_t)db_column_int(rows, 5),
        .grace_minutes = (int32_t)db_column_int(rows, 6),
        .ignore_holidays = db_column_int(rows, 7),
    };

    text_copy(shift.name, sizeof shift.name, db_column_text(rows, 1));
    return shift;
}

gh_status work_shifts_load(struct db *db, struct work_shifts *shifts)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT " SHIFT_COLUMNS " FROM work_shifts s ORDER BY name"));

    while (db_next(&rows))
        rows_check_memory(&rows, ARRAY_PUSH(shifts, column_shift(&rows)));
    return db_close(&rows);
}

gh_status work_shift_named(struct db *db, const char *name, struct work_shift *shift)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT " SHIFT_COLUMNS " FROM work_shifts s WHERE name = ?", db_text(name)));

    if (db_next(&rows))
        *shift = column_shift(&rows);
    else if (rows.status == GH_OK)
        rows.status = FAIL(db_error(db), GH_NOT_FOUND, "there is no work shift named '%s'", name);
    return db_close(&rows);
}

gh_status work_shift_save(struct db *db, struct work_shift *shift)
{
    gh_status status = db_get_int(
        db, &shift->id,
        SQL("INSERT INTO work_shifts VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8) ON CONFLICT (id)"
            " DO UPDATE SET (name, days, start_minute, end_minute, break_minutes, grace_minutes,"
            " ignore_holidays) = (?2, ?3, ?4, ?5, ?6, ?7, ?8) RETURNING id",
            db_id(shift->id), db_text(shift->name), db_int(shift->days), db_int(shift->start),
            db_int(shift->end), db_int(shift->break_minutes), db_int(shift->grace_minutes),
            db_int(shift->ignore_holidays)));

    if (status == GH_CONFLICT)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name", "the name '%s' is taken", shift->name);
    return status;
}

gh_status work_shift_delete(struct db *db, const struct work_shift *shift)
{
    gh_status status = db_exec(db, SQL("DELETE FROM work_shifts WHERE id = ?", db_int(shift->id)));

    if (status == GH_CONFLICT)
        return FAIL(db_error(db), GH_CONFLICT,
                    "the work shift '%s' is assigned; remove its assignments first", shift->name);
    return status;
}

gh_status work_assignment_save(struct db *db, struct work_assignment_row *row)
{
    return db_get_int(db, &row->id,
                      SQL("INSERT INTO work_assignments VALUES (?1, ?2, ?3, ?4, ?5, ?6)"
                          " ON CONFLICT DO UPDATE SET first_day = ?5, last_day = ?6 RETURNING id",
                          db_id(row->id), db_int(row->shift_id), db_id(row->person_id),
                          db_id(row->department_id), db_unless(row->first_day, NO_FIRST_DAY),
                          db_unless(row->last_day, NO_LAST_DAY)));
}

gh_status work_assignment_get(struct db *db, int64_t id, struct work_assignment_row *row)
{
    struct db_rows rows = db_select(db, SQL("SELECT shift_id, person_id, department_id, first_day,"
                                            " last_day FROM work_assignments WHERE id = ?",
                                            db_int(id)));

    if (db_next(&rows))
        *row = (struct work_assignment_row){id,
                                            db_column_int(&rows, 0),
                                            db_column_int(&rows, 1),
                                            db_column_int(&rows, 2),
                                            column_or(&rows, 3, NO_FIRST_DAY),
                                            column_or(&rows, 4, NO_LAST_DAY)};
    else if (rows.status == GH_OK)
        rows.status = FAIL(db_error(db), GH_NOT_FOUND, "there is no assignment %" PRId64, id);
    return db_close(&rows);
}

gh_status work_assignment_delete(struct db *db, int64_t id)
{
    return db_exec(db, SQL("DELETE FROM work_assignments WHERE id = ?", db_int(id)));
}

gh_status work_assignments_list(struct db *db, int64_t person_id, int64_t after, unsigned limit,
                                json_t **items)
{
    return db_get_objects(
        db, items,
        SQL("SELECT a.id, s.name AS shift, a.person_id, p.name AS person, t.name AS department,"
            " date(a.first_day * 86400, 'unixepoch') AS 'from',"
            " date(a.last_day * 86400, 'unixepoch') AS 'to'"
            " FROM work_assignments a JOIN work_shifts s ON s.id = a.shift_id"
            " LEFT JOIN people p ON p.id = a.person_id"
            " LEFT JOIN departments t ON t.id = a.department_id"
            " WHERE ? IN (0, a.person_id) AND a.id > ? ORDER BY a.id LIMIT ?",
            db_int(person_id), db_int(after), db_int(limit)));
}

gh_status work_assignments_load(struct db *db, int64_t person_id, int64_t department_id,
                                int32_t first_day, int32_t last_day,
                                struct work_assignments *assignments)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT " SHIFT_COLUMNS ", a.scope, a.first_day, a.last_day FROM ("
                " SELECT *, 2 AS scope FROM work_assignments WHERE person_id = ?1 UNION ALL"
                " SELECT *, 1 FROM work_assignments WHERE person_id IS NULL AND department_id = ?2"
                " UNION ALL SELECT *, 0 FROM work_assignments"
                "  WHERE person_id IS NULL AND department_id IS NULL"
                ") a JOIN work_shifts s ON s.id = a.shift_id"
                " WHERE coalesce(a.last_day, ?3) >= ?3 AND coalesce(a.first_day, ?4) <= ?4"
                " ORDER BY a.id DESC",
                db_int(person_id), db_int(department_id), db_int(first_day), db_int(last_day)));

    assignments->count = 0;
    while (db_next(&rows)) {
        struct work_assignment assignment = {
            column_shift(&rows), (enum work_scope)db_column_int(&rows, SHIFT_COLUMN_COUNT),
            column_or(&rows, SHIFT_COLUMN_COUNT + 1, NO_FIRST_DAY),
            column_or(&rows, SHIFT_COLUMN_COUNT + 2, NO_LAST_DAY)};
        rows_check_memory(&rows, ARRAY_PUSH(assignments, assignment));
    }
    return db_close(&rows);
}
