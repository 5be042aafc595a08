#include "store/parking/lanes.h"

#include "base/text.h"
#include "store/sql/db.h"

#define READ_LANES                                                                                 \
    "SELECT n.id, lot_id, device_id, n.name, address, exit, dispenser, barrier_loop, close_ms,"    \
    " back_out_ms, dispense_ms, phase, stay_id, card, raised, held_open, dispenser_state,"         \
    " inside >= capacity,"                                                                         \
    " EXISTS (SELECT 1 FROM passes p WHERE reserved AND coalesce(p.lot_id, l.id) = l.id),"         \
    " other_card, passes_only, EXISTS (SELECT 1 FROM lane_cameras WHERE lane_id = n.id)"           \
    " FROM lanes n JOIN lots l ON l.id = lot_id "

static const char *const phase_names[] = {"idle",     "dispensing", "waiting",
                                          "admitted", "crossing",   NULL};
const char *const store_lane_dispenser_names[] = {"ready", "empty", "jammed", "silent", NULL};

static struct lane_row lane_of(const struct db_rows *rows)
{
    struct lane_row lane = {
        .id = db_column_int(rows, 0),
        .lot_id = db_column_int(rows, 1),
        .device_id = db_column_int(rows, 2),
        .address = (unsigned)db_column_int(rows, 4),
        .config.exit = db_column_int(rows, 5),
        .config.dispenser = db_column_int(rows, 6),
        .config.barrier_loop = db_column_int(rows, 7),
        .config.close_ms = db_column_int(rows, 8),
        .config.back_out_ms = db_column_int(rows, 9),
        .config.dispense_ms = db_column_int(rows, 10),
        .memory.phase = (enum lane_phase)text_index(phase_names, db_column_text(rows, 11)),
        .memory.stay = db_column_int(rows, 12),
        .memory.car = (car_id)db_column_int(rows, 13),
        .memory.raised = db_column_int(rows, 14),
        .memory.held_open = db_column_int(rows, 15),
        .memory.dispenser =
            (enum lane_dispenser)text_index(store_lane_dispenser_names, db_column_text(rows, 16)),
        .lot_is_full = db_column_int(rows, 17),
        .lot_has_reserved = db_column_int(rows, 18),
        .memory.other_car = (car_id)db_column_int(rows, 19),
        .passes_only = db_column_int(rows, 20),
        .has_cameras = db_column_int(rows, 21),
    };
    text_copy(lane.name, sizeof lane.name, db_column_text(rows, 3));
    return lane;
}

static gh_status read_lane(struct db_rows rows, struct lane_row *lane)
{
    *lane = db_next(&rows) ? lane_of(&rows) : (struct lane_row){0};
    return db_close(&rows);
}

gh_status store_lane_named(struct db *db, const char *name, struct lane_row *lane)
{
    TRY(read_lane(db_select(db, SQL(READ_LANES "WHERE n.name = ?", db_text(name))), lane));
    return lane->id ? GH_OK
                    : FAIL_FIELD(db_error(db), GH_NOT_FOUND, "lane", "there is no lane '%s'", name);
}

gh_status store_lane_waiting(struct db *db, int64_t stay_id, struct lane_row *lane)
{
    return read_lane(
        db_select(db, SQL(READ_LANES "WHERE stay_id = ? AND phase = 'waiting'", db_int(stay_id))),
        lane);
}

gh_status store_lane_of_camera(struct db *db, int64_t device_id, struct lane_row *lane)
{
    return read_lane(
        db_select(db, SQL(READ_LANES "WHERE device_id = ?1 OR n.id ="
                                     " (SELECT lane_id FROM lane_cameras c WHERE c.device_id = ?1)",
                          db_int(device_id))),
        lane);
}

gh_status store_lanes(struct db *db, int64_t device_id, struct lane_rows *lanes)
{
    struct db_rows rows =
        db_select(db, SQL(READ_LANES "WHERE ? IN (0, device_id) ORDER BY n.id", db_int(device_id)));
    while (db_next(&rows))
        db_check_row_memory(&rows, ARRAY_PUSH(lanes, lane_of(&rows)));
    return db_close(&rows);
}

static gh_status check_lane_is_alone(struct db *db, const struct lane_row *lane)
{
    char other[PARKING_NAME_SIZE];
    TRY(db_get_text(db, other, sizeof other,
                    SQL("SELECT name FROM lanes WHERE name = ? AND id <> ?", db_text(lane->name),
                        db_int(lane->id))));
    if (other[0])
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name", "there is already a lane '%s'", other);
    TRY(db_get_text(db, other, sizeof other,
                    SQL("SELECT name FROM lanes WHERE device_id = ? AND address = ? AND id <> ?",
                        db_int(lane->device_id), db_int(lane->address), db_int(lane->id))));
    if (other[0])
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "address",
                          "that place on the device is already the lane '%s'", other);
    return GH_OK;
}

gh_status store_lane_save(struct db *db, struct lane_row *lane)
{
    const struct lane_config *config = &lane->config;
    TRY(check_lane_is_alone(db, lane));
    db_touch(db, TOPIC_PARKING);
    return db_get_int(
        db, &lane->id,
        SQL("INSERT INTO lanes (id, lot_id, device_id, address, exit, name, dispenser,"
            " barrier_loop, close_ms, back_out_ms, dispense_ms, passes_only)"
            " VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12)"
            " ON CONFLICT (id) DO UPDATE SET"
            " (name, dispenser, barrier_loop, close_ms, back_out_ms, dispense_ms, passes_only) ="
            " (?6, ?7, ?8, ?9, ?10, ?11, ?12) RETURNING id",
            db_id(lane->id), db_int(lane->lot_id), db_int(lane->device_id), db_int(lane->address),
            db_int(config->exit), db_text(lane->name), db_int(config->dispenser),
            db_int(config->barrier_loop), db_int(config->close_ms), db_int(config->back_out_ms),
            db_int(config->dispense_ms), db_int(lane->passes_only)));
}

gh_status store_lane_drop_cameras(struct db *db, int64_t id)
{
    db_touch(db, TOPIC_PARKING);
    return db_exec(db, SQL("DELETE FROM lane_cameras WHERE lane_id = ?", db_int(id)));
}

gh_status store_lane_add_camera(struct db *db, int64_t id, int64_t device_id)
{
    db_touch(db, TOPIC_PARKING);
    return db_exec(db, SQL("INSERT INTO lane_cameras (lane_id, device_id) VALUES (?, ?)",
                           db_int(id), db_int(device_id)));
}

gh_status store_lane_remember(struct db *db, int64_t id, const struct lane_memory *memory)
{
    return db_exec(db, SQL("UPDATE lanes SET (phase, stay_id, card, other_card, raised, held_open,"
                           " dispenser_state) = (?, ?, ?, ?, ?, ?, ?) WHERE id = ?",
                           db_text(phase_names[memory->phase]), db_id(memory->stay),
                           db_id((int64_t)memory->car), db_id((int64_t)memory->other_car),
                           db_int(memory->raised), db_int(memory->held_open),
                           db_text(store_lane_dispenser_names[memory->dispenser]), db_int(id)));
}

gh_status store_lane_delete(struct db *db, int64_t id)
{
    db_touch(db, TOPIC_PARKING | TOPIC_STAYS);
    /*
     * The trigger lanes_let_go (009_parking.sql) settles the stay of a car in the lane: a leaving
     * car has left, and an entering car is inside unless its card was still being dispensed.
     */
    return db_exec(db, SQL("DELETE FROM lanes WHERE id = ?", db_int(id)));
}

gh_status store_lane_describe(struct db *db, int64_t id, json_t **lane)
{
    return db_get_object(
        db, lane,
        SQL("SELECT n.name, l.name AS lot, iif(exit, 'exit', 'entry') AS direction,"
            " d.name AS device, n.address, dispenser AS 'dispenser:bool',"
            " barrier_loop AS 'barrier_loop:bool', close_ms, back_out_ms, dispense_ms, phase,"
            " held_open AS 'held_open:bool', dispenser_state, passes_only AS 'passes_only:bool',"
            " (SELECT json_group_array(name) FROM (SELECT name FROM lane_cameras c"
            "  JOIN devices ON id = c.device_id WHERE lane_id = n.id ORDER BY name)) AS "
            "'cameras:json',"
            " coalesce(s.card, iif(n.card & ?2, NULL, n.card)) AS 'card:card' FROM lanes n"
            " JOIN lots l ON l.id = n.lot_id JOIN devices d ON d.id = n.device_id"
            " LEFT JOIN stays s ON s.id = n.stay_id WHERE n.id = ?1",
            db_int(id), db_int((int64_t)CAR_BY_PLATE)));
}
