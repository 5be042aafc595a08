#include "api/answers/doors.h"

#include "site/doors/options/words.h"

/* clang-format off */

const struct answer door_settings_answer = {"DoorSettings", MEMBERS(
    {"name", FIELD_NAME}, {"device", FIELD_NAME}, {"number", FIELD_INT, "On its board, from 1."},
    {"sensor", FIELD_CHOICE, .choices = CHOICES("none", "normal", "inverted")},
    {"area", FIELD_NAME, NULL, OR_NULL})};

const struct answer door_answer = {"Door", MEMBERS(
    {"online", FIELD_BOOL}, {"unlocked", FIELD_BOOL, "Null while not known.", OR_NULL},
    {"open", FIELD_BOOL, "Null while not known, as without a sensor.", OR_NULL},
    {"alarms", FIELD_TEXT, "The kinds of its alarms that are open, or whose cause lasts.", LIST_OF}),
    &door_settings_answer};

const struct answer door_details_answer = {"DoorDetails", MEMBERS(
    {"mode", FIELD_CHOICE, "What its options and any lock-down make of it now.",
     .choices = option_modes}),
    &door_answer};

const struct answer area_answer = {"Area", MEMBERS(
    {"name", FIELD_NAME}, {"doors", FIELD_NAME, NULL, LIST_OF})};

const struct answer door_areas_answer = {"DoorAreas", MEMBERS(
    {"areas", FIELD_NAME, "Each door's area, by the door's name; empty for none.", MAP_OF})};

const struct answer door_access_answer = {"DoorAccess", MEMBERS(
    {"id", FIELD_INT, "For paging."}, {"name", FIELD_TEXT}, {"key", FIELD_TEXT, NULL, OR_NULL},
    {"department", FIELD_NAME, NULL, OR_NULL}, {"person", FIELD_INT}, {"card", FIELD_CARD},
    {"through", FIELD_CHOICE, "The card's own door, the holder's group, or their department's.",
     .choices = CHOICES("card", "group", "department")},
    {"group", FIELD_NAME, NULL, OR_NULL}, {"schedule", FIELD_NAME},
    {"hours", FIELD_TEXT, "The schedule's."},
    {"from", FIELD_DATE, "The card's first day.", OR_NULL},
    {"to", FIELD_DATE, "The card's last day, or its holder's if that is sooner.", OR_NULL},
    {"opens", FIELD_BOOL, "This right opens the door at the time asked about."},
    {"reason", FIELD_TEXT, "Why, or why not, as GET /cards/{card}/explain names it."}),
    .beside_items = MEMBERS(
    {"inherited", FIELD_INT, "Entries that the board came with. They are not listed."},
    {"pending", FIELD_INT, "Changes of cards that the board has yet to confirm."})};

/* An option that is null is left as the board has it. */
const struct answer door_options_answer = {"DoorOptions", MEMBERS(
    {"door", FIELD_NAME}, {"device", FIELD_NAME}, {"number", FIELD_INT},
    {"mode", FIELD_CHOICE, NULL, OR_NULL, .choices = option_modes},
    {"open_ms", FIELD_INT, NULL, OR_NULL}, {"unlock_schedule", FIELD_NAME, NULL, OR_NULL},
    {"first_card_schedule", FIELD_NAME, NULL, OR_NULL},
    {"first_card_then", FIELD_CHOICE, NULL, OR_NULL, .choices = option_first_card_thens},
    {"first_card_only_outside", FIELD_BOOL, NULL, OR_NULL},
    {"keypad", FIELD_CHOICE, NULL, OR_NULL, .choices = option_sides},
    {"typed_card", FIELD_CHOICE, NULL, OR_NULL, .choices = option_sides},
    {"multi_cards", FIELD_INT, NULL, OR_NULL}, {"multi_groups", FIELD_INT, NULL, LIST_OF | OR_NULL},
    {"multi_readers", FIELD_CHOICE, NULL, OR_NULL, .choices = option_sides},
    {"super_password_count", FIELD_INT, NULL, OR_NULL})};

static const struct answer board_output = {"BoardOutput", MEMBERS(
    {"doors", FIELD_INT, "The numbers of the doors that drive it.", LIST_OF | MAY_LACK},
    {"events", FIELD_CHOICE, NULL, LIST_OF | MAY_LACK, .choices = option_output_events},
    {"on_ms", FIELD_INT, NULL, MAY_LACK},
    {"holds", FIELD_CHOICE, NULL, LIST_OF | MAY_LACK, .choices = option_output_holds},
    {"follows", FIELD_CHOICE, NULL, MAY_LACK, .choices = option_output_follows})};

const struct answer board_options_answer = {"BoardOptions", MEMBERS(
    {"device", FIELD_NAME},
    {"interlock", FIELD_CHOICE, NULL, OR_NULL, .choices = option_interlocks},
    {"anti_passback", FIELD_CHOICE, NULL, OR_NULL, .choices = option_passbacks},
    {"alarms", FIELD_CHOICE, NULL, LIST_OF | OR_NULL, .choices = option_alarms},
    {"held_open_ms", FIELD_INT, NULL, OR_NULL}, {"multi_card_gap_ms", FIELD_INT, NULL, OR_NULL},
    {"record_buttons", FIELD_BOOL, NULL, OR_NULL}, {"record_alarms", FIELD_BOOL, NULL, OR_NULL},
    {"record_sensors", FIELD_BOOL, NULL, OR_NULL}, {"has_duress_pin", FIELD_BOOL},
    {"outputs", FIELD_OBJECT, "From output 1 up.", LIST_OF | NULL_ITEMS, &board_output},
    {"warnings", FIELD_TEXT, NULL, LIST_OF})};

const struct answer lockdown_answer = {"Lockdown", MEMBERS(
    {"active", FIELD_BOOL},
    {"mode", FIELD_CHOICE, NULL, OR_NULL, .choices = CHOICES("closed", "open")},
    {"since", FIELD_TIME, NULL, OR_NULL}, {"by", FIELD_TEXT, NULL, OR_NULL},
    {"reason", FIELD_TEXT, NULL, OR_NULL},
    {"unconfirmed", FIELD_NAME, "The boards that have yet to confirm it.", LIST_OF},
    {"fire", FIELD_NAME, "Those of them that a fire alarm keeps open.", LIST_OF})};

/* clang-format on */
