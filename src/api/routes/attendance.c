/* The routes for attendance. */
#include "site/attendance/ops.h"

#include "api/answers/attendance.h"
#include "api/route.h"
#include "api/routes/attendance_sheet.h"
#include "store/attendance/passages.h"

/* clang-format off */
#define SHIFT_FIELD      {"shift", FIELD_NAME, "The work shift's name.", .required = true}
#define ASSIGNMENT_FIELD {"id", FIELD_INT, "The assignment's id.", .min = 1, .max = INT64_MAX}
#define DEPARTMENT_FIELD {"department", FIELD_NAME, "Only this department."}
#define PERSON_FIELD                                                                               \
    {"person", FIELD_INT, "Only the person with this id.", .min = 1, .max = INT64_MAX}
#define SHIFT_FIELDS(needed)                                                                       \
    {"name", FIELD_NAME, "What to call it.", .required = (needed)},                                \
    {"start", FIELD_TEXT, "When it starts, such as 22:00.", .required = (needed), .max = 16},      \
    {"end", FIELD_TEXT, "When it ends: on the next day, unless that is after its start.",          \
     .required = (needed), .max = 16},                                                             \
    {"days", FIELD_LIST, "The days on which it starts; at first, Monday to Friday.", .min = 1,     \
     .item = ITEM(FIELD_CHOICE, .choices = weekday_names)},                                        \
    {"break_minutes", FIELD_INT, "Taken off the hours of whoever stays over half of the shift.",   \
     .max = 720},                                                                                  \
    {"grace_minutes", FIELD_INT, "So much lateness, or leaving early, is not counted.",            \
     .max = 720},                                                                                  \
    {"ignore_holidays", FIELD_BOOL, "It is worked on holidays too."},                              \
    {"overtime_after_minutes", FIELD_INT,                                                          \
     "Staying on for less than this is not overtime; at first, 30.", .max = 1440},                 \
    {"deduct_away", FIELD_BOOL, "Time away beyond the break is taken off the hours too."}
#define MONTH_FIELD {"month", FIELD_TEXT, "Such as 2027-01; this month unless given.", .max = 16}
#define ENTRY_FIELD {"id", FIELD_INT, "The entry's id.", .min = 1, .max = INT64_MAX}
#define ENTRY_FILTER                                                                               \
    PAGE_FIELDS, PERSON_FIELD, {"from", FIELD_DATE, "Only those for this day or later."},          \
    {"to", FIELD_DATE, "Only those for this day or earlier."}
#define ORIGIN_FIELDS                                                                              \
    {"person", FIELD_INT, "The person's id.", .required = true, .min = 1, .max = INT64_MAX},       \
    {"reason", FIELD_TEXT, "Why it is entered.", .required = true, .min = 1}
#define SPAN_FIELDS                                                                                \
    {"from", FIELD_DATE, "The first day on that shift.", .nullable = true},                        \
    {"to", FIELD_DATE, "The last day on that shift.", .nullable = true}
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/reports/inside", FOR_EVERY_ROLE, report_inside, "List who is inside now.",
     FIELDS(PAGE_FIELDS, DEPARTMENT_FIELD,
            {"hours", FIELD_INT, "Leave out whoever came in longer ago than this; 24 unless given.",
             .min = 1, .max = PRESENCE_MOST_HOURS}),
     .columns = "person_id key name department since door", .answer = &person_inside_answer,
     .command = "reports inside", .example = "--all"},
    {"GET", "/reports/attendance/days", FOR_MANAGERS | ROLE_VIEWER, report_days,
     "List each person's first in, last out and hours, day by day.",
     FIELDS(PAGE_FIELDS, {"from", FIELD_DATE, "The first day; today unless given."},
            {"to", FIELD_DATE, "The last day; the same as the first unless given."}, PERSON_FIELD,
            DEPARTMENT_FIELD,
            {"only", FIELD_CHOICE, "Only days of this kind.",
             .choices =
                 CHOICES("present", "incomplete", "absent", "expected", "holiday", "off", "leave",
                         "late", "left_early", "overtime", "away", "corrected", "late_records")}),
     .columns = "date key name shift status first_in last_out hours late_minutes early_minutes",
     .answer = &attendance_day_answer, .command = "reports days",
     .example = "--from 2027-01-04 --to 2027-01-08 --only late"},
    {"GET", "/reports/attendance/month", FOR_MANAGERS | ROLE_VIEWER, report_month,
     "Total each person's days, hours, lateness and absence for a month.",
     FIELDS(PAGE_FIELDS, MONTH_FIELD, PERSON_FIELD, DEPARTMENT_FIELD),
     .columns =
         "month key name department expected present absent incomplete hours late left_early",
     .answer = &attendance_month_answer, .command = "reports month",
     .example = "--month 2027-01 --output january.xlsx"},
    {"GET", "/reports/attendance/sheet", FOR_MANAGERS | ROLE_VIEWER, report_sheet,
     "Export a month for payroll: a person a row, a day a column, and totals.",
     FIELDS(MONTH_FIELD, PERSON_FIELD, DEPARTMENT_FIELD,
            {"format", FIELD_CHOICE, "csv unless given.", .choices = CHOICES("csv", "xlsx")},
            {"language", FIELD_CHOICE, "Of its headings and notes; else that of Accept-Language.",
             .choices = CHOICES("en", "zh")}),
     .download = "text/csv", .serve = attendance_sheet_serve, .command = "reports sheet",
     .example = "--month 2027-01 --language zh --output january.xlsx"},

    {"GET", "/closed-months", FOR_MANAGERS | ROLE_VIEWER, closed_months_list,
     "List the months whose attendance is closed.", .columns = "month closed_by closed_at finished",
     .answer = &closed_month_answer, .command = "reports closed", .example = ""},
    {"POST", "/closed-months", FOR_MANAGERS, closed_month_add,
     "Close a month, so that its attendance never changes again.",
     FIELDS({"month", FIELD_TEXT, "Such as 2027-01.", .required = true, .max = 16}),
     .mode = OP_FREE, .patience_ms = PATIENCE_EDIT_MS, .answer = &closed_month_answer,
     .command = "reports close", .example = "--month 2027-01",
     .confirm = "Close the month? It cannot be opened again."},

    {"GET", "/swipe-corrections", FOR_MANAGERS | ROLE_VIEWER, corrections_list,
     "List the corrected swipes, the latest entered first.", FIELDS(ENTRY_FILTER),
     .columns = "id key name date time direction reason entered_by", .answer = &correction_answer,
     .command = "corrections list", .example = "--from 2027-01-01"},
    {"POST", "/swipe-corrections", FOR_MANAGERS, correction_add,
     "Enter a swipe that somebody missed, or void a wrong one.",
     FIELDS(ORIGIN_FIELDS, {"time", FIELD_TIME, "When they came or went.", .required = true},
            {"direction", FIELD_CHOICE,
             "With void, their swipes at doors in that minute stop counting.", .required = true,
             .choices = CHOICES("in", "out", "void")}),
     .answer = &correction_answer, .command = "corrections add",
     .example = "--person 7 --time 2027-01-04T17:30 --direction out --reason 'Forgot the card'"},
    {"DELETE", "/swipe-corrections/{id}", FOR_MANAGERS, correction_remove,
     "Withdraw a corrected swipe.", FIELDS(ENTRY_FIELD), .snapshot = correction_show,
     .answer = &empty_answer, .command = "corrections remove", .example = "3"},

    {"GET", "/leave", FOR_MANAGERS | ROLE_VIEWER, leave_list,
     "List leave, the latest entered first.", FIELDS(ENTRY_FILTER),
     .columns = "id key name kind from start to end reason entered_by", .answer = &leave_answer,
     .command = "leave list", .example = "--person 7"},
    {"POST", "/leave", FOR_MANAGERS, leave_add, "Enter leave, for whole days or a part of one.",
     FIELDS(
         ORIGIN_FIELDS,
         {"kind", FIELD_CHOICE, "What it is for.", .required = true, .choices = leave_kind_names},
         {"from", FIELD_DATE, "Its first day.", .required = true},
         {"to", FIELD_DATE, "Its last day, if it has more than one."},
         {"start", FIELD_TEXT, "The time at which it starts on its first day, such as 13:00.",
          .max = 16},
         {"end", FIELD_TEXT, "The time at which it ends on its last day.", .max = 16}),
     .answer = &leave_answer, .command = "leave add",
     .example = "--person 7 --kind sick --from 2027-01-05 --end 13:00 --reason Dentist"},
    {"DELETE", "/leave/{id}", FOR_MANAGERS, leave_remove, "Withdraw leave, or cut it short.",
     FIELDS(ENTRY_FIELD, {"holds_from", FIELD_DATE, "Keep its days before this one."}),
     .snapshot = leave_show, .answer = &empty_answer, .command = "leave remove",
     .example = "3 --holds-from 2027-01-07"},

    {"GET", "/work-shifts", FOR_EVERY_ROLE, work_shifts_list, "List the work shifts.",
     .columns = "name start end days break_minutes grace_minutes ignore_holidays",
     .answer = &work_shift_answer, .command = "work-shifts list", .example = ""},
    {"POST", "/work-shifts", FOR_MANAGERS, work_shift_add, "Add a work shift.",
     FIELDS(SHIFT_FIELDS(true)), .answer = &work_shift_answer, .command = "work-shifts add",
     .example = "--name Night --start 22:00 --end 06:00 --grace-minutes 5"},
    {"PATCH", "/work-shifts/{shift}", FOR_MANAGERS, work_shift_change,
     "Change a work shift from a day on.",
     FIELDS(SHIFT_FIELD, SHIFT_FIELDS(false),
            {"holds_from", FIELD_DATE,
             "The first day on which the change holds; today unless given."}),
     .snapshot = work_shift_show, .answer = &work_shift_answer, .command = "work-shifts change",
     .example = "Night --break-minutes 30"},
    {"DELETE", "/work-shifts/{shift}", FOR_MANAGERS, work_shift_remove,
     "Remove a work shift that is not assigned.", FIELDS(SHIFT_FIELD), .snapshot = work_shift_show,
     .answer = &empty_answer, .command = "work-shifts remove", .example = "Night"},

    {"GET", "/work-rotas", FOR_EVERY_ROLE, work_rotas_list, "List the rotas.",
     .columns = "name days", .answer = &work_rota_answer, .command = "rotas list", .example = ""},
    {"POST", "/work-rotas", FOR_MANAGERS, work_rota_add,
     "Add a rota: a cycle of work shifts and days off.",
     FIELDS({"name", FIELD_NAME, "What to call it.", .required = true},
            {"days", FIELD_LIST,
             "For each day of the cycle, a work shift's name, or - for a day off.",
             .required = true, .min = 1, .max = WORK_ROTA_MOST_DAYS, .item = ITEM(FIELD_NAME)}),
     .answer = &work_rota_answer, .command = "rotas add",
     .example = "--name Guards --days Day --days Night --days - --days -"},
    {"DELETE", "/work-rotas/{rota}", FOR_MANAGERS, work_rota_remove,
     "Remove a rota that is not assigned.", FIELDS({"rota", FIELD_NAME, "The rota's name."}),
     .snapshot = work_rota_show, .answer = &empty_answer, .command = "rotas remove",
     .example = "Guards"},

    {"GET", "/work-assignments", FOR_MANAGERS | ROLE_VIEWER, assignments_list,
     "List who is on which work shift.", FIELDS(PAGE_FIELDS, PERSON_FIELD),
     .columns = "id shift person department from to", .answer = &assignment_answer,
     .command = "work-shifts assignments", .example = ""},
    {"POST", "/work-assignments", FOR_MANAGERS, assignment_add,
     "Put a person, a department or, with neither, everybody on a work shift or a rota.",
     FIELDS({"shift", FIELD_NAME, "The work shift's name."},
            {"rota", FIELD_NAME, "In place of a shift: the rota's name."},
            {"rota_day", FIELD_INT, "The day of the rota's cycle on the first day; 1 unless given.",
             .min = 1, .max = WORK_ROTA_MOST_DAYS},
            {"person", FIELD_INT, "The person's id.", .min = 1, .max = INT64_MAX},
            {"department", FIELD_NAME, "The department's name."}, SPAN_FIELDS),
     .answer = &assignment_answer, .command = "work-shifts assign",
     .example = "--shift Night --department Facilities --from 2027-01-04"},
    {"PATCH", "/work-assignments/{id}", FOR_MANAGERS, assignment_change,
     "Change the days of an assignment.", FIELDS(ASSIGNMENT_FIELD, SPAN_FIELDS),
     .snapshot = assignment_show, .answer = &assignment_answer, .command = "work-shifts reassign",
     .example = "3 --to 2027-03-31"},
    {"DELETE", "/work-assignments/{id}", FOR_MANAGERS, assignment_remove,
     "Remove an assignment from a day on.",
     FIELDS(ASSIGNMENT_FIELD,
            {"holds_from", FIELD_DATE, "The first day without it; today unless given."}),
     .snapshot = assignment_show, .answer = &empty_answer, .command = "work-shifts unassign",
     .example = "3"},

    {"GET", "/reports/doors", FOR_EVERY_ROLE, counted_doors_list,
     "List how each door's swipes count in reports.", .columns = "door device counts_as",
     .answer = &counted_door_answer, .command = "reports doors", .example = ""},
    {"PUT", "/reports/doors/{door}", FOR_MANAGERS, counted_door_set,
     "Say how a door's swipes count in reports.",
     FIELDS({"door", FIELD_NAME, "The door's name."},
            {"counts_as", FIELD_CHOICE,
             "With readers, its entry reader is in and its exit reader out; with clock, a day's "
             "first swipe is in and its last out.",
             .required = true,
             .choices = CHOICES("readers", "reversed", "in", "out", "clock", "none")},
            {"holds_from", FIELD_DATE,
             "The first day on which attendance counts them so; "
             "unless given, from this moment."}),
     .snapshot = counted_door_show, .answer = &counted_door_answer, .command = "reports set-door",
     .example = "Lab --counts-as none"},
    {0},
};

const struct route_group attendance_routes = {
    "attendance",
    HEADINGS({"reports", "See who is inside, and who came to work."},
             {"work-shifts", "Set the hours that attendance is held against."},
             {"rotas", "Make cycles of work shifts and days off."},
             {"corrections", "Enter the swipes that people missed."},
             {"leave", "Enter people's leave."}),
    routes};
