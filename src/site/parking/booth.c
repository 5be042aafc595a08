#include "site/parking/booth.h"

#include "site/parking/lane_order.h"
#include "store/parking/lanes.h"
#include "util/message_json.h"

gh_status booth_tell_exit(struct op *op, int64_t stay_id, int64_t deadline_ms)
{
    const char *named = op_text(op, "lane");
    struct lane_row lane;
    TRY(op_read(op));
    TRY(op_finish(op, named ? store_lane_named(op->db, named, &lane)
                            : store_lane_waiting(op->db, stay_id, &lane)));

    struct lane_order order = {named ? ORDER_PRESENT : ORDER_RELEASE, .opening.stay_id = stay_id};
    /* A lane knows for itself that a car still waits. A cashier's word for it goes stale. */
    order.seen_until_ms = named ? deadline_ms : 0;
    gh_error problem;
    bool failed = lane.id && lane_order_give(op, &lane, &order, &problem) != GH_OK;
    json_t *outcome =
        json_pack("{s:s?, s:b, s:o}", "lane", lane.id ? lane.name : NULL, "opened", order.opened,
                  "lane_problem", message_of_error(failed ? &problem : NULL));
    return op_add_members(op, outcome);
}
