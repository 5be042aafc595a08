/* The routes for roll-calls. */
#include "api/answers/roll_calls.h"

#include "api/route.h"
#include "site/roll_call/roll_call_ops.h"
#include "store/attendance/passages.h"

/* clang-format off */
#define ID_FIELD {"id", FIELD_INT, "The roll-call's id.", .min = 1, .max = INT64_MAX}
/* clang-format on */

/* These are used on phones out of doors, so a change may take longer than an order to a door. */
static const struct route routes[] = {
    {"GET", "/roll-calls", FOR_GUARDS, roll_calls_list, "List the roll-calls, newest first.",
     FIELDS(PAGE_FIELDS), .columns = "id started_at started_by fire people missing ended_at",
     .answer = &roll_call_summary_answer, .command = "roll-calls list", .example = ""},
    {"POST", "/roll-calls", FOR_GUARDS, roll_call_start,
     "Start a roll-call of everybody who is inside, or join the one that is under way.",
     FIELDS({"hours", FIELD_INT, "Leave out whoever came in longer ago than this; 24 unless given.",
             .min = 1, .max = PRESENCE_MOST_HOURS}),
     .patience_ms = PATIENCE_EDIT_MS, .answer = &started_roll_call_answer,
     .command = "roll-calls start", .example = ""},
    {"GET", "/roll-calls/{id}", FOR_GUARDS, roll_call_show,
     "Show a roll-call, with the boards whose swipes it may lack.", FIELDS(ID_FIELD),
     .answer = &roll_call_answer, .command = "roll-calls show", .example = "3"},
    {"GET", "/roll-calls/{id}/people", FOR_GUARDS, roll_call_people_list,
     "List everybody on a roll-call, by department.",
     FIELDS(ID_FIELD,
            {"since", FIELD_INT, "Only those marked since this version of it.", .max = INT64_MAX}),
     .columns = "department person_id key name phone since door safe marked_by",
     .answer = &roll_call_person_answer, .command = "roll-calls people", .example = "3"},
    {"POST", "/roll-calls/{id}/marks", FOR_GUARDS, roll_call_mark,
     "Tick people off as safe, or take that back. It is safe to repeat.",
     FIELDS(ID_FIELD,
            {"people", FIELD_LIST, "Their ids.", .required = true, .min = 1,
             .item = ITEM(FIELD_INT, .min = 1, .max = INT64_MAX)},
            {"safe", FIELD_BOOL, "True unless given."},
            {"version", FIELD_INT, "The version that you saw. Later marks by others are kept.",
             .max = INT64_MAX},
            {"from", FIELD_TEXT, "A key for this phone, whose own marks never overtake it.",
             .max = 64}),
     .patience_ms = PATIENCE_EDIT_MS, .answer = &roll_call_marks_answer,
     .command = "roll-calls mark", .example = "3 --people 18 --people 21"},
    {"POST", "/roll-calls/{id}/end", FOR_GUARDS, roll_call_end, "End a roll-call.",
     FIELDS(ID_FIELD), .patience_ms = PATIENCE_EDIT_MS, .answer = &roll_call_answer,
     .command = "roll-calls end", .example = "3"},
    {0},
};

const struct route_group roll_call_routes = {
    "roll-calls", HEADINGS({"roll-calls", "Account for everybody in a fire or a drill."}), routes};
