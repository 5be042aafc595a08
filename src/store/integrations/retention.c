#include "store/integrations/retention.h"

#include "base/base.h"
#include "store/access/employment.h"
#include "store/attendance/history.h"
#include "store/events.h"
#include "store/sql/db.h"

/* A doubtful time may be years too early, so its event waits until a later one has expired. */
#define EXPIRED_EVENTS                                                                             \
    "SELECT id FROM events INDEXED BY events_by_time WHERE time < ?1"                              \
    " AND (NOT doubtful_time OR id < (SELECT highest_deleted FROM retention))"                     \
    " AND NOT EXISTS (SELECT 1 FROM alarms WHERE event_id = id AND acknowledged_at IS NULL)"       \
    " ORDER BY time LIMIT ?2"

gh_status store_retention_get(struct db *db, struct retention *retention)
{
    TRY(db_get_int(db, &retention->days, SQL("SELECT days FROM retention")));
    return db_get_int(db, &retention->highest_deleted,
                      SQL("SELECT highest_deleted FROM retention"));
}

gh_status store_retention_set(struct db *db, int64_t days)
{
    db_touch(db, TOPIC_SETTINGS);
    return db_exec(db, SQL("UPDATE retention SET days = ?", db_int(days)));
}

gh_status store_has_expired_events(struct db *db, int64_t before, bool *found)
{
    int64_t id;
    TRY(db_get_int(db, &id, SQL(EXPIRED_EVENTS, db_int(before), db_int(1))));
    *found = id != 0;
    return GH_OK;
}

static gh_status report_gap(struct db *db, json_t *feed)
{
    int64_t id;
    json_t *detail = json_object_get(feed, "detail");
    TRY(store_event_add(
        db, &(struct event){.kind = EVENT_GAP, .reason = "events_expired", .detail = detail}, &id));
    return db_exec(db, SQL("UPDATE feeds SET gap_id = ? WHERE id = ?", db_int(id),
                           db_int(json_integer_value(json_object_get(feed, "id")))));
}

/* One gap event covers a whole outage: no other is added while that event waits to be sent. */
static gh_status report_gaps(struct db *db, int64_t highest)
{
    json_t *feeds;
    TRY(db_get_objects(
        db, &feeds,
        SQL("SELECT id, json_object('feed', iif(webhook IS NULL, 'mqtt', 'webhook'),"
            " 'webhook', webhook, 'after', cursor) AS 'detail:json' FROM feeds WHERE cursor < ?"
            " AND NOT EXISTS (SELECT 1 FROM events e WHERE e.id = gap_id AND e.id > cursor)",
            db_int(highest))));
    gh_status status = GH_OK;
    for (size_t i = 0; status == GH_OK && i < json_array_size(feeds); i++)
        status = report_gap(db, json_array_get(feeds, i));
    json_decref(feeds);
    return status;
}

gh_status store_delete_expired_events(struct db *db, int64_t before, unsigned limit)
{
    int64_t highest;
    TRY(db_get_int(db, &highest,
                   SQL("SELECT max(id) FROM (" EXPIRED_EVENTS ")", db_int(before), db_int(limit))));
    TRY(db_exec(db, SQL("UPDATE feeds SET missed = missed + (SELECT count(*)"
                        " FROM (" EXPIRED_EVENTS ") e WHERE e.id > cursor) WHERE cursor < ?3",
                        db_int(before), db_int(limit), db_int(highest))));
    /*
     * A first swipe may be the only evidence of a joining day, so the day is saved before the swipe
     * is deleted.
     */
    TRY(db_exec(db, SQL("UPDATE people SET first_seen = swipe.time FROM"
                        " (SELECT person_id, min(time) AS time FROM events"
                        "  WHERE id IN (" EXPIRED_EVENTS ") AND " EMPLOYMENT_SWIPE
                        "  GROUP BY person_id) swipe"
                        " WHERE people.id = swipe.person_id AND swipe.time < first_seen",
                        db_int(before), db_int(limit))));
    TRY(db_exec(db, SQL(KEEP_SWIPES_OF EXPIRED_EVENTS ")", db_int(before), db_int(limit))));
    TRY(db_exec(db, SQL("DELETE FROM events WHERE id IN (" EXPIRED_EVENTS ")", db_int(before),
                        db_int(limit))));
    TRY(db_exec(db, SQL("UPDATE retention SET highest_deleted = max(highest_deleted, ?)",
                        db_int(highest))));
    return report_gaps(db, highest);
}
