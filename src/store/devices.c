#include "store/devices.h"

#include <inttypes.h>

#include "base/base.h"
#include "base/text.h"
#include "store/clock.h"
#include "store/sql/db.h"

#define SELECT_DEVICES "SELECT id, name, kind, link, bus, address, settings, revision FROM devices "

void store_device_row_free(struct device_row *row)
{
    json_decref(row->settings);
    row->settings = NULL;
}

void store_device_rows_free(struct device_rows *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        store_device_row_free(&rows->items[i]);
    ARRAY_FREE(rows);
}

static bool next_device(struct db_rows *rows, struct device_row *row)
{
    *row = (struct device_row){0};
    if (!db_next(rows))
        return false;
    row->id = db_column_int(rows, 0);
    text_copy(row->name, sizeof row->name, db_column_text(rows, 1));
    text_copy(row->kind, sizeof row->kind, db_column_text(rows, 2));
    text_copy(row->link, sizeof row->link, db_column_text(rows, 3));
    text_copy(row->bus, sizeof row->bus, db_column_text(rows, 4));
    row->address = (uint32_t)db_column_int(rows, 5);
    row->settings = db_column_json(rows, 6);
    row->revision = db_column_int(rows, 7);
    return row->settings != NULL;
}

gh_status store_device_named(struct db *db, const char *name, struct device_row *row)
{
    struct db_rows rows = db_select(db, SQL(SELECT_DEVICES "WHERE name = ?", db_text(name)));
    if (!next_device(&rows, row) && rows.status == GH_OK)
        rows.status = FAIL(db_error(db), GH_NOT_FOUND, "there is no device named '%s'", name);
    return db_close(&rows);
}

gh_status store_device_get(struct db *db, int64_t id, struct device_row *row)
{
    struct db_rows rows = db_select(db, SQL(SELECT_DEVICES "WHERE id = ?", db_int(id)));
    if (!next_device(&rows, row) && rows.status == GH_OK)
        rows.status = FAIL(db_error(db), GH_NOT_FOUND, "there is no device %" PRId64, id);
    return db_close(&rows);
}

gh_status store_devices(struct db *db, const char *kind, struct device_rows *devices)
{
    struct db_rows rows = db_select(
        db, SQL(SELECT_DEVICES "WHERE ?1 IS NULL OR kind = ?1 ORDER BY id", db_text(kind)));
    for (struct device_row row; next_device(&rows, &row);) {
        if (!ARRAY_PUSH(devices, row)) {
            store_device_row_free(&row);
            rows.status = FAIL_MEMORY(db_error(db));
        }
    }
    return db_close(&rows);
}

static gh_status check_clashes(struct db *db, const struct device_row *row)
{
    char other[DEVICE_NAME_SIZE];
    TRY(db_get_text(db, other, sizeof other,
                    SQL("SELECT name FROM devices WHERE name = ? AND id != ?", db_text(row->name),
                        db_int(row->id))));
    if (other[0])
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name", "there is already a device named '%s'",
                          other);
    TRY(db_get_text(db, other, sizeof other,
                    SQL("SELECT name FROM devices WHERE bus = ? AND kind != ? AND id != ?",
                        db_text(row->bus), db_text(row->kind), db_int(row->id))));
    if (other[0])
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "link",
                          "that link belongs to '%s', which is another kind of device", other);
    TRY(db_get_text(db, other, sizeof other,
                    SQL("SELECT name FROM devices WHERE bus = ? AND address = ? AND id != ?",
                        db_text(row->bus), db_int(row->address), db_int(row->id))));
    if (other[0])
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "link",
                          "that device is already in the site, as '%s'", other);
    return GH_OK;
}

gh_status store_device_save(struct db *db, struct device_row *row)
{
    TRY(check_clashes(db, row));
    db_touch(db, TOPIC_DEVICES);
    return db_get_int(
        db, &row->id,
        SQL("INSERT INTO devices (id, name, kind, link, bus, address, settings,"
            " added_at) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8) ON CONFLICT (id) DO UPDATE"
            " SET name = ?2, link = ?4, bus = ?5, address = ?6, settings = ?7,"
            " revision = revision + 1 RETURNING id",
            db_id(row->id), db_text(row->name), db_text(row->kind), db_text(row->link),
            db_text(row->bus), db_int(row->address), db_json(row->settings),
            db_int(store_clock(db).dates_at)));
}

gh_status store_device_share_link(struct db *db, const struct device_row *row)
{
    db_touch(db, TOPIC_DEVICES);
    return db_exec(db, SQL("UPDATE devices SET link = ?, revision = revision + 1"
                           " WHERE bus = ? AND id != ?",
                           db_text(row->link), db_text(row->bus), db_int(row->id)));
}

gh_status store_device_set_card_bits(struct db *db, int64_t id, unsigned bits, unsigned *before)
{
    int64_t kept;
    TRY(db_get_int(db, &kept, SQL("SELECT card_bits FROM devices WHERE id = ?", db_int(id))));
    *before = (unsigned)kept;
    return db_exec(db,
                   SQL("UPDATE devices SET card_bits = ? WHERE id = ?", db_id(bits), db_int(id)));
}

gh_status store_device_delete(struct db *db, int64_t id)
{
    db_touch(db, TOPIC_DEVICES);
    return db_exec(db, SQL("DELETE FROM devices WHERE id = ?", db_int(id)));
}
