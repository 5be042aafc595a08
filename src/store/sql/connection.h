/* One SQLite connection, as the files that call SQLite itself share it. */
#ifndef STORE_SQL_CONNECTION_H
#define STORE_SQL_CONNECTION_H

#include <sqlite3.h>

#include "store/sql/db.h"

enum {
    STATEMENT_BUCKETS = 256
};

struct db_statement {
    sqlite3_stmt *handle;
    bool in_use;
    struct db_statement *next;
    char sql[];
};

struct db {
    struct store *store;
    sqlite3 *handle;
    struct db_statement *statements[STATEMENT_BUCKETS];
    struct db *next_idle;

    /* The error of the current transaction. */
    gh_error *err;
    bool brief, wide_cache;
    bool began, disk_failed;
    unsigned topics;
};

gh_status db_connect(struct store *store, const char *path, int flags, struct db **db,
                     gh_error *err);
void db_disconnect(struct db *db);

/* Runs any number of statements, uncached. */
gh_status db_script(struct db *db, const char *sql);

/* Refuses, by reading alone, a file that is not ours or that a newer version wrote. */
gh_status db_check_format(const char *path, gh_error *err);
gh_status db_migrate(struct db *db);

/* fold.c: adds fold(TEXT), which gives it in lower case and at half width, for searching. */
int db_register_fold(sqlite3 *handle);
/* collation.c: adds COLLATE dictionary, and name_order(TEXT), the sort key of a person's name. */
int db_register_collation(sqlite3 *handle);
/*
 * Updates people's sort keys, and adds a trigger that keeps them current. Call it once, on the
 * writer.
 */
gh_status db_collation_keep_keys(struct db *db);

#endif
