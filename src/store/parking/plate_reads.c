#include "store/parking/plate_reads.h"

#include "base/base.h"
#include "base/text.h"
#include "store/sql/db.h"

#define COLUMNS                                                                                    \
    "time, lane_id, camera_id, camera_key, camera_time, live, plate, colour, confidence, picture," \
    " closeup, outcome, reason, stay_id"
#define READ_READS "SELECT id, coalesce(first_id, id), " COLUMNS ", opened FROM plate_reads "
#define LAST_CARS                                                                                  \
    "WHERE id IN (SELECT id FROM plate_reads WHERE lane_id = ?1 AND live = 1"                      \
    " ORDER BY id DESC LIMIT 500)"

const char *const store_read_outcome_names[] = {"noted",   "admitted", "waiting",
                                                "refused", "merged",   NULL};

static void take_read(const struct db_rows *rows, struct read_row *read)
{
    *read = (struct read_row){
        .id = db_column_int(rows, 0),
        .first_id = db_column_int(rows, 1),
        .time = db_column_int(rows, 2),
        .lane_id = db_column_int(rows, 3),
        .camera_id = db_column_int(rows, 4),
        .camera_time = db_column_int(rows, 6),
        .live = db_column_int(rows, 7),
        .colour = plate_colour_parse(db_column_text(rows, 9)),
        .confidence = (unsigned)db_column_int(rows, 10),
        .outcome =
            (enum read_outcome)text_index(store_read_outcome_names, db_column_text(rows, 13)),
        .stay_id = db_column_int(rows, 15),
        .opened = db_column_int(rows, 16),
    };
    text_copy(read->camera_key, sizeof read->camera_key, db_column_text(rows, 5));
    text_copy(read->plate, sizeof read->plate, db_column_text(rows, 8));
    text_copy(read->picture, sizeof read->picture, db_column_text(rows, 11));
    text_copy(read->closeup, sizeof read->closeup, db_column_text(rows, 12));
    text_copy(read->reason, sizeof read->reason, db_column_text(rows, 14));
}

static gh_status first_of(struct db_rows rows, struct read_row *read)
{
    *read = (struct read_row){0};
    if (db_next(&rows))
        take_read(&rows, read);
    return db_close(&rows);
}

gh_status store_read_add(struct db *db, struct read_row *read)
{
    TRY(db_exec(
        db, SQL("INSERT INTO plate_reads (first_id, " COLUMNS ") VALUES (?, ?, ?, ?, ?, ?,"
                " ?, ?, nullif(?, ''), ?, nullif(?, ''), nullif(?, ''), ?, nullif(?, ''), ?)",
                db_id(read->first_id), db_int(read->time), db_int(read->lane_id),
                db_int(read->camera_id), db_text(read->camera_key), db_int(read->camera_time),
                db_int(read->live), db_text(read->plate), db_text(plate_colour_names[read->colour]),
                db_id(read->confidence), db_text(read->picture), db_text(read->closeup),
                db_text(store_read_outcome_names[read->outcome]), db_text(read->reason),
                db_id(read->stay_id))));
    read->id = db_last_id(db);
    read->first_id = read->first_id ? read->first_id : read->id;
    return GH_OK;
}

gh_status store_read_conclude(struct db *db, int64_t id, enum read_outcome outcome,
                              const char *reason, int64_t stay_id)
{
    return db_exec(db,
                   SQL("UPDATE plate_reads SET (outcome, reason, stay_id) = (?, ?, ?) WHERE id = ?",
                       db_text(store_read_outcome_names[outcome]), db_text(reason), db_id(stay_id),
                       db_int(id)));
}

gh_status store_read_mark_opened(struct db *db, int64_t id)
{
    return db_exec(db, SQL("UPDATE plate_reads SET opened = 1 WHERE id = ?", db_int(id)));
}

gh_status store_read_get(struct db *db, int64_t id, struct read_row *read)
{
    return first_of(db_select(db, SQL(READ_READS "WHERE id = ?", db_int(id))), read);
}

gh_status store_read_original(struct db *db, const struct read_row *again, struct read_row *read)
{
    return first_of(
        db_select(db, SQL(READ_READS "WHERE camera_id = ? AND camera_time = ?"
                                     " AND camera_key = ? AND plate = ? ORDER BY id DESC",
                          db_int(again->camera_id), db_int(again->camera_time),
                          db_text(again->camera_key), db_text(again->plate))),
        read);
}

gh_status store_read_of_car(struct db *db, int64_t first_id, struct read_row *read)
{
    return first_of(
        db_select(db,
                  SQL(READ_READS "WHERE lane_id = (SELECT lane_id FROM plate_reads WHERE id = ?1)"
                                 " AND live = 1 AND id >= ?1 AND coalesce(first_id, id) = ?1"
                                 " AND outcome <> 'merged' ORDER BY id LIMIT 1",
                      db_int(first_id))),
        read);
}

gh_status store_read_last_at(struct db *db, int64_t lane_id, int64_t before, struct read_row *read)
{
    return first_of(
        db_select(db, SQL(READ_READS "WHERE lane_id = ? AND live = 1 AND id < ?"
                                     " AND outcome <> 'merged' ORDER BY id DESC LIMIT 1",
                          db_int(lane_id), db_int(before))),
        read);
}

gh_status store_read_last_until(struct db *db, int64_t lane_id, int64_t time, struct read_row *read)
{
    return first_of(
        db_select(db, SQL(READ_READS LAST_CARS " AND time <= ?2"
                                               " AND outcome <> 'merged' ORDER BY id DESC LIMIT 1",
                          db_int(lane_id), db_int(time))),
        read);
}

gh_status store_read_about(struct db *db, const struct read_row *like, int64_t seconds,
                           struct read_row *read)
{
    return first_of(db_select(db, SQL(READ_READS LAST_CARS
                                      " AND plate = ?2"
                                      " AND ?4 >= min(abs(time - ?3), abs(camera_time - ?3))"
                                      " AND outcome <> 'merged'"
                                      " ORDER BY id DESC LIMIT 1",
                                      db_int(like->lane_id), db_text(like->plate),
                                      db_int(like->time), db_int(seconds))),
                    read);
}

gh_status store_read_by_camera_time(struct db *db, const struct read_row *like, int64_t seconds,
                                    struct read_row *read)
{
    return first_of(
        db_select(db,
                  SQL(READ_READS "WHERE camera_id = ?1 AND plate = ?2"
                                 " AND camera_time BETWEEN min(?3, ?3 + ?4) AND max(?3, ?3 + ?4)"
                                 " AND (camera_key = ?5) <> (?6 = ?5) ORDER BY id DESC LIMIT 1",
                      db_int(like->camera_id), db_text(like->plate), db_int(like->camera_time),
                      db_int(seconds), db_text(READ_TURNED_BACK), db_text(like->camera_key))),
        read);
}

/* The camera's time for the nearest other plate on one side of ?3. */
#define OTHER_PLATE(side, order)                                                                   \
    "(SELECT camera_time FROM plate_reads WHERE camera_id = ?1 AND camera_time " side " ?3"        \
    " AND plate NOT IN (?2, '') ORDER BY camera_time " order " LIMIT 1)"
#define PLATE_BEFORE OTHER_PLATE("<", "DESC")
#define PLATE_AFTER  OTHER_PLATE(">", "ASC")

gh_status store_read_of_same_wait(struct db *db, const struct read_row *like, int64_t seconds,
                                  bool stored_only, struct read_row *read)
{
    *read = (struct read_row){0};
    if (!like->camera_time || !like->plate[0])
        return GH_OK;
    return first_of(
        db_select(db,
                  SQL(READ_READS "INDEXED BY plate_reads_by_key WHERE camera_id = ?1"
                                 " AND camera_time >= min(?3 - ?4, coalesce(" PLATE_BEFORE ", 1))"
                                 " AND camera_time <= max(?3 + ?4, coalesce(" PLATE_AFTER ", ?5))"
                                 " AND plate = ?2 AND lane_id = ?6 AND NOT (live AND ?7)"
                                 " AND (SELECT state FROM stays WHERE id = stay_id) <> 'cancelled'"
                                 " ORDER BY abs(camera_time - ?3), id DESC LIMIT 1",
                      db_int(like->camera_id), db_text(like->plate), db_int(like->camera_time),
                      db_int(seconds), db_int(INT64_MAX), db_int(like->lane_id),
                      db_int(stored_only))),
        read);
}

gh_status store_read_last_from(struct db *db, int64_t camera_id, struct read_row *read)
{
    return first_of(db_select(db, SQL(READ_READS "INDEXED BY plate_reads_by_camera"
                                                 " WHERE camera_id = ? AND live"
                                                 " ORDER BY id DESC LIMIT 1",
                                      db_int(camera_id))),
                    read);
}

gh_status store_read_describe(struct db *db, int64_t id, json_t **read)
{
    TRY(db_get_object(db, read,
                      SQL("SELECT time AS 'time:time', nullif(plate, '') AS plate, colour,"
                          " confidence, picture, closeup, outcome, reason, stay_id AS stay,"
                          " (SELECT name FROM devices WHERE id = camera_id) AS camera"
                          " FROM plate_reads WHERE id = ?",
                          db_int(id))));
    *read = *read ? *read : json_null();
    return GH_OK;
}
