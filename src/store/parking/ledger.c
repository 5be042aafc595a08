#include "store/parking/ledger.h"

#include <inttypes.h>

#include "base/text.h"
#include "store/clock.h"
#include "store/parking/filter.h"
#include "store/sql/db.h"

#define ENTRY_COLUMNS                                                                              \
    "x.id, x.time AS 'time:time', x.kind, x.method, x.amount, l.name AS lot, x.stay_id AS stay,"   \
    " x.card AS 'card:card', x.operator, x.shift_id AS shift, x.corrects, x.reference, x.reason,"  \
    " x.renewal_id AS renewal, x.received, x.received - x.amount AS change, x.late AS "            \
    "'late:bool',"                                                                                 \
    " x.doubtful_time AS 'doubtful_time:bool',"                                                    \
    " iif(x.stay_id, (SELECT plate FROM stays WHERE id = x.stay_id), (SELECT receipt ->> "         \
    "'$.plates[0]'"                                                                                \
    "  FROM parking_ledger WHERE id = coalesce(x.corrects, x.renewal_id, x.id))) AS plate,"        \
    " x.pass_id AS pass"
#define AMOUNT_LEFT                                                                                \
    "(x.amount + (SELECT coalesce(sum(amount), 0) FROM parking_ledger WHERE corrects = x.id))"
#define WITH_REFERENCE                                                                             \
    " FROM parking_ledger x WHERE method = 'outside' AND trim(reference) = trim(?)"
#define FROM_ENTRIES " FROM parking_ledger x LEFT JOIN lots l ON l.id = x.lot_id"

const char *const store_entry_kind_names[] = {"payment", "renewal",    "discount",
                                              "waiver",  "correction", NULL};
const char *const store_pay_method_names[] = {"",     "cash",    "wallet", "outside",
                                              "card", "qr_code", NULL};

static gh_status no_entry(struct db *db, int64_t id)
{
    return FAIL(db_error(db), GH_NOT_FOUND, "there is no ledger entry %" PRId64, id);
}

gh_status store_ledger_add(struct db *db, struct ledger_entry *entry)
{
    TRY(db_exec(db, SQL("INSERT INTO parking_ledger (time, kind, method, amount, lot_id, stay_id,"
                        " card, shift_id, operator, corrects, reference, reason, key, request,"
                        " receipt, renewal_id, received, late, pass_id, doubtful_time) VALUES"
                        " (?, ?, nullif(?, ''), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                        db_int(entry->time), db_text(store_entry_kind_names[entry->kind]),
                        db_text(store_pay_method_names[entry->method]), db_int(entry->amount),
                        db_id(entry->lot_id), db_id(entry->stay_id), db_id(entry->card),
                        db_id(entry->shift_id), db_text(entry->who), db_id(entry->corrects),
                        db_text(entry->reference), db_text(entry->reason), db_text(entry->key),
                        db_text(entry->request), db_json(entry->receipt), db_id(entry->renewal_id),
                        db_id(entry->received), db_int(entry->late), db_id(entry->pass_id),
                        db_int(clock_state_is_doubt(store_clock(db).state)))));
    entry->id = db_last_id(db);
    db_touch(db, TOPIC_STAYS);
    return GH_OK;
}

gh_status store_ledger_get(struct db *db, int64_t id, struct ledger_entry *entry)
{
    *entry = (struct ledger_entry){0};
    struct db_rows rows = db_select(db, SQL("SELECT time, kind, method, " AMOUNT_LEFT
                                            ", lot_id, stay_id, shift_id, corrects,"
                                            " card, renewal_id, pass_id"
                                            " FROM parking_ledger x WHERE id = ?",
                                            db_int(id)));
    if (db_next(&rows))
        *entry = (struct ledger_entry){
            .id = id,
            .time = db_column_int(&rows, 0),
            .kind = (enum entry_kind)text_index(store_entry_kind_names, db_column_text(&rows, 1)),
            .method = (enum pay_method)text_index(store_pay_method_names, db_column_text(&rows, 2)),
            .amount = db_column_int(&rows, 3),
            .lot_id = db_column_int(&rows, 4),
            .stay_id = db_column_int(&rows, 5),
            .shift_id = db_column_int(&rows, 6),
            .corrects = db_column_int(&rows, 7),
            .card = (uint32_t)db_column_int(&rows, 8),
            .renewal_id = db_column_int(&rows, 9),
            .pass_id = db_column_int(&rows, 10),
        };
    TRY(db_close(&rows));
    return entry->id ? GH_OK : no_entry(db, id);
}

gh_status store_ledger_sums(struct db *db, int64_t stay_id, struct ledger_sums *sums)
{
    *sums = (struct ledger_sums){0};
    struct db_rows rows = db_select(
        db, SQL("SELECT sum(amount) FILTER (WHERE method IS NOT NULL),"
                " sum(amount) FILTER (WHERE method IS NULL),"
                " sum(amount) FILTER (WHERE method IN ('cash', 'card') AND operator IS NULL)"
                " FROM parking_ledger WHERE stay_id = ?",
                db_int(stay_id)));
    if (db_next(&rows))
        *sums = (struct ledger_sums){db_column_int(&rows, 0), db_column_int(&rows, 1),
                                     db_column_int(&rows, 2)};
    return db_close(&rows);
}

gh_status store_ledger_next_discount(struct db *db, int64_t renewal_id, int64_t after, int64_t *id)
{
    return db_get_int(db, id,
                      SQL("SELECT min(id) FROM parking_ledger WHERE renewal_id = ? AND id > ?"
                          " AND kind = 'discount'",
                          db_int(renewal_id), db_int(after)));
}

static gh_status read_id_and_flag(struct db_rows rows, int64_t *id, bool *flag)
{
    bool found = db_next(&rows);
    *id = found ? db_column_int(&rows, 0) : 0;
    *flag = found && db_column_int(&rows, 1);
    return db_close(&rows);
}

gh_status store_ledger_with_key(struct db *db, const struct ledger_entry *entry, int64_t *id,
                                bool *same_request)
{
    return read_id_and_flag(
        db_select(db, SQL("SELECT id, request = ? FROM parking_ledger WHERE key = ?",
                          db_text(entry->request), db_text(entry->key))),
        id, same_request);
}

gh_status store_ledger_with_reference(struct db *db, const struct ledger_entry *entry, int64_t *id,
                                      bool *is_void)
{
    return read_id_and_flag(
        db_select(db, SQL("SELECT id, amount > 0 AND " AMOUNT_LEFT " = 0" WITH_REFERENCE
                          " AND request = ? ORDER BY id DESC",
                          db_text(entry->reference), db_text(entry->request))),
        id, is_void);
}

gh_status store_ledger_near(struct db *db, const struct ledger_entry *entry, int64_t seconds,
                            int64_t *id)
{
    return db_get_int(db, id,
                      SQL("SELECT id FROM parking_ledger x WHERE time BETWEEN ?1 - ?2 AND ?1 + ?2"
                          " AND request = ?3 AND operator = ?4"
                          " AND NOT EXISTS (SELECT 1 FROM parking_ledger WHERE corrects = x.id)"
                          " ORDER BY id DESC",
                          db_int(entry->time), db_int(seconds), db_text(entry->request),
                          db_text(entry->who)));
}

gh_status store_ledger_reference_use(struct db *db, const char *reference,
                                     struct reference_use *use)
{
    *use = (struct reference_use){0};
    struct db_rows rows =
        db_select(db, SQL("SELECT max(id), max(amount), sum(" AMOUNT_LEFT ")" WITH_REFERENCE,
                          db_text(reference)));
    if (db_next(&rows))
        *use = (struct reference_use){db_column_int(&rows, 0), db_column_int(&rows, 1),
                                      db_column_int(&rows, 2)};
    return db_close(&rows);
}

gh_status store_ledger_entries(struct db *db, const struct parking_filter *filter, json_t **list)
{
    bool rare = filter->kind && !text_equal(filter->kind, "payment");
    const struct parking_list entries = {"SELECT " ENTRY_COLUMNS FROM_ENTRIES, "parking_ledger",
                                         "time", rare ? "x.kind <> 'payment'" : NULL};
    return store_filter_select(db, &entries, filter, list);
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
