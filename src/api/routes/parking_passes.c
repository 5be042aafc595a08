/* The routes for parking passes. */
#include "api/answers/parking.h"
#include "api/answers/pictures.h"
#include "api/answers/till.h"
#include "api/routes/parking_fields.h"
#include "api/routes/table_fields.h"
#include "files/table.h"
#include "site/parking/barred_plate_ops.h"
#include "site/parking/pass_import/import_ops.h"
#include "store/parking/barred_plates.h"
#include "store/parking/passes.h"

/* clang-format off */
#define KINDS       CHOICES("monthly", "stored_value", "free")
#define CARD_FIELD  {"card", FIELD_CARD, "The card's number.", .required = true}
#define PASS_FIELD  {"card", FIELD_CARD, "The pass's card, one of its plates, or its id as id:12."}
#define BARRED_FIELD {"plate", FIELD_TEXT, "The whole plate.", .required = true, .max = 32}
#define PAGE_BY_CARD {"after", FIELD_CARD, "The \"next\" of the page before."}, PAGE_LIMIT_FIELD
#define PASS_SETTINGS(needed)                                                                      \
    {"kind", FIELD_CHOICE, "How it pays.", .required = (needed), .choices = KINDS},                \
    {"lot", FIELD_NAME, "The one lot that it is for; all unless given.", .nullable = true},        \
    {"from", FIELD_DATE, "Its first day.", .nullable = true},                                      \
    {"to", FIELD_DATE, "Its last day. A monthly pass without one awaits its first renewal.",       \
     .nullable = true},                                                                            \
    {"reserved", FIELD_BOOL, "It is admitted when the lot is full."},                              \
    MONEY("monthly_fee", "What a month's renewal costs, in minor units.", .min = 0),              \
    {"plates", FIELD_LIST, "All the plates that it admits.", .nullable = true,                     \
     .max = PASS_MOST_PLATES, .item = ITEM(FIELD_TEXT, NULL, .max = 32)},                          \
    {"spaces", FIELD_INT, "How many of its cars may be in a lot at once; 1 at first.", .min = 1,   \
     .max = PASS_MOST_PLATES},                                                                     \
    {"extra_car", FIELD_CHOICE, "A car beyond those pays as a visitor, as at first, or is "        \
     "refused.", .choices = CHOICES("pays", "refused")},                                           \
    {"holder", FIELD_NAME, "Whose it is, where no card says so.", .nullable = true},               \
    {"phone", FIELD_NAME, "The holder's phone number.", .nullable = true},                         \
    {"plate", FIELD_TEXT, "A note of the card's usual car. It opens nothing: see plates.",         \
     .nullable = true, .max = 32}
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/passes", FOR_EVERY_ROLE, passes_list,
     "List the cards and plates that have a right to park.",
     FIELDS(
         PAGE_BY_CARD, {"lot", FIELD_NAME, "Only those that this lot admits."},
         {"kind", FIELD_CHOICE, "Only this kind.", .choices = KINDS},
         ID("person", "Only those of the person with this id."), ONLY_PLATE_FIELD,
         {"search", FIELD_TEXT,
          "Only those with this in a plate, a name or a phone number, or at the end of the card."},
         {"ending_within", FIELD_INT, "Only those that end within this many days, or have ended.",
          .max = 3660},
         {"sort", FIELD_CHOICE, "The order; by card unless given.",
          .choices = CHOICES("card", "holder", "to")},
         {"descending", FIELD_BOOL, "The other way round."}),
     .columns = "id card person holder plates kind lot plate to days_left spaces reserved blocked",
     .answer = &pass_answer, .command = "passes list", .example = "--ending-within 7"},
    {"POST", "/passes", FOR_MANAGERS, pass_add,
     "Let somebody's card park, or some plates, or both.",
     FIELDS({"card", FIELD_CARD, "The card's number, unless it has only plates."},
            PASS_SETTINGS(true)),
     .answer = &pass_answer, .command = "passes add",
     .example = "--plates 京A12345 --kind monthly --monthly-fee 30000 --to 2027-03-31"},
    {"POST", "/passes/import", FOR_MANAGERS, passes_import,
     "Add and change passes from a CSV file or a spreadsheet: all rows or none.",
     FIELDS(
         {"dry_run", FIELD_BOOL, "Show what would change, and change nothing."},
         {"kind", FIELD_CHOICE, "Of a new pass whose row names none; monthly unless given.",
          .choices = KINDS},
         {"lot", FIELD_NAME, "Of a new pass whose row names none; all unless given."},
         {"card_format", FIELD_CHOICE,
          "How to read a card's bare digits: decimal if a spreadsheet dropped the leading zeros.",
          .choices = CHOICES("auto", "decimal", "hex")},
         TABLE_FILE_FIELDS),
     .mode = OP_FREE, .upload_limit = MIB(TABLE_MAX_FILE_MIB), .answer = &pass_import_answer,
     .command = "passes import", .example = "examples/passes.csv --dry-run"},
    {"GET", "/passes/{card}", FOR_EVERY_ROLE, pass_show, "Show a pass.", FIELDS(PASS_FIELD),
     .answer = &pass_answer, .command = "passes show", .example = "10100001"},
    {"PATCH", "/passes/{card}", FOR_MANAGERS, pass_change, "Change a pass.",
     FIELDS(PASS_FIELD, {"new_card", FIELD_CARD, "The card that it is to have.", .nullable = true},
            PASS_SETTINGS(false)),
     .snapshot = pass_show, .answer = &pass_answer, .command = "passes change",
     .example = "10100001 --reserved"},
    {"DELETE", "/passes/{card}", FOR_MANAGERS, pass_remove,
     "Remove a pass. A car that is inside can still leave.", FIELDS(PASS_FIELD),
     .snapshot = pass_show, .answer = &empty_answer, .command = "passes remove",
     .example = "10100001", .confirm = "Remove the pass?"},
    {"POST", "/passes/{card}/erase", FOR_ADMINS, pass_erase_holder,
     "Take the name and phone number of a pass's holder out of every record, for good.",
     FIELDS(PASS_FIELD), .mode = OP_FREE, .answer = &erasure_answer, .command = "passes erase",
     .example = "id:12", .confirm = "Erase the holder from every record? It cannot be undone."},
    {"POST", "/passes/{card}/renew", FOR_CASHIERS, pass_renew,
     "Take payment for more months of a monthly pass, and give the receipt.",
     FIELDS(PASS_FIELD, {"months", FIELD_INT, "How many; 1 unless given.", .min = 1, .max = 60},
            MONEY("amount", "The price in minor units, if not by the monthly fee.", .min = 0),
            {"reason", FIELD_TEXT,
             "Why it is less than the monthly fee asks: a discount needs one.", .max = 500},
            TENDER_FIELDS),
     .answer = &new_receipt_answer, .command = "passes renew", .example = "10100001 --months 3"},

    {"GET", "/barred-plates", FOR_EVERY_ROLE, barred_plates_list,
     "List the plates that are barred.",
     FIELDS({"after", FIELD_TEXT, "The \"next\" of the page before."}, PAGE_LIMIT_FIELD,
            ONLY_PLATE_FIELD),
     .columns = "plate reason operator time", .answer = &barred_plate_answer,
     .command = "barred-plates list", .example = ""},
    {"POST", "/barred-plates", FOR_GUARDS, barred_plate_add,
     "Bar a plate from every lot, whatever pass it has. A car that is inside can still leave.",
     FIELDS(BARRED_FIELD, {"reason", FIELD_TEXT, "Why, for the booth to see.", .required = true,
                           .max = BARRED_REASON_MOST_CHARACTERS}),
     .snapshot = barred_plate_show, .answer = &barred_plate_answer, .command = "barred-plates add",
     .example = "--plate 京A12345 --reason 'Broke the barrier'"},
    {"DELETE", "/barred-plates/{plate}", FOR_MANAGERS, barred_plate_remove,
     "Admit a barred plate again.", FIELDS(BARRED_FIELD), .snapshot = barred_plate_show,
     .answer = &empty_answer, .command = "barred-plates remove", .example = "京A12345"},

    {"GET", "/visitor-cards", FOR_EVERY_ROLE, visitor_cards_list,
     "List the cards that are lent to visitors.", FIELDS(PAGE_BY_CARD),
     .columns = "card state stay", .answer = &visitor_card_answer, .command = "visitor-cards list",
     .example = ""},
    {"POST", "/visitor-cards", FOR_MANAGERS, visitor_cards_add,
     "Add cards to be handed out. Those from a hub's dispenser add themselves.",
     FIELDS({"cards", FIELD_LIST, "Their numbers.", .required = true, .min = 1,
             .item = ITEM(FIELD_CARD)}),
     .answer = &visitor_cards_added_answer, .command = "visitor-cards add",
     .example = "--cards 20100001 --cards 20100002"},
    {"PATCH", "/visitor-cards/{card}", FOR_STAFF, visitor_card_change,
     "Block a visitors' card, or put it back in use.",
     FIELDS(CARD_FIELD, {"state", FIELD_CHOICE, "A lost card is valid again once it is dispensed.",
                         .required = true, .choices = CHOICES("valid", "lost", "blocked")}),
     .snapshot = visitor_card_show, .answer = &visitor_card_state_answer,
     .command = "visitor-cards change", .example = "20100001 --state valid"},
    {"DELETE", "/visitor-cards/{card}", FOR_MANAGERS, visitor_card_remove,
     "Forget a visitors' card.", FIELDS(CARD_FIELD), .answer = &empty_answer,
     .command = "visitor-cards remove", .example = "20100001"},
    {0},
};

const struct route_group pass_routes = {
    "passes",
    HEADINGS({"passes", "Monthly, stored-value and free parking for cards and plates."},
             {"barred-plates", "The plates that no entry admits."},
             {"visitor-cards", "The cards that the car park lends to visitors."}),
    routes};
