#include "store/attendance/work_shifts.h"

#include <assert.h>

#include "base/text.h"
#include "store/sql/columns.h"

#define SHIFT_COLUMNS                                                                              \
    "id, name, days, start_minute, end_minute, break_minutes, grace_minutes, ignore_holidays,"     \
    " overtime_after_minutes, deduct_away"

enum {
    SHIFT_COLUMN_COUNT = 10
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
        .overtime_after_minutes = (int32_t)db_column_int(rows, 8),
        .deduct_away = db_column_int(rows, 9),
    };

    text_copy(shift.name, sizeof shift.name, db_column_text(rows, 1));
    return shift;
}

gh_status store_work_shifts(struct db *db, struct work_shifts *shifts)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT " SHIFT_COLUMNS " FROM work_shifts ORDER BY name"));

    while (db_next(&rows))
        db_check_row_memory(&rows, ARRAY_PUSH(shifts, column_shift(&rows)));
    return db_close(&rows);
}

gh_status store_work_shift_named(struct db *db, const char *name, struct work_shift *shift)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT " SHIFT_COLUMNS " FROM work_shifts WHERE name = ?", db_text(name)));

    if (db_next(&rows))
        *shift = column_shift(&rows);
    else if (rows.status == GH_OK)
        rows.status = FAIL(db_error(db), GH_NOT_FOUND, "there is no work shift named '%s'", name);
    return db_close(&rows);
}

gh_status store_work_shift_holds_from(struct db *db, int64_t id, int32_t *day)
{
    int64_t found;

    TRY(db_get_int(db, &found,
                   SQL("SELECT coalesce(max(last_day) + 1, ?) FROM work_shift_history WHERE id = ?",
                       db_int(NO_FIRST_DAY), db_int(id))));
    *day = (int32_t)found;
    return GH_OK;
}

gh_status store_work_shift_keep_past(struct db *db, int64_t id, int32_t day)
{
    /* The version that holds on the day before ends there, and any later ones go. */
    TRY(db_exec(db, SQL("INSERT OR IGNORE INTO work_shift_history SELECT " SHIFT_COLUMNS ", ?2"
                        " FROM (SELECT * FROM work_shift_history WHERE id = ?1 AND last_day >= ?2"
                        "  UNION ALL SELECT *, ?3 FROM work_shifts WHERE id = ?1)"
                        " ORDER BY last_day LIMIT 1",
                        db_int(id), db_int(day - 1), db_int(NO_LAST_DAY))));
    return db_exec(db, SQL("DELETE FROM work_shift_history WHERE id = ? AND last_day >= ?",
                           db_int(id), db_int(day)));
}

gh_status store_work_shift_save(struct db *db, struct work_shift *shift)
{
    gh_status status =
        db_get_int(db, &shift->id,
                   SQL("INSERT INTO work_shifts VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)"
                       " ON CONFLICT (id) DO UPDATE SET (" SHIFT_COLUMNS ")"
                       " = (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10) RETURNING id",
                       db_id(shift->id), db_text(shift->name), db_int(shift->days),
                       db_int(shift->start), db_int(shift->end), db_int(shift->break_minutes),
                       db_int(shift->grace_minutes), db_int(shift->ignore_holidays),
                       db_int(shift->overtime_after_minutes), db_int(shift->deduct_away)));

    if (status == GH_CONFLICT)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name", "the name '%s' is taken", shift->name);
    return status;
}

gh_status store_work_shift_delete(struct db *db, const struct work_shift *shift)
{
    char rota[WORK_SHIFT_NAME_SIZE];
    int64_t assigned;

    TRY(db_get_int(db, &assigned,
                   SQL("SELECT 1 FROM work_assignments WHERE shift_id = ? AND removed_from IS NULL",
                       db_int(shift->id))));
    if (assigned)
        return FAIL(db_error(db), GH_CONFLICT,
                    "the work shift '%s' is assigned; remove its assignments first", shift->name);
    TRY(db_get_text(db, rota, sizeof rota,
                    SQL("SELECT name FROM work_rotas JOIN work_rota_days ON rota_id = id"
                        " WHERE shift_id = ?",
                        db_int(shift->id))));
    if (*rota)
        return FAIL(db_error(db), GH_CONFLICT,
                    "the work shift '%s' is in the rota '%s'; remove the rota first", shift->name,
                    rota);
    TRY(store_work_shift_keep_past(db, shift->id, NO_LAST_DAY));
    return db_exec(db, SQL("DELETE FROM work_shifts WHERE id = ?", db_int(shift->id)));
}

gh_status store_work_rotas_list(struct db *db, int64_t id, json_t **items)
{
    return db_get_objects(
        db, items,
        SQL("SELECT name, (SELECT json_group_array(name) FROM ("
            "  SELECT coalesce(s.name, '" WORK_ROTA_DAY_OFF "') AS name FROM work_rota_days d"
            "  LEFT JOIN work_shifts s ON s.id = d.shift_id WHERE d.rota_id = r.id"
            "  ORDER BY d.position)) AS 'days:json'"
            " FROM work_rotas r WHERE ? IN (0, id) ORDER BY name",
            db_int(id)));
}

gh_status store_work_rota_named(struct db *db, const char *name, struct work_rota *rota)
{
    int64_t length;

    TRY(db_get_int(db, &rota->id, SQL("SELECT id FROM work_rotas WHERE name = ?", db_text(name))));
    if (!rota->id)
        return FAIL_FIELD(db_error(db), GH_NOT_FOUND, "rota", "there is no rota named '%s'", name);
    TRY(db_get_int(db, &length,
                   SQL("SELECT count(*) FROM work_rota_days WHERE rota_id = ?", db_int(rota->id))));
    rota->length = (int32_t)length;
    return GH_OK;
}

gh_status store_work_rota_add(struct db *db, const char *name, struct work_rota *rota)
{
    gh_status status = db_exec(db, SQL("INSERT INTO work_rotas (name) VALUES (?)", db_text(name)));

    if (status == GH_CONFLICT)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name", "the name '%s' is taken", name);
    TRY(status);
    rota->id = db_last_id(db);
    for (int32_t i = 0; i < rota->length; i++)
        TRY(db_exec(db, SQL("INSERT INTO work_rota_days VALUES (?, ?, ?)", db_int(rota->id),
                            db_int(i), db_id(rota->shift_ids[i]))));
    return GH_OK;
}

gh_status store_work_rota_delete(struct db *db, int64_t id, const char *name)
{
    int64_t assigned;

    TRY(db_get_int(db, &assigned,
                   SQL("SELECT 1 FROM work_assignments WHERE rota_id = ? AND removed_from IS NULL",
                       db_int(id))));
    if (assigned)
        return FAIL(db_error(db), GH_CONFLICT,
                    "the rota '%s' is assigned; remove its assignments first", name);
    return db_exec(db, SQL("DELETE FROM work_rotas WHERE id = ?", db_int(id)));
}

static gh_status load_versions(struct db *db, struct work_rules *rules)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT " SHIFT_COLUMNS ", last_day FROM work_shift_history UNION ALL"
                          " SELECT " SHIFT_COLUMNS ", ? FROM work_shifts ORDER BY id, last_day",
                          db_int(NO_LAST_DAY)));

    while (db_next(&rows)) {
        struct work_shift_version version = {column_shift(&rows),
                                             (int32_t)db_column_int(&rows, SHIFT_COLUMN_COUNT)};
        db_check_row_memory(&rows, ARRAY_PUSH(&rules->versions, version));
    }
    return db_close(&rows);
}

static gh_status load_rotas(struct db *db, struct work_rules *rules)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT rota_id, position, shift_id FROM work_rota_days ORDER BY 1, 2"));

    while (db_next(&rows)) {
        struct work_rota first = {db_column_int(&rows, 0)};

        if (db_column_int(&rows, 1) == 0 || rules->rotas.count == 0)
            db_check_row_memory(&rows, ARRAY_PUSH(&rules->rotas, first));
        if (rows.status != GH_OK)
            break;

        struct work_rota *rota = &rules->rotas.items[rules->rotas.count - 1];
        assert(rota->length < WORK_ROTA_MOST_DAYS);
        rota->shift_ids[rota->length++] = db_column_int(&rows, 2);
    }
    return db_close(&rows);
}

static gh_status load_holidays(struct db *db, struct work_rules *rules, int32_t first_day,
                               int32_t last_day)
{
    struct db_rows rows = db_select(db, SQL("SELECT first_day, last_day, counts_as"
                                            " FROM work_holidays WHERE last_day >= ?"
                                            " AND first_day <= ?",
                                            db_int(first_day), db_int(last_day)));

    while (db_next(&rows)) {
        struct holiday holiday = {(int32_t)db_column_int(&rows, 0),
                                  (int32_t)db_column_int(&rows, 1),
                                  (unsigned)db_column_int(&rows, 2)};
        db_check_row_memory(&rows, ARRAY_PUSH(&rules->calendar.holidays, holiday));
    }
    return db_close(&rows);
}

gh_status store_work_rules(struct db *db, int32_t first_day, int32_t last_day,
                           struct work_rules *rules)
{
    *rules = (struct work_rules){db_zone(db)};
    TRY(load_versions(db, rules));
    TRY(load_rotas(db, rules));
    return load_holidays(db, rules, first_day - 1, last_day + 2);
}
