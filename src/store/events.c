#include "store/events.h"

#include <inttypes.h>

#include "base/base.h"
#include "base/text.h"
#include "rules/card_number.h"
#include "store/access/cards.h"
#include "store/clock.h"
#include "store/sql/db.h"
#include "store/standing_alarms.h"

#define EVENT_COLUMNS                                                                              \
    "e.id, e.time AS 'time:time', e.kind, e.card AS 'card:card', e.reader, e.door, e.reason,"      \
    " e.device, e.person, e.person_id, e.device_time, "                                            \
    " (SELECT picture FROM photos WHERE person_id = e.person_id) AS photo,"                        \
    " e.doubtful_time OR e.clock_in_doubt AS 'doubtful_time:bool',"                                \
    " e.detail AS 'detail:json',"                                                                  \
    " CASE e.direction WHEN 1 THEN 'in' WHEN 2 THEN 'out' END AS direction, e.cause,"              \
    " a.event_id IS NOT NULL AS 'alarm:bool', a.acknowledged_at AS 'acknowledged_at:time',"        \
    " a.acknowledged_by, a.note"
#define SELECT_ALARMS                                                                              \
    "SELECT " EVENT_COLUMNS ", a.standing AS 'standing:bool'"                                      \
    " FROM alarms a CROSS JOIN events e ON e.id = a.event_id "

static gh_status find_holder(struct db *db, const struct event *event, int64_t *person_id)
{
    *person_id = event->person_id;
    if (event->person_id || !event->card)
        return GH_OK;
    struct card_use use = {event->card, event->card_is_24_bits,
                           event->doubtful_time ? 0 : event->time, event->kind == EVENT_GRANTED};
    return store_card_holder_at(db, &use, person_id);
}

gh_status store_event_add(struct db *db, const struct event *event, int64_t *id)
{
    int64_t person_id;
    char wall[GH_DATETIME_TEXT_SIZE];
    struct clock_verdict clock = store_clock(db);
    bool in_doubt = clock_state_is_doubt(clock.state);
    TRY(find_holder(db, event, &person_id));
    /*
     * The trigger presence_follows_events (007_attendance.sql) makes a granted swipe its holder's
     * row in `presence`, unless the swipe is no passage or a later one is stored.
     */
    TRY(db_exec(
        db,
        SQL("INSERT INTO events (time, kind, reason, device_id, device, door_id, door, reader,"
            " card, person_id, person, device_time, doubtful_time, raw, detail, direction,"
            " clock_in_doubt, cause)"
            " VALUES (?1, ?2, ?3, ?4, (SELECT name FROM devices WHERE id = ?4),"
            " (SELECT id FROM doors WHERE device_id = ?4 AND number = ?5),"
            " (SELECT name FROM doors WHERE device_id = ?4 AND number = ?5), ?6, ?7, ?8,"
            " (SELECT nullif(name, '') FROM people WHERE id = ?8), ?9, ?10, ?11, ?12, ?13, ?14, "
            "?15)",
            db_int(event->time ? event->time : clock.now),
            db_text(store_event_kind_name(event->kind)), db_text(event->reason),
            db_id(event->device_id), db_id(event->door), db_id(event->reader), db_id(event->card),
            db_id(person_id),
            db_text(event->device_time ? gh_datetime_format(*event->device_time, wall) : NULL),
            db_int(event->doubtful_time || (in_doubt && !event->device_time)),
            db_blob(event->raw, event->raw_size), db_json(event->detail), db_id(event->direction),
            db_int(in_doubt), db_text(event->cause))));
    db_touch(db, TOPIC_EVENTS);
    if (id)
        *id = db_last_id(db);
    return event->alarm ? store_alarm_raise(db, db_last_id(db)) : GH_OK;
}

static bool wants_rare_kind(const struct event_filter *filter)
{
    return filter->kind && !text_equal(filter->kind, "granted");
}

/*
 * Picks the index of the narrowest filter. SQLite's planner has no statistics, so it cannot choose.
 */
static const char *best_index(const struct event_filter *filter)
{
    if (filter->card || filter->any_card.count)
        return "INDEXED BY events_by_card";
    if (filter->person_id)
        return "INDEXED BY events_by_person";
    /* A scan by id reads a page and stops, where an index would be read whole and sorted. */
    if (!filter->newest_first)
        return "NOT INDEXED";
    bool rare = wants_rare_kind(filter);
    if (filter->door_id)
        return rare ? "INDEXED BY events_by_door_and_kind" : "INDEXED BY events_by_door";
    if (filter->device_id)
        return rare ? "INDEXED BY events_by_device_and_kind" : "INDEXED BY events_by_device";
    return filter->kind ? "INDEXED BY events_by_kind" : "INDEXED BY events_by_time";
}

static void compose_query(const struct event_filter *filter, char *sql, size_t size)
{
    const struct {
        bool applies;
        const char *text;
    } clauses[] = {
        {filter->kind != NULL, " AND e.kind = ?5"},
        /* Spelt as in the partial indexes. */
        {wants_rare_kind(filter), " AND e.kind != 'granted'"},
        {filter->device_id != 0, " AND e.device_id = ?6"},
        {filter->door_id != 0, " AND e.door_id = ?7"},
        {filter->person_id != 0, " AND e.person_id = ?8"},
        {filter->card != 0, " AND e.card IS NOT NULL AND e.card IN (?9, ?10)"},
        {filter->any_card.count > 0,
         " AND e.card IS NOT NULL AND e.card IN (SELECT value FROM json_each(?11))"},
        {!filter->newest_first, " AND e.id > ?1"},
        {filter->newest_first && filter->after, " AND (e.time < ?3 OR e.id < ?1)"},
    };
    const char *order = filter->newest_first ? "ORDER BY e.time DESC, e.id DESC" : "ORDER BY e.id";
    /* The page is cut before the join, or SQLite would sort every event that a card ever made. */
    text_format(sql, size,
                "SELECT " EVENT_COLUMNS " FROM (SELECT * FROM events e %s"
                " WHERE e.time BETWEEN ?2 AND ?3",
                best_index(filter));
    for (size_t i = 0; i < COUNT_OF(clauses); i++)
        text_append(sql, size, "%s", clauses[i].applies ? clauses[i].text : "");
    text_append(sql, size, " %s LIMIT ?4) e LEFT JOIN alarms a ON a.event_id = e.id %s", order,
                order);
}

/* Every number under which a device may have recorded one of those cards. */
static json_t *recorded_numbers(const struct card_readings *cards)
{
    json_t *numbers = json_array();
    int fault = 0;
    for (size_t i = 0; i < cards->count; i++) {
        uint32_t number = cards->numbers[i], low = card_number_low24(number);
        for (uint32_t top = 0; top <= UINT8_MAX; top++) {
            uint32_t whole = top << CARD_BITS_WIEGAND26 | low;
            if (number == low || whole == low || whole == number)
                fault |= json_array_append_new(numbers, json_integer(whole));
        }
    }
    if (!fault)
        return numbers;
    json_decref(numbers);
    return NULL;
}

gh_status store_events(struct db *db, const struct event_filter *filter, json_t **events)
{
    int64_t after = filter->after, last_time = filter->to ? filter->to - 1 : INT64_MAX;
    if (filter->newest_first && filter->after)
        TRY(db_get_int(db, &last_time,
                       SQL("SELECT min(time, ?) FROM events WHERE id = ?", db_int(last_time),
                           db_int(filter->after))));
    /* A scan by id starts at the period's first event, and not at the table's. */
    if (!filter->newest_first && !after && filter->from)
        TRY(db_get_int(db, &after,
                       SQL("SELECT coalesce(min(id) - 1, ?3) FROM events INDEXED BY events_by_time"
                           " WHERE time BETWEEN ?1 AND ?2",
                           db_int(filter->from), db_int(last_time), db_int(INT64_MAX))));
    char sql[2048];
    compose_query(filter, sql, sizeof sql);
    json_t *numbers = recorded_numbers(&filter->any_card);
    if (!numbers)
        return FAIL_MEMORY(db_error(db));
    gh_status status = db_get_objects(
        db, events,
        SQL(sql, db_int(after), db_int(filter->from ? filter->from : INT64_MIN), db_int(last_time),
            db_int(filter->limit), db_text(filter->kind), db_int(filter->device_id),
            db_int(filter->door_id), db_int(filter->person_id), db_int(filter->card),
            db_int(card_number_low24(filter->card)), db_json(numbers)));
    json_decref(numbers);
    return status;
}

gh_status store_last_event_id(struct db *db, int64_t *id)
{
    return db_get_int(db, id, SQL("SELECT seq FROM sqlite_sequence WHERE name = 'events'"));
}

gh_status store_event_counts(struct db *db, int64_t from, int64_t seconds, unsigned count,
                             json_t **counts)
{
    return db_get_objects(
        db, counts,
        SQL("WITH RECURSIVE spans (start) AS (SELECT ?1 UNION ALL SELECT start + ?2 FROM spans"
            " LIMIT ?3) SELECT start AS 'time:time',"
            " (SELECT count(*) FROM events WHERE kind = 'granted'"
            "  AND time >= start AND time < start + ?2) AS granted,"
            " (SELECT count(*) FROM events WHERE kind = 'denied'"
            "  AND time >= start AND time < start + ?2) AS denied FROM spans",
            db_int(from), db_int(seconds), db_int(count)));
}

#define ALARMS_PAGE                                                                                \
    "a.event_id < ?1 AND (?3 = 0 OR e.door_id = ?3) ORDER BY a.event_id DESC LIMIT ?2"

gh_status store_alarms(struct db *db, enum alarm_choice choice, int64_t door_id, int64_t after,
                       unsigned limit, json_t **alarms)
{
    static const char *const queries[] = {
        [ALARMS_OPEN] = SELECT_ALARMS "WHERE a.acknowledged_at IS NULL AND " ALARMS_PAGE,
        [ALARMS_STANDING] = SELECT_ALARMS "WHERE a.standing AND " ALARMS_PAGE,
        [ALARMS_ALL] = SELECT_ALARMS "WHERE " ALARMS_PAGE,
    };
    return db_get_objects(
        db, alarms,
        SQL(queries[choice], db_int(after ? after : INT64_MAX), db_int(limit), db_int(door_id)));
}

gh_status store_alarm_get(struct db *db, int64_t id, json_t **alarm)
{
    TRY(db_get_object(db, alarm, SQL(SELECT_ALARMS "WHERE a.event_id = ?", db_int(id))));
    return *alarm ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "there is no alarm %" PRId64, id);
}

gh_status store_open_alarm_count(struct db *db, int64_t device_id, int64_t *count)
{
    return db_get_int(db, count,
                      SQL("SELECT count(*) FROM alarms a CROSS JOIN events e ON e.id = a.event_id"
                          " WHERE a.acknowledged_at IS NULL AND (?1 = 0 OR e.device_id = ?1)",
                          db_int(device_id)));
}

gh_status store_door_alarm_kinds(struct db *db, json_t **kinds)
{
    return db_get_json(
        db, kinds,
        SQL("SELECT json_group_object(id, json(kinds)) FROM (SELECT CAST(d.id AS TEXT) AS id,"
            " json_group_array(DISTINCT e.kind) AS kinds"
            " FROM (SELECT event_id FROM alarms WHERE acknowledged_at IS NULL"
            "  UNION ALL SELECT event_id FROM alarms WHERE standing)"
            " CROSS JOIN events e ON e.id = event_id CROSS JOIN doors d"
            " ON d.device_id = e.device_id AND (d.id = e.door_id OR e.kind = 'fire')"
            " GROUP BY d.id)"));
}

gh_status store_alarm_acknowledge(struct db *db, int64_t id, const char *who, const char *note,
                                  int64_t now, int64_t *count)
{
    TRY(db_exec(db, SQL("UPDATE alarms SET acknowledged_at = ?, acknowledged_by = ?, note = ?"
                        " WHERE acknowledged_at IS NULL AND event_id BETWEEN ? AND ?",
                        db_int(now), db_text(who), db_text(note), db_int(id),
                        db_int(id ? id : INT64_MAX))));
    *count = db_changes(db);
    db_touch(db, TOPIC_ALARMS);
    return GH_OK;
}
