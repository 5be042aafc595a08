#include "site/parking/booth.h"

#include "site/parking/lane_order.h"
#include "store/parking/lanes.h"
#include "util/message_json.h"

/* An ended stay may be the debt for which its car now waits, under a newer stay. */
static gh_status find_waiting(struct db *db, int64_t *stay_id, struct lane_row *lane)
{
    struct stay stay, latest;
    TRY(store_stay_get(db, *stay_id, &stay));
    if (stay.state == STAY_ENDED && stay_has_plate(&stay)) {
        TRY(store_stay_last_by_plate(db, stay.plate, &latest));
        *stay_id = stay_is_running(&latest) ? latest.id : *stay_id;
    }
    return store_lane_waiting(db, *stay_id, lane);
}

gh_status booth_tell_exit(struct op *op, int64_t stay_id, int64_t deadline_ms)
{
    const char *named = op_text(op, "lane");
    struct lane_row lane = {0};
    TRY(op_read(op));
    TRY(op_finish(op, named ? store_lane_named(op->db, named, &lane)
                            : find_waiting(op->db, &stay_id, &lane)));

    struct lane_order order = {named ? ORDER_PRESENT : ORDER_RELEASE, .opening.stay_id = stay_id};
    order.deadline_ms = deadline_ms;
    gh_error problem;
    bool failed = lane.id && lane_order_give(op, &lane, &order, &problem) != GH_OK;
    json_t *outcome =
        json_pack("{s:s?, s:b, s:o}", "lane", lane.id ? lane.name : NULL, "opened", order.opened,
                  "lane_problem", message_of_error(failed ? &problem : NULL));
    return op_add_members(op, outcome);
}
