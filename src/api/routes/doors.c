/* The routes for doors. */
#include "site/doors/door_ops.h"

#include "api/answers/access.h"
#include "api/answers/devices.h"
#include "api/answers/doors.h"
#include "api/route.h"
#include "site/access/door_rights_ops.h"
#include "site/access/ops.h"
#include "site/doors/area_ops.h"

/* clang-format off */
#define DOOR_FIELD {"name", FIELD_NAME, "The door's name."}
#define AREA_FIELD {"area", FIELD_NAME, "The area's name."}
#define DOOR_NAMES .item = ITEM(FIELD_NAME), .max = 4000
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/doors", FOR_EVERY_ROLE, doors_list, "List the doors, and the state of each.",
     FIELDS({"area", FIELD_NAME, "Only those in this area."},
            {"q", FIELD_TEXT, "Part of the name of a door, its area or its board."},
            {"problems", FIELD_BOOL, "Only those that are offline or have an alarm."}),
     .columns = "name device number online unlocked open area alarms", .answer = &door_answer,
     .command = "doors list", .example = ""},
    {"GET", "/doors/{name}", FOR_EVERY_ROLE, door_show, "Show a door and its state.",
     FIELDS(DOOR_FIELD), .answer = &door_details_answer, .command = "doors show",
     .example = "Front"},
    {"GET", "/doors/{name}/access", FOR_EVERY_ROLE, door_rights_list,
     "List who can open a door, when and why: a row for each right of each card, by name.",
     FIELDS(DOOR_FIELD, PAGE_FIELDS, {"time", FIELD_TIME, "When to judge them; now unless given."},
            {"show", FIELD_CHOICE,
             "current, unless given, leaves out cards that are blocked or have ended; opening "
             "leaves only the rights that open the door at that time.",
             .choices = CHOICES("current", "opening", "all")},
            {"q", FIELD_TEXT, "Part of a name, a person's ID, or a card's number."}),
     .columns = "name key department card through group schedule hours from to opens reason",
     .answer = &door_access_answer, .command = "doors who",
     .example = "Front --show opening --time 2030-01-15T23:00"},
    {"PATCH", "/doors/{name}", FOR_MANAGERS, door_change,
     "Rename a door, put it in an area, or say how its sensor is wired.",
     FIELDS(DOOR_FIELD, {"new_name", FIELD_NAME, "Its new name.", .alias = "name"},
            {"sensor", FIELD_CHOICE, "normal if it reads 1 when the door is open, inverted if 0.",
             .choices = CHOICES("none", "normal", "inverted")},
            {"area", FIELD_NAME, "Its area, which is made if need be.", .nullable = true}),
     .snapshot = door_show_settings, .answer = &door_answer, .command = "doors change",
     .example = "Front --sensor normal"},
    {"POST", "/doors/{name}/open", FOR_GUARDS, door_open,
     "Open a door now. It succeeds only if the board has answered, and never fires later.",
     FIELDS(DOOR_FIELD), .mode = OP_FREE, .answer = &door_settings_answer, .command = "doors open",
     .example = "Front"},
    {"POST", "/doors/area", FOR_MANAGERS, area_set_for_doors, "Put doors in an area, or in none.",
     FIELDS({"doors", FIELD_LIST, "Their names.", .required = true, .min = 1, DOOR_NAMES},
            {"area", FIELD_NAME, "It is made if need be. Null, or empty, is none.",
             .required = true, .nullable = true}),
     .snapshot = area_show_for_doors, .answer = &door_areas_answer, .command = "doors set-area",
     .example = "--area 'Ground floor' --doors Front --doors Back"},
    {"GET", "/areas", FOR_EVERY_ROLE, area_list, "List the areas, and their doors.",
     .columns = "name doors", .answer = &area_answer, .command = "areas list", .example = ""},
    {"POST", "/areas/{area}/rename", FOR_MANAGERS, area_rename, "Rename an area.",
     FIELDS(AREA_FIELD, {"name", FIELD_NAME, "Its new name.", .required = true}),
     .answer = &area_answer, .command = "areas rename", .example = "Stores --name Depot"},
    {"POST", "/groups/{group}/doors", FOR_MANAGERS, door_rights_set_many,
     "Give a group many doors with one schedule, or take them away. Its other doors stay.",
     FIELDS({"group", FIELD_NAME, "The group's name."},
            {"doors", FIELD_LIST, "Doors, by name.", DOOR_NAMES},
            {"areas", FIELD_LIST, "Areas, for the doors that are in them now.", DOOR_NAMES},
            {"schedule", FIELD_NAME, "A schedule's name or number; Always unless given."},
            {"remove", FIELD_BOOL, "Take them away instead."}),
     .snapshot = groups_show, .answer = &group_answer, .command = "groups set-doors",
     .example = "Staff --areas 'Ground floor' --schedule 'Office hours'"},
    {"POST", "/devices/discover", FOR_MANAGERS, boards_discover,
     "Ask which door boards are at an address.",
     FIELDS({"to", FIELD_TEXT,
             "HOST[:PORT]. A network's broadcast address reaches all of its boards.",
             .required = true}),
     .mode = OP_FREE, .columns = "serial link", .answer = &found_board_answer},
    {0},
};

const struct route_group door_routes = {
    "doors",
    HEADINGS({"doors", "List, name and open the site's doors."},
             {"areas", "The parts of the site that doors are in."}),
    routes};
