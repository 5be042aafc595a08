#include "store/roll_call/boards.h"

#include "store/sql/db.h"

/*
 * A doubtful swipe's time may be years out, so the period is found by event id. Old records may
 * arrive late, so the period starts at its own first event or just after the latest earlier event,
 * whichever has the lower id.
 */
gh_status store_roll_call_survey(struct db *db, int64_t since, struct roll_call_boards *boards)
{
    struct db_rows rows = db_select(
        db, SQL("WITH doubts AS MATERIALIZED (SELECT device_id, count(*) AS swipes"
                "  FROM events NOT INDEXED WHERE id >= (SELECT min(id) FROM ("
                "   SELECT id FROM events INDEXED BY events_by_time WHERE time >= ?1 UNION ALL"
                "   SELECT coalesce((SELECT id FROM events INDEXED BY events_by_time"
                "    WHERE time < ?1 AND NOT doubtful_time ORDER BY time DESC LIMIT 1), 0)))"
                "  AND kind = 'granted' AND doubtful_time GROUP BY device_id)"
                " SELECT d.id, swipes FROM devices d LEFT JOIN doubts ON device_id = d.id"
                " WHERE d.id IN (SELECT device_id FROM doors)",
                db_int(since)));
    while (db_next(&rows)) {
        struct roll_call_board board = {db_column_int(&rows, 0),
                                        .doubtful = db_column_int(&rows, 1)};
        db_check_row_memory(&rows, ARRAY_PUSH(boards, board));
    }
    return db_close(&rows);
}

gh_status store_roll_call_board_add(struct db *db, int64_t id, const struct roll_call_board *board)
{
    return db_exec(db,
                   SQL("INSERT INTO roll_call_boards SELECT ?1, name,"
                       " (SELECT json_group_array(name) FROM doors WHERE device_id = ?2),"
                       " ?3, ?4, ?5, ?6 FROM devices WHERE id = ?2",
                       db_int(id), db_int(board->device_id), db_int(board->offline),
                       db_id(board->last_seen), db_int(board->unread), db_int(board->doubtful)));
}
