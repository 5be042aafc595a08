#include "site/overview/history_ops.h"

#include "base/base.h"
#include "base/text.h"
#include "rules/card_number.h"
#include "store/audit.h"
#include "store/doors.h"
#include "store/events.h"
#include "store/integrations/retention.h"

static gh_status filter_by_place(struct op *op, struct event_filter *filter)
{
    if (op_text(op, "device")) {
        struct device_row device;
        TRY(store_device_named(op->db, op_text(op, "device"), &device));
        store_device_row_free(&device);
        filter->device_id = device.id;
    }
    if (op_text(op, "door")) {
        struct door_row door;
        TRY(store_door_named(op->db, op_text(op, "door"), &door));
        filter->door_id = door.id;
    }
    return GH_OK;
}

/* Tells a reader that events past its cursor have been deleted for their age. */
static gh_status mark_overtaken(struct op *op, int64_t after)
{
    struct retention retention;
    TRY(store_retention_get(op->db, &retention));
    return after < retention.highest_deleted ? op_add_member(op, "overtaken", json_true()) : GH_OK;
}

gh_status events_list(struct op *op)
{
    struct event_filter filter = {
        .after = op_int(op, "after", 0),
        .newest_first = text_equal(op_text(op, "order"), "newest"),
        .from = op_int(op, "from", 0),
        .to = op_int(op, "to", 0),
        .kind = op_text(op, "kind"),
        .person_id = op_int(op, "person", 0),
        .limit = op_page_size(op),
    };
    json_t *events;
    TRY(filter_by_place(op, &filter));
    if (op_text(op, "card"))
        TRY(card_number_parse(op_text(op, "card"), CARD_FORMAT_AUTO, &filter.card, op->err));
    if (op_text(op, "any_card"))
        TRY(card_search_read(op_text(op, "any_card"), &filter.any_card, op->err));
    TRY(store_events(op->db, &filter, &events));
    TRY(op_reply_page(op, events, "id"));
    return filter.after && !filter.newest_first ? mark_overtaken(op, filter.after) : GH_OK;
}

gh_status events_count(struct op *op)
{
    const struct zone *zone = site_zone(op->site);
    gh_date today = zone_wall_time(zone, op->now).date;
    int64_t from = op_int(op, "from", zone_instant(zone, (gh_datetime){today}));
    json_t *counts;
    TRY(store_event_counts(op->db, from, op_int(op, "minutes", 60) * SECONDS_PER_MINUTE,
                           (unsigned)op_int(op, "spans", 24), &counts));
    return op_reply_list(op, counts);
}

gh_status alarms_list(struct op *op)
{
    json_t *alarms;
    enum alarm_choice choice = op_bool(op, "acknowledged") ? ALARMS_ALL : ALARMS_OPEN;
    if (op_bool(op, "standing"))
        choice = ALARMS_STANDING;
    struct door_row door = {0};
    if (op_text(op, "door"))
        TRY(store_door_named(op->db, op_text(op, "door"), &door));
    TRY(store_alarms(op->db, choice, door.id, op_int(op, "after", 0), op_page_size(op), &alarms));
    return op_reply_page(op, alarms, "id");
}

gh_status alarm_show(struct op *op)
{
    json_t *alarm;
    TRY(store_alarm_get(op->db, op_int(op, "id", 0), &alarm));
    return op_reply(op, alarm);
}

gh_status alarm_acknowledge(struct op *op)
{
    int64_t count;
    TRY(store_alarm_acknowledge(op->db, op_int(op, "id", 0), op->actor->name, op_text(op, "note"),
                                op->now, &count));
    return alarm_show(op);
}

gh_status alarms_acknowledge_all(struct op *op)
{
    int64_t count;
    TRY(store_alarm_acknowledge(op->db, 0, op->actor->name, op_text(op, "note"), op->now, &count));
    return op_reply(op, json_pack("{sI}", "acknowledged", (json_int_t)count));
}

static gh_status list_audit(struct op *op, bool with_names)
{
    struct audit_filter filter = {op_int(op, "after", 0), op_int(op, "from", 0),
                                  op_int(op, "to", 0),    op_text(op, "who"),
                                  op_page_size(op),       with_names};
    json_t *entries;
    TRY(store_audit_entries(op->db, &filter, &entries));
    return op_reply_page(op, entries, "id");
}

gh_status audit_list(struct op *op)
{
    return list_audit(op, false);
}

gh_status audit_list_with_names(struct op *op)
{
    return list_audit(op, true);
}
