#include "store/parking/ledger.h"

#include <inttypes.h>

#include "base/text.h"
#include "store/parking/filter.h"
#include "store/sql/db.h"

#define ENTRY_COLUMNS                                                                              \
    "x.id, x.time AS 'time:time', x.kind, x.method, x.amount, l.name AS lot, x.stay_id AS stay,"   \
    " x.card AS 'card:card', x.operator, x.shift_id AS shift, x.corrects, x.reference, x.reason"
#define FROM_ENTRIES " FROM parking_ledger x LEFT JOIN lots l ON l.id = x.lot_id"

#define SHIFT_SUM(condition)                                                                       \
    "(SELECT coalesce(sum(amount), 0) FROM parking_ledger WHERE shift_id = x.id AND " condition ")"
#define SHIFT_CASH SHIFT_SUM("method = 'cash'")
/* clang-format off */
#define SHOW_SHIFTS                                                                                \
    "SELECT x.id, x.operator, (SELECT name FROM lanes WHERE id = x.lane_id) AS lane,"              \
    " opened_at AS 'opened:time', closed_at AS 'closed:time', closed_by, opening_cash,"            \
    SHIFT_CASH " AS cash," SHIFT_SUM("method = 'wallet'") " AS wallet,"                            \
    SHIFT_SUM("method = 'outside'") " AS outside," SHIFT_SUM("method IS NULL") " AS forgiven,"     \
    " opening_cash + " SHIFT_CASH " AS expected, counted,"                                         \
    " counted - opening_cash - " SHIFT_CASH " AS difference, note"                                 \
    " FROM (SELECT *, closed_at IS NULL AS open FROM shifts) x"
/* clang-format on */

const char *const entry_kind_names[] = {"payment", "renewal",    "discount",
                                        "waiver",  "correction", NULL};
const char *const pay_method_names[] = {"", "cash", "wallet", "outside", "card", NULL};

static gh_status no_entry(struct db *db, int64_t id)
{
    return FAIL(db_error(db), GH_NOT_FOUND, "there is no ledger entry %" PRId64, id);
}

gh_status store_ledger_add(struct db *db, struct ledger_entry *entry)
{
    TRY(db_exec(db, SQL("INSERT INTO parking_ledger VALUES"
                        " (NULL, ?, ?, nullif(?, ''), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                        db_int(entry->time), db_text(entry_kind_names[entry->kind]),
                        db_text(pay_method_names[entry->method]), db_int(entry->amount),
                        db_id(entry->lot_id), db_id(entry->stay_id), db_id(entry->card),
                        db_id(entry->shift_id), db_text(entry->who), db_id(entry->corrects),
                        db_text(entry->reference), db_text(entry->reason), db_text(entry->key),
                        db_text(entry->request), db_json(entry->receipt))));
    entry->id = db_last_id(db);
    db_touch(db, TOPIC_STAYS);
    return GH_OK;
}

gh_status store_ledger_get(struct db *db, int64_t id, struct ledger_entry *entry)
{
    *entry = (struct ledger_entry){0};
    struct db_rows rows = db_select(
        db, SQL("SELECT time, kind, method, amount + (SELECT coalesce(sum(amount), 0)"
                "  FROM parking_ledger WHERE corrects = ?1),"
                " lot_id, stay_id, shift_id, corrects, card FROM parking_ledger WHERE id = ?1",
                db_int(id)));
    if (db_next(&rows))
        *entry = (struct ledger_entry){
            id,
            db_column_int(&rows, 0),
            (enum entry_kind)text_index(entry_kind_names, db_column_text(&rows, 1)),
            (enum pay_method)text_index(pay_method_names, db_column_text(&rows, 2)),
            db_column_int(&rows, 3),
            db_column_int(&rows, 4),
            db_column_int(&rows, 5),
            db_column_int(&rows, 6),
            db_column_int(&rows, 7),
            (uint32_t)db_column_int(&rows, 8),
        };
    TRY(db_close(&rows));
    return entry->id ? GH_OK : no_entry(db, id);
}

gh_status store_ledger_settled(struct db *db, int64_t stay_id, int64_t *amount)
{
    return db_get_int(
        db, amount,
        SQL("SELECT sum(amount) FROM parking_ledger WHERE stay_id = ?", db_int(stay_id)));
}

gh_status store_ledger_repeated(struct db *db, const struct ledger_entry *entry, int64_t since,
                                int64_t *id)
{
    if (!entry->key)
        return db_get_int(db, id,
                          SQL("SELECT id FROM parking_ledger x WHERE time >= ? AND request = ? AND"
                              " NOT EXISTS (SELECT 1 FROM parking_ledger WHERE corrects = x.id)",
                              db_int(since), db_text(entry->request)));
    int64_t same;
    TRY(db_get_int(db, id,
                   SQL("SELECT id FROM parking_ledger WHERE key = ?", db_text(entry->key))));
    TRY(db_get_int(db, &same,
                   SQL("SELECT request = ? FROM parking_ledger WHERE id = ?",
                       db_text(entry->request), db_int(*id))));
    if (*id && !same)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "key",
                          "that key or reference was used for a different request, which made "
                          "ledger entry %" PRId64,
                          *id);
    return GH_OK;
}

gh_status store_ledger_entries(struct db *db, const struct parking_filter *filter, json_t **list)
{
    return filter_select(db, "SELECT " ENTRY_COLUMNS FROM_ENTRIES, "time", filter, list);
}

gh_status store_ledger_receipt(struct db *db, int64_t id, json_t **receipt)
{
    TRY(db_get_object(db, receipt,
                      SQL("SELECT " ENTRY_COLUMNS ", (SELECT coalesce(-sum(amount), 0)"
                          " FROM parking_ledger WHERE corrects = x.id) AS corrected,"
                          " x.receipt AS 'for:json'" FROM_ENTRIES " WHERE x.id = ?",
                          db_int(id))));
    return *receipt ? GH_OK : no_entry(db, id);
}

gh_status store_shift_of(struct db *db, const char *who, int64_t *id)
{
    return db_get_int(
        db, id,
        SQL("SELECT id FROM shifts WHERE operator = ? AND closed_at IS NULL", db_text(who)));
}

gh_status store_shift_at(struct db *db, int64_t lane_id, int64_t instant, int64_t *id)
{
    return db_get_int(db, id,
                      SQL("SELECT max(id) FROM shifts INDEXED BY shifts_one_open"
                          " WHERE closed_at IS NULL AND lane_id = ? AND opened_at <= ?",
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

gh_status store_shift_close(struct db *db, int64_t id, const char *who, int64_t counted,
                            const char *note, int64_t now)
{
    return db_exec(db, SQL("UPDATE shifts SET (closed_at, closed_by, counted, note) = (?, ?, ?, ?)"
                           " WHERE id = ?",
                           db_int(now), db_text(who), db_int(counted), db_text(note), db_int(id)));
}

gh_status store_shifts(struct db *db, const struct parking_filter *filter, json_t **shifts)
{
    return filter_select(db, SHOW_SHIFTS, "opened_at", filter, shifts);
}

gh_status store_shift_describe(struct db *db, int64_t id, json_t **shift)
{
    TRY(db_get_object(db, shift, SQL(SHOW_SHIFTS " WHERE x.id = ?", db_int(id))));
    return *shift ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "there is no shift %" PRId64, id);
}
