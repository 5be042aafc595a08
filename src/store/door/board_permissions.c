#include "store/door/board_permissions.h"

#include "rules/card_number.h"
#include "store/sql/columns.h"

#define SELECT_ROW                                                                                 \
    "SELECT card, door, want, have, unsure, reserved, inherited, urgency FROM board_permissions "
#define AT_KEY             " WHERE device_id = ?1 AND card = ?2 AND door = ?3"
#define KEY(device_id, at) db_int(device_id), db_int((at).card), db_int((at).door)
#define IS_EMPTY           "want IS NULL AND have IS NULL AND NOT unsure AND NOT reserved"
/* With BOARD() as the first two values. */
#define IS_CHANGED "card IN (SELECT number & ?2 FROM changed_cards)"
#define BOARD(board)                                                                               \
    db_int((board)->device_id), db_int(card_number_view(UINT32_MAX, (board)->shape.card_bits))

static struct permission_row column_row(const struct db_rows *rows)
{
    return (struct permission_row){
        .key = {(uint32_t)db_column_int(rows, 0), (unsigned)db_column_int(rows, 1)},
        .want = column_packed(rows, 2),
        .have = column_packed(rows, 3),
        .unsure = db_column_int(rows, 4),
        .reserved = db_column_int(rows, 5),
        .inherited = db_column_int(rows, 6),
        .urgency = (enum urgency)db_column_int(rows, 7),
    };
}

static gh_status read_rows(struct db_rows rows, struct permission_rows *list)
{
    while (db_next(&rows))
        rows_check_memory(&rows, ARRAY_PUSH(list, column_row(&rows)));
    return db_close(&rows);
}

gh_status permissions_load(struct db *db, const struct board_sync *board, bool whole,
                           struct permission_rows *list)
{
    const char *sql = whole ? SELECT_ROW "WHERE device_id = ?1 ORDER BY card, door"
                            : SELECT_ROW "WHERE device_id = ?1 AND " IS_CHANGED
                                         " ORDER BY card, door";

    return read_rows(db_select(db, SQL(sql, BOARD(board))), list);
}

gh_status permissions_inherited(struct db *db, int64_t device_id, uint32_t after_card,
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

gh_status permission_get(struct db *db, int64_t device_id, struct entry_key key,
                         struct permission_row *row)
{
    struct db_rows rows = db_select(db, SQL(SELECT_ROW AT_KEY, KEY(device_id, key)));

    *row = db_next(&rows) ? column_row(&rows) : (struct permission_row){key};
    return db_close(&rows);
}

gh_status permissions_tally(struct db *db, int64_t device_id, struct permission_tally *tally)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT count(want), sum(reserved), sum(inherited),"
                " sum(have IS NOT NULL AND NOT unsure), sum(unsure),"
                " sum(have IS NOT NULL AND want IS NOT NULL), sum(urgency > 0), sum(urgency >= ?2),"
                " max(urgency) FROM board_permissions WHERE device_id = ?1",
                db_int(device_id), db_int(URGENCY_REVOKE)));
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

static gh_status drop_if_empty(struct db *db, int64_t device_id, struct entry_key key)
{
    return db_exec(
        db, SQL("DELETE FROM board_permissions" AT_KEY " AND " IS_EMPTY, KEY(device_id, key)));
}

gh_status permission_set_want(struct db *db, int64_t device_id, struct entry_key key,
                              const struct packed *want, bool reserved)
{
    TRY(db_exec(db, SQL("INSERT INTO board_permissions (device_id, card, door, want, reserved)"
                        " VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT"
                        " DO UPDATE SET want = ?4, reserved = ?5, inherited = 0, urgent = 0",
                        KEY(device_id, key), db_packed(want), db_int(reserved))));
    return want->present ? GH_OK : drop_if_empty(db, device_id, key);
}

gh_status permission_suspect_revoked(struct db *db, int64_t device_id, struct entry_key key)
{
    return db_exec(db, SQL("INSERT OR IGNORE INTO board_permissions (device_id, card, door, unsure)"
                           " SELECT ?1, ?2, ?3, 1 WHERE NOT EXISTS"
                           " (SELECT 1 FROM cards WHERE low24 = ?2 & 0xFFFFFF AND NOT blocked)",
                           KEY(device_id, key)));
}

gh_status permissions_hurry_changed(struct db *db, const struct board_sync *board)
{
    return db_exec(db, SQL("UPDATE board_permissions SET urgent = 1"
                           " WHERE device_id = ?1 AND want IS NULL AND " IS_CHANGED,
                           BOARD(board)));
}

gh_status permission_set_unsure(struct db *db, int64_t device_id, struct entry_key key, bool unsure)
{
    TRY(db_exec(db, SQL("UPDATE board_permissions SET unsure = ?4" AT_KEY, KEY(device_id, key),
                        db_int(unsure))));
    return unsure ? GH_OK : drop_if_empty(db, device_id, key);
}

gh_status permissions_claim(struct db *db, int64_t device_id, enum urgency urgency,
                            struct entry_key after, unsigned limit, struct permission_rows *list)
{
    TRY(read_rows(
        db_select(db, SQL(SELECT_ROW "INDEXED BY board_permissions_pending WHERE device_id = ?1"
                                     " AND urgency > 0 AND urgency = ?4 AND (door, card) > (?3, ?2)"
                                     " ORDER BY door, card LIMIT ?5",
                          KEY(device_id, after), db_int(urgency), db_int(limit))),
        list));
    for (size_t i = 0; i < list->count; i++)
        TRY(permission_set_unsure(db, device_id, list->items[i].key, true));
    return GH_OK;
}

gh_status permissions_doubt_card(struct db *db, int64_t device_id, uint32_t card)
{
    return db_exec(db, SQL("UPDATE board_permissions SET unsure = 1"
                           " WHERE device_id = ? AND card = ? AND have IS NOT NULL"
                           " AND NOT inherited",
                           db_int(device_id), db_int(card)));
}

gh_status permission_set_have(struct db *db, int64_t device_id, struct entry_key key,
                              const struct packed *have)
{
    TRY(db_exec(db, SQL("INSERT INTO board_permissions (device_id, card, door, have)"
                        " VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE SET have = ?4, unsure = 0",
                        KEY(device_id, key), db_packed(have))));
    return have->present ? GH_OK : drop_if_empty(db, device_id, key);
}

gh_status permissions_set_cleared(struct db *db, int64_t device_id)
{
    TRY(db_exec(db, SQL("UPDATE board_permissions SET have = NULL, unsure = 0"
                        " WHERE device_id = ? AND (have IS NOT NULL OR unsure)",
                        db_int(device_id))));
    return db_exec(db, SQL("DELETE FROM board_permissions WHERE device_id = ? AND " IS_EMPTY,
                           db_int(device_id)));
}

gh_status permissions_inherit(struct db *db, int64_t device_id)
{
    return db_exec(db, SQL("UPDATE board_permissions SET inherited = 1"
                           " WHERE device_id = ? AND want IS NULL AND NOT reserved",
                           db_int(device_id)));
}

/* clang-format off */
gh_status permissions_release_governed(struct db *db, const struct board_sync *board)
{
    return db_exec(db, SQL(
        "UPDATE board_permissions AS p INDEXED BY board_permissions_inherited SET inherited = 0"
        " WHERE device_id = ?1 AND inherited AND ("
        "  card IN (SELECT number & ?2 FROM changed_cards WHERE number NOT IN (SELECT number FROM cards))"
        "  OR EXISTS (SELECT 1 FROM cards c WHERE low24 = p.card & 0xFFFFFF AND number & ?2 = p.card"
        "   AND (blocked"
        "    OR EXISTS (SELECT 1 FROM card_doors g JOIN doors d ON d.id = g.door_id"
        "     WHERE g.card = c.number AND d.device_id = ?1)"
        "    OR EXISTS (SELECT 1 FROM group_members m JOIN group_doors g USING (group_id)"
        "     JOIN doors d ON d.id = g.door_id WHERE m.person_id = c.person_id AND d.device_id = ?1))))",
        BOARD(board)));
}
/* clang-format on */

gh_status permissions_release_all(struct db *db, int64_t device_id)
{
    db_touch(db, TOPIC_ACCESS);
    return db_exec(
        db, SQL("UPDATE board_permissions SET inherited = 0 WHERE device_id = ? AND inherited",
                db_int(device_id)));
}

gh_status permissions_card_is_inherited(struct db *db, uint32_t number, bool *inherited)
{
    int64_t found;

    TRY(db_get_int(db, &found,
                   SQL("SELECT 1 FROM board_permissions WHERE inherited AND card IN (?, ?)"
                       " AND device_id IN (SELECT id FROM devices)",
                       db_int(number), db_int(card_number_low24(number)))));
    *inherited = found;
    return GH_OK;
}
