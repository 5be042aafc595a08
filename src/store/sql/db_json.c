/* Rows as JSON. */
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "rules/card_number.h"
#include "store/sql/connection.h"

static json_t *checked(struct db_rows *rows, json_t *value)
{
    if (!value && rows->status == GH_OK)
        rows->status = FAIL(rows->db->err, GH_STORAGE, "a stored value cannot be read as JSON");
    return value;
}

json_t *db_column_json(struct db_rows *rows, int column)
{
    if (db_column_is_null(rows, column))
        return json_null();
    return checked(rows, json_loads(db_column_text(rows, column), JSON_DECODE_ANY, NULL));
}

static json_t *hex_of(const struct db_rows *rows, int column)
{
    size_t size;
    const uint8_t *bytes = db_column_blob(rows, column, &size);
    char *text = malloc(2 * size + 1);
    json_t *hex = text ? json_string(hex_format(bytes, size, text, 2 * size + 1)) : NULL;
    free(text);
    return hex;
}

static json_t *plain_value(const struct db_rows *rows, int column)
{
    switch (sqlite3_column_type(rows->statement->handle, column)) {
    case SQLITE_INTEGER:
        return json_integer(db_column_int(rows, column));
    case SQLITE_FLOAT:
        return json_real(sqlite3_column_double(rows->statement->handle, column));
    case SQLITE_BLOB:
        return hex_of(rows, column);
    default:
        return json_string(db_column_text(rows, column));
    }
}

/* Older databases hold the English text alone. */
static json_t *message_value(const char *text)
{
    json_t *message = json_loads(text, JSON_DECODE_ANY, NULL);
    return message ? message : json_string(text);
}

static json_t *converted_value(struct db_rows *rows, int column, const char *suffix)
{
    char text[INSTANT_TEXT_SIZE];
    if (db_column_is_null(rows, column))
        return json_null();
    if (text_equal(suffix, ":bool"))
        return json_boolean(db_column_int(rows, column));
    if (text_equal(suffix, ":time"))
        return json_string(zone_format(db_zone(rows->db), db_column_int(rows, column), text));
    if (text_equal(suffix, ":card"))
        return json_string(card_number_format((uint32_t)db_column_int(rows, column), text));
    if (text_equal(suffix, ":json"))
        return db_column_json(rows, column);
    if (text_equal(suffix, ":message"))
        return message_value(db_column_text(rows, column));
    if (text_equal(suffix, ":text"))
        return json_string(db_column_text(rows, column));
    return plain_value(rows, column);
}

static json_t *row_object(struct db_rows *rows)
{
    sqlite3_stmt *handle = rows->statement->handle;
    json_t *object = json_object();
    for (int column = 0; object && column < sqlite3_column_count(handle); column++) {
        const char *name = sqlite3_column_name(handle, column);
        size_t length = name ? strcspn(name, ":") : 0;
        if (!name || json_object_setn_new_nocheck(
                         object, name, length, converted_value(rows, column, name + length)) != 0) {
            json_decref(object);
            object = NULL;
        }
    }
    return checked(rows, object);
}

/* Closes the rows, and gives `value` to the caller only if all went well. */
static gh_status hand_over(struct db_rows *rows, json_t *value, json_t **result)
{
    gh_status status = db_close(rows);
    *result = status == GH_OK ? value : NULL;
    if (status != GH_OK)
        json_decref(value);
    return status;
}

gh_status db_get_json(struct db *db, json_t **json, const char *sql, const struct db_value *values)
{
    struct db_rows rows = db_select(db, sql, values);
    bool found = db_next(&rows) && !db_column_is_null(&rows, 0);
    return hand_over(&rows, found ? db_column_json(&rows, 0) : NULL, json);
}

gh_status db_get_object(struct db *db, json_t **object, const char *sql,
                        const struct db_value *values)
{
    struct db_rows rows = db_select(db, sql, values);
    return hand_over(&rows, db_next(&rows) ? row_object(&rows) : NULL, object);
}

gh_status db_get_objects(struct db *db, json_t **array, const char *sql,
                         const struct db_value *values)
{
    json_t *objects = json_array();
    *array = NULL;
    if (!objects)
        return FAIL_MEMORY(db->err);
    struct db_rows rows = db_select(db, sql, values);
    while (db_next(&rows))
        if (json_array_append_new(objects, row_object(&rows)) != 0 && rows.status == GH_OK)
            rows.status = FAIL_MEMORY(db->err);
    return hand_over(&rows, objects, array);
}
