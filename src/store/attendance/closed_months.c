#include "store/attendance/closed_months.h"

#include "base/text.h"
#include "store/sql/db.h"

#define MONTH_NAME "strftime('%Y-%m', first_day * 86400, 'unixepoch')"

gh_status store_closed_months(struct db *db, int32_t first_day, int32_t last_day,
                              struct closed_months *months)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT first_day, last_day, closed_at, last_event_id, frozen_through, finished"
                " FROM closed_months WHERE last_day >= ? AND first_day <= ?",
                db_int(first_day), db_int(last_day)));

    months->count = 0;
    while (db_next(&rows)) {
        struct closed_month month = {
            (int32_t)db_column_int(&rows, 0), (int32_t)db_column_int(&rows, 1),
            db_column_int(&rows, 2),          db_column_int(&rows, 3),
            db_column_int(&rows, 4),          db_column_int(&rows, 5)};
        db_check_row_memory(&rows, ARRAY_PUSH(months, month));
    }
    return db_close(&rows);
}

gh_status store_closed_months_list(struct db *db, int32_t first_day, json_t **items)
{
    return db_get_objects(db, items,
                          SQL("SELECT " MONTH_NAME " AS month, closed_by,"
                              " closed_at AS 'closed_at:time', finished AS 'finished:bool'"
                              " FROM closed_months WHERE ?1 IN (?2, first_day)"
                              " ORDER BY first_day DESC",
                              db_int(first_day), db_int(NO_FIRST_DAY)));
}

gh_status store_months_check_open(struct db *db, int32_t first_day, int32_t last_day,
                                  const char *field)
{
    char month[GH_DATE_TEXT_SIZE];

    if (first_day > last_day)
        return GH_OK;
    TRY(db_get_text(db, month, sizeof month,
                    SQL("SELECT " MONTH_NAME " FROM closed_months WHERE last_day >= ?"
                        " AND first_day <= ? ORDER BY first_day DESC",
                        db_int(first_day), db_int(last_day))));
    if (!*month)
        return GH_OK;
    return FAIL_FIELD(db_error(db), GH_CONFLICT, field,
                      "this would change the attendance of %s, and that month is closed", month);
}

gh_status store_month_close(struct db *db, int32_t first_day, int32_t last_day, const char *by,
                            int64_t now)
{
    return db_exec(
        db, SQL("INSERT OR IGNORE INTO closed_months (first_day, last_day, closed_by, closed_at,"
                " last_event_id) VALUES (?, ?, ?, ?,"
                " coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'events'), 0))",
                db_int(first_day), db_int(last_day), db_text(by), db_int(now)));
}

gh_status store_month_set_progress(struct db *db, const struct closed_month *month)
{
    return db_exec(db, SQL("UPDATE closed_months SET frozen_through = max(frozen_through, ?),"
                           " finished = finished OR ? WHERE first_day = ?",
                           db_int(month->frozen_through), db_int(month->finished),
                           db_int(month->first_day)));
}

gh_status store_closed_day_add(struct db *db, int32_t month, int64_t person_id,
                               const struct reported_day *day)
{
    const struct attendance_day *figures = &day->figures;
    uint8_t leave[2 * LEAVE_KIND_COUNT];

    for (size_t kind = 0; kind < LEAVE_KIND_COUNT; kind++) {
        leave[2 * kind] = (uint8_t)figures->leave_minutes[kind];
        leave[2 * kind + 1] = (uint8_t)(figures->leave_minutes[kind] >> 8);
    }
    return db_exec(
        db, SQL("INSERT OR IGNORE INTO closed_days"
                " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                db_int(month), db_int(person_id), db_int(day->date), db_int(day->department_id),
                db_text(day->shifts), db_int(figures->status), db_int(figures->type),
                db_int(figures->first_in), db_int(figures->last_out), db_int(figures->seconds),
                db_int(figures->late_minutes), db_int(figures->early_minutes),
                db_int(figures->overtime_minutes), db_int(figures->away_minutes),
                db_int(figures->corrections), db_int(figures->leave_kinds),
                db_blob(figures->leave_kinds ? leave : NULL, sizeof leave)));
}

static struct attendance_day column_figures(const struct db_rows *rows)
{
    struct attendance_day figures = {
        .status = (enum attendance_status)db_column_int(rows, 3),
        .type = (enum day_type)db_column_int(rows, 4),
        .first_in = db_column_int(rows, 5),
        .last_out = db_column_int(rows, 6),
        .seconds = db_column_int(rows, 7),
        .late_minutes = (int32_t)db_column_int(rows, 8),
        .early_minutes = (int32_t)db_column_int(rows, 9),
        .overtime_minutes = (int32_t)db_column_int(rows, 10),
        .away_minutes = (int32_t)db_column_int(rows, 11),
        .corrections = (int32_t)db_column_int(rows, 12),
        .leave_kinds = (unsigned)db_column_int(rows, 13),
    };
    size_t size;
    const uint8_t *leave = db_column_blob(rows, 14, &size);

    for (size_t kind = 0; kind < MIN(size / 2, LEAVE_KIND_COUNT); kind++)
        figures.leave_minutes[kind] = leave[2 * kind] | leave[2 * kind + 1] << 8;
    return figures;
}

gh_status store_closed_days(struct db *db, int32_t month, int64_t person_id, int32_t first_day,
                            int32_t last_day, struct reported_day *days)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT day, department_id, shifts, status, day_type, first_in, last_out, seconds,"
                " late_minutes, early_minutes, overtime_minutes, away_minutes, corrections,"
                " leave_kinds, leave_minutes FROM closed_days"
                " WHERE month = ? AND person_id = ? AND day BETWEEN ? AND ?",
                db_int(month), db_int(person_id), db_int(first_day), db_int(last_day)));

    while (db_next(&rows)) {
        struct reported_day *day = &days[db_column_int(&rows, 0) - first_day];

        day->listed = true;
        day->department_id = db_column_int(&rows, 1);
        text_copy(day->shifts, sizeof day->shifts, db_column_text(&rows, 2));
        day->figures = column_figures(&rows);
    }
    return db_close(&rows);
}
