#include "store/sql/db.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "store/sql/connection.h"

enum {
    /* Only another program, such as a backup, can make a connection wait. */
    BUSY_PATIENCE_MS = 10000
};

static gh_status fail(struct db *db, int code)
{
    const char *cause = sqlite3_errmsg(db->handle);
    switch (code & 0xFF) {
    case SQLITE_CONSTRAINT:
        return FAIL(db->err, GH_CONFLICT, "that clashes with what is stored: %s", cause);
    case SQLITE_NOMEM:
        return FAIL_MEMORY(db->err);
    case SQLITE_INTERRUPT:
        return FAIL(db->err, GH_BUSY, "a more urgent change came first: try again");
    case SQLITE_FULL:
    case SQLITE_IOERR:
        db->disk_failed = true;
        return FAIL(db->err, GH_STORAGE, "the disk is full or failing: %s", cause);
    default:
        return FAIL(db->err, GH_STORAGE, "database error: %s", cause);
    }
}

/* SQLite's count of its memory, which nothing here reads, puts a lock round every allocation. */
static void configure_sqlite(void)
{
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
}

gh_status db_connect(struct store *store, const char *path, int flags, struct db **db,
                     gh_error *err)
{
    static pthread_once_t configured = PTHREAD_ONCE_INIT;
    pthread_once(&configured, configure_sqlite);

    struct db *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    *made = (struct db){.store = store, .err = err};
    int code = sqlite3_open_v2(path, &made->handle, flags | SQLITE_OPEN_NOMUTEX, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_busy_timeout(made->handle, BUSY_PATIENCE_MS);
    if (code == SQLITE_OK)
        code = db_register_fold(made->handle);
    if (code == SQLITE_OK)
        code = db_register_collation(made->handle);
    if (code != SQLITE_OK) {
        db_disconnect(made);
        return FAIL(err, GH_STORAGE, "cannot open %s: %s", path, sqlite3_errstr(code));
    }
    *db = made;
    return GH_OK;
}

void db_disconnect(struct db *db)
{
    if (!db)
        return;
    for (size_t i = 0; i < STATEMENT_BUCKETS; i++) {
        while (db->statements[i]) {
            struct db_statement *statement = db->statements[i];
            db->statements[i] = statement->next;
            sqlite3_finalize(statement->handle);
            free(statement);
        }
    }
    sqlite3_close(db->handle);
    free(db);
}

gh_status db_script(struct db *db, const char *sql)
{
    int code = sqlite3_exec(db->handle, sql, NULL, NULL, NULL);
    return code == SQLITE_OK ? GH_OK : fail(db, code);
}

static gh_status take_statement(struct db *db, const char *sql, struct db_statement **taken)
{
    /*
     * The text's length spreads the statements over the cache well enough, and costs less than a
     * hash.
     */
    size_t length = strlen(sql);
    struct db_statement **bucket = &db->statements[length % STATEMENT_BUCKETS];
    for (*taken = *bucket; *taken; *taken = (*taken)->next)
        if (!(*taken)->in_use && strcmp((*taken)->sql, sql) == 0)
            return GH_OK;

    struct db_statement *statement = malloc(sizeof *statement + length + 1);
    if (!statement)
        return FAIL_MEMORY(db->err);
    memcpy(statement->sql, sql, length + 1);
    int code = sqlite3_prepare_v3(db->handle, sql, -1, SQLITE_PREPARE_PERSISTENT,
                                  &statement->handle, NULL);
    if (code != SQLITE_OK) {
        free(statement);
        return fail(db, code);
    }
    statement->next = *bucket;
    *taken = *bucket = statement;
    return GH_OK;
}

static int bind(sqlite3_stmt *handle, int index, const struct db_value *value)
{
    char *text;
    switch (value->type) {
    case DB_INT:
        return sqlite3_bind_int64(handle, index, value->number);
    case DB_TEXT:
        return sqlite3_bind_text(handle, index, value->data, -1, SQLITE_STATIC);
    case DB_BLOB:
        return sqlite3_bind_blob64(handle, index, value->data, (sqlite3_uint64)value->number,
                                   SQLITE_STATIC);
    case DB_JSON:
        text = json_dumps(value->data, JSON_COMPACT | JSON_ENCODE_ANY);
        return text ? sqlite3_bind_text(handle, index, text, -1, free) : SQLITE_NOMEM;
    default:
        return sqlite3_bind_null(handle, index);
    }
}

static gh_status bind_all(struct db *db, sqlite3_stmt *handle, const struct db_value *values)
{
    for (int i = 0; i < sqlite3_bind_parameter_count(handle); i++) {
        if (values[i].type == DB_END)
            return FAIL(db->err, GH_STORAGE, "too few values for: %s", sqlite3_sql(handle));
        int code = bind(handle, i + 1, &values[i]);
        if (code != SQLITE_OK)
            return fail(db, code);
    }
    return GH_OK;
}

struct db_rows db_select(struct db *db, const char *sql, const struct db_value *values)
{
    struct db_rows rows = {.db = db};
    /*
     * SQLite rolls back by itself when the disk fails. Later statements would then commit one by
     * one.
     */
    if (db->began && sqlite3_get_autocommit(db->handle))
        rows.status = FAIL(db->err, GH_STORAGE, "the transaction was lost to an earlier failure");
    else
        rows.status = take_statement(db, sql, &rows.statement);
    if (rows.status == GH_OK) {
        rows.statement->in_use = true;
        rows.status = bind_all(db, rows.statement->handle, values);
    }
    return rows;
}

bool db_next(struct db_rows *rows)
{
    if (rows->status != GH_OK)
        return false;
    int code = sqlite3_step(rows->statement->handle);
    if (code != SQLITE_ROW && code != SQLITE_DONE)
        rows->status = fail(rows->db, code);
    return code == SQLITE_ROW;
}

void db_check_row_memory(struct db_rows *rows, bool allocated)
{
    if (!allocated)
        rows->status = FAIL_MEMORY(rows->db->err);
}

gh_status db_close(struct db_rows *rows)
{
    if (!rows->statement)
        return rows->status;
    int code = sqlite3_reset(rows->statement->handle);
    if (code != SQLITE_OK && rows->status == GH_OK)
        rows->status = fail(rows->db, code);
    sqlite3_clear_bindings(rows->statement->handle);
    rows->statement->in_use = false;
    rows->statement = NULL;
    return rows->status;
}

gh_status db_exec(struct db *db, const char *sql, const struct db_value *values)
{
    struct db_rows rows = db_select(db, sql, values);
    while (db_next(&rows))
        continue;
    return db_close(&rows);
}

gh_status db_get_int(struct db *db, int64_t *number, const char *sql, const struct db_value *values)
{
    struct db_rows rows = db_select(db, sql, values);
    *number = db_next(&rows) ? db_column_int(&rows, 0) : 0;
    return db_close(&rows);
}

gh_status db_get_text(struct db *db, char *text, size_t size, const char *sql,
                      const struct db_value *values)
{
    struct db_rows rows = db_select(db, sql, values);
    text_copy(text, size, db_next(&rows) ? db_column_text(&rows, 0) : "");
    return db_close(&rows);
}

bool db_column_is_null(const struct db_rows *rows, int column)
{
    return sqlite3_column_type(rows->statement->handle, column) == SQLITE_NULL;
}

int64_t db_column_int(const struct db_rows *rows, int column)
{
    return sqlite3_column_int64(rows->statement->handle, column);
}

const char *db_column_text(const struct db_rows *rows, int column)
{
    const unsigned char *text = sqlite3_column_text(rows->statement->handle, column);
    return text ? (const char *)text : "";
}

const uint8_t *db_column_blob(const struct db_rows *rows, int column, size_t *size)
{
    const uint8_t *bytes = sqlite3_column_blob(rows->statement->handle, column);
    *size = (size_t)sqlite3_column_bytes(rows->statement->handle, column);
    return bytes;
}

int64_t db_last_id(const struct db *db)
{
    return sqlite3_last_insert_rowid(db->handle);
}

int64_t db_changes(const struct db *db)
{
    return sqlite3_changes64(db->handle);
}

void db_touch(struct db *db, unsigned topics)
{
    db->topics |= topics;
}

gh_error *db_error(const struct db *db)
{
    return db->err;
}

const struct zone *db_zone(const struct db *db)
{
    return store_zone(db->store);
}
