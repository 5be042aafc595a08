#include "store/door/board_sync.h"

#include "rules/card_number.h"
#include "store/sql/columns.h"

gh_status board_sync_get(struct db *db, int64_t device_id, struct board_sync *board)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT phase, doubted, serial, v80, settings ->> 'card_bits', surplus, planned_day"
                " FROM devices LEFT JOIN board_sync ON device_id = id WHERE id = ?",
                db_int(device_id)));
    bool found = db_next(&rows);

    if (found) {
        *board = (struct board_sync){
            .device_id = device_id,
            .phase = (enum sync_phase)db_column_int(&rows, 0),
            .doubted = db_column_int(&rows, 1),
            .serial = (uint32_t)db_column_int(&rows, 2),
            .shape = {db_column_int(&rows, 3), CARD_BITS_WIEGAND26},
            .surplus = db_column_int(&rows, 5),
            .planned_day = column_or(&rows, 6, NOT_PLANNED),
        };
        if ((board->shape.v80 || !board->serial) && db_column_int(&rows, 4) == CARD_BITS_WIEGAND34)
            board->shape.card_bits = CARD_BITS_WIEGAND34;
    }
    TRY(db_close(&rows));
    return found ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "the device has been removed");
}

gh_status board_sync_save(struct db *db, const struct board_sync *board)
{
    return db_exec(db, SQL("INSERT OR REPLACE INTO board_sync VALUES (?, ?, ?, ?, ?, ?, ?)",
                           db_int(board->device_id), db_int(board->phase), db_int(board->doubted),
                           db_int(board->serial), db_int(board->shape.v80), db_int(board->surplus),
                           db_unless(board->planned_day, NOT_PLANNED)));
}

gh_status board_sync_devices(struct db *db, struct id_list *ids)
{
    return read_ids(db_select(db, SQL("SELECT id FROM devices WHERE kind = 'door'")), ids);
}

gh_status board_sync_doubt_all(struct db *db)
{
    TRY(db_exec(db, SQL("UPDATE board_sync SET doubted = 1 WHERE serial != 0")));
    return db_exec(
        db, SQL("UPDATE board_profiles SET have = NULL WHERE state != ?", db_int(SLOT_INHERITED)));
}

gh_status board_sync_outdate_all(struct db *db)
{
    db_touch(db, TOPIC_ACCESS);
    return db_exec(db, SQL("UPDATE board_sync SET planned_day = NULL"));
}

gh_status board_sync_all_see_32_bits(struct db *db, bool *all)
{
    int64_t found;

    TRY(db_get_int(db, &found,
                   SQL("SELECT min(settings ->> 'card_bits' IS 32) FROM devices"
                       " WHERE kind IN ('door', 'lanehub')")));
    *all = found;
    return GH_OK;
}

gh_status board_sync_ambiguous_card(struct db *db, uint32_t *number)
{
    int64_t found;

    TRY(db_get_int(
        db, &found,
        SQL("SELECT number FROM cards c WHERE number > 0xFFFFFF AND (low24 <= ? OR EXISTS"
            " (SELECT 1 FROM cards WHERE low24 = c.low24 AND number != c.number))",
            db_int(CARD_LAST_RESERVED))));
    *number = (uint32_t)found;
    return GH_OK;
}

gh_status changed_cards_count(struct db *db, int64_t *count)
{
    return db_get_int(db, count, SQL("SELECT count(*) FROM changed_cards"));
}

gh_status changed_cards_clear(struct db *db)
{
    return db_exec(db, SQL("DELETE FROM changed_cards"));
}

/* The joins are in a fixed order: from the board's doors, or from the few changed cards. */
#define SELECT_GRANT "SELECT c.*, d.number, g.schedule_id FROM "
#define CARDS        "(SELECT " CARD_COLUMNS " FROM cards) c"
#define CHANGED      "changed_cards x CROSS JOIN " CARDS " ON c.number = x.number"

/* clang-format off */
static const char all_grants[] =
    SELECT_GRANT "doors d CROSS JOIN card_doors g ON g.door_id = d.id"
    " CROSS JOIN " CARDS " ON c.number = g.card WHERE d.device_id = ?1"
    " UNION ALL " SELECT_GRANT "doors d CROSS JOIN group_doors g ON g.door_id = d.id"
    " CROSS JOIN group_members m ON m.group_id = g.group_id"
    " CROSS JOIN " CARDS " ON c.person_id = m.person_id WHERE d.device_id = ?1";

static const char changed_grants[] =
    SELECT_GRANT CHANGED " CROSS JOIN doors d"
    " CROSS JOIN card_doors g ON g.card = c.number AND g.door_id = d.id WHERE d.device_id = ?1"
    " UNION ALL " SELECT_GRANT CHANGED " CROSS JOIN group_members m ON m.person_id = c.person_id"
    " CROSS JOIN doors d CROSS JOIN group_doors g ON g.group_id = m.group_id AND g.door_id = d.id"
    " WHERE d.device_id = ?1";
/* clang-format on */

gh_status grants_load(struct db *db, int64_t device_id, bool whole, struct grants *grants)
{
    struct db_rows rows =
        db_select(db, SQL(whole ? all_grants : changed_grants, db_int(device_id)));

    while (db_next(&rows)) {
        struct grant grant = {
            .key.door = (unsigned)db_column_int(&rows, CARD_COLUMN_COUNT),
            .schedule_id = db_column_int(&rows, CARD_COLUMN_COUNT + 1),
            .card = column_card(&rows),
        };
        rows_check_memory(&rows, ARRAY_PUSH(grants, grant));
    }
    return db_close(&rows);
}
