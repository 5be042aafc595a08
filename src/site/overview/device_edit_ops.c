/* Adds, changes and removes devices. The fleet follows once the change is committed. */
#include <inttypes.h>
#include <sodium.h>

#include "base/base.h"
#include "base/text.h"
#include "site/card_bits.h"
#include "site/driver.h"
#include "site/overview/device_ops.h"

static const char *const common_fields[] = {"device", "name", "kind", "link", NULL};

static bool is_listed(const char *const *names, const char *name)
{
    return names && text_index(names, name) >= 0;
}

/* When a device changes family, it keeps only the settings that still apply. */
static void drop_foreign_settings(const struct driver *driver, struct device_row *row)
{
    const char *name;
    json_t *value;
    void *next;
    json_object_foreach_safe (row->settings, next, name, value) {
        const struct setting *setting = setting_named(driver->settings, name);
        if (!setting || !setting_accepts(setting, value))
            json_object_del(row->settings, name);
    }
}

static gh_status read_setting(struct op *op, const struct setting *setting, struct device_row *row)
{
    json_t *value = op_value(op, setting->name);
    json_object_del(row->settings, setting->name);
    if (!value || setting->type == SETTING_SECRET)
        return GH_OK;
    TRY(setting_check(setting, value, op->err));
    return json_object_set(row->settings, setting->name, value) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

static gh_status read_settings(struct op *op, const struct driver *driver, struct device_row *row)
{
    const char *field;
    json_t *value;
    drop_foreign_settings(driver, row);
    json_object_foreach (op->in, field, value) {
        const struct setting *setting = setting_named(driver->settings, field);
        if (setting)
            TRY(read_setting(op, setting, row));
        else if (!is_listed(common_fields, field) && !is_listed(driver->other_fields, field) &&
                 !text_equal(field, driver->address_field))
            return FAIL_FIELD(op->err, GH_INVALID, field, "a device of kind '%s' has no '%s'",
                              driver_protocol(driver), field);
    }
    return GH_OK;
}

static gh_status refuse_address(struct op *op, const struct device_row *row, const char *field)
{
    char ranges[128] = "";
    for (const struct driver *const *driver = site_drivers; *driver; driver++)
        if (text_equal((*driver)->kind, row->kind))
            text_append(ranges, sizeof ranges, "%s%" PRIu32 "-%" PRIu32, *ranges ? ", " : "",
                        (*driver)->lowest_address, (*driver)->highest_address);
    return FAIL_FIELD(op->err, GH_INVALID, field, "a device of kind '%s' needs '%s', within %s",
                      row->kind, field, ranges);
}

/* The address chooses the driver, where a kind has several. */
static gh_status read_address(struct op *op, const char *field, struct device_row *row)
{
    if (!field || (row->id && !op_value(op, field)))
        return GH_OK;
    int64_t address = op_int(op, field, -1);
    row->address = (uint32_t)address;

    const struct driver *driver = driver_of(row);
    if (address < driver->lowest_address || address > driver->highest_address)
        return refuse_address(op, row, field);
    return GH_OK;
}

gh_status device_parse_link(const struct device_row *row, struct device_link *link, gh_error *err)
{
    const struct driver *driver = driver_of(row);
    gh_link_defaults defaults =
        driver && driver->link_defaults ? driver->link_defaults(row) : (gh_link_defaults){0};
    return gh_link_parse_rs485(row->link, &defaults, &link->address, &link->rs485, err);
}

/*
 * Finds another device on the same link, however its link is spelt, and that device's line
 * settings.
 */
static const struct device_row *find_neighbour(const struct device_rows *rows, int64_t own_id,
                                               const char *canonical, struct device_link *theirs)
{
    for (const struct device_row *row = rows->items; row < rows->items + rows->count; row++) {
        char text[GH_LINK_TEXT_SIZE];
        if (row->id != own_id && device_parse_link(row, theirs, NULL) == GH_OK &&
            text_equal(gh_link_canonical(&theirs->address, text), canonical))
            return row;
    }
    return NULL;
}

/*
 * Devices with the same `bus` share a worker. A serial bus goes by the path as given, since what a
 * symbolic link leads to changes when an adapter is plugged in again.
 */
static gh_status choose_bus(struct op *op, const struct device_rows *rows, struct device_row *row)
{
    struct device_link own, theirs;
    char canonical[GH_LINK_TEXT_SIZE];
    TRY(device_parse_link(row, &own, op->err));
    gh_link_canonical(&own.address, canonical);
    const struct device_row *neighbour = find_neighbour(rows, row->id, canonical, &theirs);
    bool stays = neighbour && text_equal(neighbour->bus, row->bus);
    const char *own_bus = own.address.kind == GH_LINK_SERIAL ? own.address.name : canonical;
    text_copy(row->bus, sizeof row->bus, neighbour ? neighbour->bus : own_bus);
    if (!neighbour || !text_equal(neighbour->kind, row->kind) ||
        (own.address.baud == theirs.address.baud && own.rs485 == theirs.rs485))
        return GH_OK;
    if (stays && op_text(op, "link"))
        return store_device_share_link(op->db, row);
    return FAIL_FIELD(
        op->err, GH_CONFLICT, "link",
        "'%s' uses that link at another speed or RS-485 mode: give this device the link '%s'",
        neighbour->name, neighbour->link);
}

/* A device with no link gets its own worker, so it gets a unique bus name. */
static gh_status place_alone(struct op *op, struct device_row *row)
{
    if (*row->link)
        return FAIL_FIELD(op->err, GH_INVALID, "link", "a device of kind '%s' has no '%s'",
                          row->kind, "link");
    if (!*row->bus)
        text_format(row->bus, sizeof row->bus, "%s %08" PRIx32 "%08" PRIx32, row->kind,
                    randombytes_random(), randombytes_random());
    return GH_OK;
}

static gh_status place_on_bus(struct op *op, struct device_row *row)
{
    struct device_rows rows = {0};
    if (!row->id && !op_text(op, "link"))
        return FAIL_FIELD(op->err, GH_INVALID, "link", "%s is required", "link");
    gh_status status = store_devices(op->db, NULL, &rows);
    if (status == GH_OK)
        status = choose_bus(op, &rows, row);
    store_device_rows_free(&rows);
    return status;
}

static gh_status save(struct op *op, struct device_row *row)
{
    const struct driver *driver = driver_of(row);
    if (!driver)
        return FAIL_FIELD(op->err, GH_INVALID, "kind", "there is no kind of device called '%s'",
                          row->kind);
    op_take_text(op, "name", row->name, sizeof row->name);
    if (op_text(op, "link") && !text_copy(row->link, sizeof row->link, op_text(op, "link")))
        return FAIL_FIELD(op->err, GH_INVALID, "link", "the link is too long");
    TRY(read_address(op, driver->address_field, row));
    driver = driver_of(row);
    TRY(read_settings(op, driver, row));
    TRY(driver->link_defaults ? place_on_bus(op, row) : place_alone(op, row));
    TRY(store_device_save(op->db, row));
    if (driver->card_bits)
        TRY(device_keep_card_bits(op->db, row, driver->card_bits, true));
    if (driver->saved)
        TRY(driver->saved(op, row));
    return device_reply(op, row, true);
}

gh_status device_add(struct op *op)
{
    struct device_row row = {.settings = json_object()};
    text_copy(row.kind, sizeof row.kind, op_text(op, "kind"));
    gh_status status = row.settings ? save(op, &row) : FAIL_MEMORY(op->err);
    store_device_row_free(&row);
    return status;
}

gh_status device_change(struct op *op)
{
    struct device_row row;
    TRY(store_device_named(op->db, op_text(op, "device"), &row));
    gh_status status = save(op, &row);
    store_device_row_free(&row);
    return status;
}

gh_status device_remove(struct op *op)
{
    struct device_row row;
    TRY(store_device_named(op->db, op_text(op, "device"), &row));
    store_device_row_free(&row);
    return store_device_delete(op->db, row.id);
}
