#include "store/door/board_sync.h"

#include "rules/card_number.h"
#include "rules/door/profile_table.h"
#include "store/sql/columns.h"

gh_status store_board_get(struct db *db, int64_t device_id, struct board_sync *board)
{
    struct db_rows rows = db_select(
        db, SQL("SELECT address, serial, variant, card_bits, phase, doubted, surplus, planned_day,"
                " plan_version, change, has_empty_rule"
                " FROM devices LEFT JOIN board_sync ON device_id = id WHERE id = ?",
                db_int(device_id)));
    bool found = db_next(&rows);

    if (found)
        *board = (struct board_sync){
            .device_id = device_id,
            .address = (uint32_t)db_column_int(&rows, 0),
            .serial = (uint32_t)db_column_int(&rows, 1),
            .variant = (unsigned)db_column_int(&rows, 2),
            .limits.card_bits = (unsigned)db_column_or(&rows, 3, CARD_BITS_WIEGAND26),
            .phase = (enum sync_phase)db_column_int(&rows, 4),
            .doubted = db_column_int(&rows, 5),
            .surplus = db_column_int(&rows, 6),
            .planned_day = db_column_or(&rows, 7, NOT_PLANNED),
            .plan_version = db_column_int(&rows, 8),
            .change = (enum board_change)db_column_int(&rows, 9),
            .has_empty_rule = db_column_int(&rows, 10),
        };
    TRY(db_close(&rows));
    return found ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "the device has been removed");
}

gh_status store_board_save(struct db *db, const struct board_sync *board)
{
    return db_exec(db, SQL("REPLACE INTO board_sync VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                           db_int(board->device_id), db_int(board->phase), db_int(board->doubted),
                           db_int(board->serial), db_int(board->variant), db_int(board->surplus),
                           db_unless(board->planned_day, NOT_PLANNED), db_int(board->change),
                           db_int(board->plan_version), db_int(board->has_empty_rule)));
}

gh_status store_board_ids(struct db *db, struct id_list *ids)
{
    return db_read_ids(
        db_select(db, SQL("SELECT id FROM devices WHERE kind = ?", db_text(DOOR_KIND))), ids);
}

gh_status store_boards_doubt_all(struct db *db)
{
    TRY(db_exec(db, SQL("UPDATE board_sync SET doubted = 1 WHERE serial != 0")));
    return db_exec(
        db, SQL("UPDATE board_profiles SET have = NULL WHERE state != ?", db_int(SLOT_INHERITED)));
}

gh_status store_boards_note_calendar(struct db *db)
{
    db_touch(db, TOPIC_ACCESS);
    return db_exec(
        db, SQL("UPDATE board_sync SET change = max(change, ?)", db_int(BOARD_NEW_CALENDAR)));
}

gh_status store_boards_count_changed(struct db *db, int64_t *count)
{
    return db_get_int(db, count, SQL("SELECT count(*) FROM board_sync WHERE change"));
}

gh_status store_board_sync_all_see_32_bits(struct db *db, bool *all)
{
    int64_t fewest;

    TRY(db_get_int(db, &fewest, SQL("SELECT min(card_bits) FROM devices")));
    *all = fewest == CARD_BITS_WIEGAND34;
    return GH_OK;
}
