#include "store/parking/passes.h"

#include <assert.h>

#include "base/text.h"
#include "store/parking/filter.h"
#include "store/sql/columns.h"

/* As the index passes_in_order has it. */
#define AFTER_EVERY_CARD "4294967296"
#define PLACE_IN_LIST    "coalesce(p.card, " AFTER_EVERY_CARD " + p.id)"
#define HAS_PLATE_WITH(part)                                                                       \
    "(instr(p.plate, " part ") OR"                                                                 \
    " EXISTS (SELECT 1 FROM pass_plates WHERE pass_id = p.id AND instr(plate, " part ")))"
#define WITH_HOLDERS                                                                               \
    " FROM passes p LEFT JOIN cards c ON c.number = p.card LEFT JOIN people h ON h.id = "          \
    "c.person_id"
/* ?1 is today. */
#define SHOW_PASSES                                                                                \
    "SELECT p.card AS 'card:card', h.id AS person_id, h.name AS person, p.kind, l.name AS lot,"    \
    " p.plate, p.reserved AS 'reserved:bool', date(p.first_day * 86400, 'unixepoch') AS 'from',"   \
    " date(p.last_day * 86400, 'unixepoch') AS 'to', p.last_day - ?1 + 1 AS days_left,"            \
    " p.monthly_fee, coalesce(c.blocked, 0) AS 'blocked:bool',"                                    \
    " coalesce((SELECT id FROM stays WHERE open AND card = p.card),"                               \
    "  (SELECT id FROM stays WHERE open AND pass_id = p.id)) AS stay, p.id,"                       \
    " (SELECT json_group_array(plate) FROM (SELECT plate FROM pass_plates"                         \
    "  WHERE pass_id = p.id ORDER BY position)) AS 'plates:json', p.holder, p.phone, p.spaces,"    \
    " p.extra_car, (SELECT count(*) FROM stays WHERE open AND pass_id = p.id) AS "                 \
    "inside" WITH_HOLDERS " LEFT JOIN lots l ON l.id = p.lot_id "

#define READ_PASSES                                                                                \
    "SELECT id, card, kind, lot_id, reserved, first_day, last_day, monthly_fee, plate, spaces,"    \
    " extra_car FROM passes "

static gh_status read_pass(struct db_rows rows, struct pass *pass)
{
    *pass = PASS_NEW;
    if (db_next(&rows)) {
        pass->id = db_column_int(&rows, 0);
        pass->card = (uint32_t)db_column_int(&rows, 1);
        pass->kind = (enum pass_kind)text_index(pass_kind_names, db_column_text(&rows, 2));
        pass->lot_id = db_column_int(&rows, 3);
        pass->reserved = db_column_int(&rows, 4);
        pass->first_day = db_column_or(&rows, 5, NO_FIRST_DAY);
        pass->last_day = db_column_or(&rows, 6, NO_LAST_DAY);
        pass->monthly_fee = db_column_int(&rows, 7);
        text_copy(pass->plate, sizeof pass->plate, db_column_text(&rows, 8));
        pass->spaces = db_column_int(&rows, 9);
        pass->extra_car = (enum extra_car)text_index(extra_car_names, db_column_text(&rows, 10));
    }
    return db_close(&rows);
}

gh_status store_pass_get(struct db *db, uint32_t card, struct pass *pass)
{
    TRY(read_pass(db_select(db, SQL(READ_PASSES "WHERE card = ?", db_int(card))), pass));
    pass->card = card;
    return GH_OK;
}

gh_status store_pass_by_id(struct db *db, int64_t id, struct pass *pass)
{
    return read_pass(db_select(db, SQL(READ_PASSES "WHERE id = ?", db_int(id))), pass);
}

gh_status store_pass_by_plate(struct db *db, const char *plate, struct pass *pass)
{
    return read_pass(
        db_select(db,
                  SQL(READ_PASSES "WHERE id = (SELECT pass_id FROM pass_plates WHERE plate = ?)",
                      db_text(plate))),
        pass);
}

gh_status store_pass_save(struct db *db, struct pass *pass)
{
    assert(pass->kind != PASS_NONE && (pass->card || pass->kind != PASS_STORED_VALUE));
    db_touch(db, TOPIC_PARKING);
    return db_get_int(
        db, &pass->id,
        SQL("INSERT INTO passes (id, card, kind, lot_id, reserved, first_day, last_day,"
            " monthly_fee, plate, spaces, extra_car)"
            " VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, nullif(?9, ''), ?10, ?11)"
            " ON CONFLICT (id) DO UPDATE SET (card, kind, lot_id, reserved, first_day, last_day,"
            " monthly_fee, plate, spaces, extra_car) ="
            " (?2, ?3, ?4, ?5, ?6, ?7, ?8, nullif(?9, ''), ?10, ?11) RETURNING id",
            db_id(pass->id), db_id(pass->card), db_text(pass_kind_names[pass->kind]),
            db_id(pass->lot_id), db_int(pass->reserved), db_unless(pass->first_day, NO_FIRST_DAY),
            db_unless(pass->last_day, NO_LAST_DAY), db_int(pass->monthly_fee), db_text(pass->plate),
            db_int(pass->spaces), db_text(extra_car_names[pass->extra_car])));
}

gh_status store_pass_delete(struct db *db, int64_t id)
{
    db_touch(db, TOPIC_PARKING);
    return db_exec(db, SQL("DELETE FROM passes WHERE id = ?", db_int(id)));
}

gh_status store_pass_set_holder(struct db *db, int64_t id, const char *holder, const char *phone)
{
    return db_exec(db, SQL("UPDATE passes SET holder = nullif(coalesce(?, holder), ''),"
                           " phone = nullif(coalesce(?, phone), '') WHERE id = ?",
                           db_text(holder), db_text(phone), db_int(id)));
}

gh_status store_pass_plates(struct db *db, int64_t id, struct pass_plates *plates)
{
    plates->count = 0;
    struct db_rows rows = db_select(
        db, SQL("SELECT plate FROM pass_plates WHERE pass_id = ? ORDER BY position LIMIT ?",
                db_int(id), db_int(PASS_MOST_PLATES)));
    while (db_next(&rows))
        text_copy(plates->items[plates->count++], PLATE_SIZE, db_column_text(&rows, 0));
    return db_close(&rows);
}

gh_status store_pass_set_plates(struct db *db, int64_t id, const struct pass_plates *plates)
{
    TRY(db_exec(db, SQL("DELETE FROM pass_plates WHERE pass_id = ?", db_int(id))));
    for (size_t i = 0; i < plates->count; i++) {
        TRY(db_exec(db, SQL("INSERT INTO pass_plates VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
                            db_text(plates->items[i]), db_int(id), db_int((int64_t)i))));
        if (!db_changes(db))
            return FAIL_FIELD(db_error(db), GH_CONFLICT, "plates", "%s is on another pass already",
                              plates->items[i]);
    }
    return GH_OK;
}

gh_status store_pass_renewed_to(struct db *db, int64_t id, int64_t *last_day)
{
    return db_get_int(db, last_day,
                      SQL("SELECT max(r.last_day) FROM parking_ledger x"
                          " JOIN renewals r ON r.entry_id = x.id WHERE x.pass_id = ?",
                          db_int(id)));
}

gh_status store_pass_cars_inside(struct db *db, int64_t id, int64_t lot_id, int64_t except_stay,
                                 int64_t *count)
{
    return db_get_int(db, count,
                      SQL("SELECT count(*) FROM stays INDEXED BY stays_open_by_pass WHERE open"
                          " AND pass_id = ? AND lot_id = ? AND id <> ? AND state <> 'leaving'",
                          db_int(id), db_int(lot_id), db_int(except_stay)));
}

gh_status store_pass_next_stay(struct db *db, const struct pass *pass, int64_t after,
                               int64_t *stay_id)
{
    return db_get_int(db, stay_id,
                      SQL("SELECT min(id) FROM (SELECT id, state FROM stays"
                          "  INDEXED BY stays_open_by_pass WHERE open AND pass_id = ?"
                          " UNION ALL SELECT id, state FROM stays"
                          "  INDEXED BY stays_one_open WHERE open AND card = ?)"
                          " WHERE id > ? AND state <> 'leaving'",
                          db_int(pass->id), db_int(pass->card), db_int(after)));
}

gh_status store_pass_next_left_stay(struct db *db, const struct pass *pass, int64_t left,
                                    int64_t after, int64_t *stay_id)
{
    return db_get_int(db, stay_id,
                      SQL("SELECT (SELECT id FROM stays INDEXED BY stays_by_exit"
                          " WHERE left_at >= ?1 AND (left_at > ?1 OR id > ?2) AND kind = 'monthly'"
                          " AND (pass_id = ?3 OR (pass_id IS NULL AND card = ?4))"
                          " AND state IN ('leaving', 'ended') ORDER BY left_at, id LIMIT 1)",
                          db_int(left), db_int(after), db_int(pass->id), db_int(pass->card)));
}

/* clang-format off */
#define PASS_IS_CHOSEN                                                                             \
    "WHERE (?3 IS NULL OR coalesce(p.lot_id, ?3) = ?3)"                                            \
    " AND (?4 IS NULL OR h.id = ?4) AND (?5 IS NULL OR p.kind = ?5)"                               \
    " AND (?6 IS NULL OR " HAS_PLATE_WITH("?6") ") AND (?7 IS NULL OR p.last_day <= ?7)"           \
    " AND (?10 IS NULL OR instr(fold(printf('%s %s %s', h.name, p.holder, p.phone)), fold(?10))"   \
    "  OR " HAS_PLATE_WITH("?11") " OR " CARD_ENDS_WITH("p.card", "?11") ")"
#define PLACE_BEFORE "coalesce(" AFTER_EVERY_CARD " + ?9, ?2)"
#define FILTER_VALUES(filter, today)                                                               \
    db_int(today), db_int((filter)->after_card), db_id((filter)->lot_id),                          \
    db_id((filter)->person_id), db_text((filter)->kind), db_text((filter)->plate),                 \
    db_id((filter)->ending_by), db_int((filter)->limit), db_id((filter)->after_id),                \
    db_text((filter)->search), db_text((filter)->search_as_plate)
/* clang-format on */

gh_status store_passes(struct db *db, const struct pass_filter *filter, int32_t today,
                       json_t **passes)
{
    static const char *const terms[] = {
        [PASSES_BY_CARD] = PLACE_IN_LIST,
        [PASSES_BY_HOLDER] = "name_order(coalesce(p.holder, h.name))",
        [PASSES_BY_END] = "coalesce(p.last_day, 1e9)",
    };
    const char *term = terms[filter->order], *direction = filter->descending ? "DESC" : "";
    const char *beyond = filter->descending ? "<" : ">";
    bool goes_on = filter->after_card || filter->after_id;
    char sql[4096] = SHOW_PASSES PASS_IS_CHOSEN;

    if (goes_on && filter->order == PASSES_BY_CARD)
        text_append(sql, sizeof sql, " AND %s %s " PLACE_BEFORE, term, beyond);
    else if (goes_on)
        text_append(sql, sizeof sql,
                    " AND (%s, p.id) %s (SELECT %s, p.id" WITH_HOLDERS " WHERE " PLACE_IN_LIST
                    " = " PLACE_BEFORE ")",
                    term, beyond, term);
    text_append(sql, sizeof sql, " ORDER BY %s %s, p.id %s LIMIT ?8", term, direction, direction);
    return db_get_objects(db, passes, SQL(sql, FILTER_VALUES(filter, today)));
}

gh_status store_passes_count(struct db *db, const struct pass_filter *filter, int64_t *count)
{
    return db_get_int(
        db, count,
        SQL("SELECT count(*)" WITH_HOLDERS " " PASS_IS_CHOSEN, FILTER_VALUES(filter, 0)));
}

gh_status store_pass_describe(struct db *db, int64_t id, int32_t today, json_t **pass)
{
    return db_get_object(db, pass, SQL(SHOW_PASSES "WHERE p.id = ?2", db_int(today), db_int(id)));
}

gh_status store_parking_cards(struct db *db, int64_t lot_id, int64_t grace_days,
                              struct parking_cards *cards)
{
    /* A controller knows only whole days, so a card loses one that it has only a part of. */
    struct db_rows rows = db_select(
        db, SQL("SELECT p.card, max(coalesce(p.first_day, ?3),"
                "     coalesce(c.first_day + (c.start_minute IS NOT NULL), ?3)),"
                " min(coalesce(p.last_day + iif(p.kind = 'monthly', ?2, 0), ?4),"
                "     coalesce(c.last_day - (coalesce(c.end_minute, ?5) < ?5), ?4),"
                "     coalesce(c.holder_last_day, ?4)), 0"
                " FROM passes p JOIN cards c ON c.number = p.card"
                " WHERE NOT c.blocked AND coalesce(p.lot_id, ?1) = ?1"
                " UNION ALL SELECT number, ?3, ?4, 1 FROM visitor_cards v WHERE state = 'valid'"
                " AND NOT EXISTS (SELECT 1 FROM cards c WHERE c.low24 = v.low24) ORDER BY 1",
                db_int(lot_id), db_int(grace_days), db_int(NO_FIRST_DAY), db_int(NO_LAST_DAY),
                db_int(MINUTES_PER_DAY)));
    while (db_next(&rows)) {
        struct parking_card card = {
            .number = (uint32_t)db_column_int(&rows, 0),
            .first_day = (int32_t)db_column_int(&rows, 1),
            .last_day = (int32_t)db_column_int(&rows, 2),
            .lent = db_column_int(&rows, 3),
        };
        db_check_row_memory(&rows, ARRAY_PUSH(cards, card));
    }
    return db_close(&rows);
}
