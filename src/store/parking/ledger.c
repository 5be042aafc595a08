#include "store/parking/ledger.h"

#include <inttypes.h>

#include "base/text.h"
#include "store/parking/filter.h"
#include "store/sql/db.h"

#define ENTRY_COLUMNS                                                                              \
    "x.id, x.time AS 'time:time', x.kind, x.method, x.amount, l.name AS lot, x.stay_id AS stay,"   \
    " x.card AS 'card:card', x.operator, x.shift_id AS shift, x.corrects, x.reference, x.reason"
#define FROM_ENTRIES " FROM parking_ledger x LEFT JOIN lots l ON l.id = x.lot_id"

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
            .id = id,
            .time = db_column_int(&rows, 0),
            .kind = (enum entry_kind)text_index(entry_kind_names, db_column_text(&rows, 1)),
            .method = (enum pay_method)text_index(pay_method_names, db_column_text(&rows, 2)),
            .amount = db_column_int(&rows, 3),
            .lot_id = db_column_int(&rows, 4),
            .stay_id = db_column_int(&rows, 5),
            .shift_id = db_column_int(&rows, 6),
            .corrects = db_column_int(&rows, 7),
            .card = (uint32_t)db_column_int(&rows, 8),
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
