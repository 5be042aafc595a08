/* Cashiers' shifts: what each drawer should hold, and what it was counted at. */
#include <inttypes.h>

#include "site/parking/doubt.h"
#include "site/parking/request.h"
#include "store/parking/lanes.h"
#include "store/parking/shifts.h"

gh_status shifts_list(struct op *op)
{
    return request_reply_filtered(op, store_shifts, op_bool(op, "open"));
}

static gh_status reply_shift(struct op *op, int64_t id)
{
    json_t *shift;
    TRY(store_shift_describe(op->db, id, &shift));
    return op_reply(op, shift);
}

gh_status shift_show(struct op *op)
{
    return reply_shift(op, op_int(op, "shift", 0));
}

gh_status shift_show_own(struct op *op)
{
    int64_t id;
    TRY(store_shift_of(op->db, op->actor->name, &id));
    return id ? reply_shift(op, id) : FAIL(op->err, GH_NOT_FOUND, "you have no open shift");
}

gh_status shift_open(struct op *op)
{
    int64_t id;
    struct lane_row lane = {0};
    TRY(store_shift_of(op->db, op->actor->name, &id));
    if (id)
        return FAIL(op->err, GH_CONFLICT, "your shift %" PRId64 " is still open: close it first",
                    id);
    if (op_text(op, "lane"))
        TRY(store_lane_named(op->db, op_text(op, "lane"), &lane));
    TRY(store_shift_open(op->db, op->actor->name, lane.id, op_int(op, "opening_cash", 0),
                         doubt_best_time(op->db, op->now), &id));
    return reply_shift(op, id);
}

gh_status shift_close(struct op *op)
{
    int64_t id = op_int(op, "shift", 0), own;
    bool open;
    TRY(reply_shift(op, id));
    TRY(store_shift_is_open(op->db, id, &open));
    TRY(store_shift_of(op->db, op->actor->name, &own));
    if (!open)
        return FAIL(op->err, GH_CONFLICT, "shift %" PRId64 " is closed already", id);
    if (id != own && !(op->actor->role & (ROLE_ADMIN | ROLE_MANAGER)))
        return FAIL(op->err, GH_DENIED, "only a manager may close somebody else's shift");
    TRY(store_shift_close(op->db, id, op->actor->name, op_int(op, "counted", 0),
                          op_text(op, "note"), doubt_best_time(op->db, op->now)));
    return reply_shift(op, id);
}
