#include "store/door/board_permissions.h"

#include "rules/card_number.h"
#include "store/access/employment.h"
#include "store/sql/columns.h"

#define SELECT_ROW                                                                                 \
    "SELECT card, door, want, have, unsure, reserved, inherited, urgent, urgency"                  \
    " FROM board_permissions "
#define AT_KEY             " WHERE device_id = ?1 AND card = ?2 AND door = ?3"
#define KEY(device_id, at) db_int(device_id), db_int((at).card), db_int((at).door)
#define IS_EMPTY           "want IS NULL AND have IS NULL AND NOT unsure AND NOT reserved"
/* A query that uses this condition must pass BOARD() as its first two values. */
#define IS_CHANGED "card IN (SELECT number & ?2 FROM changed_cards)"
#define BOARD(board)                                                                               \
    db_int((board)->device_id), db_int(card_number_view(UINT32_MAX, (board)->limits.card_bits))

static struct permission_row column_row(const struct db_rows *rows)
{
    return (struct permission_row){
        .key = {(uint32_t)db_column_int(rows, 0), (unsigned)db_column_int(rows, 1)},
        .want = db_column_packed(rows, 2),
        .have = db_column_packed(rows, 3),
        .unsure = db_column_int(rows, 4),
        .reserved = db_column_int(rows, 5),
        .inherited = db_column_int(rows, 6),
        .urgent = db_column_int(rows, 7),
        .urgency = (enum urgency)db_column_int(rows, 8),
    };
}

static gh_status read_rows(struct db_rows rows, struct permission_rows *list)
{
    while (db_next(&rows))
        db_check_row_memory(&rows, ARRAY_PUSH(list, column_row(&rows)));
    return db_close(&rows);
}

gh_status store_permissions_load(struct db *db, const struct board_sync *board, bool whole,
                                 struct permission_rows *list)
{
    const char *sql = whole ? SELECT_ROW "WHERE device_id = ?1 ORDER BY card, door"
                            : SELECT_ROW "WHERE device_id = ?1 AND " IS_CHANGED
                                         " ORDER BY card, door";

    return read_rows(db_select(db, SQL(sql, BOARD(board))), list);
}

gh_status store_permissions_inherited(struct db *db, int64_t device_id, uint32_t after_card,
                                      unsigned most_cards, struct permission_rows *list)
{
    return read_rows(
        db_select(db, SQL(SELECT_ROW "WHERE device_id = ?1 AND inherited AND card IN"
                                     " (SELECT DISTINCT card FROM board_permissions"
                                     "  WHERE device_id = ?1 AND inherited AND card > ?2"
                                     "  ORDER BY card LIMIT ?3) ORDER BY card, door",
                          db_int(device_id), db_int(after_card), db_int(most_cards))),
        list);
}

gh_status store_permission_get(struct db *db, int64_t device_id, struct entry_key key,
                               struct permission_row *row)
{
    struct db_rows rows = db_select(db, SQL(SELECT_ROW AT_KEY, KEY(device_id, key)));

    *row = db_next(&rows) ? column_row(&rows) : (struct permission_row){key};
    return db_close(&rows);
}

gh_status store_permissions_tally(struct db *db, int64_t device_id, struct permission_tally *tally)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT wanted, reserved, inherited, held, unsure, staying, pending, revocations,"
                " (SELECT max(urgency) FROM board_permissions INDEXED BY board_permissions_pending"
                "  WHERE device_id = ?1 AND urgency != 0) FROM board_tallies WHERE device_id = ?1",
                db_int(device_id)));
    int64_t *const counts[] = {&tally->wanted,  &tally->reserved,   &tally->inherited,
                               &tally->held,    &tally->unsure,     &tally->staying,
                               &tally->pending, &tally->revocations};

    *tally = (struct permission_tally){0};
    if (db_next(&rows)) {
        for (size_t i = 0; i < COUNT_OF(counts); i++)
            *counts[i] = db_column_int(&rows, (int)i);
        tally->most_urgent = (enum urgency)db_column_int(&rows, COUNT_OF(counts));
    }
    return db_close(&rows);
}

static gh_status count_again(struct db *db, int64_t device_id)
{
    return db_exec(db,
                   SQL("REPLACE INTO board_tallies SELECT ?1, count(want), total(reserved),"
                       " total(inherited), total(have IS NOT NULL AND NOT unsure), total(unsure),"
                       " total(have IS NOT NULL AND want IS NOT NULL), total(urgency > 0),"
                       " total(urgency >= ?2) FROM board_permissions WHERE device_id = ?1",
                       db_int(device_id), db_int(URGENCY_REVOKE)));
}

/* Adds a row to the tally (for 1) or subtracts it (for -1), as count_again() would count it. */
static void count_row(struct permission_tally *tally, const struct permission_row *row,
                      int64_t sign)
{
    bool pending = !row->inherited && (row->unsure || !packed_equal(&row->want, &row->have));

    tally->wanted += sign * row->want.present;
    tally->reserved += sign * row->reserved;
    tally->inherited += sign * row->inherited;
    tally->held += sign * (row->have.present && !row->unsure);
    tally->unsure += sign * row->unsure;
    tally->staying += sign * (row->have.present && row->want.present);
    tally->pending += sign * pending;
    tally->revocations += sign * (pending && !row->want.present);
}

gh_status store_permissions_end(struct permission_edit *edit, gh_status status)
{
    const struct permission_tally *by = &edit->change;

    TRY(status);
    return db_exec(
        edit->db,
        SQL("INSERT INTO board_tallies VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9) ON CONFLICT"
            " DO UPDATE SET wanted = wanted + ?2, reserved = reserved + ?3,"
            " inherited = inherited + ?4, held = held + ?5, unsure = unsure + ?6,"
            " staying = staying + ?7, pending = pending + ?8, revocations = revocations + ?9",
            db_int(edit->device_id), db_int(by->wanted), db_int(by->reserved),
            db_int(by->inherited), db_int(by->held), db_int(by->unsure), db_int(by->staying),
            db_int(by->pending), db_int(by->revocations)));
}

static bool is_empty(const struct permission_row *row)
{
    return !row->want.present && !row->have.present && !row->unsure && !row->reserved;
}

/* Every change of a single row comes through here. An empty row is not kept. */
static gh_status save_row(struct permission_edit *edit, const struct permission_row *was,
                          const struct permission_row *row)
{
    const char *sql =
        is_empty(was) ? "INSERT INTO board_permissions VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)"
                      : "UPDATE board_permissions SET want = ?4, have = ?5, unsure = ?6,"
                        " reserved = ?7, inherited = ?8, urgent = ?9" AT_KEY;

    count_row(&edit->change, was, -1);
    if (is_empty(row))
        return db_exec(edit->db,
                       SQL("DELETE FROM board_permissions" AT_KEY, KEY(edit->device_id, row->key)));
    count_row(&edit->change, row, 1);
    return db_exec(edit->db, SQL(sql, KEY(edit->device_id, row->key), db_packed(&row->want),
                                 db_packed(&row->have), db_int(row->unsure), db_int(row->reserved),
                                 db_int(row->inherited), db_int(row->urgent)));
}

gh_status store_permission_set_want(struct permission_edit *edit, struct entry_key key,
                                    const struct packed *want, bool reserved)
{
    struct permission_row was;

    TRY(store_permission_get(edit->db, edit->device_id, key, &was));
    return save_row(edit, &was,
                    &(struct permission_row){key, *want, was.have, was.unsure, reserved});
}

gh_status store_permission_prioritize(struct permission_edit *edit, struct entry_key key,
                                      bool suspected)
{
    struct permission_row was;

    TRY(store_permission_get(edit->db, edit->device_id, key, &was));

    struct permission_row row = was;
    row.urgent = true;
    row.unsure |= suspected && is_empty(&was);
    return row.want.present || is_empty(&row) ? GH_OK : save_row(edit, &was, &row);
}

static gh_status save_unsure(struct permission_edit *edit, const struct permission_row *was,
                             bool unsure)
{
    struct permission_row row = *was;

    row.unsure = unsure;
    return was->unsure == unsure ? GH_OK : save_row(edit, was, &row);
}

gh_status store_permission_set_unsure(struct permission_edit *edit, struct entry_key key,
                                      bool unsure)
{
    struct permission_row was;

    TRY(store_permission_get(edit->db, edit->device_id, key, &was));
    return save_unsure(edit, &was, unsure);
}

gh_status store_permissions_claim(struct permission_edit *edit, enum urgency urgency,
                                  struct entry_key after, unsigned limit,
                                  struct permission_rows *list)
{
    size_t first = list->count;

    TRY(read_rows(
        db_select(edit->db,
                  SQL(SELECT_ROW "INDEXED BY board_permissions_pending WHERE device_id = ?1"
                                 " AND urgency != 0 AND urgency = ?4 AND (door, card) > (?3, ?2)"
                                 " ORDER BY door, card LIMIT ?5",
                      KEY(edit->device_id, after), db_int(urgency), db_int(limit))),
        list));
    for (size_t i = first; i < list->count; i++)
        TRY(save_unsure(edit, &list->items[i], true));
    return GH_OK;
}

gh_status store_permissions_doubt_card(struct permission_edit *edit, uint32_t card)
{
    for (unsigned door = 1; door <= BOARD_DOORS; door++) {
        struct permission_row row;

        TRY(store_permission_get(edit->db, edit->device_id, (struct entry_key){card, door}, &row));
        if (row.have.present && !row.inherited)
            TRY(save_unsure(edit, &row, true));
    }
    return GH_OK;
}

gh_status store_permission_set_have(struct permission_edit *edit, struct held_entry entry)
{
    struct permission_row was;

    TRY(store_permission_get(edit->db, edit->device_id, entry.key, &was));

    struct permission_row row = was;
    row.have = entry.have;
    row.unsure = false;
    return save_row(edit, &was, &row);
}

/* clang-format off */
#define GOVERNED_ROWS                                                                              \
    SELECT_ROW "p INDEXED BY board_permissions_inherited WHERE device_id = ?1 AND inherited AND (" \
    " card IN (SELECT number & ?2 FROM changed_cards WHERE number NOT IN (SELECT number FROM cards))" \
    " OR EXISTS (SELECT 1 FROM cards c WHERE low24 = p.card & 0xFFFFFF AND number & ?2 = p.card"   \
    "  AND (blocked OR holder_last_day < ?3"                                                       \
    "   OR EXISTS (SELECT 1 FROM card_doors g JOIN doors d ON d.id = g.door_id"                    \
    "    WHERE g.card = c.number AND d.device_id = ?1)"                                            \
    "   OR EXISTS (SELECT 1 FROM group_members m JOIN group_doors g USING (group_id)"              \
    "    JOIN doors d ON d.id = g.door_id WHERE m.person_id = c.person_id AND d.device_id = ?1))))"
/* clang-format on */

gh_status store_permissions_release_governed(struct permission_edit *edit,
                                             const struct board_sync *board, bool whole)
{
    struct permission_rows rows = {0};
    const char *sql = whole ? GOVERNED_ROWS : GOVERNED_ROWS " AND " IS_CHANGED;
    gh_status status = read_rows(
        db_select(edit->db, SQL(sql, BOARD(board), db_int(store_today(edit->db)))), &rows);

    for (size_t i = 0; i < rows.count && status == GH_OK; i++) {
        struct permission_row row = rows.items[i];

        row.inherited = false;
        status = save_row(edit, &rows.items[i], &row);
    }
    ARRAY_FREE(&rows);
    return status;
}

static gh_status change_all(struct db *db, int64_t device_id, const char *sql)
{
    TRY(db_exec(db, SQL(sql, db_int(device_id))));
    TRY(db_exec(db, SQL("DELETE FROM board_permissions WHERE device_id = ? AND " IS_EMPTY,
                        db_int(device_id))));
    return count_again(db, device_id);
}

gh_status store_permissions_set_cleared(struct db *db, int64_t device_id)
{
    return change_all(db, device_id,
                      "UPDATE board_permissions SET have = NULL, unsure = 0"
                      " WHERE device_id = ? AND (have IS NOT NULL OR unsure)");
}

gh_status store_permissions_doubt_all(struct db *db, int64_t device_id)
{
    return change_all(db, device_id,
                      "UPDATE board_permissions SET unsure = 1"
                      " WHERE device_id = ? AND have IS NOT NULL AND NOT inherited");
}

gh_status store_permissions_inherit(struct db *db, int64_t device_id)
{
    return change_all(db, device_id,
                      "UPDATE board_permissions SET inherited = 1"
                      " WHERE device_id = ? AND want IS NULL AND NOT reserved");
}

gh_status store_permissions_release_all(struct db *db, int64_t device_id)
{
    db_touch(db, TOPIC_ACCESS);
    return change_all(
        db, device_id,
        "UPDATE board_permissions SET inherited = 0 WHERE device_id = ? AND inherited");
}

gh_status store_permissions_card_is_inherited(struct db *db, uint32_t number, bool *inherited)
{
    int64_t found;

    TRY(db_get_int(db, &found,
                   SQL("SELECT 1 FROM board_permissions WHERE inherited AND card IN (?, ?)"
                       " AND device_id IN (SELECT id FROM devices)",
                       db_int(number), db_int(card_number_low24(number)))));
    *inherited = found;
    return GH_OK;
}
