/* Weekly schedules. */
#include "base/text.h"
#include "files/cell.h"
#include "rules/week.h"
#include "site/access/apply.h"
#include "site/access/fields.h"
#include "site/access/ops.h"
#include "site/access/schedule_hours.h"
#include "site/doors/options/plan.h"
#include "store/access/calendar.h"
#include "store/access/catalogue.h"
#include "util/json.h"

static json_t *minute_json(int32_t minute)
{
    char text[MINUTE_TEXT_SIZE];

    return json_string(minute_format(minute, text));
}

static json_t *period_json(const struct period *period)
{
    return json_pack("{so so so so so}", "days", days_to_json(period->days), "start",
                     minute_json(period->start), "end", minute_json(period->end), "from",
                     day_to_json(period->first_day), "to", day_to_json(period->last_day));
}

static bool add_periods(const struct calendar *calendar, json_t *item)
{
    int64_t id = json_integer_value(json_object_get(item, "id"));
    const struct period_list *periods = &calendar_schedule(calendar, id)->periods;
    json_t *list = json_array();
    int fault = json_object_set_new(item, "hours", schedule_hours_json(periods));

    for (size_t i = 0; i < periods->count; i++)
        fault |= json_array_append_new(list, period_json(&periods->items[i]));
    return (json_object_set_new(item, "periods", list) | fault) == 0;
}

/* Answers with a list that holds one schedule, or all schedules for 0. */
static gh_status reply_schedules(struct op *op, int64_t id)
{
    struct calendar calendar;
    json_t *items;

    TRY(store_catalogue_describe(op->db, &store_schedules_catalogue, id, &items));
    TRY(op_reply_list(op, items));

    gh_status status = store_calendar_load(op->db, &calendar);
    for (size_t i = 0; i < json_array_size(items) && status == GH_OK; i++)
        if (!add_periods(&calendar, json_array_get(items, i)))
            status = FAIL_MEMORY(op->err);
    calendar_free(&calendar);
    return status;
}

static gh_status reply_schedule(struct op *op, int64_t id)
{
    TRY(reply_schedules(op, id));
    return op_reply_first(op, json_incref(json_object_get(op->out, "items")));
}

gh_status schedules_list(struct op *op)
{
    return reply_schedules(op, 0);
}

gh_status schedules_show(struct op *op)
{
    int64_t id;

    TRY(access_find_to_show(op, store_schedule_find, "schedule", &id));
    return reply_schedule(op, id);
}

static gh_status read_minute(struct op *op, const json_t *period, const char *key, int32_t *minute)
{
    return minute_parse(member_text(period, key), "periods", minute, op->err);
}

static gh_status read_period(struct op *op, const json_t *item, struct period *period)
{
    *period = (struct period){
        .days = days_from_json(json_object_get(item, "days")),
        .first_day = day_from_json(json_object_get(item, "from"), NO_FIRST_DAY),
        .last_day = day_from_json(json_object_get(item, "to"), NO_LAST_DAY),
    };
    TRY(read_minute(op, item, "start", &period->start));
    TRY(read_minute(op, item, "end", &period->end));
    if (period->start == MINUTES_PER_DAY)
        return FAIL_FIELD(op->err, GH_INVALID, "periods",
                          "a period cannot start at 24:00; start it at 00:00 of the next day");
    if (period->start == period->end)
        return FAIL_FIELD(op->err, GH_INVALID, "periods",
                          "a period cannot end when it starts; a whole day is 00:00 to 24:00");
    if (period->first_day > period->last_day)
        return FAIL_FIELD(op->err, GH_INVALID, "periods",
                          "a period's last day is before its first");
    if (period->end == 0)
        period->end = MINUTES_PER_DAY;
    return GH_OK;
}

static gh_status save_periods(struct op *op, int64_t id)
{
    const json_t *items = op_value(op, "periods");
    struct period_list periods = {0};
    gh_status status = GH_OK;

    if (!ARRAY_RESERVE(&periods, json_array_size(items) + 1))
        return FAIL_MEMORY(op->err);
    for (; periods.count < json_array_size(items) && status == GH_OK; periods.count++)
        status =
            read_period(op, json_array_get(items, periods.count), &periods.items[periods.count]);
    if (status == GH_OK)
        status = store_schedule_set_periods(op->db, id, &periods);
    ARRAY_FREE(&periods);
    return status;
}

static gh_status save_schedule(struct op *op, int64_t id)
{
    if (op_has(op, "periods"))
        TRY(save_periods(op, id));
    if (op_has(op, "ignore_holidays"))
        TRY(store_schedule_set_ignore_holidays(op->db, id, op_bool(op, "ignore_holidays")));
    TRY(options_check_schedule(op->db, id, op->now));
    TRY(access_apply(op));
    return reply_schedule(op, id);
}

/*
 * Some names are reserved: in a roster's cell, a number means the schedule with that id, and "yes"
 * means Always.
 */
static gh_status check_name(struct op *op)
{
    int64_t number;

    if (text_to_int(op_text(op, "name"), &number))
        return FAIL_FIELD(op->err, GH_INVALID, "name",
                          "a schedule's name cannot be a number; give that as its 'id'");
    if (cell_yes_or_no(op_text(op, "name")) != CELL_NEITHER)
        return FAIL_FIELD(op->err, GH_INVALID, "name",
                          "a roster would read '%s' as yes or no; choose another name",
                          op_text(op, "name"));
    return GH_OK;
}

gh_status schedules_add(struct op *op)
{
    int64_t id = op_int(op, "id", 0);

    TRY(check_name(op));
    TRY(store_schedule_add(op->db, op_text(op, "name"), &id));
    return save_schedule(op, id);
}

static gh_status find_changeable(struct op *op, int64_t *id)
{
    TRY(store_schedule_find(op->db, op_text(op, "schedule"), id));
    if (*id == SCHEDULE_ALWAYS)
        return FAIL_FIELD(op->err, GH_CONFLICT, "schedule",
                          "the schedule 'Always' is built in, and stays as it is");
    return GH_OK;
}

gh_status schedules_change(struct op *op)
{
    int64_t id;

    TRY(find_changeable(op, &id));
    if (op_text(op, "name")) {
        TRY(check_name(op));
        TRY(store_catalogue_rename(op->db, &store_schedules_catalogue, id, op_text(op, "name")));
    }
    return save_schedule(op, id);
}

gh_status schedules_remove(struct op *op)
{
    int64_t id;

    TRY(find_changeable(op, &id));
    TRY(store_schedule_delete(op->db, id));
    return access_apply(op);
}
