/* The routes for people and their cards. */
#include "api/answers/access.h"
#include "api/answers/parking.h"
#include "api/route.h"
#include "api/routes/access_fields.h"
#include "api/routes/table_fields.h"
#include "files/table.h"
#include "site/access/bulk.h"
#include "site/access/fields.h"
#include "site/access/ops.h"
#include "site/blocking/blocking_ops.h"
#include "site/roster/ops.h"

/* clang-format off */
#define PERSON_FIELD {"person", FIELD_INT, "The person's id.", .min = 1, .max = INT64_MAX}
#define CARD_FIELD   {"card", FIELD_CARD, "The card's number, in any spelling.", .required = true}
#define NAME_FIELD(...) {"name", FIELD_TEXT, "The holder's name.", .min = 1, .max = 100, __VA_ARGS__}
#define GROUPS_FIELD                                                                               \
    {"groups", FIELD_LIST, "All of the holder's access groups.", .nullable = true,                 \
     .item = ITEM(FIELD_NAME)}
#define NOTE_FIELD {"note", FIELD_TEXT, "Anything worth knowing.", .nullable = true}
#define PHONE_FIELD {"phone", FIELD_NAME, "A phone number, as it is dialled.", .nullable = true}
#define PIN_FIELD                                                                                  \
    {"pin", FIELD_TEXT, "Up to six digits, for doors with a keypad.", .nullable = true,            \
     .secret = true}
#define START_FIELDS                                                                               \
    {"from", FIELD_DATE, "The first valid day.", .nullable = true},                                \
    {"since", FIELD_TIME, "In place of 'from': the minute at which the card starts."}
#define TERMS_FIELDS                                                                               \
    PIN_FIELD, START_FIELDS, {"to", FIELD_DATE, "The last valid day.", .nullable = true},          \
    {"until", FIELD_TIME, "In place of 'to': the minute at which the card stops."}
#define LAST_DAY_FIELD                                                                             \
    {"last_day", FIELD_DATE, "A leaver's last day, after which no card works.", .nullable = true}
#define PERSON_FIELDS                                                                              \
    {"key", FIELD_NAME, "The site's own number for the person: a roster's ID.", .nullable = true}, \
    {"department", FIELD_NAME, "Made if it is new.", .nullable = true},                            \
    {"joined", FIELD_DATE, "The day that they joined; worked out unless given.", .nullable = true},\
    LAST_DAY_FIELD, GROUPS_FIELD, NOTE_FIELD, PHONE_FIELD, TERMS_FIELDS
#define CARD_FIELDS                                                                                \
    TERMS_FIELDS, DOORS_FIELD("All of the card's own doors, beside those of its holder's groups."),\
    {"first_card", FIELD_BOOL, "Its swipe ends a door's wait for a first card."},                  \
    {"multi_group", FIELD_INT, "Its group in a multi-card opening; 0 for none.",                   \
     .max = MULTI_GROUP_MAX}
#define SORT_FIELDS(...)                                                                           \
    {"sort", FIELD_CHOICE, "The order; the first of these unless given.",                          \
     .choices = CHOICES(__VA_ARGS__)},                                                             \
    {"descending", FIELD_BOOL, "The other way round."}
#define SEARCH_FIELDS                                                                              \
    PEOPLE_FILTER, SORT_FIELDS("card", "name", "department", "to"), PAGE_FIELDS
#define MOST_CHOSEN 100000
#define IDS_FIELD(name, help)                                                                      \
    {name, FIELD_LIST, help, .max = MOST_CHOSEN,                                                   \
     .item = ITEM(FIELD_INT, NULL, .min = 1, .max = INT64_MAX)}
#define BULK_FIELDS                                                                                \
    {"add_groups", FIELD_LIST, "Groups to give them.", .item = ITEM(FIELD_NAME)},                  \
    {"remove_groups", FIELD_LIST, "Groups to take from them.", .item = ITEM(FIELD_NAME)},          \
    {"set_department", FIELD_NAME, "Their new department; made if it is new.", .nullable = true},  \
    DEPARTMENT_START_FIELD,                                                                        \
    {"to", FIELD_DATE, "The last valid day of their cards.", .nullable = true}, LAST_DAY_FIELD,    \
    {"expect", FIELD_INT, "Refuse unless exactly this many are chosen.", .max = INT64_MAX}
#define LIST_FIELDS                                                                                \
    {"column", FIELD_NAME, "The heading or the number of the column that holds the IDs."},         \
    TABLE_READING_FIELDS
#define REASON_FIELD {"reason", FIELD_CHOICE, "Why it is stopped.", .choices = card_block_reasons}
#define CARRIED_GROUPS_FIELD                                                                       \
    {"groups", FIELD_LIST, "All of the access groups that it gives its people.", .nullable = true, \
     .item = ITEM(FIELD_NAME)}
#define DEPARTMENT_FIELD {"department", FIELD_NAME, "The department's name."}
/* clang-format on */

static const struct route person_rows[] = {
    {"GET", "/people", FOR_EVERY_ROLE, people_list, "List or search people, by name.",
     FIELDS(PEOPLE_FILTER, SORT_FIELDS("name", "key", "department", "last_day", "added"),
            PAGE_FIELDS),
     .columns = "id name key department groups cards last_day", .answer = &person_answer,
     .command = "people list", .example = "--q 021,15890"},
    {"POST", "/people", FOR_MANAGERS, people_add, "Add a person, with any number of cards.",
     FIELDS(NAME_FIELD(.required = true),
            {"cards", FIELD_LIST, "Their cards' numbers.", .item = ITEM(FIELD_CARD)},
            PERSON_FIELDS),
     .answer = &person_answer, .command = "people add",
     .example = "--name 'Sample Person' --cards 2115890 --groups Staff --to 2030-12-31"},
    {"GET", "/people/{person}", FOR_EVERY_ROLE, people_show, "Show a person and their cards.",
     FIELDS(PERSON_FIELD), .answer = &person_answer, .command = "people show", .example = "7"},
    {"PATCH", "/people/{person}", FOR_MANAGERS, people_change,
     "Change a person. A PIN or dates go to all of their cards.",
     FIELDS(PERSON_FIELD, NAME_FIELD(), PERSON_FIELDS, DEPARTMENT_START_FIELD),
     .snapshot = people_show, .answer = &person_answer, .command = "people change",
     .example = "7 --groups Staff --groups Laboratory"},
    {"DELETE", "/people/{person}", FOR_MANAGERS, people_remove,
     "Remove a person's cards and groups, and make them a leaver now. Their history stays.",
     FIELDS(PERSON_FIELD), .snapshot = people_show, .answer = &empty_answer,
     .command = "people remove", .example = "7",
     .confirm = "Remove the person and all of their cards?"},
    {"POST", "/people/{person}/rejoin", FOR_MANAGERS, people_rejoin,
     "Take a leaver back. The cards that they still hold work again.",
     FIELDS(PERSON_FIELD, {"day", FIELD_DATE, "Their first day back; today unless given."}),
     .snapshot = people_show, .answer = &person_answer, .command = "people rejoin", .example = "7"},
    {"POST", "/people/changes", FOR_MANAGERS, bulk_change_people,
     "Give many people groups, a department, an end date or a last day: all of them or none.",
     FIELDS(IDS_FIELD("people", "The people, by id."),
            {"keys", FIELD_LIST, "The people, by staff ID.", .max = MOST_CHOSEN,
             .item = ITEM(FIELD_NAME)},
            {"all", FIELD_BOOL, "In place of those: all that match the filters."}, PEOPLE_FILTER,
            IDS_FIELD("except", "The ids of people to leave out."), BULK_FIELDS),
     .mode = OP_FREE, .answer = &people_change_answer, .command = "people change-many",
     .example = "--all --department Sales --add-groups Showroom"},
    {"POST", "/people/listed", FOR_MANAGERS, roster_find_listed,
     "Find the people on a list of staff IDs, and name the IDs that are unknown.",
     FIELDS(LIST_FIELDS), .mode = OP_FREE, .upload_limit = MIB(TABLE_MAX_FILE_MIB),
     .answer = &listed_people_answer, .command = "people find", .example = "examples/roster.csv"},
    {"POST", "/people/listed/changes", FOR_MANAGERS, roster_change_listed,
     "Change the people on a list of staff IDs: all of them or, if an ID is unknown, none.",
     FIELDS(LIST_FIELDS, BULK_FIELDS), .mode = OP_FREE, .upload_limit = MIB(TABLE_MAX_FILE_MIB),
     .answer = &people_change_answer, .command = "people change-listed",
     .example = "examples/roster.csv --last-day 2030-06-30"},

    {"GET", "/departments", FOR_EVERY_ROLE, departments_list, "List the departments.",
     .columns = "name people groups", .answer = &department_answer, .command = "departments list",
     .example = ""},
    {"POST", "/departments", FOR_MANAGERS, departments_add, "Add a department.",
     FIELDS({"name", FIELD_NAME, "Its name.", .required = true}, CARRIED_GROUPS_FIELD),
     .answer = &department_answer, .command = "departments add", .example = "--name Sales"},
    {"PATCH", "/departments/{department}", FOR_MANAGERS, departments_change,
     "Rename a department, or set the groups that it carries.",
     FIELDS(DEPARTMENT_FIELD, {"name", FIELD_NAME, "Its new name."}, CARRIED_GROUPS_FIELD),
     .mode = OP_FREE, .snapshot = departments_show, .answer = &department_answer,
     .command = "departments rename", .example = "Sales --name Marketing"},
    {"PUT", "/departments/{department}/groups", FOR_MANAGERS, departments_change,
     "Set the access groups that a department gives its people.",
     FIELDS(DEPARTMENT_FIELD, CARRIED_GROUPS_FIELD), .mode = OP_FREE, .snapshot = departments_show,
     .answer = &department_answer, .command = "departments set-groups",
     .example = "Sales --groups Staff --groups Showroom"},
    {"DELETE", "/departments/{department}", FOR_MANAGERS, departments_remove,
     "Remove a department. Its people stay.", FIELDS(DEPARTMENT_FIELD),
     .snapshot = departments_show, .answer = &empty_answer, .command = "departments remove",
     .example = "Sales", .confirm = "Remove the department?"},

    {"GET", "/visitors", FOR_EVERY_ROLE, visitors_list, "List the visitors' passes.",
     FIELDS(SEARCH_FIELDS), .columns = "card name status from to until", .answer = &card_answer,
     .command = "visitors list", .example = ""},
    {"POST", "/visitors", FOR_GUARDS, visitors_add,
     "Give a visitor a card that stops at a given time, even with the server away.",
     FIELDS(NAME_FIELD(.required = true), CARD_FIELD,
            {"until", FIELD_TIME, "The minute at which the pass stops.", .required = true},
            START_FIELDS, GROUPS_FIELD, DOORS_FIELD("Doors, beside those of the groups."),
            PIN_FIELD, NOTE_FIELD, PHONE_FIELD),
     .answer = &card_answer, .command = "visitors add",
     .example = "--name 'Sample Visitor' --card 2115891 --groups Guests --until 2030-01-15T17:00"},
    {"DELETE", "/visitors/{card}", FOR_GUARDS, visitors_end,
     "End a pass now, and free its card for the next visitor.", FIELDS(CARD_FIELD),
     .snapshot = cards_show, .answer = &empty_answer, .command = "visitors end",
     .example = "2115891"},
    {0},
};

const struct route_group people_routes = {
    "people",
    HEADINGS({"people", "Add, find and change the people who hold cards."},
             {"departments", "Name the departments that people belong to."},
             {"visitors", "Give visitors passes that run out."}),
    person_rows};

static const struct route card_rows[] = {
    {"GET", "/cards", FOR_EVERY_ROLE, cards_list, "List or search cards, by number.",
     FIELDS(SEARCH_FIELDS), .columns = "card name department status from to",
     .answer = &card_answer, .command = "cards list", .example = "--blocked"},
    {"POST", "/cards", FOR_MANAGERS, cards_add,
     "Issue a card. It starts with the PIN, dates and doors of its holder's other card.",
     FIELDS(CARD_FIELD,
            {"person", FIELD_INT, "The holder's id; without it, a new person is made.", .min = 1,
             .max = INT64_MAX},
            NAME_FIELD(), GROUPS_FIELD, CARD_FIELDS),
     .answer = &card_answer, .command = "cards add", .example = "--card 021,15890 --person 7"},
    {"GET", "/cards/{card}", FOR_EVERY_ROLE, cards_show, "Show a card.", FIELDS(CARD_FIELD),
     .answer = &card_answer, .command = "cards show", .example = "0x153E12"},
    {"PATCH", "/cards/{card}", FOR_MANAGERS, cards_change, "Change a card, or its holder.",
     FIELDS(CARD_FIELD, PERSON_FIELD, CARD_FIELDS), .snapshot = cards_show, .answer = &card_answer,
     .command = "cards change", .example = "2115890 --to 2030-06-30 --pin -"},
    {"DELETE", "/cards/{card}", FOR_MANAGERS, cards_remove,
     "Remove a card. Its holder and its events stay.", FIELDS(CARD_FIELD), .snapshot = cards_show,
     .answer = &empty_answer, .command = "cards remove", .example = "2115890",
     .confirm = "Remove the card?"},
    {"POST", "/cards/{card}/block", FOR_GUARDS, blocking_block, "Stop a card everywhere.",
     FIELDS(CARD_FIELD, REASON_FIELD), .patience_ms = PATIENCE_EDIT_MS, .snapshot = cards_show,
     .answer = &any_card_answer, .command = "cards block", .example = "2115890 --reason lost"},
    {"POST", "/cards/{card}/unblock", FOR_MANAGERS, blocking_unblock,
     "Let a blocked card work again.", FIELDS(CARD_FIELD), .snapshot = cards_show,
     .answer = &any_card_answer, .command = "cards unblock", .example = "2115890"},
    {"POST", "/cards/{card}/replace", FOR_MANAGERS, cards_replace,
     "Block a card, and give its holder a new one with the same PIN, dates and doors.",
     FIELDS(CARD_FIELD, {"with", FIELD_CARD, "The new card's number.", .required = true},
            REASON_FIELD),
     .snapshot = cards_show, .answer = &card_answer, .command = "cards replace",
     .example = "2115890 --with 2115899"},
    {"GET", "/cards/{card}/explain", FOR_EVERY_ROLE, access_explain,
     "Say whether a card opens a door, why, and whether the board has that rule yet.",
     FIELDS(CARD_FIELD, DOOR_FIELD, {"time", FIELD_TIME, "When; now unless given."}),
     .answer = &explanation_answer, .command = "cards explain",
     .example = "2115890 --door Front --time 2030-01-15T07:30"},
    {"PUT", "/cards/{card}/doors/{door}", FOR_MANAGERS, cards_allow,
     "Give one card a door of its own.", FIELDS(CARD_FIELD, GRANT_FIELDS), .snapshot = cards_show,
     .answer = &card_answer, .command = "cards allow",
     .example = "2115890 Front --schedule 'Office hours'"},
    {"DELETE", "/cards/{card}/doors/{door}", FOR_MANAGERS, cards_deny,
     "Take away a card's own door. Its holder's groups may still open it.",
     FIELDS(CARD_FIELD, DOOR_FIELD), .snapshot = cards_show, .answer = &card_answer,
     .command = "cards disallow", .example = "2115890 Front"},
    {0},
};

const struct route_group card_routes = {
    "cards", HEADINGS({"cards", "Issue, block, replace and explain cards."}), card_rows};
