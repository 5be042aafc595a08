#include "store/attendance/work_assignments.h"

#include <inttypes.h>

#include "store/sql/columns.h"

gh_status store_work_assignment_save(struct db *db, struct work_assignment_row *row, int32_t today)
{
    return db_get_int(
        db, &row->id,
        SQL("INSERT INTO work_assignments (id, shift_id, rota_id, person_id, department_id,"
            " first_day, last_day, rota_day, holds_from, made_on)"
            " VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10) ON CONFLICT DO UPDATE"
            " SET (first_day, last_day, rota_day, holds_from) = (?6, ?7, ?8, ?9) RETURNING id",
            db_id(row->id), db_id(row->shift_id), db_id(row->rota_id), db_id(row->person_id),
            db_id(row->department_id), db_unless(row->first_day, NO_FIRST_DAY),
            db_unless(row->last_day, NO_LAST_DAY), db_id(row->rota_day),
            db_unless(row->holds_from, NO_FIRST_DAY), db_int(today)));
}

gh_status store_work_assignment_get(struct db *db, int64_t id, struct work_assignment_row *row)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT shift_id, rota_id, person_id, department_id, first_day, last_day, rota_day,"
                " holds_from FROM work_assignments WHERE id = ? AND removed_from IS NULL",
                db_int(id)));

    if (db_next(&rows))
        *row = (struct work_assignment_row){id,
                                            db_column_int(&rows, 0),
                                            db_column_int(&rows, 1),
                                            db_column_int(&rows, 2),
                                            db_column_int(&rows, 3),
                                            db_column_or(&rows, 4, NO_FIRST_DAY),
                                            db_column_or(&rows, 5, NO_LAST_DAY),
                                            db_column_or(&rows, 6, 0),
                                            db_column_or(&rows, 7, NO_FIRST_DAY)};
    else if (rows.status == GH_OK)
        rows.status = FAIL(db_error(db), GH_NOT_FOUND, "there is no assignment %" PRId64, id);
    return db_close(&rows);
}

gh_status store_work_assignment_remove(struct db *db, int64_t id, int32_t from)
{
    return db_exec(db, SQL("UPDATE work_assignments SET removed_from = ? WHERE id = ?",
                           db_int(from), db_int(id)));
}

gh_status store_work_assignments_list(struct db *db, int64_t person_id, int64_t after,
                                      unsigned limit, json_t **items)
{
    return db_get_objects(
        db, items,
        SQL("SELECT a.id, coalesce(s.name, r.name) AS shift, a.person_id, p.name AS person,"
            " t.name AS department, date(a.first_day * 86400, 'unixepoch') AS 'from',"
            " date(a.last_day * 86400, 'unixepoch') AS 'to', r.name AS rota, a.rota_day,"
            " date(a.holds_from * 86400, 'unixepoch') AS holds_from"
            " FROM work_assignments a LEFT JOIN work_shifts s ON s.id = a.shift_id"
            " LEFT JOIN work_rotas r ON r.id = a.rota_id LEFT JOIN people p ON p.id = a.person_id"
            " LEFT JOIN departments t ON t.id = a.department_id"
            " WHERE ? IN (0, a.person_id) AND a.id > ? AND a.removed_from IS NULL"
            " ORDER BY a.id LIMIT ?",
            db_int(person_id), db_int(after), db_int(limit)));
}

gh_status store_work_assignments_predate(struct db *db, int32_t day, bool *found)
{
    int64_t any;

    TRY(db_get_int(db, &any, SQL("SELECT 1 FROM work_assignments WHERE made_on < ?", db_int(day))));
    *found = any;
    return GH_OK;
}
