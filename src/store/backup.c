#include "store/backup.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "store/sql/connection.h"

static gh_status open_existing(const char *path, struct db **db, gh_error *err)
{
    int64_t version;
    if (access(path, R_OK) != 0)
        return FAIL(err, errno == ENOENT ? GH_NOT_FOUND : GH_STORAGE, "cannot read %s: %s", path,
                    strerror(errno));
    TRY(db_check_format(path, err));
    TRY(db_connect(NULL, path, SQLITE_OPEN_READONLY, db, err));
    gh_status status = db_get_int(*db, &version, SQL("PRAGMA user_version"));
    if (status == GH_OK && version == 0)
        status = FAIL(err, GH_STORAGE, "%s is not a Gatehouse database", path);
    if (status != GH_OK)
        db_disconnect(*db);
    return status;
}

/*
 * Copies all pages in one step, so that they come from one snapshot. (SQLite 3.40's VACUUM INTO
 * fails on generated columns.)
 */
static gh_status copy_pages(struct db *from, struct db *to)
{
    TRY(db_script(to, "PRAGMA journal_mode = OFF"));
    sqlite3_backup *backup = sqlite3_backup_init(to->handle, "main", from->handle, "main");
    int result = backup ? sqlite3_backup_step(backup, -1) : sqlite3_errcode(to->handle);
    sqlite3_backup_finish(backup);
    if (result != SQLITE_DONE)
        return FAIL(to->err, GH_STORAGE, "cannot copy the database: %s", sqlite3_errstr(result));
    /* The copied pages are marked as having a write-ahead log, but a copy must work without one. */
    return db_script(to, "PRAGMA user_version; PRAGMA journal_mode = DELETE");
}

gh_status store_copy(const char *from, const char *to, gh_error *err)
{
    struct db *db, *copy;
    TRY(open_existing(from, &db, err));
    gh_status status = db_connect(NULL, to, SQLITE_OPEN_READWRITE, &copy, err);
    if (status == GH_OK) {
        status = copy_pages(db, copy);
        db_disconnect(copy);
    }
    db_disconnect(db);
    return status;
}

gh_status store_verify(const char *path, gh_error *err)
{
    struct db *db;
    char verdict[200];
    TRY(open_existing(path, &db, err));
    gh_status status = db_get_text(db, verdict, sizeof verdict, SQL("PRAGMA integrity_check(1)"));
    db_disconnect(db);
    if (status == GH_OK && !text_equal(verdict, "ok"))
        status = FAIL(err, GH_STORAGE, "%s", verdict);
    return status == GH_OK ? GH_OK : FAIL_BECAUSE(err, GH_STORAGE, err, "%s is damaged", path);
}
