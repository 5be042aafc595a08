/* Who is on which work shift or rota. */
#include "site/access/fields.h"
#include "site/attendance/input.h"
#include "site/attendance/ops.h"
#include "store/attendance/closed_months.h"
#include "store/attendance/work_assignments.h"
#include "store/attendance/work_shifts.h"

gh_status assignments_list(struct op *op)
{
    struct people_filter filter;
    json_t *items;

    TRY(attendance_read_filter(op, &filter));
    TRY(store_work_assignments_list(op->db, filter.person_id, filter.after, op_page_size(op),
                                    &items));
    return op_reply_page(op, items, "id");
}

static gh_status reply_assignment(struct op *op, int64_t id)
{
    json_t *items;

    TRY(store_work_assignments_list(op->db, 0, id - 1, 1, &items));
    return op_reply_first(op, items);
}

gh_status assignment_show(struct op *op)
{
    struct work_assignment_row row;

    TRY(store_work_assignment_get(op->db, op_int(op, "id", 0), &row));
    return reply_assignment(op, row.id);
}

static int32_t first_day_held(const struct work_assignment_row *row)
{
    return MAX(row->first_day, row->holds_from);
}

static gh_status save_assignment(struct op *op, struct work_assignment_row *row)
{
    if (row->rota_id && row->first_day == NO_FIRST_DAY)
        return FAIL_FIELD(op->err, GH_INVALID, "from",
                          "a rota needs a first day, from which its cycle is counted");
    TRY(store_work_assignment_save(op->db, row, op_today(op)));
    return reply_assignment(op, row->id);
}

static gh_status read_work(struct op *op, struct work_assignment_row *row)
{
    struct work_shift shift;
    struct work_rota rota;

    if (!op_text(op, "shift") == !op_text(op, "rota"))
        return FAIL_FIELD(op->err, GH_INVALID, "shift", "give either a work shift or a rota");
    if (op_text(op, "shift")) {
        if (op_value(op, "rota_day"))
            return FAIL_FIELD(op->err, GH_INVALID, "rota_day", "only a rota has days of a cycle");
        TRY(store_work_shift_named(op->db, op_text(op, "shift"), &shift));
        row->shift_id = shift.id;
        return GH_OK;
    }
    TRY(store_work_rota_named(op->db, op_text(op, "rota"), &rota));
    row->rota_id = rota.id;
    row->rota_day = (int32_t)op_int(op, "rota_day", 1);
    if (row->rota_day > rota.length)
        return FAIL_FIELD(op->err, GH_INVALID, "rota_day", "this rota's cycle has only %d days",
                          rota.length);
    return GH_OK;
}

/* An assignment with no first day covers the past only on the day that attendance is first set
 * up. After that, finished days have been reported, so it starts today. The exception is one
 * that ends before today, which can only be meant for the past. */
static gh_status choose_start(struct op *op, struct work_assignment_row *row)
{
    struct closed_months closed = {0};
    bool reported;

    if (op_has(op, "from") || row->last_day < op_today(op))
        return GH_OK;
    TRY(store_work_assignments_predate(op->db, op_today(op), &reported));

    gh_status status = store_closed_months(op->db, NO_FIRST_DAY, NO_LAST_DAY, &closed);
    if (reported || closed.count)
        row->holds_from = op_today(op);
    ARRAY_FREE(&closed);
    return status;
}

gh_status assignment_add(struct op *op)
{
    struct work_assignment_row row = {
        .first_day = NO_FIRST_DAY, .last_day = NO_LAST_DAY, .holds_from = NO_FIRST_DAY};
    struct people_filter whom;

    TRY(attendance_read_filter(op, &whom));
    if (whom.person_id && whom.department_id)
        return FAIL_FIELD(op->err, GH_INVALID, "department",
                          "assign a shift to a person or to a department, not to both at once");
    row.person_id = whom.person_id;
    row.department_id = whom.department_id;
    TRY(read_work(op, &row));
    TRY(attendance_read_span(op, &row.first_day, &row.last_day));
    TRY(choose_start(op, &row));
    TRY(store_months_check_open(op->db, first_day_held(&row), row.last_day, "from"));
    return save_assignment(op, &row);
}

gh_status assignment_change(struct op *op)
{
    struct work_assignment_row before;

    TRY(store_work_assignment_get(op->db, op_int(op, "id", 0), &before));

    struct work_assignment_row row = before;
    TRY(attendance_read_span(op, &row.first_day, &row.last_day));
    int32_t last_day = MAX(before.last_day, row.last_day);
    /* The first day also ranks an assignment and sets its cycle, so moving it can change any
     * day. */
    if (row.first_day != before.first_day) {
        row.holds_from = NO_FIRST_DAY;
        TRY(store_months_check_open(op->db, MIN(first_day_held(&before), row.first_day), last_day,
                                    "from"));
    }
    TRY(store_months_check_open(
        op->db, MAX(first_day_held(&row), MIN(before.last_day, row.last_day) + 1), last_day, "to"));
    return save_assignment(op, &row);
}

gh_status assignment_remove(struct op *op)
{
    int32_t from = day_from_json(op_value(op, "holds_from"), op_today(op));
    struct work_assignment_row row;

    TRY(store_work_assignment_get(op->db, op_int(op, "id", 0), &row));
    if (from > op_today(op))
        return FAIL_FIELD(op->err, GH_INVALID, "holds_from",
                          "to end an assignment on a later day, give it a last day");
    TRY(store_months_check_open(op->db, MAX(from, first_day_held(&row)), row.last_day,
                                "holds_from"));
    return store_work_assignment_remove(op->db, row.id, from);
}
