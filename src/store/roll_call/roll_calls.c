#include "store/roll_call/roll_calls.h"

#include <inttypes.h>

#include "base/base.h"
#include "base/text.h"
#include "store/events.h"
#include "store/sql/db.h"

#define SELECT_CALLS "SELECT id, version, ended_at IS NOT NULL, active_at FROM roll_calls "

static gh_status read_call(struct db_rows rows, struct roll_call *call)
{
    *call = (struct roll_call){0};
    if (db_next(&rows))
        *call = (struct roll_call){db_column_int(&rows, 0), db_column_int(&rows, 1),
                                   db_column_int(&rows, 2) != 0, db_column_int(&rows, 3)};
    return db_close(&rows);
}

gh_status store_roll_call_get(struct db *db, int64_t id, struct roll_call *call)
{
    TRY(read_call(db_select(db, SQL(SELECT_CALLS "WHERE id = ?", db_int(id))), call));
    return call->id ? GH_OK
                    : FAIL(db_error(db), GH_NOT_FOUND, "there is no roll-call %" PRId64, id);
}

gh_status store_roll_call_open(struct db *db, struct roll_call *call)
{
    return read_call(db_select(db, SQL(SELECT_CALLS "WHERE ended_at IS NULL")), call);
}

gh_status store_roll_calls(struct db *db, int64_t after, unsigned limit, json_t **calls)
{
    return db_get_objects(
        db, calls,
        SQL("SELECT id, started_at AS 'started_at:time', started_by, fire AS 'fire:bool', hours,"
            " left_out, ended_at AS 'ended_at:time', ended_by,"
            " (SELECT count(*) FROM roll_call_people WHERE roll_call_id = id) AS people,"
            " (SELECT count(*) FROM roll_call_people WHERE roll_call_id = id AND NOT safe)"
            " AS missing FROM roll_calls WHERE id < ? ORDER BY id DESC LIMIT ?",
            db_int(after ? after : INT64_MAX), db_int(limit)));
}

gh_status store_roll_call_boards(struct db *db, int64_t id, json_t **boards)
{
    return db_get_objects(db, boards,
                          SQL("SELECT device, doors AS 'doors:json', offline AS 'offline:bool',"
                              " last_seen AS 'last_seen:time', unread, doubtful"
                              " FROM roll_call_boards WHERE roll_call_id = ? ORDER BY device",
                              db_int(id)));
}

gh_status store_roll_call_people(struct db *db, int64_t id, int64_t since, json_t **people)
{
    return db_get_objects(
        db, people,
        SQL("SELECT r.person_id, p.key, nullif(p.name, '') AS name, p.phone, r.department,"
            " r.visitor AS 'visitor:bool', r.since AS 'since:time', r.door, r.safe AS 'safe:bool',"
            " r.marked_at AS 'marked_at:time', r.marked_by FROM roll_call_people r"
            " LEFT JOIN people p ON p.id = r.person_id WHERE r.roll_call_id = ? AND r.version > ?"
            " ORDER BY r.department IS NULL, r.department, p.name, r.person_id",
            db_int(id), db_int(since)));
}

gh_status store_fire_alarm_is_open(struct db *db, bool *found)
{
    int64_t id;
    TRY(db_get_int(db, &id,
                   SQL("SELECT e.id FROM (SELECT event_id FROM alarms WHERE standing"
                       "  UNION ALL SELECT event_id FROM alarms WHERE acknowledged_at IS NULL)"
                       " CROSS JOIN events e ON e.id = event_id"
                       " WHERE +e.kind = 'fire' LIMIT 1")));
    *found = id != 0;
    return GH_OK;
}

gh_status store_roll_call_fires(struct db *db, int64_t id, struct roll_call_fires *fires)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT count(*), max(e.time - c.started_at), max(e.doubtful_time),"
                " EXISTS (SELECT 1 FROM alarms s INDEXED BY alarms_standing"
                "  CROSS JOIN events f ON f.id = s.event_id"
                "  WHERE s.standing AND s.event_id <= c.event_id AND +f.kind = 'fire')"
                " FROM roll_calls c CROSS JOIN alarms a ON a.event_id > c.event_id"
                " CROSS JOIN events e ON e.id = a.event_id WHERE c.id = ? AND +e.kind = 'fire'",
                db_int(id)));
    *fires = (struct roll_call_fires){0};
    if (db_next(&rows))
        *fires =
            (struct roll_call_fires){db_column_int(&rows, 0), db_column_int(&rows, 1),
                                     db_column_int(&rows, 2) != 0, db_column_int(&rows, 3) != 0};
    return db_close(&rows);
}

gh_status store_roll_call_start(struct db *db, const struct roll_call_start *start, int64_t *id)
{
    int64_t event_id;
    bool fire;
    TRY(store_last_event_id(db, &event_id));
    TRY(store_fire_alarm_is_open(db, &fire));
    TRY(db_exec(db, SQL("INSERT INTO roll_calls (started_at, started_by, fire, hours, active_at,"
                        " event_id, left_out) VALUES (?1, ?2, ?3, ?4, ?1, ?5,"
                        " (SELECT count(*) FROM presence WHERE direction = 1 AND time < ?6))",
                        db_int(start->now), db_text(start->who), db_int(fire), db_int(start->hours),
                        db_int(event_id), db_int(start->since))));
    *id = db_last_id(db);
    /* The trigger presence_follows_events keeps each person's last passage in `presence`. */
    return db_exec(db, SQL("INSERT INTO roll_call_people"
                           " (roll_call_id, person_id, department, visitor, since, door)"
                           " SELECT ?, p.id, t.name, p.visitor, s.time, s.door FROM presence s"
                           " CROSS JOIN people p ON p.id = s.person_id"
                           " LEFT JOIN departments t ON t.id = p.department_id"
                           " WHERE s.direction = 1 AND s.time >= ?",
                           db_int(*id), db_int(start->since)));
}

gh_status store_roll_call_end(struct db *db, int64_t id, const char *who, int64_t now)
{
    return db_exec(db, SQL("UPDATE roll_calls SET ended_at = ?, ended_by = ?, version = version + 1"
                           " WHERE id = ? AND ended_at IS NULL",
                           db_int(now), db_text(who), db_int(id)));
}

gh_status store_roll_call_touch(struct db *db, struct roll_call *call, int64_t now)
{
    call->version++;
    call->active_at = now;
    return db_exec(db, SQL("UPDATE roll_calls SET version = ?, active_at = ? WHERE id = ?",
                           db_int(call->version), db_int(now), db_int(call->id)));
}

gh_status store_roll_call_mark_get(struct db *db, int64_t id, int64_t person_id,
                                   struct roll_call_mark *mark)
{
    struct db_rows rows = db_select(db, SQL("SELECT safe, version, marked_from"
                                            " FROM roll_call_people"
                                            " WHERE roll_call_id = ? AND person_id = ?",
                                            db_int(id), db_int(person_id)));
    *mark = (struct roll_call_mark){.listed = db_next(&rows)};
    if (mark->listed) {
        mark->safe = db_column_int(&rows, 0) != 0;
        mark->version = db_column_int(&rows, 1);
        text_copy(mark->from, sizeof mark->from, db_column_text(&rows, 2));
    }
    return db_close(&rows);
}

gh_status store_roll_call_mark_set(struct db *db, int64_t id, int64_t person_id,
                                   const struct roll_call_mark *mark, const char *who, int64_t now)
{
    return db_exec(db, SQL("UPDATE roll_call_people SET safe = ?, version = ?, marked_from = ?,"
                           " marked_by = ?, marked_at = ? WHERE roll_call_id = ? AND person_id = ?",
                           db_int(mark->safe), db_int(mark->version), db_text(mark->from),
                           db_text(who), db_int(now), db_int(id), db_int(person_id)));
}
