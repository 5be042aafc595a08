#include "site/integrations/survey.h"

#include "base/base.h"
#include "site/doors/door_ops.h"
#include "site/fleet.h"
#include "site/overview/status_ops.h"
#include "store/attendance/passages.h"
#include "store/clock.h"
#include "store/doors.h"
#include "store/events.h"
#include "store/parking/lots.h"
#include "util/json.h"

static gh_status survey_site(struct site *site, struct db *db, struct survey *survey)
{
    char name[SITE_NAME_SIZE];
    int64_t alarms, inside,
        since = store_clock(db).dates_at - (int64_t)PRESENCE_USUAL_HOURS * SECONDS_PER_HOUR;
    json_t *nobody;
    struct fleet_totals devices = fleet_totals(site);
    TRY(site_name_get(db, name));
    TRY(store_open_alarm_count(db, 0, &alarms));
    TRY(store_presence_inside(db, &(struct people_filter){0}, since, 0, &nobody, &inside));
    json_decref(nobody);
    survey->site = json_pack(
        "{ss sI sI sI sI sb}", "name", name, "open_alarms", (json_int_t)alarms, "people_inside",
        (json_int_t)inside, "devices", (json_int_t)devices.count, "devices_online",
        (json_int_t)devices.online, "storage_failing", store_failing_since(site_store(site)) != 0);
    return survey->site ? GH_OK : FAIL_MEMORY(db_error(db));
}

/* Takes ownership of both objects. */
static gh_status add_item(struct db *db, json_t *items, json_t *identity, json_t *state)
{
    bool merged = json_object_update_new(identity, state) == 0;
    return json_array_append_new(items, identity) == 0 && merged ? GH_OK
                                                                 : FAIL_MEMORY(db_error(db));
}

static gh_status survey_devices(struct site *site, struct db *db, json_t *items)
{
    struct device_rows rows = {0};
    gh_status status = store_devices(db, NULL, &rows);
    for (size_t i = 0; status == GH_OK && i < rows.count; i++) {
        const struct device_row *row = &rows.items[i];
        json_t *identity = json_pack("{sI ss ss ss}", "id", (json_int_t)row->id, "name", row->name,
                                     "kind", row->kind, "bus", row->bus);
        status = add_item(db, items, identity, fleet_health(site, row->id));
    }
    store_device_rows_free(&rows);
    return status;
}

static gh_status survey_doors(struct site *site, struct db *db, json_t *items)
{
    struct door_rows rows = {0};
    gh_status status = store_doors(db, 0, &rows);
    for (size_t i = 0; status == GH_OK && i < rows.count; i++)
        status = add_item(db, items, json_pack("{sI}", "id", (json_int_t)rows.items[i].id),
                          door_json(site, &rows.items[i]));
    ARRAY_FREE(&rows);
    return status;
}

static gh_status survey_lots(struct db *db, struct survey *survey)
{
    json_t *item;
    size_t index;
    TRY(store_lots(db, &survey->lots));
    json_array_foreach (survey->lots, index, item) {
        struct lot lot;
        TRY(store_lot_named(db, member_text(item, "name"), &lot));
        if (json_object_set_new(item, "id", json_integer(lot.id)) != 0)
            return FAIL_MEMORY(db_error(db));
    }
    return GH_OK;
}

gh_status survey_take(struct site *site, struct db *db, struct survey *survey)
{
    *survey = (struct survey){.devices = json_array(), .doors = json_array()};
    TRY(survey_site(site, db, survey));
    TRY(survey_devices(site, db, survey->devices));
    TRY(survey_doors(site, db, survey->doors));
    return survey_lots(db, survey);
}

void survey_free(struct survey *survey)
{
    json_decref(survey->site);
    json_decref(survey->devices);
    json_decref(survey->doors);
    json_decref(survey->lots);
    *survey = (struct survey){0};
}
