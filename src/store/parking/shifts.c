#include "store/parking/shifts.h"

#include <inttypes.h>

#include "base/base.h"
#include "store/parking/filter.h"
#include "store/sql/db.h"

#define SHIFT_SUM(condition)                                                                       \
    "(SELECT coalesce(sum(amount), 0) FROM parking_ledger WHERE shift_id = x.id AND " condition ")"
#define WALLET_SUM(condition)                                                                      \
    "(SELECT coalesce(sum(amount), 0) FROM wallet_ledger WHERE shift_id = x.id AND " condition ")"
/* clang-format off */
#define SHIFTS_WITH_CASH                                                                           \
    "(SELECT *, " SHIFT_SUM("method = 'cash'") " AS cash, "                                        \
    SHIFT_SUM("method = 'cash' AND late = 1") " AS late_cash, "                                    \
    WALLET_SUM("amount > 0") " AS wallet_in, -" WALLET_SUM("amount < 0") " AS wallet_out"          \
    " FROM shifts x)"
#define EXPECTED "(opening_cash + cash + wallet_in - wallet_out)"
#define SHOW_SHIFTS                                                                                \
    "SELECT x.id, x.operator, (SELECT name FROM lanes WHERE id = x.lane_id) AS lane,"              \
    " opened_at AS 'opened:time', closed_at AS 'closed:time', closed_by, opening_cash, cash,"      \
    SHIFT_SUM("method = 'wallet'") " AS wallet,"                                                   \
    SHIFT_SUM("method = 'outside'") " AS outside," SHIFT_SUM("method IS NULL") " AS forgiven,"     \
    EXPECTED " AS expected, counted, counted - " EXPECTED " AS difference, note,"                  \
    " wallet_in, wallet_out, late_cash, counted - " EXPECTED " + late_cash AS difference_at_close" \
    ", " SHIFT_SUM("method = 'qr_code'") " AS qr_code"                                             \
    " FROM " SHIFTS_WITH_CASH " x"
/* clang-format on */

gh_status store_shift_of(struct db *db, const char *who, int64_t *id)
{
    return db_get_int(
        db, id,
        SQL("SELECT id FROM shifts WHERE operator = ? AND closed_at IS NULL", db_text(who)));
}

gh_status store_shift_at(struct db *db, int64_t lane_id, int64_t instant, int64_t *id)
{
    return db_get_int(
        db, id,
        SQL("SELECT id FROM shifts WHERE lane_id = ?1 AND opened_at <= ?2"
            " AND coalesce(closed_at, ?2) >= ?2 ORDER BY opened_at DESC, id DESC LIMIT 1",
            db_int(lane_id), db_int(instant)));
}

gh_status store_shift_is_open(struct db *db, int64_t id, bool *open)
{
    int64_t found = 0;
    gh_status status = db_get_int(
        db, &found, SQL("SELECT closed_at IS NULL FROM shifts WHERE id = ?", db_int(id)));
    *open = found;
    return status;
}

gh_status store_shift_open(struct db *db, const char *who, int64_t lane_id, int64_t opening_cash,
                           int64_t now, int64_t *id)
{
    TRY(db_exec(db, SQL("INSERT INTO shifts (operator, lane_id, opening_cash, opened_at)"
                        " VALUES (?, ?, ?, ?)",
                        db_text(who), db_id(lane_id), db_int(opening_cash), db_int(now))));
    *id = db_last_id(db);
    return GH_OK;
}

gh_status store_shift_for_cash(struct db *db, const char *who, int64_t now, int64_t *id)
{
    TRY(store_shift_of(db, who, id));
    return *id ? GH_OK : store_shift_open(db, who, 0, 0, now, id);
}

gh_status store_shift_close(struct db *db, int64_t id, const char *who, int64_t counted,
                            const char *note, int64_t now)
{
    return db_exec(db, SQL("UPDATE shifts SET (closed_at, closed_by, counted, note) ="
                           " (max(?, opened_at), ?, ?, ?) WHERE id = ?",
                           db_int(now), db_text(who), db_int(counted), db_text(note), db_int(id)));
}

gh_status store_shifts(struct db *db, const struct parking_filter *filter, json_t **shifts)
{
    static const struct parking_list list = {
        SHOW_SHIFTS, "(SELECT *, closed_at IS NULL AS open FROM shifts)", "opened_at"};
    return store_filter_select(db, &list, filter, shifts);
}

gh_status store_shift_describe(struct db *db, int64_t id, json_t **shift)
{
    TRY(db_get_object(db, shift, SQL(SHOW_SHIFTS " WHERE x.id = ?", db_int(id))));
    return *shift ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "there is no shift %" PRId64, id);
}
