#include "store/door/remote_openings.h"

#include "base/base.h"
#include "store/sql/db.h"

enum {
    MOST_KEPT = 1000 /* A limit is needed, since an order that never arrives gets no record. */
};

gh_status store_remote_opening_add(struct db *db, const struct remote_opening *opening)
{
    TRY(db_exec(db, SQL("INSERT INTO remote_openings (device_id, door, who, earliest, latest,"
                        " board_offset, answered) VALUES (?, ?, ?, ?, ?, ?, ?)",
                        db_int(opening->device_id), db_int(opening->door), db_text(opening->who),
                        db_int(opening->earliest), db_int(opening->latest),
                        db_int(opening->board_offset), db_int(opening->answered))));
    return db_exec(
        db, SQL("DELETE FROM remote_openings WHERE id <= ?", db_int(db_last_id(db) - MOST_KEPT)));
}

/* The board's clock may have been set since the offset was taken, so either time may match. */
gh_status store_remote_opening_take(struct db *db, const struct event *event, char *who,
                                    size_t size)
{
    gh_datetime wall = *event->device_time;
    int64_t id;
    TRY(db_get_int(
        db, &id,
        SQL("SELECT id FROM remote_openings WHERE device_id = ? AND door = ?"
            " AND (? BETWEEN earliest AND latest OR ? - board_offset BETWEEN earliest AND latest)"
            " ORDER BY answered DESC, id",
            db_int(event->device_id), db_int(event->door),
            event->doubtful_time ? db_null() : db_int(event->time),
            gh_datetime_valid(wall) ? db_int(gh_datetime_to_seconds(wall)) : db_null())));
    TRY(db_get_text(db, who, size,
                    SQL("SELECT who FROM remote_openings WHERE id = ?", db_int(id))));
    return db_exec(db, SQL("DELETE FROM remote_openings WHERE id = ?", db_int(id)));
}
