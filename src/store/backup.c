#include "store/backup.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "store/connection.h"

static gh_status open_existing(const char *path, struct db **db, gh_error *err)
{
    int64_t version;
    if (access(path, R_OK) != 0)
        return FAIL(err, errno == ENOENT ? GH_NOT_FOUND : GH_STORAGE, "cannot read %s: %s", path,
                    strerror(errno));
    TRY(migrate_check(path, err));
    TRY(db_connect(NULL, path, SQLITE_OPEN_READONLY, db, err));
    gh_status status = db_get_int(*db, &version, SQL("PRAGMA user_version"));
    if (status == GH_OK && version == 0)
        status = FAIL(err, GH_STORAGE, "%s is not a Gatehouse database", path);
    if (status != GH_OK)
        db_disconnect(*db);
    return status;
}

gh_status store_copy(const char *from, const char *to, gh_error *err)
{
    struct db *db;
    TRY(open_existing(from, &db, err));
    gh_status status = db_exec(db, SQL("VACUUM INTO ?", db_text(to)));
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
    if (status != GH_OK || !text_equal(verdict, "ok"))
        return FAIL(err, GH_STORAGE, "%s is damaged: %s", path,
                    status == GH_OK ? verdict : err->message);
    return GH_OK;
}
