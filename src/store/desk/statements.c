#include "store/desk/statements.h"

#include "base/base.h"
#include "base/text.h"
#include "store/sql/db.h"

#define SELECT_ENTRIES                                                                             \
    "SELECT id, time AS 'time:time', kind, card AS 'card:card', amount, balance, key, cause,"      \
    " operator, note, shift_id AS shift, reference FROM wallet_ledger "

enum {
    LONG_PERIOD_ENTRIES = 50000
};

/* A range of ids that excludes both ends. */
struct id_range {
    int64_t above, below;
};

gh_status store_wallet_entry_describe(struct db *db, int64_t id, json_t **entry)
{
    return db_get_object(db, entry, SQL(SELECT_ENTRIES "WHERE id = ?", db_int(id)));
}

static struct db_value end_of(const struct statement_filter *filter)
{
    return db_int(filter->to ? filter->to : INT64_MAX);
}

/*
 * Ids are in order of time only while the clock is right, so every entry of the period is examined.
 * A long period is not narrowed, because each page would repeat that work.
 */
static gh_status narrow_to_period(struct db *db, const struct statement_filter *filter,
                                  struct id_range *ids)
{
    struct db_rows rows =
        db_select(db, SQL("SELECT count(*), min(id), max(id) FROM (SELECT id FROM wallet_ledger"
                          " INDEXED BY wallet_ledger_by_time WHERE time >= ? AND time < ? LIMIT ?)",
                          db_int(filter->from), end_of(filter), db_int(LONG_PERIOD_ENTRIES)));

    if (db_next(&rows) && db_column_int(&rows, 0) < LONG_PERIOD_ENTRIES) {
        ids->above = MAX(ids->above, db_column_int(&rows, 1) - 1);
        ids->below = MIN(ids->below, db_column_int(&rows, 2) + 1);
    }
    return db_close(&rows);
}

gh_status store_wallet_statement(struct db *db, const struct statement_filter *filter,
                                 json_t **entries)
{
    bool newest = filter->newest_first;
    struct id_range ids = {newest ? 0 : filter->after,
                           newest && filter->after ? filter->after : INT64_MAX};
    char sql[512];

    if ((filter->from || filter->to) && !filter->card)
        TRY(narrow_to_period(db, filter, &ids));
    /* The plus signs keep the planner on an index that is in order of id. */
    text_format(sql, sizeof sql,
                SELECT_ENTRIES "WHERE id > ?1 AND id < ?7 AND +time >= ?2 AND +time < ?3 %s %s"
                               " ORDER BY id %s LIMIT ?4",
                filter->card ? "AND card = ?5" : "", filter->who ? "AND operator = ?6" : "",
                newest ? "DESC" : "");
    return db_get_objects(db, entries,
                          SQL(sql, db_int(ids.above), db_int(filter->from), end_of(filter),
                              db_int(filter->limit), db_int(filter->card), db_text(filter->who),
                              db_int(ids.below)));
}

gh_status store_wallet_totals(struct db *db, const struct statement_filter *filter, json_t **totals)
{
    return db_get_objects(
        db, totals,
        SQL("SELECT operator, count(*) AS entries,"
            " sum(iif(kind IN ('issue', 'top_up'), amount, 0)) AS paid_in,"
            " -sum(iif(kind = 'withdrawal', amount, 0)) AS paid_out,"
            " -sum(iif(kind = 'charge', amount, 0)) AS charged,"
            " sum(iif(kind = 'refund', amount, 0)) AS refunded, sum(amount) AS net"
            " FROM wallet_ledger INDEXED BY wallet_ledger_by_time"
            " WHERE time >= ?1 AND time < ?2 AND (?3 IS NULL OR operator = ?3)"
            " GROUP BY operator ORDER BY operator",
            db_int(filter->from), end_of(filter), db_text(filter->who)));
}
