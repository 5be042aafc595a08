/* The routes that say who may go where, and when. */
#include "api/answers/access.h"
#include "api/route.h"
#include "api/routes/access_fields.h"
#include "api/routes/table_fields.h"
#include "files/holidays/holidays.h"
#include "site/access/fields.h"
#include "site/access/holiday_import_ops.h"
#include "site/access/ops.h"
#include "util/weekdays.h"

/* clang-format off */
#define GROUP_FIELD    {"group", FIELD_NAME, "The group's name."}
#define SCHEDULE_FIELD {"schedule", FIELD_NAME, "The schedule's name or number."}
#define HOLIDAY_FIELD  {"holiday", FIELD_INT, "The holiday's id.", .min = 1, .max = INT64_MAX}
#define OPENING_FIELDS                                                                              \
    {"days", FIELD_LIST, "The days on which it starts.", .required = true, .min = 1,               \
     .max = DAY_HOLIDAY, .item = ITEM(FIELD_CHOICE, .choices = day_names)},                        \
    {"start", FIELD_TEXT, "HH:MM.", .required = true},                                             \
    {"end", FIELD_TEXT, "HH:MM, up to 24:00. One before the start is on the next day.",            \
     .required = true},                                                                            \
    {"from", FIELD_DATE, "The first day on which it may start.", .nullable = true},                \
    {"to", FIELD_DATE, "The last day on which it may start.", .nullable = true}
#define SCHEDULE_FIELDS                                                                            \
    {"periods", FIELD_LIST, "All of the times at which it is open.",                               \
     .item = ITEM(FIELD_OBJECT, .members = FIELDS(OPENING_FIELDS))},                                \
    {"ignore_holidays", FIELD_BOOL, "Take a holiday for the weekday that it falls on."}
#define HOLIDAY_FIELDS                                                                             \
    {"to", FIELD_DATE, "Its last day, if it has more than one."},                                  \
    {"counts_as", FIELD_CHOICE, "A weekday, for a day that is worked in exchange for a holiday.",  \
     .choices = day_names}
#define HOLDS_FROM_FIELD                                                                           \
    {"holds_from", FIELD_DATE, "The first day on which attendance follows this; today unless given."}
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/groups", FOR_EVERY_ROLE, groups_list, "List the access groups.",
     .columns = "name people doors", .answer = &group_answer, .command = "groups list",
     .example = ""},
    {"POST", "/groups", FOR_MANAGERS, groups_add, "Add an access group: doors, each at its hours.",
     FIELDS({"name", FIELD_NAME, "Its name.", .required = true}, DOORS_FIELD("Its doors.")),
     .answer = &group_answer, .command = "groups add", .example = "--name Staff"},
    {"GET", "/groups/{group}", FOR_EVERY_ROLE, groups_show, "Show an access group.",
     FIELDS(GROUP_FIELD), .answer = &group_answer, .command = "groups show", .example = "Staff"},
    {"PATCH", "/groups/{group}", FOR_MANAGERS, groups_change, "Rename a group, or set its doors.",
     FIELDS(GROUP_FIELD, {"name", FIELD_NAME, "A new name."}, DOORS_FIELD("All of its doors.")),
     .snapshot = groups_show, .answer = &group_answer, .command = "groups change",
     .example = "Staff --name Employees"},
    {"DELETE", "/groups/{group}", FOR_MANAGERS, groups_remove, "Remove an access group.",
     FIELDS(GROUP_FIELD), .snapshot = groups_show, .answer = &empty_answer,
     .command = "groups remove", .example = "Staff",
     .confirm = "Remove the group? Its people lose the doors that it gives them."},
    {"PUT", "/groups/{group}/doors/{door}", FOR_MANAGERS, groups_allow, "Give a group a door.",
     FIELDS(GROUP_FIELD, GRANT_FIELDS), .snapshot = groups_show, .answer = &group_answer,
     .command = "groups allow", .example = "Staff Front --schedule 'Office hours'"},
    {"DELETE", "/groups/{group}/doors/{door}", FOR_MANAGERS, groups_deny,
     "Take a door from a group.", FIELDS(GROUP_FIELD, DOOR_FIELD), .snapshot = groups_show,
     .answer = &group_answer, .command = "groups disallow", .example = "Staff Front"},

    {"GET", "/schedules", FOR_EVERY_ROLE, schedules_list, "List the schedules.",
     .columns = "id name hours ignore_holidays", .answer = &schedule_answer,
     .command = "schedules list", .example = ""},
    {"POST", "/schedules", FOR_MANAGERS, schedules_add, "Add a weekly schedule.",
     FIELDS({"name", FIELD_NAME, "Its name.", .required = true},
            {"id", FIELD_INT, "The number by which a roster may name it.", .min = 2,
             .max = SCHEDULE_ID_MAX},
            SCHEDULE_FIELDS),
     .answer = &schedule_answer, .command = "schedules add",
     .example = "--name Nights --periods "
                "'{\"days\":[\"mon\",\"tue\"],\"start\":\"22:00\",\"end\":\"06:00\"}'"},
    {"GET", "/schedules/{schedule}", FOR_EVERY_ROLE, schedules_show, "Show a schedule.",
     FIELDS(SCHEDULE_FIELD), .answer = &schedule_answer, .command = "schedules show",
     .example = "Nights"},
    {"PATCH", "/schedules/{schedule}", FOR_MANAGERS, schedules_change, "Change a schedule.",
     FIELDS(SCHEDULE_FIELD, {"name", FIELD_NAME, "A new name."}, SCHEDULE_FIELDS),
     .snapshot = schedules_show, .answer = &schedule_answer, .command = "schedules change",
     .example = "Nights --ignore-holidays"},
    {"DELETE", "/schedules/{schedule}", FOR_MANAGERS, schedules_remove,
     "Remove a schedule that nothing uses.", FIELDS(SCHEDULE_FIELD), .snapshot = schedules_show,
     .answer = &empty_answer, .command = "schedules remove", .example = "Nights",
     .confirm = "Remove the schedule?"},

    {"GET", "/holidays", FOR_EVERY_ROLE, holidays_list, "List the holidays, by date.",
     .columns = "id name from to counts_as", .answer = &holiday_answer, .command = "holidays list",
     .example = ""},
    {"POST", "/holidays", FOR_MANAGERS, holidays_add,
     "Add a holiday: a day on which only the periods that name 'holiday' start.",
     FIELDS({"name", FIELD_NAME, "Its name.", .required = true},
            {"from", FIELD_DATE, "Its first day.", .required = true}, HOLIDAY_FIELDS),
     .answer = &holiday_answer, .command = "holidays add",
     .example = "--name 'New Year' --from 2030-01-01"},
    {"POST", "/holidays/import", FOR_MANAGERS, holidays_import,
     "Add the holidays and make-up working days of an .ics calendar or a table: all or none.",
     FIELDS({"dry_run", FIELD_BOOL, "Show what would be added, and add nothing."},
            {"from", FIELD_DATE, "The first day to take; today unless given."},
            {"to", FIELD_DATE, "The last; the end of the year after the first's unless given."},
            {"worked_as", FIELD_CHOICE,
             "The weekday that a make-up day counts as; mon unless given.",
             .choices = weekday_names},
            TABLE_FILE_FIELDS),
     .mode = OP_FREE, .upload_limit = MIB(HOLIDAY_FILE_MAX_MIB), .answer = &holiday_import_answer,
     .command = "holidays import", .example = "holidays.ics --dry-run"},
    {"PATCH", "/holidays/{holiday}", FOR_MANAGERS, holidays_change, "Change a holiday.",
     FIELDS(HOLIDAY_FIELD, {"name", FIELD_NAME, "A new name."},
            {"from", FIELD_DATE, "Its first day."}, HOLIDAY_FIELDS, HOLDS_FROM_FIELD),
     .snapshot = holidays_show, .answer = &holiday_answer, .command = "holidays change",
     .example = "3 --to 2030-01-02"},
    {"DELETE", "/holidays/{holiday}", FOR_MANAGERS, holidays_remove, "Remove a holiday.",
     FIELDS(HOLIDAY_FIELD, HOLDS_FROM_FIELD), .snapshot = holidays_show, .answer = &empty_answer,
     .command = "holidays remove", .example = "3", .confirm = "Remove the holiday?"},
    {0},
};

const struct route_group policy_routes = {
    "policy",
    HEADINGS({"groups", "Gather doors and their hours into access groups."},
             {"schedules", "Set the weekly hours at which cards open doors."},
             {"holidays", "Name the days on which schedules differ."}),
    routes};
