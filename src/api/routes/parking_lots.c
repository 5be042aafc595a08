/* The routes for lots and their lanes. */
#include "api/answers/parking.h"
#include "api/routes/parking_fields.h"
#include "site/parking/lane_plate_ops.h"

/* clang-format off */
#define LOT_FIELD {"lot", FIELD_NAME, "The lot's name."}
#define CLASS_TARIFF(name, help) {name, FIELD_NAME, "The tariff for " help ".", .nullable = true}
#define LOT_SETTINGS(needed)                                                                       \
    {"name", FIELD_NAME, "What the site calls it.", .required = (needed)},                         \
    {"capacity", FIELD_INT, "Its spaces.", .required = (needed), .max = 1000000},                  \
    {"tariff", FIELD_NAME, "Its tariff; or a preset, which is copied.", .required = (needed)},     \
    {"inside", FIELD_INT, "Corrects the count of cars.", .max = 1000000},                          \
    {"one_in_one_out", FIELD_BOOL, "A pass must leave before it enters again. On at first."},      \
    {"remind_days", FIELD_INT, "Remind a monthly pass for this many days; 7 at first.", .max = 366},\
    CLASS_TARIFF("blue_tariff", "blue plates: small cars"),                                        \
    CLASS_TARIFF("yellow_tariff", "yellow plates: large vehicles"),                                \
    CLASS_TARIFF("green_tariff", "green plates: small new-energy cars"),                           \
    CLASS_TARIFF("yellow_green_tariff", "yellow-green plates: large new-energy vehicles"),         \
    CLASS_TARIFF("white_tariff", "white plates: police and military vehicles"),                    \
    CLASS_TARIFF("black_tariff", "black plates: consular, Hong Kong and Macao vehicles")
#define LANE_SETTINGS                                                                              \
    {"cameras", FIELD_LIST, "The cameras that read its plates, beside its device.", .max = 2,      \
     .item = ITEM(FIELD_NAME)},                                                                    \
    {"passes_only", FIELD_BOOL, "Entry: it admits passes, and no visitors."},                      \
    {"dispenser", FIELD_BOOL, "Hub: it gives out or collects cards. On at first."},                \
    {"barrier_loop", FIELD_BOOL, "Hub: it has a loop under the barrier. Without one, the barrier " \
     "is never ordered closed. On at first."},                                                     \
    {"close_ms", FIELD_INT, "How long that loop must be clear before closing; 1000 at first.",     \
     .max = 60000},                                                                                \
    {"back_out_ms", FIELD_INT, "A car that is on neither loop this long has backed away; 5000 "    \
     "at first.", .min = 100, .max = 120000},                                                      \
    {"dispense_ms", FIELD_INT, "How long a card may take to come out and be read; 20000 at "       \
     "first.", .min = 100, .max = 120000}
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/lots", FOR_EVERY_ROLE, lots_list, "List the lots, and how full each is.",
     .columns = "name capacity inside free full tariff", .answer = &lot_answer,
     .command = "lots list", .example = ""},
    {"POST", "/lots", FOR_MANAGERS, lot_add, "Add a lot.", FIELDS(LOT_SETTINGS(true)),
     .answer = &lot_answer, .command = "lots add",
     .example = "--name Basement --capacity 120 --tariff beijing-2"},
    {"GET", "/lots/{lot}", FOR_EVERY_ROLE, lot_show, "Show a lot.", FIELDS(LOT_FIELD),
     .answer = &lot_answer, .command = "lots show", .example = "Basement"},
    {"PATCH", "/lots/{lot}", FOR_MANAGERS, lot_change, "Change a lot, or correct its count.",
     FIELDS(LOT_FIELD, LOT_SETTINGS(false)), .snapshot = lot_show, .answer = &lot_answer,
     .command = "lots change", .example = "Basement --inside 87"},
    {"DELETE", "/lots/{lot}", FOR_MANAGERS, lot_remove, "Remove a lot that has never been used.",
     FIELDS(LOT_FIELD), .snapshot = lot_show, .answer = &empty_answer, .command = "lots remove",
     .example = "Basement", .confirm = "Remove the lot?"},

    {"GET", "/lanes", FOR_EVERY_ROLE, lanes_list,
     "List the lanes, each with the car that is in it and that car's itemised fee.",
     FIELDS(ONLY_LOT_FIELD),
     .columns = "name lot direction device online phase card held_open dispenser_state",
     .answer = &lane_answer, .command = "lanes list", .example = ""},
    {"POST", "/lanes", FOR_MANAGERS, lane_add, "Make a controller's lane an entry or an exit.",
     FIELDS({"name", FIELD_NAME, "What the site calls it.", .required = true},
            {"lot", FIELD_NAME, "The lot that it serves.", .required = true},
            {"direction", FIELD_CHOICE, "Which way cars go.", .required = true,
             .choices = CHOICES("entry", "exit")},
            {"device", FIELD_NAME, "Its lane hub, TCC202 or camera, which works the barrier.",
             .required = true},
            {"address", FIELD_INT, "Hub: the lane's address on it.", .max = 255}, LANE_SETTINGS),
     .answer = &lane_settings_answer, .command = "lanes add",
     .example = "--name 'North in' --lot Basement --direction entry --device hub --address 51"},
    {"GET", "/lanes/{lane}", FOR_EVERY_ROLE, lane_show, "Show a lane, and the car that is in it.",
     FIELDS(LANE_FIELD), .answer = &lane_answer, .command = "lanes show", .example = "'North out'"},
    {"PATCH", "/lanes/{lane}", FOR_MANAGERS, lane_change, "Change a lane's name or timings.",
     FIELDS(LANE_FIELD, {"name", FIELD_NAME, "A new name."}, LANE_SETTINGS),
     .snapshot = lane_show_settings, .answer = &lane_settings_answer, .command = "lanes change",
     .example = "'North in' --close-ms 2000"},
    {"DELETE", "/lanes/{lane}", FOR_MANAGERS, lane_remove, "Remove a lane. Its stays are kept.",
     FIELDS(LANE_FIELD), .snapshot = lane_show_settings, .answer = &empty_answer,
     .command = "lanes remove", .example = "'North in'",
     .confirm = "Remove the lane? Its barrier will stay as it is."},
    {"POST", "/lanes/{lane}/open", FOR_STAFF, lane_open,
     "Open the barrier for one car. At an exit, what the car owes is waived.",
     FIELDS(
         LANE_FIELD, REASON_FIELD,
         ID("stay", "Exit: the car's stay, if its card has not been read there."),
         {"plate", FIELD_TEXT, "Entry: begin a stay with no card, under this plate.", .max = 32}),
     .mode = OP_FREE, .answer = &lane_answer, .command = "lanes open",
     .example = "'North out' --reason Ambulance"},
    {"POST", "/lanes/{lane}/plate", FOR_GUARDS, lane_read_plate,
     "Tell a lane of a plate that another recogniser has just read.",
     FIELDS(LANE_FIELD,
            {"plate", FIELD_TEXT, "Empty for a car with none.", .required = true, .max = 32},
            {"colour", FIELD_CHOICE, "The plate's.", .choices = plate_colour_names + 1},
            {"confidence", FIELD_INT, "How sure the recogniser is, to 100.", .max = 100}),
     .mode = OP_FREE, .answer = &lane_answer, .command = "lanes plate",
     .example = "'North in' --plate 京A12345"},
    {"POST", "/lanes/{lane}/admit", FOR_STAFF, lane_admit,
     "Admit the car that waits at an entry, as one whose plate was not read.",
     FIELDS(LANE_FIELD, {"plate", FIELD_TEXT, "Its plate, if it has one.", .max = 32}),
     .mode = OP_FREE, .answer = &lane_answer, .command = "lanes admit", .example = "'North in'"},
    {"GET", "/lanes/{lane}/candidates", FOR_EVERY_ROLE, lane_candidates,
     "List the stays that the car at an exit may be, the likeliest first.", FIELDS(LANE_FIELD),
     .columns = "id plate colour kind entered entry_lane entry_picture", .answer = &stay_answer,
     .command = "lanes candidates", .example = "'North out'"},
    {"POST", "/lanes/{lane}/hold-open", FOR_GUARDS, lane_hold_open,
     "Keep the barrier up until further notice.", FIELDS(LANE_FIELD, REASON_FIELD), .mode = OP_FREE,
     .answer = &lane_answer, .command = "lanes hold-open",
     .example = "'North out' --reason 'Fire drill'"},
    {"POST", "/lanes/{lane}/close", FOR_STAFF, lane_let_close,
     "End a hold. The barrier closes once its loop has been read clear.", FIELDS(LANE_FIELD),
     .mode = OP_FREE, .answer = &lane_answer, .command = "lanes close", .example = "'North out'"},
    {0},
};

const struct route_group lot_routes = {
    "lots",
    HEADINGS({"lots", "Set up the car park's lots, and see how full they are."},
             {"lanes", "Set up, watch and open entries and exits."}),
    routes};
