#include "store/doors.h"

#include "base/base.h"
#include "base/text.h"
#include "store/sql/db.h"

#define SELECT_DOORS                                                                               \
    "SELECT o.id, o.device_id, o.number, o.name, d.name, o.sensor, o.area"                         \
    " FROM doors o JOIN devices d ON d.id = o.device_id "

static bool next_door(struct db_rows *rows, struct door_row *row)
{
    if (!db_next(rows))
        return false;
    row->id = db_column_int(rows, 0);
    row->device_id = db_column_int(rows, 1);
    row->number = (unsigned)db_column_int(rows, 2);
    text_copy(row->name, sizeof row->name, db_column_text(rows, 3));
    text_copy(row->device, sizeof row->device, db_column_text(rows, 4));
    text_copy(row->sensor, sizeof row->sensor, db_column_text(rows, 5));
    text_copy(row->area, sizeof row->area, db_column_text(rows, 6));
    return true;
}

gh_status store_door_named(struct db *db, const char *name, struct door_row *row)
{
    struct db_rows rows = db_select(db, SQL(SELECT_DOORS "WHERE o.name = ?", db_text(name)));
    if (!next_door(&rows, row) && rows.status == GH_OK)
        rows.status = FAIL(db_error(db), GH_NOT_FOUND, "there is no door named '%s'", name);
    return db_close(&rows);
}

gh_status store_door_at(struct db *db, int64_t device_id, unsigned number, struct door_row *row)
{
    struct db_rows rows = db_select(db, SQL(SELECT_DOORS "WHERE o.device_id = ? AND o.number = ?",
                                            db_int(device_id), db_int(number)));
    if (!next_door(&rows, row))
        *row = (struct door_row){.device_id = device_id, .number = number};
    return db_close(&rows);
}

gh_status store_doors(struct db *db, int64_t device_id, struct door_rows *doors)
{
    struct db_rows rows = db_select(
        db, SQL(SELECT_DOORS "WHERE o.device_id BETWEEN ? AND ? ORDER BY o.device_id, o.number",
                db_int(device_id), db_int(device_id ? device_id : INT64_MAX)));
    for (struct door_row row; next_door(&rows, &row);)
        db_check_row_memory(&rows, ARRAY_PUSH(doors, row));
    return db_close(&rows);
}

gh_status store_doors_matching(struct db *db, const char *area, const char *text,
                               struct door_rows *doors)
{
    struct db_rows rows = db_select(
        db, SQL(SELECT_DOORS
                "WHERE (?1 IS NULL OR o.area = ?1) AND (?2 IS NULL OR instr(fold("
                "o.name || char(9) || d.name || char(9) || coalesce(o.area, '')), fold(?2)))"
                " ORDER BY o.device_id, o.number",
                db_text(area), db_text(text)));
    for (struct door_row row; next_door(&rows, &row);)
        db_check_row_memory(&rows, ARRAY_PUSH(doors, row));
    return db_close(&rows);
}

gh_status store_door_save(struct db *db, const struct door_row *row)
{
    char device[DEVICE_NAME_SIZE];
    TRY(db_get_text(db, device, sizeof device,
                    SQL("SELECT d.name FROM doors o JOIN devices d ON d.id = o.device_id"
                        " WHERE o.name = ? AND (o.device_id, o.number) != (?, ?)",
                        db_text(row->name), db_int(row->device_id), db_int(row->number))));
    if (device[0])
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name",
                          "there is already a door named '%s', on '%s'", row->name, device);
    db_touch(db, TOPIC_DEVICES);
    return db_exec(db, SQL("INSERT INTO doors (device_id, number, name, sensor)"
                           " VALUES (?1, ?2, ?3, coalesce(?4, 'none'))"
                           " ON CONFLICT (device_id, number)"
                           " DO UPDATE SET name = ?3, sensor = coalesce(?4, sensor)",
                           db_int(row->device_id), db_int(row->number), db_text(row->name),
                           db_text(row->sensor[0] ? row->sensor : NULL)));
}

gh_status store_doors_name(struct db *db, int64_t device_id, const json_t *names)
{
    db_touch(db, TOPIC_DEVICES | TOPIC_ACCESS);
    TRY(db_exec(db, SQL("DELETE FROM doors WHERE device_id = ? AND ? ->> (number - 1) IS NULL",
                        db_int(device_id), db_json(names))));
    /*
     * The old names are moved aside first, so that two doors can swap names. No real name has a
     * tab.
     */
    TRY(db_exec(
        db, SQL("UPDATE doors SET name = char(9) || id WHERE device_id = ?", db_int(device_id))));
    for (unsigned i = 0; i < json_array_size(names); i++) {
        const char *name = json_string_value(json_array_get(names, i));
        struct door_row row = {.device_id = device_id, .number = i + 1};
        if (!name)
            continue;
        text_copy(row.name, sizeof row.name, name);
        TRY(store_door_save(db, &row));
    }
    return GH_OK;
}
