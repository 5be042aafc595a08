/* The routes for devices. */
#include "site/overview/device_ops.h"

#include "api/answers/devices.h"
#include "api/device_fields.h"
#include "api/route.h"

/* clang-format off */
#define DEVICE_FIELD {"device", FIELD_NAME, "The device's name."}
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/device-kinds", FOR_EVERY_ROLE, device_kinds_list,
     "List the kinds of device, and the settings of each.",
     .columns = "kind protocol address_field lowest_address highest_address",
     .answer = &device_kind_answer, .command = "devices kinds", .example = ""},
    {"GET", "/devices", FOR_EVERY_ROLE, devices_list, "List the devices, and how each is doing.",
     FIELDS({"kind", FIELD_CHOICE, "Only devices of this kind.", .choices = device_kind_names}),
     .columns = "name kind link online pending seconds_left problem", .answer = &device_answer,
     .command = "devices list", .example = ""},
    {"POST", "/devices", FOR_MANAGERS, device_add, "Add a device.", device_add_fields,
     .snapshot = device_show_settings, .answer = &device_answer, .command = "devices add",
     .example = "--name lobby --kind door --link /dev/ttyUSB0 --serial 21001 --doors Front "
                "--doors Back"},
    {"GET", "/devices/{device}", FOR_EVERY_ROLE, device_show,
     "Show a device's settings and health.", FIELDS(DEVICE_FIELD), .answer = &device_answer,
     .command = "devices show", .example = "lobby"},
    {"PATCH", "/devices/{device}", FOR_MANAGERS, device_change,
     "Change a device. A new serial number or address stands for a replaced one.",
     device_change_fields, .snapshot = device_show_settings, .answer = &device_answer,
     .command = "devices change", .example = "lobby --serial 21002"},
    {"DELETE", "/devices/{device}", FOR_MANAGERS, device_remove,
     "Take a device out of the site. Its events stay, and it keeps the cards that it holds.",
     FIELDS(DEVICE_FIELD), .snapshot = device_show_settings, .answer = &empty_answer,
     .command = "devices remove", .example = "lobby",
     .confirm = "Remove the device? It will go on admitting the cards that it holds."},
    {"GET", "/devices/{device}/trace", FOR_MANAGERS, device_trace,
     "Explain the latest frames on a device's link. Asking starts the trace, for 15 seconds.",
     FIELDS(DEVICE_FIELD, {"since", FIELD_INT, "Only frames past this id.", .max = INT64_MAX}),
     .columns = "id time kind summary error", .answer = &frame_answer, .command = "devices trace",
     .example = "lobby"},
    {0},
};

const struct route_group device_routes = {
    "devices", HEADINGS({"devices", "Add the site's devices, and see how they are doing."}),
    routes};
