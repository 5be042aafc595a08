/* Configures work shifts, who is on them, and which doors count. */
#include "base/text.h"
#include "site/access/fields.h"
#include "site/attendance/attendance.h"
#include "site/attendance/input.h"
#include "store/attendance/work_shifts.h"
#include "store/doors.h"

enum {
    MONDAY_TO_FRIDAY = 0x1F
};

static json_t *describe_shift(const struct work_shift *shift)
{
    char start[MINUTE_TEXT_SIZE], end[MINUTE_TEXT_SIZE];

    return json_pack("{ss ss ss so si si sb}", "name", shift->name, "start",
                     minute_format(shift->start, start), "end", minute_format(shift->end, end),
                     "days", days_to_json(shift->days), "break_minutes", shift->break_minutes,
                     "grace_minutes", shift->grace_minutes, "ignore_holidays",
                     shift->ignore_holidays);
}

gh_status work_shifts_list(struct op *op)
{
    struct work_shifts shifts = {0};
    json_t *items = json_array();

    TRY(op_reply_list(op, items));
    gh_status status = work_shifts_load(op->db, &shifts);
    for (size_t i = 0; status == GH_OK && i < shifts.count; i++)
        if (json_array_append_new(items, describe_shift(&shifts.items[i])) != 0)
            status = FAIL_MEMORY(op->err);
    ARRAY_FREE(&shifts);
    return status;
}

gh_status work_shift_show(struct op *op)
{
    struct work_shift shift;

    TRY(work_shift_named(op->db, op_text(op, "shift"), &shift));
    return op_reply(op, describe_shift(&shift));
}

static gh_status read_shift(struct op *op, struct work_shift *shift)
{
    const json_t *days = op_value(op, "days");

    op_take_text(op, "name", shift->name, sizeof shift->name);
    if (op_text(op, "start"))
        TRY(minute_parse(op_text(op, "start"), "start", &shift->start, op->err));
    if (op_text(op, "end"))
        TRY(minute_parse(op_text(op, "end"), "end", &shift->end, op->err));
    if (days)
        shift->days = days_from_json(days);
    shift->break_minutes = (int32_t)op_int(op, "break_minutes", shift->break_minutes);
    shift->grace_minutes = (int32_t)op_int(op, "grace_minutes", shift->grace_minutes);
    op_take_bool(op, "ignore_holidays", &shift->ignore_holidays);
    return GH_OK;
}

static gh_status save_shift(struct op *op, struct work_shift *shift)
{
    TRY(read_shift(op, shift));
    if (shift->start == MINUTES_PER_DAY)
        return FAIL_FIELD(op->err, GH_INVALID, "start", "a shift cannot start at 24:00; use 00:00");
    if (2 * shift->break_minutes > work_shift_minutes(shift))
        return FAIL_FIELD(op->err, GH_INVALID, "break_minutes",
                          "the break is more than half of the shift");
    TRY(work_shift_save(op->db, shift));
    return op_reply(op, describe_shift(shift));
}

gh_status work_shift_add(struct op *op)
{
    return save_shift(op, &(struct work_shift){.days = MONDAY_TO_FRIDAY});
}

gh_status work_shift_change(struct op *op)
{
    struct work_shift shift;

    TRY(work_shift_named(op->db, op_text(op, "shift"), &shift));
    return save_shift(op, &shift);
}

gh_status work_shift_remove(struct op *op)
{
    struct work_shift shift;

    TRY(work_shift_named(op->db, op_text(op, "shift"), &shift));
    return work_shift_delete(op->db, &shift);
}

gh_status assignments_list(struct op *op)
{
    struct people_filter filter;
    json_t *items;

    TRY(read_people_filter(op, &filter));
    TRY(work_assignments_list(op->db, filter.person_id, filter.after, op_page_size(op), &items));
    return op_reply_page(op, items, "id");
}

static gh_status reply_assignment(struct op *op, int64_t id)
{
    json_t *items;

    TRY(work_assignments_list(op->db, 0, id - 1, 1, &items));
    return op_reply_first(op, items);
}

gh_status assignment_show(struct op *op)
{
    struct work_assignment_row row;

    TRY(work_assignment_get(op->db, op_int(op, "id", 0), &row));
    return reply_assignment(op, row.id);
}

static gh_status save_assignment(struct op *op, struct work_assignment_row *row)
{
    TRY(read_day_span(op, &row->first_day, &row->last_day));
    TRY(work_assignment_save(op->db, row));
    return reply_assignment(op, row->id);
}

gh_status assignment_add(struct op *op)
{
    struct people_filter whom;
    struct work_shift shift;

    TRY(read_people_filter(op, &whom));
    if (whom.person_id && whom.department_id)
        return FAIL_FIELD(op->err, GH_INVALID, "department",
                          "assign a shift to a person or to a department, not to both at once");
    TRY(work_shift_named(op->db, op_text(op, "shift"), &shift));
    return save_assignment(op, &(struct work_assignment_row){0, shift.id, whom.person_id,
                                                             whom.department_id, NO_FIRST_DAY,
                                                             NO_LAST_DAY});
}

gh_status assignment_change(struct op *op)
{
    struct work_assignment_row row;

    TRY(work_assignment_get(op->db, op_int(op, "id", 0), &row));
    return save_assignment(op, &row);
}

gh_status assignment_remove(struct op *op)
{
    struct work_assignment_row row;

    TRY(work_assignment_get(op->db, op_int(op, "id", 0), &row));
    return work_assignment_delete(op->db, row.id);
}

gh_status counted_doors_list(struct op *op)
{
    json_t *items;

    TRY(door_counting_list(op->db, 0, &items));
    return op_reply_list(op, items);
}

gh_status counted_door_show(struct op *op)
{
    struct door_row door;
    json_t *items;

    TRY(store_door_named(op->db, op_text(op, "door"), &door));
    TRY(door_counting_list(op->db, door.id, &items));
    return op_reply_first(op, items);
}

gh_status counted_door_set(struct op *op)
{
    struct door_row door;

    TRY(store_door_named(op->db, op_text(op, "door"), &door));
    TRY(door_counting_set(op->db, door.id, op_text(op, "counts_as"), op->now));
    return counted_door_show(op);
}
