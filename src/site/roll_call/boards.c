#include "site/roll_call/boards.h"

#include "base/base.h"
#include "site/fleet.h"
#include "store/door/record_cursors.h"
#include "store/roll_call/boards.h"
#include "util/json.h"

/* A board that has only just come back is online, and has yet to hand over what it holds. */
static gh_status count_unread(struct op *op, const json_t *state, struct roll_call_board *board)
{
    struct device_row row;
    struct record_cursor cursor;
    TRY(store_device_get(op->db, board->device_id, &row));
    struct record_source source = {row.id, row.address, member_text(state, "layout")};
    store_device_row_free(&row);
    TRY(store_cursor_get(op->db, source, &cursor));
    int64_t past_cursor = json_integer_value(json_object_get(state, "records")) - cursor.top;
    int64_t in_hole = cursor.hole_first ? (int64_t)cursor.hole_last - cursor.hole_first + 1 : 0;
    board->unread = MAX(past_cursor, 0) + in_hole;
    return GH_OK;
}

static gh_status read_health(struct op *op, const json_t *health, struct roll_call_board *board)
{
    const char *last_seen = member_text(health, "last_seen");
    board->offline = !json_is_true(json_object_get(health, "online"));
    if (last_seen)
        TRY(zone_parse(db_zone(op->db), last_seen, &board->last_seen, op->err));
    return count_unread(op, json_object_get(health, "state"), board);
}

static gh_status note_board(struct op *op, int64_t id, struct roll_call_board *board)
{
    json_t *health = fleet_health(op->site, board->device_id);
    gh_status status = health ? read_health(op, health, board) : FAIL_MEMORY(op->err);
    json_decref(health);
    if (status != GH_OK || !(board->offline || board->unread || board->doubtful))
        return status;
    return store_roll_call_board_add(op->db, id, board);
}

gh_status roll_call_note_boards(struct op *op, int64_t id, int64_t since)
{
    struct roll_call_boards boards = {0};
    gh_status status = store_roll_call_survey(op->db, since, &boards);
    for (size_t i = 0; status == GH_OK && i < boards.count; i++)
        status = note_board(op, id, &boards.items[i]);
    ARRAY_FREE(&boards);
    return status;
}
