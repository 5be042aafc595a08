/* Locking down the whole site, and releasing it. The boards follow as they do any option. */
#include "base/base.h"
#include "base/text.h"
#include "site/doors/board.h"
#include "site/doors/options/edit_ops.h"
#include "site/fleet.h"
#include "store/door/door_options.h"

gh_status lockdown_show_order(struct op *op)
{
    json_t *lockdown;
    TRY(store_lockdown_get(op->db, &lockdown));
    json_int_t since = json_integer_value(json_object_get(lockdown, "since"));
    char time[INSTANT_TEXT_SIZE];
    json_t *answer =
        json_pack("{sb sO? ss? sO? sO?}", "active", lockdown != NULL, "mode",
                  json_object_get(lockdown, "mode"), "since",
                  lockdown ? zone_format(site_zone(op->site), since, time) : NULL, "by",
                  json_object_get(lockdown, "by"), "reason", json_object_get(lockdown, "reason"));
    json_decref(lockdown);
    return op_reply(op, answer);
}

/* An offline board counts as unconfirmed, since it may have been reset since it last answered. */
static gh_status list_board(struct op *op, const struct device_row *row, enum door_mode mode)
{
    struct board_state board;
    bool online = fleet_shared(op->site, row->id, &board, sizeof board);
    if (online && board.lockdown_confirmed && board.lockdown == mode)
        return GH_OK;
    if (json_array_append_new(json_object_get(op->out, "unconfirmed"), json_string(row->name)) != 0)
        return FAIL_MEMORY(op->err);
    /*
     * The second condition covers the answer to the lock-down request itself, which no board has
     * seen yet.
     */
    bool yields = board.yields_to_fire || (board.fire && board.lockdown == DOOR_MODE_NONE);
    if (mode == DOOR_LOCKED && yields &&
        json_array_append_new(json_object_get(op->out, "fire"), json_string(row->name)) != 0)
        return FAIL_MEMORY(op->err);
    return GH_OK;
}

gh_status lockdown_show(struct op *op)
{
    TRY(lockdown_show_order(op));
    enum door_mode mode;
    TRY(store_lockdown_mode(op->db, &mode));
    TRY(op_add_members(op, json_pack("{s[] s[]}", "unconfirmed", "fire")));
    struct device_rows boards = {0};
    gh_status status = store_devices(op->db, DOOR_KIND, &boards);
    for (size_t i = 0; status == GH_OK && i < boards.count; i++)
        status = list_board(op, &boards.items[i], mode);
    store_device_rows_free(&boards);
    return status;
}

/* Takes ownership of `detail`. */
static gh_status record(struct op *op, enum event_kind kind, json_t *lockdown, json_t *detail)
{
    gh_status status = detail ? store_lockdown_set(op->db, lockdown) : FAIL_MEMORY(op->err);
    if (status == GH_OK)
        status = store_event_add(op->db, &(struct event){kind, .detail = detail}, NULL);
    json_decref(detail);
    return status;
}

gh_status lockdown_start(struct op *op)
{
    const char *mode = op_text(op, "mode") ? op_text(op, "mode") : "closed";
    enum door_mode current;
    TRY(store_lockdown_mode(op->db, &current));
    if (current != (text_equal(mode, "open") ? DOOR_UNLOCKED : DOOR_LOCKED)) {
        json_t *lockdown = json_pack("{ss sI ss ss?}", "mode", mode, "since", (json_int_t)op->now,
                                     "by", op->actor->name, "reason", op_text(op, "reason"));
        TRY(record(op, EVENT_LOCKDOWN_STARTED, lockdown, lockdown));
    }
    return lockdown_show(op);
}

gh_status lockdown_release(struct op *op)
{
    enum door_mode current;
    TRY(store_lockdown_mode(op->db, &current));
    if (current != DOOR_MODE_NONE)
        TRY(record(op, EVENT_LOCKDOWN_RELEASED, NULL, json_pack("{ss}", "by", op->actor->name)));
    return lockdown_show(op);
}
