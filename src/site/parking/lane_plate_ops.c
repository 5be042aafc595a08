#include "site/parking/lane_plate_ops.h"

#include "site/parking/lane_order.h"
#include "site/parking/lane_port.h"
#include "site/parking/lane_view.h"
#include "site/parking/plate_read.h"
#include "site/parking/request.h"

gh_status lane_check_camera_is_free(struct op *op, const char *field,
                                    const struct device_row *camera)
{
    struct lane_row other;
    TRY(store_lane_of_camera(op->db, camera->id, &other));
    if (other.id)
        return FAIL_FIELD(op->err, GH_CONFLICT, field, "'%s' reads for the lane '%s' already",
                          camera->name, other.name);
    return GH_OK;
}

static gh_status add_camera(struct op *op, const struct lane_row *lane,
                            const struct device_row *camera)
{
    const struct driver *driver = driver_of(camera);
    if (!driver || !driver->lanes || !driver->lanes->is_camera)
        return FAIL_FIELD(op->err, GH_INVALID, "cameras", "'%s' is not a camera", camera->name);
    if (camera->id == lane->device_id)
        return GH_OK;
    TRY(lane_check_camera_is_free(op, "cameras", camera));
    return store_lane_add_camera(op->db, lane->id, camera->id);
}

gh_status lane_take_cameras(struct op *op, const struct lane_row *lane)
{
    const json_t *names = op_value(op, "cameras");
    if (op_has(op, "cameras"))
        TRY(store_lane_drop_cameras(op->db, lane->id));
    for (size_t i = 0; i < json_array_size(names); i++) {
        struct device_row camera;
        TRY(store_device_named(op->db, json_string_value(json_array_get(names, i)), &camera));
        gh_status status = add_camera(op, lane, &camera);
        store_device_row_free(&camera);
        TRY(status);
    }
    return GH_OK;
}

static gh_status read_lane(struct op *op, struct lane_row *lane)
{
    TRY(op_read(op));
    return op_finish(op, store_lane_named(op->db, op_text(op, "lane"), lane));
}

static gh_status reply_lane(struct op *op)
{
    TRY(op_read(op));
    return op_finish(op, lane_show(op));
}

gh_status lane_read_plate(struct op *op)
{
    struct lane_row lane;
    struct plate_read read = {.colour = plate_colour_parse(op_text(op, "colour")),
                              .confidence = (unsigned)op_int(op, "confidence", 0)};
    TRY(request_plate(op, read.plate));
    plate_from_camera(op_text(op, "plate"), read.plate, &read.colour);
    TRY(read_lane(op, &lane));
    TRY(op_check_deadline(op));
    TRY(plate_read_deliver_at(op->site, &lane, &read, op->err));
    return reply_lane(op);
}

gh_status lane_admit(struct op *op)
{
    char plate[PLATE_SIZE] = "";
    struct lane_row lane;
    struct lane_order order = {ORDER_ADMIT, .opening = {op->actor->name, .plate = plate}};
    TRY(request_plate(op, plate));
    TRY(read_lane(op, &lane));
    if (lane.config.exit)
        return FAIL_FIELD(op->err, GH_INVALID, "lane",
                          "'%s' is an exit: serve the car's stay there", lane.name);
    TRY(lane_order_give(op, &lane, &order, op->err));
    return reply_lane(op);
}

gh_status lane_candidates(struct op *op)
{
    struct lane_row lane;
    json_t *stays;
    TRY(store_lane_named(op->db, op_text(op, "lane"), &lane));
    TRY(lane_view_candidates(op->db, &lane, &stays));
    return op_reply_list(op, stays);
}
