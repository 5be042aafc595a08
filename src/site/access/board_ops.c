/* Shows the state of a board's permissions, and asks its worker for extra work on them. */
#include "site/access/board_ops.h"

#include <inttypes.h>

#include "base/text.h"
#include "rules/card_number.h"
#include "site/access/fields.h"
#include "site/access/ops.h"
#include "store/devices.h"
#include "store/door/board_permissions.h"
#include "store/door/board_profiles.h"
#include "store/door/grants.h"
#include "util/message_json.h"

/* Finds the board. Its serial is 0 unless the stored state describes the device's current board. */
static gh_status find_board(struct op *op, struct board_sync *board)
{
    struct device_row row;

    TRY(board_named(op, op_text(op, "device"), &row));
    TRY(board_load(op->db, row.id, board));
    if (board->serial != row.address)
        board->serial = 0;
    return GH_OK;
}

gh_status access_find_read_board(struct op *op, struct board_sync *board)
{
    TRY(find_board(op, board));
    if (!board->serial)
        return FAIL(op->err, GH_CONFLICT,
                    "the cards on '%s' have yet to be read; try again once it is in step",
                    op_text(op, "device"));
    return GH_OK;
}

static const char *activity(const struct board_sync *board, int64_t pending)
{
    if (!board->serial || board->doubted)
        return "reading";
    if (board->phase != PHASE_STEADY)
        return "reloading";
    return pending ? "sending" : "in_step";
}

static gh_status add_warnings(struct op *op, const struct board_sync *board)
{
    char text[CARD_TEXT_SIZE];
    uint32_t ambiguous = 0;

    if (board->limits.card_bits == CARD_BITS_WIEGAND26)
        TRY(store_ambiguous_card(op->db, &ambiguous));
    if (!ambiguous)
        return op_add_member(op, "warnings", json_array());
    return op_add_member(
        op, "warnings",
        json_pack("[o]", message_new(TEXT("This board sees 24 bits, so it mistakes card %s for "
                                          "another. Replace that card, and then remove it."),
                                     card_number_format(ambiguous, text))));
}

gh_status sync_show(struct op *op)
{
    struct board_sync board;
    struct permission_tally tally;
    int64_t profiles, unsent_profiles;

    TRY(find_board(op, &board));
    TRY(store_permissions_tally(op->db, board.device_id, &tally));
    TRY(store_profiles_count(op->db, board.device_id, &profiles));
    TRY(store_profiles_pending(op->db, board.device_id, &unsent_profiles));

    int64_t pending = tally.pending + unsent_profiles + (board.planned_day == NOT_PLANNED);
    TRY(op_reply(op,
                 json_pack("{ss ss sI sI sI sI sI si sI si}", "device", op_text(op, "device"),
                           "activity", activity(&board, pending), "pending", (json_int_t)pending,
                           "revocations", (json_int_t)tally.revocations, "permissions",
                           (json_int_t)tally.wanted, "withheld", (json_int_t)tally.reserved,
                           "inherited", (json_int_t)tally.inherited, "permission_limit",
                           (int)board.limits.entries, "profiles", (json_int_t)profiles,
                           "profile_limit", (int)board.limits.last_profile + 1 - PROFILE_FIRST)));
    return add_warnings(op, &board);
}

/* A card's first entry creates the card's item, and every entry adds its doors to that item. */
static bool list_entry(json_t *items, const struct permission_row *row, bool first)
{
    struct permission held = permission_unpack(row->key, &row->have);
    char text[CARD_TEXT_SIZE];

    if (first)
        json_array_append_new(items, json_pack("{sI ss s[] so sb}", "id", (json_int_t)row->key.card,
                                               "card", card_number_format(row->key.card, text),
                                               "doors", "to", day_to_json(held.last_day), "has_pin",
                                               held.pin != NO_PIN));

    json_t *item = json_array_get(items, json_array_size(items) - 1);
    json_t *doors = json_object_get(item, "doors");
    int fault = !doors;
    for (unsigned door = 1; door <= BOARD_DOORS; door++)
        if (row->key.door ? door == row->key.door : held.profiles[door - 1] != PROFILE_NEVER)
            fault |= json_array_append_new(doors, json_integer(door));
    return !fault;
}

gh_status sync_inherited(struct op *op)
{
    struct board_sync board;
    struct permission_rows rows = {0};

    TRY(find_board(op, &board));

    json_t *items = json_array();
    gh_status status = store_permissions_inherited(
        op->db, board.device_id, (uint32_t)MIN(op_int(op, "after", 0), UINT32_MAX),
        op_page_size(op), &rows);
    for (size_t i = 0; i < rows.count && status == GH_OK; i++)
        if (!list_entry(items, &rows.items[i],
                        i == 0 || rows.items[i].key.card != rows.items[i - 1].key.card))
            status = FAIL_MEMORY(op->err);
    ARRAY_FREE(&rows);
    if (status == GH_OK)
        return op_reply_page(op, items, "id");
    json_decref(items);
    return status;
}

gh_status sync_discard(struct op *op)
{
    struct board_sync board;

    TRY(access_find_read_board(op, &board));
    TRY(store_permissions_release_all(op->db, board.device_id));
    return sync_show(op);
}

static gh_status tell_worker(struct op *op, const struct board_sync *board)
{
    db_touch(op->db, TOPIC_ACCESS);
    TRY(store_board_save(op->db, board));
    return sync_show(op);
}

gh_status sync_reload(struct op *op)
{
    struct board_sync board;
    struct permission_tally tally;

    TRY(access_find_read_board(op, &board));
    TRY(store_permissions_tally(op->db, board.device_id, &tally));
    if (tally.inherited)
        return FAIL(op->err, GH_CONFLICT,
                    "a reload would wipe %" PRId64 " permissions that came with the board; adopt "
                    "or discard them first",
                    tally.inherited);
    board.phase = PHASE_CLEARING;
    board.doubted = false;
    TRY(store_profiles_doubt_all(op->db, board.device_id));
    return tell_worker(op, &board);
}

gh_status sync_verify(struct op *op)
{
    struct board_sync board;

    TRY(access_find_read_board(op, &board));
    board.doubted = true;
    TRY(store_profiles_doubt_all(op->db, board.device_id));
    return tell_worker(op, &board);
}
