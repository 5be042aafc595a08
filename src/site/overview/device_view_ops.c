/* Shows devices: what is stored about each, and how it is doing. */
#include "base/base.h"
#include "site/fleet.h"
#include "site/overview/device_ops.h"
#include "util/message_json.h"

static gh_status add_settings(struct op *op, const struct device_row *row, json_t *device)
{
    const struct driver *driver = driver_of(row);
    json_t *common =
        json_pack("{ss ss ss}", "name", row->name, "kind", row->kind, "link", row->link);
    if (json_object_update_new(device, common) != 0 ||
        json_object_update(device, row->settings) != 0)
        return FAIL_MEMORY(op->err);
    if (driver && driver->address_field &&
        json_object_set_new(device, driver->address_field, json_integer(row->address)) != 0)
        return FAIL_MEMORY(op->err);
    return driver && driver->describe ? driver->describe(op, row, device) : GH_OK;
}

static gh_status add_health(struct op *op, const struct device_row *row, json_t *device)
{
    const struct driver *driver = driver_of(row);
    if (driver && driver->describe_private)
        TRY(driver->describe_private(op, row, device));
    bool added = json_object_update_new(device, fleet_health(op->site, row->id)) == 0;
    /* An earlier version may have stored a link that is now refused. That device never starts. */
    struct device_link link;
    gh_error refusal;
    if (added && *row->link && device_parse_link(row, &link, &refusal) != GH_OK)
        added = json_object_set_new(device, "problem", message_of_error(&refusal)) == 0;
    return added ? GH_OK : FAIL_MEMORY(op->err);
}

static gh_status list_rows(struct op *op, const struct device_rows *rows)
{
    json_t *items = json_array();
    TRY(op_reply_list(op, items));
    for (size_t i = 0; i < rows->count; i++) {
        json_t *device = json_object();
        if (json_array_append_new(items, device) != 0)
            return FAIL_MEMORY(op->err);
        TRY(add_settings(op, &rows->items[i], device));
        TRY(add_health(op, &rows->items[i], device));
    }
    return GH_OK;
}

gh_status devices_list(struct op *op)
{
    struct device_rows rows = {0};
    gh_status status = store_devices(op->db, op_text(op, "kind"), &rows);
    if (status == GH_OK)
        status = list_rows(op, &rows);
    store_device_rows_free(&rows);
    return status;
}

gh_status device_reply(struct op *op, const struct device_row *row, bool with_health)
{
    TRY(op_reply(op, json_object()));
    TRY(add_settings(op, row, op->out));
    return with_health ? add_health(op, row, op->out) : GH_OK;
}

static gh_status show(struct op *op, const char *name, bool with_health)
{
    struct device_row row;
    TRY(store_device_named(op->db, name, &row));
    gh_status status = device_reply(op, &row, with_health);
    store_device_row_free(&row);
    return status;
}

gh_status device_show(struct op *op)
{
    return show(op, op_text(op, "device"), true);
}

gh_status device_show_settings(struct op *op)
{
    const char *name = op_text(op, "device"), *new_name = op_text(op, "name");
    gh_status status = name ? show(op, name, false) : GH_NOT_FOUND;
    return status == GH_NOT_FOUND && new_name ? show(op, new_name, false) : status;
}

gh_status device_trace(struct op *op)
{
    struct device_row row;
    json_t *frames;
    TRY(store_device_named(op->db, op_text(op, "device"), &row));
    store_device_row_free(&row);
    TRY(fleet_trace(op->site, row.id, op_int(op, "since", 0), &frames, op->err));
    return op_reply_list(op, frames);
}
