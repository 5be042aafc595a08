#include "store/parking/renewals.h"

#include "store/sql/db.h"

gh_status store_renewal_add(struct db *db, const struct renewal *renewal)
{
    return db_exec(db, SQL("INSERT INTO renewals VALUES (?, ?, ?, ?, ?)", db_int(renewal->entry_id),
                           db_int(renewal->price), db_int(renewal->first_day),
                           db_int(renewal->last_day), db_int(renewal->previous_last_day)));
}

gh_status store_renewal_get(struct db *db, int64_t entry_id, struct renewal *renewal)
{
    *renewal = (struct renewal){0};
    struct db_rows rows = db_select(db, SQL("SELECT price, first_day, last_day, previous_last_day"
                                            " FROM renewals WHERE entry_id = ?",
                                            db_int(entry_id)));
    if (db_next(&rows))
        *renewal =
            (struct renewal){entry_id, db_column_int(&rows, 0), (int32_t)db_column_int(&rows, 1),
                             (int32_t)db_column_int(&rows, 2), (int32_t)db_column_int(&rows, 3)};
    return db_close(&rows);
}

gh_status store_renewal_delete(struct db *db, int64_t entry_id)
{
    return db_exec(db, SQL("DELETE FROM renewals WHERE entry_id = ?", db_int(entry_id)));
}

gh_status store_lapse_add(struct db *db, int64_t stay_id, int64_t entry_id, struct lapse lapse)
{
    return db_exec(db, SQL("INSERT INTO stay_lapses VALUES (?, ?, ?, ?, ?)", db_int(stay_id),
                           db_int(entry_id), db_int(lapse.from), db_int(lapse.to),
                           db_int(lapse.amount)));
}

gh_status store_lapses_sum(struct db *db, int64_t stay_id, struct lapse *sum)
{
    *sum = (struct lapse){0};
    struct db_rows rows = db_select(db, SQL("SELECT min(began_at), max(ended_at), sum(amount),"
                                            " count(*) FROM stay_lapses WHERE stay_id = ?",
                                            db_int(stay_id)));
    if (db_next(&rows))
        *sum = (struct lapse){db_column_int(&rows, 0), db_column_int(&rows, 1),
                              db_column_int(&rows, 2), db_column_int(&rows, 3)};
    return db_close(&rows);
}

gh_status store_lapses_delete(struct db *db, int64_t entry_id)
{
    return db_exec(db, SQL("DELETE FROM stay_lapses WHERE entry_id = ?", db_int(entry_id)));
}
