/* The routes for the options of doors and their boards. */
#include "api/answers/doors.h"
#include "api/route.h"
#include "site/doors/options/edit_ops.h"

/* clang-format off */
#define DOOR_FIELD   {"door", FIELD_NAME, "The door's name."}
#define DEVICE_FIELD {"device", FIELD_NAME, "The door board's name."}
#define TENTHS       .min = 100, .max = 6000000
/* clang-format on */

static const struct field door_fields[] = {
    DOOR_FIELD,
    {"mode", FIELD_CHOICE, "Whether cards control the door, or it stays open or closed.",
     .choices = option_modes},
    {"open_ms", FIELD_INT, "How long a card unlocks it, in steps of 100 ms.", TENTHS},
    {"unlock_schedule", FIELD_NAME, "It stays open during this schedule.", .nullable = true},
    {"first_card_schedule", FIELD_NAME,
     "In each period of this schedule, the door waits for a first card.", .nullable = true},
    {"first_card_then", FIELD_CHOICE,
     "The door's mode from the first card to the period's end; controlled unless given. With "
     "\"only\", no other card ever opens it in the period.",
     .choices = option_first_card_thens},
    {"first_card_only_outside", FIELD_BOOL, "Outside those periods, only first cards open it."},
    {"keypad", FIELD_CHOICE, "The readers that want a PIN after the card.",
     .choices = option_sides},
    {"typed_card", FIELD_CHOICE, "The readers that take *card*PIN# with no card.",
     .choices = option_sides},
    {"multi_cards", FIELD_INT, "How many different cards it takes to open; 0 for any one.",
     .max = 255},
    {"multi_groups", FIELD_LIST, "How many of those must be of multi-card group 1, 2 and so on.",
     .max = 8, .item = ITEM(FIELD_INT, .max = 255)},
    {"multi_readers", FIELD_CHOICE, "Where several cards are needed; in unless given.",
     .choices = option_sides},
    {"super_passwords", FIELD_LIST, "Up to four numbers that open it with no card.", .secret = true,
     .max = 4, .item = ITEM(FIELD_INT, .secret = true, .min = 1, .max = 65534)},
    {0},
};

static const struct field board_fields[] = {
    DEVICE_FIELD,
    {"interlock", FIELD_CHOICE, "Doors of which only one may be open at a time.",
     .choices = option_interlocks},
    {"anti_passback", FIELD_CHOICE,
     "Which readers lead in and out: 1/2 and 3/4 as pairs, or those before and after the slash.",
     .choices = option_passbacks},
    {"alarms", FIELD_LIST, "The alarms that the board raises.", .max = 6,
     .item = ITEM(FIELD_CHOICE, .choices = option_alarms)},
    {"held_open_ms", FIELD_INT, "How long a door may stand open, in steps of 100 ms.", TENTHS},
    {"multi_card_gap_ms", FIELD_INT, "The longest wait between cards that open together.",
     .min = 100, .max = 25500},
    {"duress_pin", FIELD_INT, "The PIN that opens the door and raises the duress alarm.",
     .secret = true, .min = 1, .max = 999999},
    {"record_buttons", FIELD_BOOL, "Make an event of each press of an exit button."},
    {"record_alarms", FIELD_BOOL, "Make an event of each alarm; on with any alarm, unless given."},
    {"record_sensors", FIELD_BOOL, "Make an event of each opening and closing."},
    {0},
};

static const struct field output_fields[] = {
    DEVICE_FIELD,
    {"number", FIELD_INT, "The output's number.", .min = 1, .max = 4},
    {"doors", FIELD_LIST, "The numbers of the doors that drive it.", .max = 4,
     .item = ITEM(FIELD_INT, .min = 1, .max = 4)},
    {"events", FIELD_LIST, "What switches it on.", .max = 6,
     .item = ITEM(FIELD_CHOICE, .choices = option_output_events)},
    {"on_ms", FIELD_INT, "For how long, in steps of 100 ms; 10000 unless given.", TENTHS},
    {"holds", FIELD_LIST,
     "Keep it on while a forced or held_open alarm lasts; held_open_only also ends it with that.",
     .max = 3, .item = ITEM(FIELD_CHOICE, .choices = option_output_holds)},
    {"follows", FIELD_CHOICE, "Or else, what it copies from moment to moment.",
     .choices = option_output_follows},
    {0},
};

static const struct route routes[] = {
    {"GET", "/doors/{door}/options", FOR_EVERY_ROLE, door_options_show,
     "Show a door's options. One that is null is left as the board has it.", FIELDS(DOOR_FIELD),
     .answer = &door_options_answer, .command = "options door show", .example = "Front"},
    {"PATCH", "/doors/{door}/options", FOR_MANAGERS, door_options_change,
     "Set a door's options. Its board is kept in step with them from then on.", door_fields,
     .snapshot = door_options_show, .answer = &door_options_answer, .command = "options door set",
     .example = "Front --open-ms 5000 --unlock-schedule 'Office hours'"},
    {"GET", "/devices/{device}/options", FOR_EVERY_ROLE, board_options_show,
     "Show a door board's options. One that is null is left as the board has it.",
     FIELDS(DEVICE_FIELD), .answer = &board_options_answer, .command = "options board show",
     .example = "lobby"},
    {"PATCH", "/devices/{device}/options", FOR_MANAGERS, board_options_change,
     "Set a door board's options. It is kept in step with them from then on.", board_fields,
     .snapshot = board_options_show, .answer = &board_options_answer,
     .command = "options board set",
     .example = "lobby --interlock 1+2 --alarms forced --alarms held_open"},
    {"PUT", "/devices/{device}/outputs/{number}", FOR_MANAGERS, board_output_set,
     "Say what drives an output of a board's expansion board. With nothing, it stays off.",
     output_fields, .snapshot = board_options_show, .answer = &board_options_answer,
     .command = "options board output",
     .example = "lobby 1 --doors 1 --events forced --on-ms 30000"},
    {"GET", "/lockdown", FOR_EVERY_ROLE, lockdown_show,
     "Say whether the site is locked down, and which boards are unconfirmed or on fire alarm.",
     .answer = &lockdown_answer, .command = "lockdown show", .example = ""},
    {"POST", "/lockdown", FOR_GUARDS, lockdown_start,
     "Hold every door closed, or open, until released. Exit buttons may stop working.",
     FIELDS({"mode", FIELD_CHOICE, "closed unless given; open is for an evacuation.",
             .choices = CHOICES("closed", "open")},
            {"reason", FIELD_TEXT, "Why, for the events and the audit trail."}),
     .snapshot = lockdown_show_order, .answer = &lockdown_answer, .command = "lockdown start",
     .example = "--reason Drill"},
    {"DELETE", "/lockdown", FOR_GUARDS, lockdown_release,
     "End the lock-down: every door goes back to its own mode and timetable.",
     .snapshot = lockdown_show_order, .answer = &lockdown_answer, .command = "lockdown release",
     .example = ""},
    {0},
};

const struct route_group door_option_routes = {
    "door options",
    HEADINGS({"options", "Set what doors and their boards do: modes, keypads, alarms and more."},
             {"options door", "A door's mode, timetables, keypads and passwords."},
             {"options board", "A board's interlock, anti-passback, alarms and outputs."},
             {"lockdown", "Lock down the whole site, or release it."}),
    routes};
