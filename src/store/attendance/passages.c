#include "store/attendance/passages.h"

#include "base/base.h"
#include "store/sql/db.h"

#define INSIDE_SINCE                                                                               \
    " s.direction = 1 AND s.time >= ?1"                                                            \
    " AND (?2 = 0 OR ?2 = (SELECT department_id FROM people WHERE id = s.person_id))"

gh_status store_door_counting_list(struct db *db, int64_t door_id, json_t **items)
{
    return db_get_objects(
        db, items,
        SQL("SELECT o.name AS door, d.name AS device, coalesce(c.counts_as, 'readers') AS counts_as"
            " FROM doors o JOIN devices d ON d.id = o.device_id"
            " LEFT JOIN door_counting c ON c.door_id = o.id WHERE ? IN (0, o.id) ORDER BY o.name",
            db_int(door_id)));
}

gh_status store_door_counting_set(struct db *db, int64_t door_id, const char *counts_as,
                                  int64_t from, int64_t now)
{
    int64_t since = now - (int64_t)PRESENCE_MOST_HOURS * SECONDS_PER_HOUR;

    TRY(db_exec(db, SQL("DELETE FROM door_counting_history WHERE door_id = ? AND since >= ?",
                        db_int(door_id), db_int(from))));
    TRY(db_exec(db, SQL("INSERT INTO door_counting_history VALUES (?, ?, ?)", db_int(door_id),
                        db_int(from), db_text(counts_as))));
    TRY(db_exec(db, SQL("INSERT OR REPLACE INTO door_counting VALUES (?, ?)", db_int(door_id),
                        db_text(counts_as))));
    /* The trigger presence_follows_events handles only new events, so the table is rebuilt. */
    TRY(db_exec(db, SQL("DELETE FROM presence")));
    return db_exec(db, SQL("INSERT INTO presence SELECT s.person_id, s.time, s.door, s.direction"
                           " FROM people p CROSS JOIN passages s ON s.id = (SELECT id FROM passages"
                           "  WHERE person_id = p.id AND time >= ? AND direction != 3"
                           "  ORDER BY time DESC, id DESC LIMIT 1)",
                           db_int(since)));
}

gh_status store_presence_inside(struct db *db, const struct people_filter *filter, int64_t since,
                                unsigned limit, json_t **items, int64_t *total)
{
    /* The trigger presence_follows_events keeps each person's last passage in `presence`. */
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
