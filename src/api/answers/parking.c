#include "api/answers/parking.h"

#include "api/answers/access.h"
#include "api/answers/tariffs.h"
#include "store/parking/lanes.h"
#include "store/parking/plate_reads.h"
#include "store/parking/visitor_cards.h"

#define PASS_KINDS "monthly", "stored_value", "free"

/* clang-format off */

#define CLASS_TARIFF(colour) {colour "_tariff", FIELD_NAME, "Null for the lot's own.", OR_NULL}

const struct answer stay_answer = {"Stay", MEMBERS(
    {"id", FIELD_INT}, {"lot", FIELD_NAME}, {"tariff", FIELD_NAME},
    {"state", FIELD_CHOICE,
     .choices = CHOICES("entering", "inside", "leaving", "ended", "cancelled")},
    {"kind", FIELD_CHOICE, "visitor, or the kind of its pass.",
     .choices = CHOICES("visitor", PASS_KINDS)},
    {"card", FIELD_CARD, NULL, OR_NULL}, {"person", FIELD_TEXT, NULL, OR_NULL},
    {"plate", FIELD_TEXT, NULL, OR_NULL}, {"lost_card", FIELD_BOOL},
    {"entered", FIELD_TIME, NULL, OR_NULL}, {"entry_lane", FIELD_NAME, NULL, OR_NULL},
    {"left", FIELD_TIME, NULL, OR_NULL}, {"exit_lane", FIELD_NAME, NULL, OR_NULL},
    {"fee", FIELD_INT, "Null until the car leaves.", OR_NULL}, {"paid", FIELD_INT},
    {"forgiven", FIELD_INT, "Discounts and waivers."}, PLATE_MEMBERS(OR_NULL))};

const struct answer car_inside_answer = {"CarInside", MEMBERS(
    {"fee", FIELD_INT}, {"due", FIELD_INT}, {"minutes", FIELD_INT}, DOUBT_MEMBER(OR_NULL)),
    &stay_answer};

const struct answer bill_answer = {"Bill", MEMBERS(
    {"currency", FIELD_TEXT}, DEBT_MEMBER(0),
    {"leave_by", FIELD_TIME, "When the time to leave after paying ends.", OR_NULL},
    {"lines", FIELD_OBJECT, NULL, LIST_OF, &fee_line_answer}),
    &car_inside_answer};

const struct answer served_bill_answer = {"ServedBill", MEMBERS(EXIT_MEMBERS), &bill_answer};

const struct answer lot_answer = {"Lot", MEMBERS(
    {"name", FIELD_NAME}, {"capacity", FIELD_INT}, {"inside", FIELD_INT}, {"free", FIELD_INT},
    {"full", FIELD_BOOL}, {"tariff", FIELD_NAME}, {"one_in_one_out", FIELD_BOOL},
    {"remind_days", FIELD_INT}, CLASS_TARIFF("blue"), CLASS_TARIFF("yellow"), CLASS_TARIFF("white"),
    CLASS_TARIFF("black"), CLASS_TARIFF("green"), CLASS_TARIFF("yellow_green"))};

const struct answer lane_settings_answer = {"LaneSettings", MEMBERS(
    {"name", FIELD_NAME}, {"lot", FIELD_NAME},
    {"direction", FIELD_CHOICE, .choices = CHOICES("entry", "exit")},
    {"device", FIELD_NAME}, {"cameras", FIELD_NAME, "Those beside its device.", LIST_OF},
    {"address", FIELD_INT}, {"dispenser", FIELD_BOOL},
    {"barrier_loop", FIELD_BOOL}, {"close_ms", FIELD_INT}, {"back_out_ms", FIELD_INT},
    {"dispense_ms", FIELD_INT}, {"passes_only", FIELD_BOOL},
    {"phase", FIELD_CHOICE,
     .choices = CHOICES("idle", "dispensing", "waiting", "admitted", "crossing")},
    {"held_open", FIELD_BOOL}, {"dispenser_state", FIELD_CHOICE, .choices = store_lane_dispenser_names},
    {"card", FIELD_CARD, "That of the car in the lane.", OR_NULL})};

static const struct answer read_answer = {"PlateRead", MEMBERS(
    {"time", FIELD_TIME}, {"camera", FIELD_NAME, NULL, OR_NULL},
    {"plate", FIELD_TEXT, "Null for a car with none.", OR_NULL},
    {"colour", FIELD_CHOICE, NULL, OR_NULL, .choices = plate_colour_names + 1},
    {"confidence", FIELD_INT, "To 100.", OR_NULL},
    {"picture", FIELD_TEXT, "The scene's id, for GET /pictures/ID.", OR_NULL},
    {"closeup", FIELD_TEXT, "The plate's.", OR_NULL},
    {"outcome", FIELD_CHOICE, .choices = store_read_outcome_names},
    {"reason", FIELD_TEXT, "Why it waits or was refused, as in its event.", OR_NULL},
    {"stay", FIELD_INT, NULL, OR_NULL})};

const struct answer lane_answer = {"Lane", MEMBERS(
    {"online", FIELD_BOOL}, {"car_at_reader", FIELD_BOOL, "Null while not known.", OR_NULL},
    {"car_under_barrier", FIELD_BOOL, "Null while not known.", OR_NULL},
    {"barrier_up", FIELD_BOOL, "Null while not known.", OR_NULL},
    {"stay", FIELD_OBJECT, "That of the car in the lane.", OR_NULL, &bill_answer},
    {"read", FIELD_OBJECT, "What a camera saw of that car.", OR_NULL, &read_answer},
    {"last_read", FIELD_OBJECT, "That of the last car to come, even if it was refused or has gone.",
     OR_NULL, &read_answer},
    {"candidates", FIELD_OBJECT, "The stays that a car may be whose plate matches none exactly.",
     LIST_OF, &stay_answer},
    {"last_cars", FIELD_OBJECT, "The last to pass, newest first.", LIST_OF, &stay_answer}),
    &lane_settings_answer};

const struct answer pass_answer = {"Pass", MEMBERS(
    {"card", FIELD_CARD, "Null for a pass that has only plates.", OR_NULL},
    {"person_id", FIELD_INT, "The card's holder.", OR_NULL}, {"person", FIELD_TEXT, NULL, OR_NULL},
    {"kind", FIELD_CHOICE, .choices = CHOICES(PASS_KINDS)},
    {"lot", FIELD_NAME, "Null for every lot.", OR_NULL},
    {"plate", FIELD_TEXT, "Only a note: it opens nothing.", OR_NULL},
    {"reserved", FIELD_BOOL}, {"from", FIELD_DATE, "Its first day.", OR_NULL},
    {"to", FIELD_DATE, "Its last day.", OR_NULL}, {"days_left", FIELD_INT, NULL, OR_NULL},
    {"monthly_fee", FIELD_INT}, {"blocked", FIELD_BOOL},
    {"stay", FIELD_INT, "Its car's, while that is inside.", OR_NULL}, PLATE_PASS_MEMBERS(0)),
    .beside_items = MEMBERS({"total", FIELD_INT, "On all pages together."})};

static const struct answer pass_change_answer = {"PassChange", MEMBERS(
    {"row", FIELD_INT, "The pass's first in the file."},
    {"before", FIELD_OBJECT, "Null for a new pass.", OR_NULL, &pass_answer},
    {"after", FIELD_OBJECT, NULL, 0, &pass_answer})};

const struct answer pass_import_answer = {"PassImport", MEMBERS(
    {"added", FIELD_INT}, {"changed", FIELD_INT}, {"unchanged", FIELD_INT}, {"dry_run", FIELD_BOOL},
    {"warnings", FIELD_TEXT, NULL, LIST_OF},
    {"changes", FIELD_OBJECT, "In a dry run, the first 200.", LIST_OF, &pass_change_answer})};

const struct answer barred_plate_answer = {"BarredPlate", MEMBERS(
    {"plate", FIELD_TEXT}, {"reason", FIELD_TEXT}, {"operator", FIELD_TEXT}, {"time", FIELD_TIME})};

const struct answer visitor_card_state_answer = {"VisitorCardState", MEMBERS(
    {"card", FIELD_CARD}, {"state", FIELD_CHOICE, .choices = store_visitor_card_state_names})};

const struct answer visitor_card_answer = {"VisitorCard", MEMBERS(
    {"stay", FIELD_INT, "That of the car which has it.", OR_NULL}),
    &visitor_card_state_answer};

const struct answer visitor_cards_added_answer = {"VisitorCardsAdded", MEMBERS({"added", FIELD_INT})};

/* Blocking takes a person's card, or one that the car park lends. */
const struct answer any_card_answer = {"AnyCard",
    .one_of = ANSWERS(&card_answer, &visitor_card_state_answer)};

const struct answer occupancy_answer = {"Occupancy", MEMBERS(
    {"from", FIELD_TIME}, {"to", FIELD_TIME}, {"entries", FIELD_INT}, {"exits", FIELD_INT},
    {"peak", FIELD_INT}, {"inside", FIELD_INT, "At the span's end."})};

const struct answer exception_answer = {"ParkingException", MEMBERS(
    {"id", FIELD_INT}, {"time", FIELD_TIME}, {"kind", FIELD_TEXT, "See docs/car-park.md."},
    {"lot", FIELD_NAME, NULL, OR_NULL}, {"lane", FIELD_NAME, NULL, OR_NULL},
    {"stay", FIELD_INT, NULL, OR_NULL}, {"card", FIELD_CARD, NULL, OR_NULL},
    {"plate", FIELD_TEXT, NULL, OR_NULL}, {"operator", FIELD_TEXT, NULL, OR_NULL},
    {"reason", FIELD_TEXT, NULL, OR_NULL}, {"shift", FIELD_INT, NULL, OR_NULL},
    {"amount", FIELD_INT, "The money that it is about, in minor units.", OR_NULL},
    {"settled", FIELD_TIME, "Null while it is open.", OR_NULL},
    {"settled_how", FIELD_CHOICE, NULL, OR_NULL, .choices = CHOICES("ledger", "record", "by_hand")},
    {"settled_by", FIELD_TEXT, NULL, OR_NULL}, {"settled_reason", FIELD_TEXT, NULL, OR_NULL})};

/* clang-format on */
