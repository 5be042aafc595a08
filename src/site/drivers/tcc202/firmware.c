/* Detects a controller's firmware, and reports any setting that the firmware cannot carry out. */
#include "base/base.h"
#include "base/text.h"
#include "site/drivers/tcc202/controller.h"
#include "store/parking/lanes.h"

enum {
    DETECT_EVERY_MS = 600000, /* A controller can be swapped faster than it goes offline. */
};

unsigned tcc202_setting_code(const struct device_row *row, const char *setting,
                             const gh_tcc202_name *names)
{
    while (names->name && !text_equal(names->name, device_setting_text(row, setting, NULL)))
        names++;
    return names->code;
}

gh_status tcc202_find_firmware(struct device *device, gh_error *err)
{
    struct controller *controller = device->state;
    const gh_tcc202_name *names = gh_tcc202_firmware_names();
    gh_tcc202_firmware firmware = tcc202_setting_code(&device->row, "firmware", names);
    if (firmware == GH_TCC202_FIRMWARE_AUTO)
        TRY(gh_tcc202_detect(controller->client, &firmware, err));
    if (firmware == controller->firmware)
        return GH_OK;
    controller->firmware = firmware;
    gh_tcc202_set_firmware(controller->client, firmware);
    device_publish(device, "firmware", json_string(gh_tcc202_name_of(names, firmware)));
    device_wake(device, &tcc202_flags_duty);
    device_wake(device, &tcc202_trouble_duty);
    return GH_OK;
}

static gh_status find_firmware(struct device *device, void *state, gh_error *err)
{
    (void)state;
    return tcc202_find_firmware(device, err);
}

const struct duty tcc202_firmware_duty = {
    .name = "firmware",
    .priority = PRIORITY_CHANGE,
    .interval_ms = DETECT_EVERY_MS,
    .step = find_firmware,
};

gh_status tcc202_lanes_read(struct db *db, int64_t device_id, struct tcc202_lanes *lanes)
{
    struct lane_rows rows = {0};
    gh_status status = store_lanes(db, device_id, &rows);
    *lanes = (struct tcc202_lanes){0};
    for (size_t i = 0; i < rows.count; i++) {
        const struct lane_config *config = &rows.items[i].config;
        lanes->entry |= !config->exit;
        lanes->exit |= config->exit;
        lanes->dispenser |= config->dispenser;
    }
    ARRAY_FREE(&rows);
    return status;
}

/* A failing duty shows as the device's problem. This duty fails on the others' behalf, so that
 * they can go on. */
static gh_status show_trouble(struct device *device, void *state, gh_error *err)
{
    (void)state;
    const struct controller *controller = device->state;
    bool one_way = controller->firmware == GH_TCC202_ONE_WAY;
    bool decides = controller->own_mode == GH_TCC202_MODE_OFFLINE;
    if (controller->stuck.status != GH_OK) {
        *err = controller->stuck;
        return err->status;
    }
    struct db *db;
    struct tcc202_lanes lanes;
    TRY(store_read(device->store, &db, err));
    TRY(store_finish(db, tcc202_lanes_read(db, device->row.id, &lanes)));
    if (one_way && lanes.entry && lanes.exit)
        return FAIL(err, GH_UNSUPPORTED,
                    "its one-way firmware serves one lane, and it has two: remove one");
    if (one_way && decides && device_setting_bool(&device->row, "attended"))
        return FAIL(err, GH_UNSUPPORTED,
                    "its one-way firmware cannot be told to keep visitors waiting: turn 'attended' "
                    "off, or use the reader mode");
    bool can_issue =
        !decides && controller->firmware != GH_TCC202_TWO_WAY && (lanes.dispenser || !lanes.entry);
    if (device_setting_int(&device->row, "issue_after_ms", -1) >= 0 && !can_issue)
        return FAIL(err, GH_UNSUPPORTED,
                    "'issue_after_ms' needs the one-way firmware, the reader mode and a lane with "
                    "a dispenser");
    return GH_OK;
}

const struct duty tcc202_trouble_duty = {
    .name = "trouble", .priority = PRIORITY_CHANGE, .topics = TOPIC_PARKING, .step = show_trouble};
