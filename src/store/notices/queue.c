#include "store/notices/queue.h"

#include "base/base.h"
#include "base/text.h"
#include "store/clock.h"
#include "store/sql/db.h"

gh_status store_notices_queue(struct db *db, int64_t event_id)
{
    return db_exec(db, SQL("INSERT INTO notice_queue (feed_id, event_id, kind, reason, time, age)"
                           " SELECT f.id, e.id, e.kind, e.reason, e.time,"
                           "  iif(e.doubtful_time OR e.clock_in_doubt, 0, max(?2 - e.time, 0))"
                           " FROM notice_channels c JOIN feeds f ON f.id = c.feed_id, events e"
                           " WHERE e.id = ?1 AND json_extract(f.settings, '$.enabled')"
                           " AND (json_array_length(f.settings, '$.kinds') = 0"
                           "  OR e.kind IN (SELECT value FROM json_each(f.settings, '$.kinds')))",
                           db_int(event_id), db_int(store_clock(db).now)));
}

gh_status store_notice_groups(struct db *db, int64_t feed_id, int64_t after,
                              struct notice_groups *groups)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT kind, reason, count(*), min(age), max(id) FROM notice_queue"
                          " WHERE feed_id = ? AND id > ? GROUP BY kind, reason",
                          db_int(feed_id), db_int(after)));
    while (db_next(&rows)) {
        struct notice_group group = {store_event_kind_named(db_column_text(&rows, 0)),
                                     .count = db_column_int(&rows, 2),
                                     .least_age = db_column_int(&rows, 3)};
        text_copy(group.reason, sizeof group.reason, db_column_text(&rows, 1));
        groups->total += group.count;
        groups->last_id = MAX(groups->last_id, db_column_int(&rows, 4));
        db_check_row_memory(&rows, ARRAY_PUSH(groups, group));
    }
    return db_close(&rows);
}

gh_status store_notices_of(struct db *db, int64_t feed_id, int64_t after,
                           const struct notice_group *group, unsigned limit,
                           struct notices *notices)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT q.time, coalesce(e.door, json_extract(e.detail, '$.lane'), e.device,"
                "  json_extract(e.detail, '$.channel')),"
                " coalesce(e.person, json_extract(e.detail, '$.plate')),"
                " a.acknowledged_at IS NOT NULL FROM notice_queue q"
                " LEFT JOIN events e ON e.id = q.event_id LEFT JOIN alarms a ON a.event_id = e.id"
                " WHERE q.feed_id = ? AND q.id > ? AND q.kind = ? AND coalesce(q.reason, '') = ?"
                " ORDER BY q.time DESC, q.id DESC LIMIT ?",
                db_int(feed_id), db_int(after), db_text(store_event_kind_name(group->kind)),
                db_text(group->reason), db_int(limit)));
    while (db_next(&rows)) {
        struct notice notice = {db_column_int(&rows, 0),
                                .acknowledged = db_column_int(&rows, 3) != 0};
        text_copy(notice.place, sizeof notice.place, db_column_text(&rows, 1));
        text_copy(notice.who, sizeof notice.who, db_column_text(&rows, 2));
        db_check_row_memory(&rows, ARRAY_PUSH(notices, notice));
    }
    return db_close(&rows);
}

gh_status store_notices_waiting(struct db *db, int64_t feed_id, int64_t *count)
{
    return db_get_int(db, count,
                      SQL("SELECT count(*) FROM notice_queue WHERE feed_id = ?", db_int(feed_id)));
}

gh_status store_notices_sent(struct db *db, int64_t feed_id, int64_t last_id)
{
    return db_exec(db, SQL("DELETE FROM notice_queue WHERE feed_id = ? AND id <= ?",
                           db_int(feed_id), db_int(last_id)));
}
