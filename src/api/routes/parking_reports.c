/* The routes for the car park's reports. */
#include "api/answers/parking.h"
#include "api/answers/till.h"
#include "api/routes/parking_fields.h"

/* clang-format off */
#define SPAN_FIELDS(help)                                                                          \
    {"from", FIELD_TIME, "From this time on; one day unless given."},                              \
    {"to", FIELD_TIME, "Up to, but not at, this time; the end of today unless given."},            \
    {"by", FIELD_CHOICE, help, .choices = CHOICES("hour", "day", "month")}, ONLY_LOT_FIELD
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/parking/revenue", FOR_EVERY_ROLE, parking_revenue,
     "Sum the takings by method, in minor units.",
     FIELDS(SPAN_FIELDS("What a row covers; a day unless given.")),
     .columns =
         "from payments cash qr_code wallet outside card total renewals corrections forgiven",
     .answer = &revenue_answer, .command = "parking revenue",
     .example = "--from 2027-03-01 --to 2027-04-01"},
    {"GET", "/parking/occupancy", FOR_EVERY_ROLE, parking_occupancy,
     "Count entries, exits and the most cars inside.",
     FIELDS(SPAN_FIELDS("What a row covers; an hour unless given.")),
     .columns = "from entries exits peak inside", .answer = &occupancy_answer,
     .command = "parking occupancy", .example = "--lot Basement"},
    {"GET", "/parking/inside", FOR_EVERY_ROLE, parking_cars_inside,
     "List the cars that are inside, and what each owes.",
     FIELDS(PAGE_FIELDS, ONLY_LOT_FIELD, ONLY_PLATE_FIELD,
            {"card", FIELD_CARD, "Only this card's."},
            {"search", FIELD_TEXT,
             "Only those whose plate contains this, or whose card ends with it.", .max = 32},
            {"to", FIELD_TIME, "Only those that came in before this time."}),
     .columns = "id lot kind card person plate entered minutes due doubt",
     .answer = &car_inside_answer, .command = "parking inside", .example = "--plate A123"},
    {"GET", "/parking/exceptions", FOR_EVERY_ROLE, parking_exceptions,
     "List what did not go as it should, newest first.",
     FIELDS(PAGE_FIELDS, PERIOD_FIELDS, ONLY_LOT_FIELD, ID("stay", "Only this stay's."),
            {"kind", FIELD_TEXT, "Only this kind, such as tailgate.", .max = 64},
            ID("shift", "Only this shift's."),
            {"open", FIELD_BOOL, "Only those that are not settled."}),
     .columns = "id time kind lane stay card plate amount operator reason settled",
     .answer = &exception_answer, .command = "parking exceptions", .example = "--kind manual_open"},
    {"POST", "/parking/exceptions/{exception}/settle", FOR_MANAGERS, parking_exception_settle,
     "Say that an exception has been looked into. What an unpaid stay owes is waived.",
     FIELDS(ID("exception", "The exception's id."), REASON_FIELD), .answer = &exception_answer,
     .command = "parking settle", .example = "31 --reason 'Handed in to the office'"},
    {0},
};

const struct route_group parking_report_routes = {
    "parking", HEADINGS({"parking", "Reports of the car park's money, cars and exceptions."}),
    routes};
