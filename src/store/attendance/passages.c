#include "store/attendance/passages.h"

#include "base/text.h"
#include "store/sql/columns.h"

#define INSIDE_SINCE                                                                               \
    " s.direction = 1 AND s.time >= ?1"                                                            \
    " AND (?2 = 0 OR ?2 = (SELECT department_id FROM people WHERE id = s.person_id))"

gh_status door_counting_list(struct db *db, int64_t door_id, json_t **items)
{
    return db_get_objects(
        db, items,
        SQL("SELECT o.name AS door, d.name AS device, coalesce(c.counts_as, 'readers') AS counts_as"
            " FROM doors o JOIN devices d ON d.id = o.device_id"
            " LEFT JOIN door_counting c ON c.door_id = o.id WHERE ? IN (0, o.id) ORDER BY o.name",
            db_int(door_id)));
}

gh_status door_counting_set(struct db *db, int64_t door_id, const char *counts_as, int64_t now)
{
    int64_t since = now - (int64_t)PRESENCE_MOST_HOURS * SECONDS_PER_HOUR;

    TRY(db_exec(db, SQL("INSERT OR REPLACE INTO door_counting VALUES (?, ?)", db_int(door_id),
                        db_text(counts_as))));
    TRY(db_exec(db, SQL("DELETE FROM presence")));
    return db_exec(db, SQL("INSERT INTO presence SELECT s.person_id, s.time, s.door, s.direction"
                           " FROM people p CROSS JOIN passages s ON s.id = (SELECT id FROM passages"
                           "  WHERE person_id = p.id AND time >= ? AND direction != 3"
                           "  ORDER BY time DESC, id DESC LIMIT 1)",
                           db_int(since)));
}

gh_status presence_inside(struct db *db, const struct people_filter *filter, int64_t since,
                          unsigned limit, json_t **items, int64_t *total)
{
    TRY(db_get_int(db, total,
                   SQL("SELECT count(*) FROM presence s WHERE" INSIDE_SINCE, db_int(since),
                       db_int(filter->department_id))));
    return db_get_objects(
        db, items,
        SQL("SELECT s.person_id, p.key, p.name, t.name AS department, p.visitor AS 'visitor:bool',"
            " s.time AS 'since:time', s.door FROM presence s"
            " CROSS JOIN people p ON p.id = s.person_id"
            " LEFT JOIN departments t ON t.id = p.department_id"
            " WHERE" INSIDE_SINCE " AND s.person_id > ?3 ORDER BY s.person_id LIMIT ?4",
            db_int(since), db_int(filter->department_id), db_int(filter->after), db_int(limit)));
}

gh_status attendee_next(struct db *db, const struct people_filter *filter, struct attendee *person)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT p.id, p.department_id, p.key, p.name, t.name,"
                " (SELECT min(coalesce(first_day, ?4)) FROM cards WHERE person_id = p.id),"
                " (SELECT max(coalesce(last_day, ?5)) FROM cards WHERE person_id = p.id)"
                " FROM people p LEFT JOIN departments t ON t.id = p.department_id"
                " WHERE p.id > ?1 AND p.id <= ?2 AND ?3 IN (0, p.department_id) AND NOT p.visitor"
                " AND (?7 = 0 OR EXISTS (SELECT 1 FROM events"
                "  WHERE person_id = p.id AND time BETWEEN ?6 AND ?7)) ORDER BY p.id LIMIT 1",
                db_int(MAX(filter->after, filter->person_id - 1)),
                db_int(filter->person_id ? filter->person_id : INT64_MAX),
                db_int(filter->department_id), db_int(NO_FIRST_DAY), db_int(NO_LAST_DAY),
                db_int(filter->seen_from), db_int(filter->seen_to)));

    person->id = 0;
    if (db_next(&rows)) {
        person->id = db_column_int(&rows, 0);
        person->department_id = db_column_int(&rows, 1);
        text_copy(person->key, sizeof person->key, db_column_text(&rows, 2));
        text_copy(person->name, sizeof person->name, db_column_text(&rows, 3));
        text_copy(person->department, sizeof person->department, db_column_text(&rows, 4));
        person->first_day = column_or(&rows, 5, NO_LAST_DAY);
        person->last_day = column_or(&rows, 6, NO_FIRST_DAY);
    }
    return db_close(&rows);
}

gh_status passages_load(struct db *db, int64_t person_id, int64_t from, int64_t to,
                        struct passages *passages)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT time, direction FROM passages"
                          " WHERE person_id = ? AND time >= ? AND time < ? ORDER BY time, id",
                          db_int(person_id), db_int(from), db_int(to)));

    passages->count = 0;
    while (db_next(&rows)) {
        struct passage passage = {db_column_int(&rows, 0), (enum direction)db_column_int(&rows, 1)};
        rows_check_memory(&rows, ARRAY_PUSH(passages, passage));
    }
    return db_close(&rows);
}
