/* Holidays, and the days that are worked in exchange for them. */
#include "base/text.h"
#include "site/access/apply.h"
#include "site/access/fields.h"
#include "site/access/ops.h"
#include "store/access/calendar.h"
#include "store/attendance/history.h"

static json_t *holiday_json(const struct named_holiday *holiday)
{
    return json_pack("{sI ss so so ss}", "id", (json_int_t)holiday->id, "name", holiday->name,
                     "from", day_to_json(holiday->days.first_day), "to",
                     day_to_json(holiday->days.last_day), "counts_as",
                     day_names[holiday->days.counts_as - 1]);
}

gh_status holidays_list(struct op *op)
{
    struct named_holidays holidays = {0};
    json_t *items = json_array();

    TRY(op_reply_list(op, items));

    gh_status status = store_holidays_load(op->db, &holidays);
    for (size_t i = 0; i < holidays.count && status == GH_OK; i++)
        if (json_array_append_new(items, holiday_json(&holidays.items[i])) != 0)
            status = FAIL_MEMORY(op->err);
    ARRAY_FREE(&holidays);
    return status;
}

gh_status holidays_show(struct op *op)
{
    struct named_holiday holiday;

    TRY(store_holiday_get(op->db, op_int(op, "holiday", 0), &holiday));
    return op_reply(op, holiday_json(&holiday));
}

/*
 * A new holiday applies to all of its days. An edit leaves past attendance alone, unless the
 * request says otherwise.
 */
static gh_status follow_in_attendance(struct op *op, const struct holiday *before,
                                      const struct holiday *after)
{
    int32_t from = day_from_json(op_value(op, "holds_from"), before ? op_today(op) : NO_FIRST_DAY);

    return store_work_holidays_follow(op->db, before, after, from);
}

static gh_status save(struct op *op, struct named_holiday *holiday)
{
    struct holiday *days = &holiday->days, before = *days;
    bool is_new = holiday->id == 0;
    bool one_day = days->first_day == days->last_day;

    op_take_text(op, "name", holiday->name, sizeof holiday->name);
    if (op_text(op, "counts_as"))
        days->counts_as = day_named(op_text(op, "counts_as"));
    days->first_day = day_from_json(op_value(op, "from"), days->first_day);
    days->last_day = day_from_json(op_value(op, "to"), one_day ? days->first_day : days->last_day);
    if (days->last_day < days->first_day)
        return FAIL_FIELD(op->err, GH_INVALID, "to", "a holiday's last day is before its first");
    TRY(store_holiday_save(op->db, holiday));
    TRY(follow_in_attendance(op, is_new ? NULL : &before, days));
    TRY(access_apply(op));
    return op_reply(op, holiday_json(holiday));
}

gh_status holidays_add(struct op *op)
{
    return save(op, &(struct named_holiday){.days.counts_as = DAY_HOLIDAY});
}

gh_status holidays_change(struct op *op)
{
    struct named_holiday holiday;

    TRY(store_holiday_get(op->db, op_int(op, "holiday", 0), &holiday));
    return save(op, &holiday);
}

gh_status holidays_remove(struct op *op)
{
    struct named_holiday holiday;

    TRY(store_holiday_get(op->db, op_int(op, "holiday", 0), &holiday));
    TRY(store_holiday_delete(op->db, holiday.id));
    TRY(follow_in_attendance(op, &holiday.days, NULL));
    return access_apply(op);
}
