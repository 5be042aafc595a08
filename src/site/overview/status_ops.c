#include "site/overview/status_ops.h"

#include "base/base.h"
#include "base/text.h"
#include "site/clock/clock.h"
#include "site/fleet.h"
#include "store/currency.h"
#include "store/settings.h"
#include "store/standing_alarms.h"

gh_status site_name_get(struct db *db, char name[SITE_NAME_SIZE])
{
    json_t *kept;
    TRY(store_setting_get(db, "name", &kept));
    text_copy(name, SITE_NAME_SIZE, json_is_string(kept) ? json_string_value(kept) : SITE_UNNAMED);
    json_decref(kept);
    return GH_OK;
}

gh_status settings_show(struct op *op)
{
    char name[SITE_NAME_SIZE];
    json_t *zone;
    TRY(site_name_get(op->db, name));
    TRY(store_setting_get(op->db, SITE_ZONE_SETTING, &zone));
    return op_reply(op, json_pack("{ss so}", "name", name, "zone", zone));
}

static gh_status change_zone(struct op *op, const char *name)
{
    const struct zone *zone;
    gh_status status = zone_load(name, &zone, op->err);
    if (status != GH_OK) {
        text_copy(op->err->field, sizeof op->err->field, "zone");
        return status;
    }
    return site_keep_zone(op->db, zone);
}

gh_status settings_change(struct op *op)
{
    if (op_text(op, "name"))
        TRY(store_setting_set(op->db, "name", op_value(op, "name")));
    if (op_text(op, "zone"))
        TRY(change_zone(op, op_text(op, "zone")));
    db_touch(op->db, TOPIC_SETTINGS);
    return settings_show(op);
}

gh_status status_show(struct op *op)
{
    const struct zone *zone = site_zone(op->site);
    int64_t last_event, open_alarms, standing_alarms;
    int64_t failing_since = store_failing_since(site_store(op->site));
    char now[INSTANT_TEXT_SIZE], since[INSTANT_TEXT_SIZE];
    struct currency currency;
    struct fleet_totals devices = fleet_totals(op->site);
    TRY(store_last_event_id(op->db, &last_event));
    TRY(store_open_alarm_count(op->db, 0, &open_alarms));
    TRY(store_standing_alarm_count(op->db, &standing_alarms));
    TRY(store_site_currency(op->db, &currency));
    TRY(settings_show(op));
    json_t *status = json_pack(
        "{ss ss si ss sI sI sI sI sI ss?}", "version", gh_version(), "currency", currency.code,
        "decimals", (int)currency.decimals, "time", zone_format(zone, op->now, now), "devices",
        (json_int_t)devices.count, "online", (json_int_t)devices.online, "pending",
        (json_int_t)devices.pending, "open_alarms", (json_int_t)open_alarms, "last_event",
        (json_int_t)last_event, "storage_failing_since",
        failing_since ? zone_format(zone, failing_since, since) : NULL);
    TRY(op_add_members(op, status));
    return op_add_members(op, json_pack("{sb sI}", "clock_in_doubt", site_clock_in_doubt(op->site),
                                        "standing_alarms", (json_int_t)standing_alarms));
}
