#include "store/camera_secrets.h"

#include "base/text.h"
#include "store/sql/db.h"

gh_status store_camera_secrets_get(struct db *db, int64_t device_id, struct camera_secrets *secrets)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT secret, password, password_url FROM camera_secrets WHERE device_id = ?",
                db_int(device_id)));
    *secrets = (struct camera_secrets){0};
    if (db_next(&rows)) {
        text_copy(secrets->secret, sizeof secrets->secret, db_column_text(&rows, 0));
        text_copy(secrets->password, sizeof secrets->password, db_column_text(&rows, 1));
        text_copy(secrets->password_url, sizeof secrets->password_url, db_column_text(&rows, 2));
    }
    return db_close(&rows);
}

gh_status store_camera_secrets_set(struct db *db, int64_t device_id,
                                   const struct camera_secrets *secrets)
{
    return db_exec(db,
                   SQL("INSERT INTO camera_secrets VALUES (?1, ?2, ?3, ?4) ON CONFLICT (device_id)"
                       " DO UPDATE SET secret = ?2, password = ?3, password_url = ?4",
                       db_int(device_id), db_text(secrets->secret), db_text(secrets->password),
                       db_text(secrets->password_url)));
}
