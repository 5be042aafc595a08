#include "store/parking/stay_plates.h"

#include "store/sql/db.h"

#define RUNNING                                                                                    \
    "SELECT id, iif(plate_key IS NULL, '', plate), card IS NOT NULL FROM stays"                    \
    " INDEXED BY stays_open_by_plate WHERE open AND state <> 'leaving' AND lot_id = ?"

gh_status store_stay_plates_visit(struct db *db, int64_t lot_id, const char *near,
                                  stay_plate_visitor *visit, void *context)
{
    char key[PLATE_SIZE];
    plate_near_key(near ? near : "", key);
    struct db_rows rows = db_select(
        db, SQL(near ? RUNNING " AND plate_key = ?" : RUNNING, db_int(lot_id), db_text(key)));
    while (db_next(&rows))
        visit(context, db_column_int(&rows, 0), db_column_text(&rows, 1), db_column_int(&rows, 2));
    return db_close(&rows);
}

gh_status store_stay_set_debt(struct db *db, int64_t stay_id, int64_t debt)
{
    return db_exec(db, SQL("UPDATE stays SET debt = ?1 WHERE id = ?2 AND debt IS NOT ?1",
                           db_id(debt), db_int(stay_id)));
}

gh_status store_plate_debt(struct db *db, const char *plate, struct plate_debt *debt)
{
    *debt = (struct plate_debt){0};
    struct db_rows rows = db_select(
        db, SQL("SELECT sum(debt), min(id) FROM stays INDEXED BY stays_in_debt WHERE plate = ?"
                " AND debt IS NOT NULL AND plate_key IS NOT NULL AND state IN ('leaving', 'ended')",
                db_text(plate)));
    if (db_next(&rows))
        *debt = (struct plate_debt){db_column_int(&rows, 0), db_column_int(&rows, 1)};
    return db_close(&rows);
}
