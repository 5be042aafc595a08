#include "store/access/erasure.h"

#include <inttypes.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "rules/card_number.h"
#include "store/clock.h"
#include "store/sql/connection.h"

#define OWNED_BY(person_id) "json_object('person_id', " person_id ")"
#define PASS_OWNER                                                                                 \
    "json_object('id', id, 'plates', NULL,"                                                        \
    " 'person_id', (SELECT person_id FROM cards WHERE number = card))"
#define AUDIT_SUBJECT "coalesce(nullif(after, '{}'), before)"

enum {
    QUERY_SIZE = 400
};

/* Every column that somebody could have typed a name into. test_erasure.py keeps this list whole.
 */
static const struct place {
    const char *table, *column;
    const char *row; /* SQL for a JSON record that tells whose the row is. */
    const char *key; /* In place of the rowid. */
} places[] = {
    {"people", "note", OWNED_BY("id")},
    {"events", "detail", OWNED_BY("person_id")},
    {"alarms", "note"},
    {"audit", "request", AUDIT_SUBJECT},
    {"audit", "before"},
    {"audit", "after"},
    {"audit", "failure"},
    {"wallet_ledger", "note"},
    {"wallet_ledger", "reference"},
    {"parking_ledger", "reason"},
    {"parking_ledger", "reference"},
    {"parking_ledger", "request"},
    {"parking_ledger", "receipt"},
    {"parking_exceptions", "reason"},
    {"parking_exceptions", "settled_reason"},
    {"shifts", "note"},
    {"passes", "holder", PASS_OWNER},
    {"passes", "phone", PASS_OWNER},
    {"leave", "reason"},
    {"swipe_corrections", "reason"},
    {"barred_plates", "reason", .key = "plate"},
};

static const char *key_of(const struct place *place)
{
    return place->key ? place->key : "rowid";
}

static gh_status check_memory(struct db *db, const struct erasure *erasure)
{
    return erasure->out_of_memory ? FAIL_MEMORY(db_error(db)) : GH_OK;
}

/* Newest first, since an import's change of name leads from the new name to the old. */
static gh_status learn_from_audit(struct db *db, struct erasure *erasure)
{
    struct db_rows rows = db_select(db, SQL("SELECT after, before FROM audit ORDER BY id DESC"));
    while (db_next(&rows))
        for (int column = 0; column < 2; column++)
            if (erasure_may_concern(erasure, db_column_text(&rows, column)))
                erasure_learn(erasure, db_column_text(&rows, column));
    return db_close(&rows);
}

/* Adds the three columns of each row to the sets of names, phones and keys, or removes them. */
static gh_status change_sets(struct erasure *erasure, struct db_rows rows, bool adds)
{
    json_t *const sets[] = {erasure->names, erasure->phones, erasure->keys};
    while (db_next(&rows)) {
        for (int i = 0; i < (int)COUNT_OF(sets); i++) {
            if (adds)
                erasure_note(erasure, sets[i], db_column_text(&rows, i));
            else
                json_object_del(sets[i], db_column_text(&rows, i));
        }
    }
    return db_close(&rows);
}

static gh_status learn_of_namesakes(struct db *db, struct erasure *erasure)
{
    char card[CARD_TEXT_SIZE];
    struct db_rows rows =
        db_select(db, SQL("SELECT p.name, coalesce(c.number, f.card) FROM people p"
                          " LEFT JOIN cards c ON c.person_id = p.id"
                          " LEFT JOIN former_holders f ON f.person_id = p.id AND c.number IS NULL"
                          " WHERE p.id != ?1 AND EXISTS (SELECT 1 FROM json_each(?2) n"
                          "  WHERE instr(lower(p.name), lower(n.key)))",
                          db_int(erasure->person_id), db_json(erasure->names)));
    while (db_next(&rows)) {
        erasure_note(erasure, erasure->other_names, db_column_text(&rows, 0));
        if (!db_column_is_null(&rows, 1))
            erasure_note(erasure, erasure->other_cards,
                         card_number_format((uint32_t)db_column_int(&rows, 1), card));
    }
    return db_close(&rows);
}

gh_status store_erasure_learn(struct db *db, struct erasure *erasure)
{
    const struct db_value id[] = {db_int(erasure->person_id), {DB_END}};
    const struct db_value pass[] = {db_int(erasure->pass_id), {DB_END}};
    const struct db_value *own = erasure->pass_id ? pass : id;
    const char *present = erasure->pass_id ? "SELECT holder, phone, '' FROM passes WHERE id = ?"
                                           : "SELECT name, phone, key FROM people WHERE id = ?";
    int64_t last_id;
    /* Ids are given in order, and an older version deleted the row of somebody whom it removed. */
    TRY(db_get_int(db, &last_id, SQL("SELECT seq FROM sqlite_sequence WHERE name = 'people'")));
    if (erasure->person_id > last_id)
        return FAIL_FIELD(db_error(db), GH_NOT_FOUND, "person", "there is no person %" PRId64,
                          erasure->person_id);

    TRY(change_sets(erasure, db_select(db, present, own), true));
    TRY(change_sets(
        erasure,
        db_select(db, "SELECT DISTINCT person, '', '' FROM events WHERE person_id = ?", id), true));
    TRY(learn_of_namesakes(db, erasure));
    TRY(learn_from_audit(db, erasure));
    /*
     * A value that the person once had, and somebody else has now, most likely always belonged to
     * the other person.
     */
    TRY(change_sets(erasure, db_select(db, "SELECT name, phone, key FROM people WHERE id != ?", id),
                    false));
    TRY(change_sets(erasure, db_select(db, present, own), true));
    TRY(learn_of_namesakes(db, erasure));
    return check_memory(db, erasure);
}

/* Leaves `out` empty if the row has gone, or needs no change. */
static gh_status rewrite_row(struct db *db, struct erasure *erasure, const struct place *place,
                             const char *key, struct buffer *out)
{
    char sql[QUERY_SIZE];
    text_format(sql, sizeof sql, "SELECT %s, %s FROM %s WHERE %s = ?", place->column,
                place->row ? place->row : "NULL", place->table, key_of(place));
    struct db_rows rows = db_select(db, SQL(sql, db_text(key)));
    if (!db_next(&rows) || !erasure_rewrite(erasure, place->column, db_column_text(&rows, 0),
                                            db_column_text(&rows, 1), out))
        buffer_drop(out, out->size);
    TRY(db_close(&rows));
    return check_memory(db, erasure);
}

/* Continues the search from the "last" key of `find`, and adds matches to its "keys". */
static gh_status search_place(struct db *db, struct erasure *erasure, const struct place *place,
                              json_t *find)
{
    char sql[QUERY_SIZE], last[QUERY_SIZE];
    text_format(sql, sizeof sql, "SELECT %s, %s FROM %s WHERE %s > ? AND %s != ''", key_of(place),
                place->column, place->table, key_of(place), place->column);
    text_copy(last, sizeof last, json_string_value(json_object_get(find, "last")));
    struct db_rows rows = db_select(db, SQL(sql, *last ? db_text(last) : db_int(-1)));
    while (db_next(&rows)) {
        struct buffer rewritten = {0};
        const char *key = db_column_text(&rows, 0);
        if (erasure_may_concern(erasure, db_column_text(&rows, 1)))
            rows.status = rewrite_row(db, erasure, place, key, &rewritten);
        if (rewritten.size > 0)
            db_check_row_memory(
                &rows, json_array_append_new(json_object_get(find, "keys"), json_string(key)) == 0);
        buffer_free(&rewritten);
    }
    TRY(db_close(&rows));

    text_format(sql, sizeof sql, "SELECT max(%s) FROM %s", key_of(place), place->table);
    TRY(db_get_text(db, last, sizeof last, SQL(sql)));
    return json_object_set_new(find, "last", json_string(last)) ? FAIL_MEMORY(db_error(db)) : GH_OK;
}

gh_status store_erasure_search(struct db *db, struct erasure *erasure, json_t **finds)
{
    *finds = json_array();
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        if (json_array_append_new(*finds, json_pack("{sss[]}", "last", "", "keys")) != 0)
            return FAIL_MEMORY(db_error(db));
        TRY(search_place(db, erasure, &places[i], json_array_get(*finds, i)));
    }
    return GH_OK;
}

static gh_status rewrite_place(struct db *db, struct erasure *erasure, const struct place *place,
                               json_t *find, int64_t *rewritten)
{
    char sql[QUERY_SIZE];
    size_t index;
    json_t *key;
    TRY(search_place(db, erasure, place, find));
    text_format(sql, sizeof sql, "UPDATE %s SET %s = ?1 || ?3 WHERE %s = ?2", place->table,
                place->column, key_of(place));
    json_array_foreach (json_object_get(find, "keys"), index, key) {
        const char *row = json_string_value(key);
        struct buffer text = {0};
        gh_status status = rewrite_row(db, erasure, place, row, &text);
        if (status == GH_OK && text.size > 0) {
            ++*rewritten;
            status = db_exec(db, SQL(sql, db_text(text.bytes), db_text(row), db_text("")));
        }
        /* References are unique, and two may have differed only in how they spelt the name. */
        if (status == GH_CONFLICT)
            status = db_exec(db, SQL(sql, db_text(text.bytes), db_text(row), db_text(row)));
        buffer_free(&text);
        TRY(status);
    }
    return GH_OK;
}

static gh_status rewrite_all(struct db *db, struct erasure *erasure, json_t *finds,
                             int64_t *rewritten)
{
    /* ?1 is the person, and ?2 the marker. */
    static const char *const their_own[] = {
        /* The sort key spells the name too, and the trigger that keeps it is off. */
        ("UPDATE people SET name = ?2, name_order = name_order(?2), key = NULL, phone = NULL,"
         " note = '' WHERE id = ?1"),
        "UPDATE events SET person = ?2 WHERE person_id = ?1 AND person != ?2",
        "UPDATE leave SET reason = ?2 WHERE person_id = ?1",
        "UPDATE swipe_corrections SET reason = ?2 WHERE person_id = ?1",
    };
    *rewritten = 0;
    for (size_t i = 0; i < COUNT_OF(their_own); i++) {
        TRY(db_exec(db, SQL(their_own[i], db_int(erasure->person_id), db_text(erasure->marker))));
        *rewritten += db_changes(db);
    }
    for (size_t i = 0; i < COUNT_OF(places); i++)
        TRY(rewrite_place(db, erasure, &places[i], json_array_get(finds, i), rewritten));
    return GH_OK;
}

static gh_status use_triggers(struct db *db, bool on)
{
    int code = sqlite3_db_config(db->handle, SQLITE_DBCONFIG_ENABLE_TRIGGER, on, NULL);
    if (code == SQLITE_OK)
        return GH_OK;
    return FAIL(db_error(db), GH_STORAGE, "database error: %s", sqlite3_errstr(code));
}

gh_status store_erasure_apply(struct db *db, struct erasure *erasure, json_t *finds,
                              int64_t *rewritten)
{
    db_touch(db, TOPIC_ACCESS | TOPIC_PARKING);
    TRY(db_exec(db, SQL("REPLACE INTO erasures (person_id, time) VALUES (?, ?)",
                        db_int(erasure->person_id), db_int(store_clock(db).now))));
    /* Triggers make the audit trail and the ledgers append-only. Only erasure may turn them off. */
    TRY(use_triggers(db, false));
    gh_status status = rewrite_all(db, erasure, finds, rewritten);
    gh_status restored = use_triggers(db, true);
    return status == GH_OK ? restored : status;
}
