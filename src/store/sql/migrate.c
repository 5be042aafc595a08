/* Brings a database up to this version's format. Its user_version counts its migrations. */
#include <inttypes.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "store/sql/connection.h"
#include "util/embedded.h"

extern const struct embedded_file store_migrations[];

#define APPLICATION_ID 0x47485345 /* "GHSE" */

static int newest_format(void)
{
    int count = 0;
    while (store_migrations[count].name)
        count++;
    return count;
}

static gh_status check_format(struct db *db, const char *path)
{
    int64_t application, version, tables;
    TRY(db_get_int(db, &application, SQL("PRAGMA application_id")));
    TRY(db_get_int(db, &version, SQL("PRAGMA user_version")));
    TRY(db_get_int(db, &tables, SQL("SELECT count(*) FROM sqlite_schema")));
    if (version < 0 || (application != APPLICATION_ID && (tables > 0 || version > 0)))
        return FAIL(db->err, GH_STORAGE, "%s is not a Gatehouse database", path);
    if (version > newest_format())
        return FAIL(db->err, GH_UNSUPPORTED,
                    "%s is from a newer Gatehouse (format %" PRId64
                    ", and this one reads up to %d): upgrade the program",
                    path, version, newest_format());
    return GH_OK;
}

gh_status db_check_format(const char *path, gh_error *err)
{
    if (access(path, F_OK) != 0)
        return GH_OK;
    struct db *db;
    TRY(db_connect(NULL, path, SQLITE_OPEN_READONLY, &db, err));
    gh_status status = check_format(db, path);
    /* A first start was killed while it made the file. Only a writer can roll that back. */
    if (sqlite3_extended_errcode(db->handle) == SQLITE_READONLY_ROLLBACK)
        status = GH_OK;
    else if (sqlite3_errcode(db->handle) == SQLITE_NOTADB)
        status = FAIL(err, GH_STORAGE, "%s is not a Gatehouse database", path);
    else if (sqlite3_errcode(db->handle) == SQLITE_CORRUPT)
        status = FAIL(err, GH_STORAGE, "%s is damaged: %s", path, sqlite3_errmsg(db->handle));
    db_disconnect(db);
    return status;
}

gh_status db_migrate(struct db *db)
{
    int64_t version;
    TRY(db_get_int(db, &version, SQL("PRAGMA user_version")));
    if (version >= newest_format())
        return GH_OK;
    for (; version < newest_format(); version++) {
        gh_status status = db_script(db, (const char *)store_migrations[version].bytes);
        if (status != GH_OK) {
            gh_error_prefix(db->err, "%s", store_migrations[version].name);
            return status;
        }
    }
    char stamp[96];
    text_format(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
                APPLICATION_ID, newest_format());
    return db_script(db, stamp);
}
