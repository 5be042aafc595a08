/*
 * SQL for the files of this layer, and for no other.
 *
 *     TRY(db_exec(db, SQL("UPDATE doors SET name = ? WHERE id = ?", db_text(name), db_int(id))));
 *
 * Statements are cached by their text. A failure goes to the gh_error that began the transaction:
 * GH_CONFLICT for a broken constraint (check first, to say something better), else GH_STORAGE.
 */
#ifndef STORE_SQL_DB_H
#define STORE_SQL_DB_H

#include <jansson.h>

#include "store/store.h"

struct db_value {
    enum db_type {
        DB_END,
        DB_NULL,
        DB_INT,
        DB_TEXT,
        DB_BLOB,
        DB_JSON
    } type;
    int64_t number; /* Or a blob's size. */
    const void *data;
};

/* Text and blobs are borrowed until the statement ends. A NULL pointer is SQL's NULL. */
static inline struct db_value db_null(void)
{
    return (struct db_value){DB_NULL};
}

static inline struct db_value db_int(int64_t number)
{
    return (struct db_value){DB_INT, number};
}

/* A number for which 0 means none. */
static inline struct db_value db_id(int64_t id)
{
    return id ? db_int(id) : db_null();
}

static inline struct db_value db_text(const char *text)
{
    return (struct db_value){text ? DB_TEXT : DB_NULL, 0, text};
}

static inline struct db_value db_blob(const void *bytes, size_t size)
{
    return (struct db_value){bytes ? DB_BLOB : DB_NULL, (int64_t)size, bytes};
}

static inline struct db_value db_json(const json_t *json)
{
    return (struct db_value){json ? DB_JSON : DB_NULL, 0, json};
}

/* A statement and its values, as two arguments. Values beyond its parameters are ignored. */
#define SQL(...)                 SQL_AND_VALUES(__VA_ARGS__, {DB_END})
#define SQL_AND_VALUES(sql, ...) sql, ((const struct db_value[]){__VA_ARGS__})

gh_status db_exec(struct db *db, const char *sql, const struct db_value *values);
int64_t db_last_id(const struct db *db);
int64_t db_changes(const struct db *db); /* The rows that the last statement changed. */

/* The first column of the first row: 0, "" or NULL if there is no row or it is NULL. */
gh_status db_get_int(struct db *db, int64_t *number, const char *sql,
                     const struct db_value *values);
gh_status db_get_text(struct db *db, char *text, size_t size, const char *sql,
                      const struct db_value *values);
gh_status db_get_json(struct db *db, json_t **json, const char *sql, const struct db_value *values);

/*
 * Rows as JSON objects, keyed by column name. A suffix, as in `AS "blocked:bool"`, converts:
 * ":bool"; ":time", an instant to RFC 3339; ":json", text that holds JSON; ":text", a number to
 * a string; ":card", a card number to its usual spelling; ":message", a message as JSON or as
 * plain text. Blobs become hex.
 * db_get_object gives NULL if there is no row. The caller owns them.
 */
gh_status db_get_object(struct db *db, json_t **object, const char *sql,
                        const struct db_value *values);
gh_status db_get_objects(struct db *db, json_t **array, const char *sql,
                         const struct db_value *values);

/*
 *     struct db_rows rows = db_select(db, SQL("SELECT id FROM doors"));
 *     while (db_next(&rows))
 *         use(db_column_int(&rows, 0));
 *     return db_close(&rows);
 */
struct db_rows {
    struct db *db;
    struct db_statement *statement;
    gh_status status; /* A failure here ends the loop. The caller may set one. */
};

struct db_rows db_select(struct db *db, const char *sql, const struct db_value *values);
bool db_next(struct db_rows *rows);
gh_status db_close(struct db_rows *rows);
/* `while (db_next(&rows)) db_check_row_memory(&rows, ARRAY_PUSH(list, ...));` */
void db_check_row_memory(struct db_rows *rows, bool allocated);

/* Text and blobs last until the next row. */
bool db_column_is_null(const struct db_rows *rows, int column);
int64_t db_column_int(const struct db_rows *rows, int column);
const char *db_column_text(const struct db_rows *rows, int column); /* "" for NULL. */
const uint8_t *db_column_blob(const struct db_rows *rows, int column, size_t *size);
/*
 * The caller owns the result. On failure it is NULL and rows->status is set. SQL's NULL becomes
 * json_null().
 */
json_t *db_column_json(struct db_rows *rows, int column);

#endif
