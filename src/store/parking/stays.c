#include "store/parking/stays.h"

#include <inttypes.h>

#include "base/text.h"
#include "store/clock.h"
#include "store/parking/filter.h"
#include "store/sql/db.h"

#define COLUMNS                                                                                    \
    "lot_id, tariff_version, state, kind, card, plate, entry_lane, exit_lane, entered_at,"         \
    " left_at, claimed_entry, doubtful, covered_until, shown_at, paid_at, charged_until,"          \
    " overtimes, lost_card, fixed_fee, fee, doubt, vouched_mark, pass_id, colour, entry_read,"     \
    " exit_read, plate_key"
#define VALUES                                                                                     \
    "?2, ?3, ?4, ?5, ?6, nullif(?7, ''), nullif(?8, ''), nullif(?9, ''), ?10, ?11, ?12, ?13,"      \
    " ?14, ?15, ?16, ?17, ?18, ?19, ?20, ?21, nullif(?22, ''), ?23, ?24,"                          \
    " nullif(?25, ''), ?26, ?27, ?28"
#define READ_STAYS "SELECT id, " COLUMNS ", clock_mark FROM stays "
#define SHOW_STAYS                                                                                 \
    "SELECT x.id, l.name AS lot, x.state, x.kind, x.card AS 'card:card', (SELECT p.name"           \
    "  FROM cards c JOIN people p ON p.id = c.person_id WHERE c.number = x.card) AS person,"       \
    " x.plate, coalesce(x.entered_at, x.claimed_entry) AS 'entered:time', x.entry_lane,"           \
    " x.left_at AS 'left:time', x.exit_lane, v.name AS tariff, x.lost_card AS 'lost_card:bool',"   \
    " iif(x.state IN ('entering', 'inside'), NULL, x.fee) AS fee,"                                 \
    " (SELECT coalesce(sum(amount), 0) FROM parking_ledger"                                        \
    "  WHERE stay_id = x.id AND method IS NOT NULL) AS paid,"                                      \
    " (SELECT coalesce(sum(amount), 0) FROM parking_ledger"                                        \
    "  WHERE stay_id = x.id AND method IS NULL) AS forgiven, x.colour,"                            \
    " nullif(i.plate, '') AS entry_plate, i.picture AS entry_picture,"                             \
    " i.closeup AS entry_closeup, nullif(o.plate, '') AS exit_plate,"                              \
    " o.picture AS exit_picture, o.closeup AS exit_closeup FROM stays x"                           \
    " CROSS JOIN lots l ON l.id = x.lot_id"                                                        \
    " CROSS JOIN tariff_versions v ON v.id = x.tariff_version"                                     \
    " LEFT JOIN plate_reads i ON i.id = x.entry_read LEFT JOIN plate_reads o ON o.id = "           \
    "x.exit_read"
/* The stay_plates_follow_* triggers keep every distinct plate of `stays` in stay_plates. */
#define MATCHING_PLATES(part) "SELECT plate FROM stay_plates WHERE instr(plate, " part ")"

enum {
    MANY_PLATES = 1000
};

static void take_stay(const struct db_rows *rows, struct stay *stay)
{
    *stay = (struct stay){
        .id = db_column_int(rows, 0),
        .lot_id = db_column_int(rows, 1),
        .tariff_version = db_column_int(rows, 2),
        .state = (enum stay_state)text_index(stay_state_names, db_column_text(rows, 3)),
        .kind = (enum pass_kind)text_index(pass_kind_names, db_column_text(rows, 4)),
        .card = (uint32_t)db_column_int(rows, 5),
        .entered = db_column_int(rows, 9),
        .left = db_column_int(rows, 10),
        .claimed_entry = db_column_int(rows, 11),
        .doubtful = db_column_int(rows, 12),
        .covered_until = db_column_int(rows, 13),
        .shown_at = db_column_int(rows, 14),
        .paid_at = db_column_int(rows, 15),
        .charged_until = db_column_int(rows, 16),
        .overtimes = db_column_int(rows, 17),
        .lost_card = db_column_int(rows, 18),
        .fixed_fee = db_column_int(rows, 19),
        .fee = db_column_int(rows, 20),
        .doubt = (enum stay_doubt)text_index(stay_doubt_names, db_column_text(rows, 21)),
        .vouched = !db_column_is_null(rows, 22),
        .vouched_mark = db_column_int(rows, 22),
        .pass_id = db_column_int(rows, 23),
        .colour = plate_colour_parse(db_column_text(rows, 24)),
        .entry_read = db_column_int(rows, 25),
        .exit_read = db_column_int(rows, 26),
        .plate_is_note = db_column_is_null(rows, 27) && !db_column_is_null(rows, 6),
        .clock_mark = db_column_int(rows, 28),
    };
    text_copy(stay->plate, sizeof stay->plate, db_column_text(rows, 6));
    text_copy(stay->entry_lane, sizeof stay->entry_lane, db_column_text(rows, 7));
    text_copy(stay->exit_lane, sizeof stay->exit_lane, db_column_text(rows, 8));
}

static gh_status read_stay(struct db *db, struct stay *stay, const char *sql,
                           const struct db_value *values)
{
    *stay = (struct stay){0};
    struct db_rows rows = db_select(db, sql, values);
    if (db_next(&rows))
        take_stay(&rows, stay);
    return db_close(&rows);
}

gh_status store_stay_get(struct db *db, int64_t id, struct stay *stay)
{
    TRY(read_stay(db, stay, SQL(READ_STAYS "WHERE id = ?", db_int(id))));
    return stay->id ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "there is no stay %" PRId64, id);
}

gh_status store_stay_save(struct db *db, struct stay *stay)
{
    char key[PLATE_SIZE];
    plate_near_key(stay->plate, key);
    if (!stay->id)
        stay->clock_mark = store_clock(db).mark;
    /*
     * Triggers follow this write. stays_count_new and stays_count_changed (009_parking.sql) adjust
     * lots.inside when a stay opens or closes. stay_plates_follow_new_stays and
     * stay_plates_follow_changes (020_search_indexes.sql) keep the table stay_plates.
     */
    TRY(db_exec(db,
                SQL(stay->id ? "UPDATE stays SET (" COLUMNS ") = (" VALUES ") WHERE id = ?1"
                             : "INSERT INTO stays (id, " COLUMNS ", clock_mark) VALUES (?1, " VALUES
                               ", ?29)",
                    db_id(stay->id), db_int(stay->lot_id), db_int(stay->tariff_version),
                    db_text(stay_state_names[stay->state]), db_text(pass_kind_names[stay->kind]),
                    db_id(stay->card), db_text(stay->plate), db_text(stay->entry_lane),
                    db_text(stay->exit_lane), db_id(stay->entered), db_id(stay->left),
                    db_id(stay->claimed_entry), db_int(stay->doubtful), db_id(stay->covered_until),
                    db_id(stay->shown_at), db_id(stay->paid_at), db_id(stay->charged_until),
                    db_int(stay->overtimes), db_int(stay->lost_card), db_int(stay->fixed_fee),
                    db_int(stay->fee), db_text(stay_doubt_names[stay->doubt]),
                    stay->vouched ? db_int(stay->vouched_mark) : db_null(), db_id(stay->pass_id),
                    db_text(plate_colour_names[stay->colour]), db_id(stay->entry_read),
                    db_id(stay->exit_read), db_text(stay_has_plate(stay) ? key : NULL),
                    db_int(stay->clock_mark))));
    stay->id = stay->id ? stay->id : db_last_id(db);
    db_touch(db, TOPIC_STAYS);
    return GH_OK;
}

gh_status store_stay_open(struct db *db, int64_t lot_id, uint32_t card, struct stay *stay)
{
    return read_stay(db, stay,
                     SQL(READ_STAYS "INDEXED BY stays_one_open"
                                    " WHERE open AND card = ? AND ? IN (0, lot_id)",
                         db_int(card), db_int(lot_id)));
}

gh_status store_stay_open_by_plate(struct db *db, int64_t lot_id, const char *plate, int64_t except,
                                   struct stay *stay)
{
    char key[PLATE_SIZE];
    plate_near_key(plate, key);
    return read_stay(db, stay,
                     SQL(READ_STAYS "INDEXED BY stays_open_by_plate WHERE open AND lot_id = ?"
                                    " AND plate_key = ? AND plate = ? AND id <> ?"
                                    " ORDER BY state = 'leaving', id DESC LIMIT 1",
                         db_int(lot_id), db_text(key), db_text(plate), db_int(except)));
}

gh_status store_stay_last_by_plate(struct db *db, const char *plate, struct stay *stay)
{
    return read_stay(db, stay,
                     SQL(READ_STAYS "INDEXED BY stays_by_plate WHERE plate = ?"
                                    " AND plate_key IS NOT NULL AND state <> 'cancelled'"
                                    " ORDER BY id DESC LIMIT 1",
                         db_text(plate)));
}

gh_status store_stay_only_of_pass(struct db *db, int64_t lot_id, int64_t pass_id, struct stay *stay)
{
    return read_stay(db, stay,
                     SQL(READ_STAYS "WHERE id = (SELECT iif(count(*) = 1, max(id), NULL) FROM stays"
                                    " INDEXED BY stays_open_by_pass WHERE open AND pass_id = ?"
                                    " AND lot_id = ? AND card IS NULL)",
                         db_int(pass_id), db_int(lot_id)));
}

gh_status store_stays_doubt_after_restore(struct db *db)
{
    return db_exec(db, SQL("UPDATE stays SET doubt = 'restore' WHERE open"));
}

/* ?1 is the card, ?2 the plate and ?3 the lot. */
#define OF_CARD(index) READ_STAYS "INDEXED BY " index " WHERE card = ?1 AND lot_id = ?3"
#define OF_PLATE                                                                                   \
    READ_STAYS "INDEXED BY stays_by_plate WHERE plate = ?2 AND plate_key IS NOT NULL"              \
               " AND lot_id = ?3"
#define ENTERED_BY " AND entered_at <= ?4 AND state <> 'cancelled' ORDER BY entered_at DESC LIMIT 1"
#define LEFT_FROM  " AND left_at >= ?4 ORDER BY left_at LIMIT 1"

gh_status store_stay_entered_by(struct db *db, const struct stay *like, int64_t instant,
                                struct stay *stay)
{
    return read_stay(
        db, stay,
        SQL(like->card ? OF_CARD("stays_by_card_entry") ENTERED_BY : OF_PLATE ENTERED_BY,
            db_int(like->card), db_text(like->plate), db_int(like->lot_id), db_int(instant)));
}

gh_status store_stay_left_from(struct db *db, const struct stay *like, int64_t instant,
                               struct stay *stay)
{
    return read_stay(db, stay,
                     SQL(like->card ? OF_CARD("stays_by_card_exit") LEFT_FROM : OF_PLATE LEFT_FROM,
                         db_int(like->card), db_text(like->plate), db_int(like->lot_id),
                         db_int(instant)));
}

#define THROUGH(lane, time)                                                                        \
    READ_STAYS "WHERE " time " BETWEEN ?2 - ?3 AND ?2 + ?3 AND " lane " = ?1"                      \
               " AND +state <> 'cancelled' ORDER BY abs(" time " - ?2), id DESC LIMIT 1 OFFSET ?4"

gh_status store_stay_through(struct db *db, const struct crossing_query *query, unsigned rank,
                             struct stay *stay)
{
    return read_stay(
        db, stay,
        SQL(query->exit ? THROUGH("exit_lane", "left_at") : THROUGH("entry_lane", "entered_at"),
            db_text(query->lane), db_int(query->time), db_int(query->within), db_int(rank)));
}

/* Only the lot's last passages are looked at, or a lane that is little used would cost a scan. */
#define LAST_THROUGH(lane, time)                                                                   \
    SHOW_STAYS " WHERE x.id IN (SELECT id FROM (SELECT id, state, " lane ", " time " FROM stays"   \
               " WHERE " time " IS NOT NULL ORDER BY " time " DESC LIMIT 200)"                     \
               " WHERE " lane " = ?1 AND state <> 'cancelled' ORDER BY " time " DESC, id DESC"     \
               " LIMIT ?2) ORDER BY x." time " DESC, x.id DESC"

gh_status store_stays_last_through(struct db *db, const char *lane, bool exit, unsigned limit,
                                   json_t **stays)
{
    return db_get_objects(
        db, stays,
        SQL(exit ? LAST_THROUGH("exit_lane", "left_at") : LAST_THROUGH("entry_lane", "entered_at"),
            db_text(lane), db_int(limit)));
}

/* A few plates are looked up one by one. Where many match, the newest stays soon fill a page. */
static gh_status choose_shortcut(struct db *db, const struct parking_filter *filter,
                                 const char **shortcut)
{
    int64_t plates;

    if (filter->state && !text_equal(filter->state, stay_state_names[STAY_ENDED])) {
        *shortcut = "x.state <> 'ended'";
        return GH_OK;
    }
    if (!filter->plate || store_filter_is_narrow(filter))
        return GH_OK;
    TRY(db_get_int(db, &plates,
                   SQL("SELECT count(*) FROM (" MATCHING_PLATES("?1") " LIMIT ?2)",
                       db_text(filter->plate), db_int(MANY_PLATES))));
    if (plates < MANY_PLATES)
        *shortcut = plates ? "x.plate IN (" MATCHING_PLATES("?11") ")" : "FALSE";
    return GH_OK;
}

gh_status store_stays(struct db *db, const struct parking_filter *filter, json_t **stays)
{
    struct parking_list list = {SHOW_STAYS, "stays", "entered_at"};

    TRY(choose_shortcut(db, filter, &list.shortcut));
    return store_filter_select(db, &list, filter, stays);
}

gh_status store_stay_describe(struct db *db, int64_t id, json_t **stay)
{
    return db_get_object(db, stay, SQL(SHOW_STAYS " WHERE x.id = ?", db_int(id)));
}

gh_status store_lane_record_keep(struct db *db, int64_t device_id, const uint8_t *raw, size_t size,
                                 bool *fresh)
{
    TRY(db_exec(db, SQL("INSERT INTO lane_records VALUES (?, ?) ON CONFLICT DO NOTHING",
                        db_int(device_id), db_blob(raw, size))));
    *fresh = db_changes(db) > 0;
    return GH_OK;
}
