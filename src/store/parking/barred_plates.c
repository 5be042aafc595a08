#include "store/parking/barred_plates.h"

#include "base/base.h"
#include "base/text.h"
#include "store/sql/db.h"

#define SHOW_BARRED "SELECT plate, reason, operator, time AS 'time:time' FROM barred_plates "

static gh_status not_barred(struct db *db, const char *plate)
{
    return FAIL_FIELD(db_error(db), GH_NOT_FOUND, "plate", "%s is not barred", plate);
}

gh_status store_plate_barred(struct db *db, const char *plate, struct barred_plate *found)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT reason FROM barred_plates WHERE plate = ?", db_text(plate)));
    found->barred = db_next(&rows);
    text_copy(found->reason, sizeof found->reason, found->barred ? db_column_text(&rows, 0) : "");
    return db_close(&rows);
}

gh_status store_plate_bar(struct db *db, const char *plate, const char *reason, const char *who,
                          int64_t now)
{
    return db_exec(db, SQL("REPLACE INTO barred_plates VALUES (?, ?, ?, ?)", db_text(plate),
                           db_text(reason), db_text(who), db_int(now)));
}

gh_status store_plate_unbar(struct db *db, const char *plate)
{
    TRY(db_exec(db, SQL("DELETE FROM barred_plates WHERE plate = ?", db_text(plate))));
    return db_changes(db) ? GH_OK : not_barred(db, plate);
}

gh_status store_barred_plates(struct db *db, const char *after, const char *part, unsigned limit,
                              json_t **plates)
{
    return db_get_objects(db, plates,
                          SQL(SHOW_BARRED
                              "WHERE plate > ? AND instr(plate, ?) ORDER BY plate LIMIT ?",
                              db_text(after), db_text(part), db_int(limit)));
}

gh_status store_barred_plate_describe(struct db *db, const char *plate, json_t **described)
{
    TRY(db_get_object(db, described, SQL(SHOW_BARRED "WHERE plate = ?", db_text(plate))));
    return *described ? GH_OK : not_barred(db, plate);
}
