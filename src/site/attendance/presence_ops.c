/* Who is inside, and how each door's swipes count. */
#include "site/access/fields.h"
#include "site/attendance/input.h"
#include "site/attendance/ops.h"
#include "store/attendance/closed_months.h"
#include "store/clock.h"
#include "store/doors.h"

gh_status report_inside(struct op *op)
{
    /* A clock that has jumped ahead must not empty the roll call. */
    int64_t now = store_clock_for_dates(op->db, op->now);
    int64_t since = now - op_int(op, "hours", PRESENCE_USUAL_HOURS) * SECONDS_PER_HOUR, total;
    struct people_filter filter;
    json_t *items;

    TRY(attendance_read_filter(op, &filter));
    TRY(store_presence_inside(op->db, &filter, since, op_page_size(op), &items, &total));
    TRY(op_reply_page(op, items, "person_id"));
    return op_add_member(op, "total", json_integer(total));
}

gh_status counted_doors_list(struct op *op)
{
    json_t *items;

    TRY(store_door_counting_list(op->db, 0, &items));
    return op_reply_list(op, items);
}

gh_status counted_door_show(struct op *op)
{
    struct door_row door;
    json_t *items;

    TRY(store_door_named(op->db, op_text(op, "door"), &door));
    TRY(store_door_counting_list(op->db, door.id, &items));
    return op_reply_first(op, items);
}

/* By default the change holds from this moment and not from midnight, because today's first
 * hours may be the end of last night's shift. */
static gh_status read_start(struct op *op, int64_t *from)
{
    int32_t day = day_from_json(op_value(op, "holds_from"), NO_FIRST_DAY);

    *from = store_clock_for_dates(op->db, op->now);
    if (day == NO_FIRST_DAY)
        return GH_OK;
    if (day > op_today(op))
        return FAIL_FIELD(op->err, GH_INVALID, "holds_from",
                          "this change cannot wait for a later day; give today or an earlier day");
    *from = work_instant(site_zone(op->site), day, 0);
    return store_months_check_open(op->db, day, NO_LAST_DAY, "holds_from");
}

gh_status counted_door_set(struct op *op)
{
    struct door_row door;
    int64_t from;

    TRY(store_door_named(op->db, op_text(op, "door"), &door));
    TRY(read_start(op, &from));
    TRY(store_door_counting_set(op->db, door.id, op_text(op, "counts_as"), from, op->now));
    return counted_door_show(op);
}
