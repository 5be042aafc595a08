#include "store/backup_schedule.h"

#include "base/base.h"
#include "base/text.h"
#include "store/sql/db.h"

gh_status store_backup_schedule_get(struct db *db, struct backup_schedule *schedule)
{
    struct db_rows rows = db_select(db, SQL("SELECT enabled, car_pictures, hour, keep, folder,"
                                            " drive, covered_at FROM backup_schedule"));
    *schedule = (struct backup_schedule){0};
    if (db_next(&rows)) {
        schedule->enabled = db_column_int(&rows, 0);
        schedule->car_pictures = db_column_int(&rows, 1);
        schedule->hour = (unsigned)db_column_int(&rows, 2);
        schedule->keep = (unsigned)db_column_int(&rows, 3);
        text_copy(schedule->folder, sizeof schedule->folder, db_column_text(&rows, 4));
        text_copy(schedule->drive, sizeof schedule->drive, db_column_text(&rows, 5));
        schedule->covered_at = db_column_int(&rows, 6);
    }
    return db_close(&rows);
}

gh_status store_backup_schedule_set(struct db *db, const struct backup_schedule *schedule)
{
    db_touch(db, TOPIC_SETTINGS);
    return db_exec(db, SQL("UPDATE backup_schedule SET enabled = ?, car_pictures = ?, hour = ?,"
                           " keep = ?, folder = nullif(?, ''), drive = nullif(?, '')",
                           db_int(schedule->enabled), db_int(schedule->car_pictures),
                           db_int(schedule->hour), db_int(schedule->keep),
                           db_text(schedule->folder), db_text(schedule->drive)));
}

gh_status store_backup_set_covered(struct db *db, int64_t time)
{
    return db_exec(db, SQL("UPDATE backup_schedule SET covered_at = ?", db_int(time)));
}

gh_status store_backup_set_last(struct db *db, int64_t time, const char *file, int64_t bytes)
{
    return db_exec(db,
                   SQL("UPDATE backup_schedule SET last_time = ?, last_file = ?, last_bytes = ?",
                       db_int(time), db_text(file), db_int(bytes)));
}

gh_status store_backup_set_problem(struct db *db, const json_t *message)
{
    return db_exec(db, SQL("UPDATE backup_schedule SET problem = ?", db_json(message)));
}

gh_status store_backup_describe(struct db *db, json_t **schedule)
{
    json_t *last;
    TRY(db_get_object(db, &last,
                      SQL("SELECT last_time AS 'time:time', last_file AS file, last_bytes AS bytes"
                          " FROM backup_schedule WHERE last_time IS NOT NULL")));
    gh_status status = db_get_object(
        db, schedule,
        SQL("SELECT enabled AS 'enabled:bool', hour, folder, keep,"
            " car_pictures AS 'car_pictures:bool', ? AS 'last:json', problem AS 'problem:message'"
            " FROM backup_schedule",
            db_json(last)));
    json_decref(last);
    return status;
}
