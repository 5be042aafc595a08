#include "store/parking/lots.h"

#include "base/text.h"
#include "store/sql/db.h"

#define READ_LOTS                                                                                  \
    "SELECT l.id, l.name, capacity, inside, tariff_id, one_in_one_out, remind_days, t.version"     \
    " FROM lots l JOIN tariffs t ON t.id = tariff_id "
#define CLASS_TARIFF(colour)                                                                       \
    ", (SELECT c.name FROM lot_tariffs x JOIN tariffs c ON c.id = x.tariff_id"                     \
    " WHERE x.lot_id = l.id AND x.colour = '" colour "') AS " colour "_tariff"
/* clang-format off */
#define SHOW_LOTS                                                                                  \
    "SELECT l.name, capacity, inside, max(0, capacity - inside) AS free,"                          \
    " inside >= capacity AS 'full:bool', t.name AS tariff,"                                        \
    " one_in_one_out AS 'one_in_one_out:bool', remind_days"                                        \
    CLASS_TARIFF("blue") CLASS_TARIFF("yellow") CLASS_TARIFF("white") CLASS_TARIFF("black")        \
    CLASS_TARIFF("green") CLASS_TARIFF("yellow_green")                                             \
    " FROM lots l JOIN tariffs t ON t.id = tariff_id "
/* clang-format on */

static gh_status read_lot(struct db_rows rows, struct lot *lot)
{
    *lot = (struct lot){0};
    if (db_next(&rows)) {
        *lot = (struct lot){
            .id = db_column_int(&rows, 0),
            .capacity = db_column_int(&rows, 2),
            .inside = db_column_int(&rows, 3),
            .tariff_id = db_column_int(&rows, 4),
            .one_in_one_out = db_column_int(&rows, 5),
            .remind_days = db_column_int(&rows, 6),
            .tariff_version = db_column_int(&rows, 7),
        };
        text_copy(lot->name, sizeof lot->name, db_column_text(&rows, 1));
    }
    return db_close(&rows);
}

gh_status store_lot_get(struct db *db, int64_t id, struct lot *lot)
{
    TRY(read_lot(db_select(db, SQL(READ_LOTS "WHERE l.id = ?", db_int(id))), lot));
    return lot->id ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "the lot has been removed");
}

gh_status store_lot_named(struct db *db, const char *name, struct lot *lot)
{
    TRY(read_lot(db_select(db, SQL(READ_LOTS "WHERE l.name = ?", db_text(name))), lot));
    return lot->id ? GH_OK
                   : FAIL_FIELD(db_error(db), GH_NOT_FOUND, "lot", "there is no lot '%s'", name);
}

gh_status store_lot_save(struct db *db, struct lot *lot)
{
    int64_t taken;
    TRY(db_get_int(db, &taken,
                   SQL("SELECT id FROM lots WHERE name = ? AND id <> ?", db_text(lot->name),
                       db_int(lot->id))));
    if (taken)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name", "there is already a lot '%s'",
                          lot->name);
    db_touch(db, TOPIC_PARKING);
    return db_get_int(
        db, &lot->id,
        SQL("INSERT INTO lots VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7) ON CONFLICT (id) DO UPDATE SET"
            " (name, capacity, inside, tariff_id, one_in_one_out, remind_days) ="
            " (?2, ?3, ?4, ?5, ?6, ?7) RETURNING id",
            db_id(lot->id), db_text(lot->name), db_int(lot->capacity), db_int(lot->inside),
            db_int(lot->tariff_id), db_int(lot->one_in_one_out), db_int(lot->remind_days)));
}

gh_status store_lot_tariff_for(struct db *db, const struct lot *lot, const char *colour,
                               int64_t *version)
{
    return db_get_int(db, version,
                      SQL("SELECT coalesce((SELECT version FROM lot_tariffs JOIN tariffs t"
                          " ON t.id = tariff_id WHERE lot_id = ? AND colour = ?), ?)",
                          db_int(lot->id), db_text(colour), db_int(lot->tariff_version)));
}

gh_status store_lot_set_tariff_for(struct db *db, int64_t lot_id, const char *colour,
                                   int64_t tariff_id)
{
    return db_exec(db, SQL(tariff_id ? "REPLACE INTO lot_tariffs VALUES (?, ?, ?)"
                                     : "DELETE FROM lot_tariffs WHERE lot_id = ? AND colour = ?",
                           db_int(lot_id), db_text(colour), db_int(tariff_id)));
}

gh_status store_lot_delete(struct db *db, int64_t id)
{
    gh_status status = db_exec(db, SQL("DELETE FROM lots WHERE id = ?", db_int(id)));
    if (status == GH_CONFLICT)
        return FAIL(db_error(db), status,
                    "only a lot with no lanes, passes, stays or payments can be removed");
    db_touch(db, TOPIC_PARKING);
    return status;
}

gh_status store_lots(struct db *db, json_t **lots)
{
    return db_get_objects(db, lots, SQL(SHOW_LOTS "ORDER BY l.name"));
}

gh_status store_lot_describe(struct db *db, int64_t id, json_t **lot)
{
    return db_get_object(db, lot, SQL(SHOW_LOTS "WHERE l.id = ?", db_int(id)));
}
