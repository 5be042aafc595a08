#include "store/backup_pictures.h"

#include "base/base.h"
#include "store/sql/connection.h"

gh_status store_packing_begin(const char *path, struct db **db, gh_error *err)
{
    TRY(db_connect(NULL, path, SQLITE_OPEN_READWRITE, db, err));
    gh_status status = db_script(*db, "PRAGMA journal_mode = OFF; BEGIN;"
                                      "CREATE TABLE backup_pictures (id TEXT NOT NULL,"
                                      " bytes BLOB NOT NULL) STRICT");
    if (status != GH_OK)
        db_disconnect(*db);
    return status;
}

gh_status store_packing_add(struct db *db, const char *id, const void *bytes, size_t size)
{
    return db_exec(db, SQL("INSERT INTO backup_pictures (id, bytes) VALUES (?, ?)", db_text(id),
                           db_blob(bytes, size)));
}

gh_status store_packing_finish(struct db *db, gh_status status)
{
    if (status == GH_OK)
        status = db_script(db, "COMMIT");
    db_disconnect(db);
    return status;
}

static gh_status unpack(struct db *db, store_picture_taker *take, void *context)
{
    int64_t has_pictures;
    TRY(db_get_int(db, &has_pictures,
                   SQL("SELECT count(*) FROM sqlite_schema WHERE name = 'backup_pictures'")));
    if (!has_pictures)
        return GH_OK;
    struct db_rows rows = db_select(db, SQL("SELECT id, bytes FROM backup_pictures"));
    while (db_next(&rows)) {
        size_t size;
        const uint8_t *bytes = db_column_blob(&rows, 1, &size);
        rows.status = take(context, db_column_text(&rows, 0), bytes, size, db->err);
    }
    TRY(db_close(&rows));
    return db_script(db, "PRAGMA secure_delete = OFF; DROP TABLE backup_pictures; VACUUM");
}

gh_status store_unpack_pictures(const char *path, store_picture_taker *take, void *context,
                                gh_error *err)
{
    struct db *db;
    TRY(db_connect(NULL, path, SQLITE_OPEN_READWRITE, &db, err));
    gh_status status = unpack(db, take, context);
    db_disconnect(db);
    return status;
}
