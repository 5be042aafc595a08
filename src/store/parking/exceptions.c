#include "store/parking/exceptions.h"

#include <inttypes.h>

#include "base/text.h"
#include "store/parking/filter.h"
#include "store/sql/db.h"

#define READ_STATE                                                                                 \
    "SELECT id, stay_id, amount, settled_how, kind = 'unpaid' FROM parking_exceptions "
#define SETTLE                                                                                     \
    "UPDATE parking_exceptions SET (settled_how, settled_at, settled_by, settled_reason) ="        \
    " (?, ?, ?, ?) WHERE open AND "
#define SETTLEMENT(s)                                                                              \
    db_text(settled_how_names[(s).how]), db_int((s).time), db_text((s).who), db_text((s).reason)
#define SHOW_EXCEPTIONS                                                                            \
    "SELECT x.id, x.time AS 'time:time', x.kind, l.name AS lot, x.lane, x.stay_id AS stay,"        \
    " x.card AS 'card:card', coalesce(s.plate, nullif(r.plate, '')) AS plate,"                     \
    " x.operator, x.reason, x.amount, x.shift_id AS shift,"                                        \
    " x.settled_at AS 'settled:time', x.settled_how, x.settled_by, x.settled_reason"               \
    " FROM parking_exceptions x LEFT JOIN lots l ON l.id = x.lot_id"                               \
    " LEFT JOIN stays s ON s.id = x.stay_id LEFT JOIN plate_reads r ON r.id = x.read_id"

static const char *const settled_how_names[] = {"", "ledger", "record", "by_hand", NULL};

gh_status store_exception_add(struct db *db, const struct parking_exception *exception)
{
    return db_exec(
        db, SQL("INSERT INTO parking_exceptions (time, kind, lot_id, lane, stay_id, card,"
                " operator, reason, amount, shift_id, read_id)"
                " VALUES (?, ?, ?, nullif(?, ''), ?, ?, ?, ?, ?, ?, ?)",
                db_int(exception->time), db_text(exception->kind), db_id(exception->lot_id),
                db_text(exception->lane), db_id(exception->stay_id), db_id(exception->card),
                db_text(exception->who), db_text(exception->reason), db_id(exception->amount),
                db_id(exception->shift_id), db_id(exception->read_id)));
}

gh_status store_exception_set_amount(struct db *db, int64_t id, int64_t amount)
{
    return db_exec(db, SQL("UPDATE parking_exceptions SET amount = ? WHERE id = ?", db_id(amount),
                           db_int(id)));
}

static gh_status read_state(struct db_rows rows, struct exception_state *state)
{
    *state = (struct exception_state){0};
    if (db_next(&rows))
        *state = (struct exception_state){
            .id = db_column_int(&rows, 0),
            .stay_id = db_column_int(&rows, 1),
            .amount = db_column_int(&rows, 2),
            .settled = (enum settled_how)text_index(settled_how_names, db_column_text(&rows, 3)),
            .is_unpaid = db_column_int(&rows, 4),
        };
    return db_close(&rows);
}

gh_status store_exception_get(struct db *db, int64_t id, struct exception_state *state)
{
    TRY(read_state(db_select(db, SQL(READ_STATE "WHERE id = ?", db_int(id))), state));
    return state->id ? GH_OK
                     : FAIL(db_error(db), GH_NOT_FOUND, "there is no exception %" PRId64, id);
}

gh_status store_exception_of_stay(struct db *db, int64_t stay_id, const char *kind,
                                  struct exception_state *state)
{
    return read_state(
        db_select(db, SQL(READ_STATE "WHERE stay_id = ? AND +kind = ? ORDER BY id DESC",
                          db_int(stay_id), db_text(kind))),
        state);
}

gh_status store_exception_is_listed(struct db *db, const struct parking_exception *exception,
                                    bool *listed)
{
    int64_t id;
    TRY(db_get_int(
        db, &id,
        SQL("SELECT id FROM parking_exceptions WHERE stay_id = ? AND +kind = ? AND lane = ?",
            db_int(exception->stay_id), db_text(exception->kind), db_text(exception->lane))));
    *listed = id != 0;
    return GH_OK;
}

gh_status store_exception_like(struct db *db, const struct parking_exception *exception,
                               int64_t from, int64_t to, struct exception_state *state)
{
    return read_state(db_select(db, SQL(READ_STATE "WHERE time >= ? AND time < ? AND +kind = ?"
                                                   " AND lane IS ? AND shift_id IS ? AND open",
                                        db_int(from), db_int(to), db_text(exception->kind),
                                        db_text(exception->lane), db_id(exception->shift_id))),
                      state);
}

gh_status store_exception_settle(struct db *db, int64_t id, struct settlement settlement)
{
    return db_exec(db, SQL(SETTLE "id = ?", SETTLEMENT(settlement), db_int(id)));
}

gh_status store_exceptions_settle_of_stay(struct db *db, int64_t stay_id, const char *kind,
                                          struct settlement settlement)
{
    return db_exec(db, SQL(SETTLE "stay_id = ? AND +kind = ?", SETTLEMENT(settlement),
                           db_int(stay_id), db_text(kind)));
}

gh_status store_exceptions_settle_no_entry(struct db *db, int64_t lot_id, uint32_t card,
                                           struct settlement settlement)
{
    return db_exec(db, SQL(SETTLE "id = (SELECT max(id) FROM parking_exceptions"
                                  " WHERE kind = 'no_entry' AND stay_id IS NULL AND lot_id = ?"
                                  " AND card = ?)",
                           SETTLEMENT(settlement), db_int(lot_id), db_int(card)));
}

gh_status store_exceptions_settle_of_read(struct db *db, int64_t read_id,
                                          struct settlement settlement)
{
    return db_exec(db, SQL(SETTLE "read_id = ? AND +kind = 'no_entry' AND +stay_id IS NULL",
                           SETTLEMENT(settlement), db_int(read_id)));
}

gh_status store_exceptions_adopt(struct db *db, const struct stay *stay)
{
    return db_exec(db, SQL("UPDATE parking_exceptions SET stay_id = ? WHERE time >= ? AND open"
                           " AND +kind = 'passage_unseen' AND +stay_id IS NULL AND +lot_id = ?"
                           " AND (SELECT plate FROM plate_reads WHERE id = read_id) = ?",
                           db_int(stay->id), db_int(stay->entered), db_int(stay->lot_id),
                           db_text(stay->plate)));
}

gh_status store_exceptions_add_after_restore(struct db *db, int64_t now)
{
    return db_exec(db, SQL("INSERT INTO parking_exceptions (time, kind, shift_id)"
                           " SELECT ?, 'restored', id FROM shifts WHERE closed_at IS NULL",
                           db_int(now)));
}

gh_status store_exceptions(struct db *db, const struct parking_filter *filter, json_t **list)
{
    static const struct parking_list exceptions = {SHOW_EXCEPTIONS, "parking_exceptions", "time"};
    return store_filter_select(db, &exceptions, filter, list);
}

gh_status store_exception_describe(struct db *db, int64_t id, json_t **exception)
{
    return db_get_object(db, exception, SQL(SHOW_EXCEPTIONS " WHERE x.id = ?", db_int(id)));
}
