#include "store/attendance/entries.h"

#include <inttypes.h>

#include "store/sql/columns.h"

#define ORIGIN_VALUES(origin)                                                                      \
    db_int((origin)->person_id), db_text((origin)->reason), db_text((origin)->by),                 \
        db_int((origin)->at)
#define WHO_COLUMNS    "e.id, e.person_id, p.key, p.name"
#define ORIGIN_COLUMNS "e.reason, e.entered_by, e.entered_at AS 'entered_at:time'"
#define FILTERED                                                                                   \
    " e CROSS JOIN people p ON p.id = e.person_id"                                                 \
    " WHERE e.id BETWEEN ?1 AND ?2 AND ?3 IN (0, e.person_id)"
#define FILTER_VALUES(filter)                                                                      \
    db_int((filter)->id), db_int(highest_id(filter)), db_int((filter)->person_id),                 \
        db_int((filter)->first_day), db_int((filter)->last_day), db_int((filter)->limit)

static int64_t highest_id(const struct entry_filter *filter)
{
    if (filter->id)
        return filter->id;
    return filter->after ? filter->after - 1 : INT64_MAX;
}

gh_status store_correction_add(struct db *db, const struct entry_origin *origin,
                               struct passage swipe, int32_t day, int64_t *id)
{
    gh_status status = db_get_int(
        db, id,
        SQL("INSERT INTO swipe_corrections (person_id, reason, entered_by, entered_at, time,"
            " direction, day) VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING id",
            ORIGIN_VALUES(origin), db_int(swipe.time), db_int(swipe.direction), db_int(day)));

    if (status == GH_CONFLICT)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "time",
                          "this person has a corrected swipe at that time already");
    return status;
}

gh_status store_corrections_list(struct db *db, const struct entry_filter *filter, json_t **items)
{
    return db_get_objects(
        db, items,
        SQL("SELECT " WHO_COLUMNS ", date(e.day * 86400, 'unixepoch') AS date,"
            " e.time AS 'time:time', "
            " CASE e.direction WHEN 1 THEN 'in' WHEN 2 THEN 'out' ELSE 'void' END AS direction,"
            " " ORIGIN_COLUMNS " FROM swipe_corrections" FILTERED
            " AND e.day BETWEEN ?4 AND ?5 ORDER BY e.id DESC LIMIT ?6",
            FILTER_VALUES(filter)));
}

gh_status store_correction_get(struct db *db, int64_t id, int32_t *day)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT day FROM swipe_corrections WHERE id = ?", db_int(id)));

    if (db_next(&rows))
        *day = (int32_t)db_column_int(&rows, 0);
    else if (rows.status == GH_OK)
        rows.status = FAIL(db_error(db), GH_NOT_FOUND, "there is no corrected swipe %" PRId64, id);
    return db_close(&rows);
}

gh_status store_correction_delete(struct db *db, int64_t id)
{
    return db_exec(db, SQL("DELETE FROM swipe_corrections WHERE id = ?", db_int(id)));
}

#define LEAVE_COLUMNS "kind, first_day, last_day, start_minute, end_minute"

static struct leave column_leave(const struct db_rows *rows)
{
    return (struct leave){(enum leave_kind)db_column_int(rows, 0), (int32_t)db_column_int(rows, 1),
                          (int32_t)db_column_int(rows, 2), db_column_or(rows, 3, LEAVE_NO_MINUTE),
                          db_column_or(rows, 4, LEAVE_NO_MINUTE)};
}

gh_status store_leave_add(struct db *db, const struct entry_origin *origin,
                          const struct leave *leave, int64_t *id)
{
    return db_get_int(
        db, id,
        SQL("INSERT INTO leave (person_id, reason, entered_by, entered_at, " LEAVE_COLUMNS ")"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            ORIGIN_VALUES(origin), db_int(leave->kind), db_int(leave->first_day),
            db_int(leave->last_day), db_unless(leave->start, LEAVE_NO_MINUTE),
            db_unless(leave->end, LEAVE_NO_MINUTE)));
}

#define TIME_OF_DAY(minute)                                                                        \
    "iif(" minute " IS NULL, NULL, printf('%02d:%02d', " minute " / 60, " minute " % 60))"

gh_status store_leave_list(struct db *db, const struct entry_filter *filter, json_t **items)
{
    json_t *kinds = json_array();
    int failed = 0;

    for (size_t kind = 0; kind < LEAVE_KIND_COUNT; kind++)
        failed |= json_array_append_new(kinds, json_string(leave_kind_names[kind]));

    /* clang-format off */
    gh_status status = failed ? FAIL_MEMORY(db_error(db)) : db_get_objects(
        db, items,
        SQL("SELECT " WHO_COLUMNS ", ?7 ->> e.kind AS kind,"
            " date(e.first_day * 86400, 'unixepoch') AS 'from',"
            " date(e.last_day * 86400, 'unixepoch') AS 'to',"
            " " TIME_OF_DAY("e.start_minute") " AS start, " TIME_OF_DAY("e.end_minute") " AS 'end',"
            " " ORIGIN_COLUMNS " FROM leave" FILTERED
            " AND e.last_day >= ?4 AND e.first_day <= ?5 ORDER BY e.id DESC LIMIT ?6",
            FILTER_VALUES(filter), db_json(kinds)));
    /* clang-format on */
    json_decref(kinds);
    return status;
}

gh_status store_leave_get(struct db *db, int64_t id, struct leave *leave)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT " LEAVE_COLUMNS " FROM leave WHERE id = ?", db_int(id)));

    if (db_next(&rows))
        *leave = column_leave(&rows);
    else if (rows.status == GH_OK)
        rows.status = FAIL(db_error(db), GH_NOT_FOUND, "there is no leave %" PRId64, id);
    return db_close(&rows);
}

gh_status store_leave_cut(struct db *db, int64_t id, int32_t day)
{
    TRY(db_exec(db,
                SQL("DELETE FROM leave WHERE id = ? AND first_day >= ?", db_int(id), db_int(day))));
    return db_exec(db, SQL("UPDATE leave SET last_day = ?2 - 1, end_minute = NULL"
                           " WHERE id = ?1 AND last_day >= ?2",
                           db_int(id), db_int(day)));
}

gh_status store_leave_of(struct db *db, int64_t person_id, int32_t first_day, int32_t last_day,
                         struct leave_list *list)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT " LEAVE_COLUMNS " FROM leave WHERE person_id = ?"
                          " AND last_day >= ? AND first_day <= ?",
                          db_int(person_id), db_int(first_day), db_int(last_day)));

    list->count = 0;
    while (db_next(&rows))
        db_check_row_memory(&rows, ARRAY_PUSH(list, column_leave(&rows)));
    return db_close(&rows);
}
