#include "store/parking/reports.h"

#include "base/base.h"
#include "store/sql/db.h"

#define SUM(condition, name) " coalesce(sum(amount) FILTER (WHERE " condition "), 0) AS " name
#define FOR_RENEWAL                                                                                \
    "coalesce((SELECT kind FROM parking_ledger WHERE id = x.corrects), kind) = 'renewal'"
/* A stay that can be placed in time, in lot ?1. */
#define PLACED "?1 IN (0, lot_id) AND entered_at IS NOT NULL AND (open OR left_at IS NOT NULL)"

gh_status store_revenue(struct db *db, int64_t lot_id, int64_t from, int64_t to, json_t **row)
{
    /* clang-format off */
    return db_get_object(db, row, SQL(
        "SELECT ?2 AS 'from:time', ?3 AS 'to:time',"
        " count(*) FILTER (WHERE kind IN ('payment', 'renewal')) AS payments,"
        SUM("method = 'cash'", "cash,")
        SUM("method = 'wallet'", "wallet,")
        SUM("method = 'outside'", "outside,")
        SUM("method = 'card'", "card,")
        SUM("method IS NOT NULL", "total,")
        SUM("method IS NOT NULL AND " FOR_RENEWAL, "renewals,")
        SUM("method IS NOT NULL AND kind = 'correction'", "corrections,")
        SUM("method IS NULL", "forgiven,")
        SUM("method = 'qr_code'", "qr_code")
        " FROM parking_ledger x WHERE ?1 IN (0, lot_id) AND time >= ?2 AND time < ?3",
        db_int(lot_id), db_int(from), db_int(to)));
    /* clang-format on */
}

gh_status store_cars_inside_at(struct db *db, int64_t lot_id, int64_t instant, int64_t *inside)
{
    return db_get_int(db, inside,
                      SQL("SELECT (SELECT count(*) FROM stays INDEXED BY stays_open WHERE open"
                          "  AND left_at IS NULL AND entered_at < ?2 AND " PLACED ")"
                          " + (SELECT count(*) FROM stays INDEXED BY stays_by_exit"
                          "  WHERE left_at >= ?2 AND entered_at < ?2 AND " PLACED ")",
                          db_int(lot_id), db_int(instant)));
}

gh_status store_occupancy(struct db *db, int64_t lot_id, int64_t from, int64_t to, int64_t *inside,
                          json_t **row)
{
    TRY(db_get_object(
        db, row,
        SQL("WITH moves (time, step) AS (SELECT entered_at, 1 FROM stays"
            "  WHERE entered_at >= ?2 AND entered_at < ?3 AND " PLACED " UNION ALL"
            " SELECT left_at, -1 FROM stays WHERE left_at >= ?2 AND left_at < ?3 AND " PLACED ")"
            " SELECT ?2 AS 'from:time', ?3 AS 'to:time',"
            " count(*) FILTER (WHERE step > 0) AS entries,"
            " count(*) FILTER (WHERE step < 0) AS exits,"
            " ?4 + max(0, coalesce(max(level), 0)) AS peak, ?4 + coalesce(sum(step), 0) AS inside"
            " FROM (SELECT step, sum(step) OVER (ORDER BY time) AS level FROM moves)",
            db_int(lot_id), db_int(from), db_int(to), db_int(*inside))));
    *inside = json_integer_value(json_object_get(*row, "inside"));
    return GH_OK;
}
