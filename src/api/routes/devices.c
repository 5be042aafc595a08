#include "site/overview/devices.h"

#include "api/answers.h"
#include "api/route.h"

/* clang-format off */
#define KINDS CHOICES("door", "tcc202", "lanehub", "reader")
#define DEVICE_FIELD {"device", FIELD_NAME, "The device's name."}
#define LINK_HELP "udp://HOST[:PORT], tcp://HOST:PORT, or a serial port's path; with ?baud=N if need be."

/* Each kind's driver lists those that it takes, and the rest are refused for that kind. */
#define SETTING_FIELDS                                                                             \
    {"serial", FIELD_INT, "Door board: its serial number.", .min = 1, .max = 65534},               \
    {"doors", FIELD_LIST, "Door board: the names of its doors, from door 1 up; null for an "       \
     "unused one.", .max = 4, .item = ITEM(FIELD_NAME, .nullable = true)},                         \
    {"layout", FIELD_CHOICE, "Door board: its firmware's layout; detected unless given.",          \
     .nullable = true, .choices = CHOICES("auto", "classic", "v80")},                              \
    {"purge_at", FIELD_INT, "Door board: above this many records, the stored ones are deleted "    \
     "from it.", .nullable = true, .max = 1000000},                                                \
    {"card_bits", FIELD_INT, "Door board: how many bits of a card its readers give, 24 or 32 "     \
     "(v80 boards only).", .nullable = true, .min = 24, .max = 32},                                \
    {"uid_order", FIELD_CHOICE, "Reader: which end of a UID is the low end of the card's number, " \
     "as the doors read it; little unless given.", .nullable = true,                               \
     .choices = CHOICES("little", "big")},                                                         \
    {"poll_ms", FIELD_INT, "Door board: milliseconds from one poll to the next.",                  \
     .nullable = true, .min = 20, .max = 60000},                                                   \
    {"mode", FIELD_CHOICE, "TCC202: whether it decides by itself (the default), or only reads "    \
     "cards for the server.", .nullable = true, .choices = CHOICES("offline", "reader")},          \
    {"unit", FIELD_CHOICE, "TCC202: the unit of its fees; yuan unless given.", .nullable = true,   \
     .choices = CHOICES("yuan", "jiao", "fen")},                                                   \
    {"cards", FIELD_CHOICE, "TCC202: the kind of card that its reader takes; id unless given.",    \
     .nullable = true, .choices = CHOICES("id", "ic")},                                            \
    {"heads", FIELD_CHOICE, "TCC202: the first byte of a request; da unless given.",               \
     .nullable = true, .choices = CHOICES("da", "a5")},                                            \
    {"free_minutes", FIELD_CHOICE, "TCC202: how its tariff holds them; bcd unless given.",         \
     .nullable = true, .choices = CHOICES("bcd", "binary")},                                       \
    {"attended", FIELD_BOOL, "TCC202: visitors wait until somebody opens the barrier.",            \
     .nullable = true},                                                                            \
    {"firmware", FIELD_CHOICE, "Lane hub: its firmware; draft unless given.", .nullable = true,    \
     .choices = CHOICES("draft", "2014")},                                                         \
    {"strict", FIELD_BOOL, "Lane hub: refuse frames whose sum is wrong.", .nullable = true},       \
    {"address", FIELD_INT, "TCC202: its address on the bus.", .max = 65535}
/* clang-format on */

const struct field device_setting_fields[] = {SETTING_FIELDS, {0}};

static const struct route routes[] = {
    {"GET", "/devices", FOR_EVERY_ROLE, devices_list, "List the devices, and how each is doing.",
     FIELDS({"kind", FIELD_CHOICE, "Only devices of this kind.", .choices = KINDS}),
     .columns = "name kind link online pending seconds_left problem", .answer = &device_answer,
     .command = "devices list", .example = ""},
    {"POST", "/devices", FOR_MANAGERS, device_add, "Add a device.",
     FIELDS({"name", FIELD_NAME, "What the site calls it.", .required = true},
            {"kind", FIELD_CHOICE, "Its family.", .required = true, .choices = KINDS},
            {"link", FIELD_TEXT, LINK_HELP, .required = true, .max = 300}, SETTING_FIELDS),
     .snapshot = device_show_settings, .answer = &device_answer, .command = "devices add",
     .example = "--name lobby --kind door --link /dev/ttyUSB0 --serial 21001 --doors Front "
                "--doors Back"},
    {"GET", "/devices/{device}", FOR_EVERY_ROLE, device_show,
     "Show a device's settings and health.", FIELDS(DEVICE_FIELD), .answer = &device_answer,
     .command = "devices show", .example = "lobby"},
    {"PATCH", "/devices/{device}", FOR_MANAGERS, device_change,
     "Change a device. A new serial number or address stands for a replaced one.",
     FIELDS(DEVICE_FIELD, {"name", FIELD_NAME, "A new name."},
            {"link", FIELD_TEXT, LINK_HELP, .max = 300}, SETTING_FIELDS),
     .snapshot = device_show_settings, .answer = &device_answer, .command = "devices change",
     .example = "lobby --serial 21002"},
    {"DELETE", "/devices/{device}", FOR_MANAGERS, device_remove,
     "Take a device out of the site. Its events stay, and it keeps the cards that it holds.",
     FIELDS(DEVICE_FIELD), .snapshot = device_show_settings, .command = "devices remove",
     .example = "lobby",
     .confirm = "Remove the device? It will go on admitting the cards that it holds."},
    {"GET", "/devices/{device}/trace", FOR_MANAGERS, device_trace,
     "Explain the latest frames on a device's link. Asking starts the trace, for 15 seconds.",
     FIELDS(DEVICE_FIELD, {"since", FIELD_INT, "Only frames past this id.", .max = INT64_MAX}),
     .columns = "id time kind summary error", .command = "devices trace", .example = "lobby"},
    {0},
};

const struct route_group device_routes = {
    "devices", HEADINGS({"devices", "Add the site's devices, and see how they are doing."}),
    routes};
