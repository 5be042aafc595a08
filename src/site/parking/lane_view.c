#include "site/parking/lane_view.h"

#include "base/text.h"
#include "site/parking/bill.h"
#include "site/parking/plate_match.h"

enum {
    LAST_CARS = 5
};

/* Takes ownership of the value. */
static gh_status put(struct op *op, json_t *lane, const char *name, json_t *value)
{
    return json_object_set_new(lane, name, value) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

gh_status lane_view_candidates(struct db *db, const struct lane_row *row, json_t **stays)
{
    const struct lane_memory *memory = &row->memory;
    struct read_row read = {0};
    struct stay stay = {0};
    if (row->config.exit && memory->phase == LANE_WAITING)
        TRY(store_read_of_car(db, car_first_read(memory->car), &read));
    if (read.id && memory->stay)
        TRY(store_stay_get(db, memory->stay, &stay));
    if (read.id && !(stay.id && text_equal(stay.plate, read.plate)))
        return plate_match_candidates(db, row->lot_id, read.plate, stays);
    *stays = json_array();
    return *stays ? GH_OK : FAIL_MEMORY(db_error(db));
}

static gh_status add_car(struct op *op, const struct lane_row *row, json_t *lane)
{
    json_t *value = json_null();
    struct bill bill = {0};
    struct read_row read;
    if (row->memory.stay) {
        TRY(bill_read(op->db, row->memory.stay, op->now, &bill));
        TRY(bill_describe(op->db, &bill, &value));
    }
    TRY(put(op, lane, "stay", value));
    TRY(store_read_of_car(op->db, car_first_read(row->memory.car), &read));
    int64_t of_stay = row->config.exit ? bill.stay.exit_read : bill.stay.entry_read;
    TRY(store_read_describe(op->db, read.id ? read.id : of_stay, &value));
    return put(op, lane, "read", value);
}

gh_status lane_view_add_cars(struct op *op, const struct lane_row *row, json_t *lane)
{
    json_t *value;
    struct read_row last;
    TRY(add_car(op, row, lane));
    TRY(store_read_last_at(op->db, row->id, INT64_MAX, &last));
    TRY(store_read_describe(op->db, last.id, &value));
    TRY(put(op, lane, "last_read", value));
    TRY(lane_view_candidates(op->db, row, &value));
    TRY(put(op, lane, "candidates", value));
    TRY(store_stays_last_through(op->db, row->name, row->config.exit, LAST_CARS, &value));
    return put(op, lane, "last_cars", value);
}
