#include "store/parking/exceptions.h"

#include "store/parking/filter.h"
#include "store/sql/db.h"

gh_status store_exception_add(struct db *db, const struct parking_exception *exception)
{
    return db_exec(db,
                   SQL("INSERT INTO parking_exceptions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
                       db_int(exception->time), db_text(exception->kind), db_id(exception->lot_id),
                       db_text(exception->lane), db_id(exception->stay_id), db_id(exception->card),
                       db_text(exception->who), db_text(exception->reason)));
}

gh_status store_exception_withdraw(struct db *db, int64_t stay_id, const char *kind)
{
    return db_exec(db, SQL("DELETE FROM parking_exceptions WHERE stay_id = ? AND +kind = ?",
                           db_int(stay_id), db_text(kind)));
}

gh_status store_exceptions(struct db *db, const struct parking_filter *filter, json_t **list)
{
    return filter_select(db,
                         "SELECT x.id, x.time AS 'time:time', x.kind, l.name AS lot, x.lane,"
                         " x.stay_id AS stay, x.card AS 'card:card', s.plate, x.operator, x.reason"
                         " FROM parking_exceptions x LEFT JOIN lots l ON l.id = x.lot_id"
                         " LEFT JOIN stays s ON s.id = x.stay_id",
                         "time", filter, list);
}
