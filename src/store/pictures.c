#include "store/pictures.h"

#include "base/base.h"
#include "store/sql/db.h"

gh_status store_picture_limits_get(struct db *db, struct picture_limits *limits)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT days, space_mb, keep_free_mb FROM picture_limits"));
    *limits = (struct picture_limits){0};
    if (db_next(&rows))
        *limits = (struct picture_limits){db_column_int(&rows, 0), db_column_int(&rows, 1),
                                          db_column_int(&rows, 2)};
    return db_close(&rows);
}

gh_status store_picture_limits_set(struct db *db, const struct picture_limits *limits)
{
    db_touch(db, TOPIC_SETTINGS);
    return db_exec(db, SQL("UPDATE picture_limits SET days = ?, space_mb = ?, keep_free_mb = ?",
                           db_int(limits->days), db_int(limits->space_mb),
                           db_int(limits->keep_free_mb)));
}

gh_status store_photo_get(struct db *db, int64_t person_id, char *picture, size_t size)
{
    return db_get_text(db, picture, size,
                       SQL("SELECT picture FROM photos WHERE person_id = ?", db_int(person_id)));
}

gh_status store_photo_set(struct db *db, int64_t person_id, const char *picture)
{
    db_touch(db, TOPIC_ACCESS);
    TRY(db_exec(db,
                SQL("UPDATE photos SET person_id = NULL WHERE person_id = ?", db_int(person_id))));
    if (!picture)
        return GH_OK;
    return db_exec(db, SQL("INSERT INTO photos (picture, person_id) VALUES (?, ?)",
                           db_text(picture), db_int(person_id)));
}

gh_status store_photo_is_in_use(struct db *db, const char *picture, bool *in_use)
{
    int64_t person_id;
    TRY(db_get_int(db, &person_id,
                   SQL("SELECT person_id FROM photos WHERE picture = ?", db_text(picture))));
    *in_use = person_id != 0;
    return GH_OK;
}

gh_status store_photo_find_dropped(struct db *db, char *picture, size_t size)
{
    return db_get_text(db, picture, size,
                       SQL("SELECT picture FROM photos WHERE person_id IS NULL LIMIT 1"));
}

gh_status store_photo_forget(struct db *db, const char *picture)
{
    return db_exec(db, SQL("DELETE FROM photos WHERE picture = ?", db_text(picture)));
}
