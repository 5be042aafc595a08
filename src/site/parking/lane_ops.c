/* Sets lanes up, shows what is in them, and opens them by hand. */
#include "base/text.h"
#include "site/fleet.h"
#include "site/parking/lane_order.h"
#include "site/parking/lane_plate_ops.h"
#include "site/parking/lane_view.h"
#include "site/parking/request.h"
#include "site/parking/running_lane.h"
#include "store/parking/lanes.h"

enum {
    USUAL_CLOSE_MS = 1000,
    USUAL_BACK_OUT_MS = 5000,
    USUAL_DISPENSE_MS = 20000,
};

static gh_status find_named(struct op *op, struct lane_row *lane)
{
    return store_lane_named(op->db, op_text(op, "lane"), lane);
}

static gh_status add_live_state(struct op *op, const struct lane_row *row, json_t *lane)
{
    char key[LANE_KEY_SIZE];
    json_t *health = fleet_health(op->site, row->device_id);
    json_t *seen =
        json_object_get(json_object_get(health, "state"), lane_state_key(row->address, key));
    json_t *live =
        json_pack("{s:b, s:n, s:n, s:n}", "online", json_is_true(json_object_get(health, "online")),
                  "car_at_reader", "car_under_barrier", "barrier_up");
    bool added =
        json_object_update_new(lane, live) == 0 && (!seen || json_object_update(lane, seen) == 0);
    json_decref(health);
    return added ? GH_OK : FAIL_MEMORY(op->err);
}

static gh_status list_lane(struct op *op, const struct lane_row *row)
{
    json_t *lane;
    TRY(store_lane_describe(op->db, row->id, &lane));
    TRY(op_add_item(op, lane));
    TRY(add_live_state(op, row, lane));
    return lane_view_add_cars(op, row, lane);
}

gh_status lanes_list(struct op *op)
{
    int64_t lot_id = 0;
    struct lane_rows rows = {0};
    TRY(request_lot_id(op, &lot_id));
    TRY(op_reply_list(op, json_array()));
    gh_status status = store_lanes(op->db, 0, &rows);
    for (size_t i = 0; status == GH_OK && i < rows.count; i++)
        if (!lot_id || rows.items[i].lot_id == lot_id)
            status = list_lane(op, &rows.items[i]);
    ARRAY_FREE(&rows);
    return status;
}

static gh_status reply_settings(struct op *op, const struct lane_row *row)
{
    json_t *lane;
    TRY(store_lane_describe(op->db, row->id, &lane));
    return op_reply(op, lane);
}

gh_status lane_show_settings(struct op *op)
{
    struct lane_row row;
    TRY(find_named(op, &row));
    return reply_settings(op, &row);
}

gh_status lane_show(struct op *op)
{
    struct lane_row row;
    TRY(find_named(op, &row));
    TRY(reply_settings(op, &row));
    TRY(add_live_state(op, &row, op->out));
    return lane_view_add_cars(op, &row, op->out);
}

static gh_status save(struct op *op, struct lane_row *row)
{
    struct lane_config *config = &row->config;
    op_take_text(op, "name", row->name, sizeof row->name);
    op_take_bool(op, "dispenser", &config->dispenser);
    op_take_bool(op, "barrier_loop", &config->barrier_loop);
    config->close_ms = op_int(op, "close_ms", config->close_ms);
    config->back_out_ms = op_int(op, "back_out_ms", config->back_out_ms);
    config->dispense_ms = op_int(op, "dispense_ms", config->dispense_ms);
    op_take_bool(op, "passes_only", &row->passes_only);
    if (row->passes_only && config->exit)
        return FAIL_FIELD(op->err, GH_INVALID, "passes_only",
                          "only an entry can be for passes only: an exit lets every car out");
    TRY(store_lane_save(op->db, row));
    TRY(lane_take_cameras(op, row));
    return reply_settings(op, row);
}

static gh_status place_on_device(struct op *op, const struct device_row *device,
                                 struct lane_row *row)
{
    const struct driver *driver = driver_of(device);
    if (!driver || !driver->lanes)
        return FAIL_FIELD(op->err, GH_INVALID, "device", "'%s' is not a car-park controller",
                          device->name);
    row->device_id = device->id;
    if (driver->lanes->is_camera)
        TRY(lane_check_camera_is_free(op, "device", device));
    return driver->lanes->place(op, device, row);
}

gh_status lane_add(struct op *op)
{
    struct lane_row row = {
        .config = {.exit = text_equal(op_text(op, "direction"), "exit"),
                   .close_ms = USUAL_CLOSE_MS,
                   .back_out_ms = USUAL_BACK_OUT_MS,
                   .dispense_ms = USUAL_DISPENSE_MS},
    };
    TRY(request_lot_id(op, &row.lot_id));
    struct device_row device;
    TRY(store_device_named(op->db, op_text(op, "device"), &device));
    gh_status status = place_on_device(op, &device, &row);
    store_device_row_free(&device);
    return status == GH_OK ? save(op, &row) : status;
}

gh_status lane_change(struct op *op)
{
    struct lane_row row;
    TRY(find_named(op, &row));
    return save(op, &row);
}

gh_status lane_remove(struct op *op)
{
    struct lane_row row;
    TRY(find_named(op, &row));
    return store_lane_delete(op->db, row.id);
}

static gh_status give(struct op *op, enum lane_order_kind kind)
{
    char plate[PLATE_SIZE] = "";
    struct lane_row row;
    struct lane_order order = {kind,
                               .opening = {op->actor->name, .stay_id = op_int(op, "stay", 0)}};
    TRY(request_reason(op, &order.opening.reason));
    TRY(request_plate(op, plate));
    TRY(op_read(op));
    TRY(op_finish(op, find_named(op, &row)));
    if (row.config.exit ? plate[0] != '\0' : order.opening.stay_id != 0)
        return FAIL_FIELD(op->err, GH_INVALID, row.config.exit ? "plate" : "stay",
                          "name the car by its plate at an entry, and by its stay at an exit");
    order.opening.plate = plate[0] ? plate : NULL;
    TRY(lane_order_give(op, &row, &order, op->err));
    TRY(op_read(op));
    return op_finish(op, lane_show(op));
}

gh_status lane_open(struct op *op)
{
    return give(op, ORDER_OPEN);
}

gh_status lane_hold_open(struct op *op)
{
    return give(op, ORDER_HOLD_OPEN);
}

gh_status lane_let_close(struct op *op)
{
    return give(op, ORDER_LET_CLOSE);
}
