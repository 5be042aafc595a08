/* Work shifts, and rotas: cycles of them. */
#include <assert.h>

#include "base/text.h"
#include "site/access/fields.h"
#include "site/attendance/ops.h"
#include "store/attendance/closed_months.h"
#include "store/attendance/work_shifts.h"

enum {
    MONDAY_TO_FRIDAY = 0x1F
};

static gh_status describe_shift(struct op *op, const struct work_shift *shift, json_t **described)
{
    char start[MINUTE_TEXT_SIZE], end[MINUTE_TEXT_SIZE];
    int32_t holds_from;

    TRY(store_work_shift_holds_from(op->db, shift->id, &holds_from));
    *described =
        json_pack("{ss ss ss so si si sb si sb so}", "name", shift->name, "start",
                  minute_format(shift->start, start), "end", minute_format(shift->end, end), "days",
                  days_to_json(shift->days), "break_minutes", shift->break_minutes, "grace_minutes",
                  shift->grace_minutes, "ignore_holidays", shift->ignore_holidays,
                  "overtime_after_minutes", shift->overtime_after_minutes, "deduct_away",
                  shift->deduct_away, "last_changed_from", day_to_json(holds_from));
    return *described ? GH_OK : FAIL_MEMORY(op->err);
}

static gh_status reply_shift(struct op *op, const struct work_shift *shift)
{
    json_t *described;

    TRY(describe_shift(op, shift, &described));
    return op_reply(op, described);
}

gh_status work_shifts_list(struct op *op)
{
    struct work_shifts shifts = {0};

    TRY(op_reply_list(op, json_array()));
    gh_status status = store_work_shifts(op->db, &shifts);
    for (size_t i = 0; status == GH_OK && i < shifts.count; i++) {
        json_t *described;

        status = describe_shift(op, &shifts.items[i], &described);
        if (status == GH_OK)
            status = op_add_item(op, described);
    }
    ARRAY_FREE(&shifts);
    return status;
}

gh_status work_shift_show(struct op *op)
{
    struct work_shift shift;

    TRY(store_work_shift_named(op->db, op_text(op, "shift"), &shift));
    return reply_shift(op, &shift);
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
    shift->overtime_after_minutes =
        (int32_t)op_int(op, "overtime_after_minutes", shift->overtime_after_minutes);
    op_take_bool(op, "deduct_away", &shift->deduct_away);
    if (shift->start == MINUTES_PER_DAY)
        return FAIL_FIELD(op->err, GH_INVALID, "start", "a shift cannot start at 24:00; use 00:00");
    if (2 * shift->break_minutes > work_shift_minutes(shift))
        return FAIL_FIELD(op->err, GH_INVALID, "break_minutes",
                          "the break is more than half of the shift");
    return GH_OK;
}

gh_status work_shift_add(struct op *op)
{
    struct work_shift shift = {.days = MONDAY_TO_FRIDAY,
                               .overtime_after_minutes = WORK_USUAL_OVERTIME_AFTER_MINUTES};

    TRY(read_shift(op, &shift));
    TRY(store_work_shift_save(op->db, &shift));
    return reply_shift(op, &shift);
}

static bool have_same_terms(const struct work_shift *a, const struct work_shift *b)
{
    return a->days == b->days && a->start == b->start && a->end == b->end &&
           a->break_minutes == b->break_minutes && a->grace_minutes == b->grace_minutes &&
           a->ignore_holidays == b->ignore_holidays &&
           a->overtime_after_minutes == b->overtime_after_minutes &&
           a->deduct_away == b->deduct_away;
}

/* Unless it is given a day, a change does not bring forward an earlier change that is still
 * waiting for its own day. */
static gh_status keep_past(struct op *op, int64_t id)
{
    int32_t from;

    TRY(store_work_shift_holds_from(op->db, id, &from));
    from = day_from_json(op_value(op, "holds_from"), MAX(from, op_today(op)));
    TRY(store_months_check_open(op->db, from, NO_LAST_DAY, "holds_from"));
    return store_work_shift_keep_past(op->db, id, from);
}

gh_status work_shift_change(struct op *op)
{
    struct work_shift before;

    TRY(store_work_shift_named(op->db, op_text(op, "shift"), &before));

    struct work_shift shift = before;
    TRY(read_shift(op, &shift));
    if (op_value(op, "holds_from") || !have_same_terms(&before, &shift))
        TRY(keep_past(op, shift.id));
    TRY(store_work_shift_save(op->db, &shift));
    return reply_shift(op, &shift);
}

gh_status work_shift_remove(struct op *op)
{
    struct work_shift shift;

    TRY(store_work_shift_named(op->db, op_text(op, "shift"), &shift));
    return store_work_shift_delete(op->db, &shift);
}

gh_status work_rotas_list(struct op *op)
{
    json_t *items;

    TRY(store_work_rotas_list(op->db, 0, &items));
    return op_reply_list(op, items);
}

static gh_status reply_rota(struct op *op, int64_t id)
{
    json_t *items;

    TRY(store_work_rotas_list(op->db, id, &items));
    return op_reply_first(op, items);
}

gh_status work_rota_show(struct op *op)
{
    struct work_rota rota;

    TRY(store_work_rota_named(op->db, op_text(op, "rota"), &rota));
    return reply_rota(op, rota.id);
}

gh_status work_rota_add(struct op *op)
{
    struct work_rota rota = {0};
    bool has_work = false;
    size_t i;
    json_t *name;

    json_array_foreach (op_value(op, "days"), i, name) {
        struct work_shift shift = {0};

        assert(i < WORK_ROTA_MOST_DAYS);
        if (!text_equal(json_string_value(name), WORK_ROTA_DAY_OFF))
            TRY(store_work_shift_named(op->db, json_string_value(name), &shift));
        rota.shift_ids[rota.length++] = shift.id;
        has_work |= shift.id != 0;
    }
    if (!has_work)
        return FAIL_FIELD(op->err, GH_INVALID, "days", "a rota needs at least one day of work");
    TRY(store_work_rota_add(op->db, op_text(op, "name"), &rota));
    return reply_rota(op, rota.id);
}

gh_status work_rota_remove(struct op *op)
{
    struct work_rota rota;

    TRY(store_work_rota_named(op->db, op_text(op, "rota"), &rota));
    return store_work_rota_delete(op->db, rota.id, op_text(op, "rota"));
}
