#include "store/standing_alarms.h"

#include "base/base.h"
#include "store/notices/queue.h"
#include "store/sql/db.h"

gh_status store_alarm_stand(struct db *db, int64_t id)
{
    TRY(db_exec(db, SQL("UPDATE alarms SET standing = 0 WHERE standing AND EXISTS (SELECT 1"
                        " FROM events was, events now WHERE was.id = event_id AND now.id = ?"
                        " AND was.kind = now.kind AND was.device_id = now.device_id"
                        " AND was.door_id IS now.door_id)",
                        db_int(id))));
    return db_exec(db, SQL("UPDATE alarms SET standing = 1 WHERE event_id = ?", db_int(id)));
}

gh_status store_alarm_end_standing(struct db *db, int64_t id)
{
    db_touch(db, TOPIC_ALARMS);
    return db_exec(db, SQL("UPDATE alarms SET standing = 0 WHERE event_id = ?", db_int(id)));
}

gh_status store_standing_alarms(struct db *db, struct standing_alarms *alarms)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT e.id, iif(e.kind = 'fire' OR d.id, v.id, 0), iif(e.kind = 'fire', 0,"
                " d.number), d.sensor <> 'none', d.sensor = 'inverted'"
                " FROM alarms CROSS JOIN events e ON e.id = event_id"
                " LEFT JOIN devices v ON v.id = e.device_id LEFT JOIN doors d ON d.id = e.door_id"
                " WHERE standing"));
    while (db_next(&rows)) {
        struct standing_alarm alarm = {db_column_int(&rows, 0), db_column_int(&rows, 1),
                                       (unsigned)db_column_int(&rows, 2),
                                       db_column_int(&rows, 3) != 0, db_column_int(&rows, 4) != 0};
        db_check_row_memory(&rows, ARRAY_PUSH(alarms, alarm));
    }
    return db_close(&rows);
}

gh_status store_standing_alarm_count(struct db *db, int64_t *count)
{
    return db_get_int(db, count, SQL("SELECT count(*) FROM alarms WHERE standing"));
}

gh_status store_outage_without_alarm(struct db *db, int64_t device_id, int64_t *id, int64_t *time)
{
    /* The last condition repeats that of the partial index, so that SQLite can use the index. */
    TRY(db_get_int(db, id,
                   SQL("SELECT id FROM (SELECT id, kind FROM events"
                       " INDEXED BY events_by_device_and_kind WHERE device_id = ?"
                       " AND kind IN ('offline', 'online') AND kind != 'granted'"
                       " ORDER BY id DESC LIMIT 1)"
                       " WHERE kind = 'offline' AND id NOT IN (SELECT event_id FROM alarms)",
                       db_int(device_id))));
    return db_get_int(db, time, SQL("SELECT time FROM events WHERE id = ?", db_int(*id)));
}

gh_status store_alarm_raise(struct db *db, int64_t id)
{
    TRY(db_exec(db, SQL("INSERT OR IGNORE INTO alarms (event_id)"
                        " SELECT id FROM events WHERE id = ?",
                        db_int(id))));
    return db_changes(db) ? store_notices_queue(db, id) : GH_OK;
}
