/* Answers about lots, lanes, passes and stays. Money is in minor units. */
#ifndef API_ANSWERS_PARKING_H
#define API_ANSWERS_PARKING_H

#include "api/answers.h"
#include "store/parking/plate_reads.h"

/* clang-format off */
#define DOUBT_MEMBER(flags)                                                                        \
    {"doubt", FIELD_CHOICE, "Why its length is in doubt.", flags,                                  \
     .choices = CHOICES("clock", "restore")}
#define PLATE_MEMBERS(flags)                                                                       \
    {"colour", FIELD_CHOICE, "Its plate's.", flags, .choices = plate_colour_names + 1},            \
    {"entry_plate", FIELD_TEXT, "As read at the entry.", flags},                                   \
    {"entry_picture", FIELD_TEXT, "An id, for GET /pictures/ID.", flags},                          \
    {"entry_closeup", FIELD_TEXT, NULL, flags},                                                    \
    {"exit_plate", FIELD_TEXT, "As read at the exit.", flags},                                     \
    {"exit_picture", FIELD_TEXT, NULL, flags}, {"exit_closeup", FIELD_TEXT, NULL, flags}
#define DEBT_MEMBER(flags)                                                                         \
    {"debt", FIELD_INT, "What its plate owes for earlier stays, beside what is due.", flags}
#define EXIT_MEMBERS                                                                               \
    {"lane", FIELD_NAME, "The exit that was told.", OR_NULL}, {"opened", FIELD_BOOL},              \
    {"lane_problem", FIELD_TEXT, "Why the exit could not be told.", OR_NULL}
/* clang-format on */

extern const struct answer stay_answer, car_inside_answer, bill_answer, served_bill_answer,
    lot_answer, lane_settings_answer, lane_answer, pass_answer, visitor_card_state_answer,
    visitor_card_answer, visitor_cards_added_answer, any_card_answer, occupancy_answer,
    exception_answer;
extern const struct answer barred_plate_answer, pass_import_answer;

/* clang-format off */
#define PLATE_PASS_MEMBERS(flags)                                                                  \
    {"id", FIELD_INT, "In a path, write it as id:12.", (flags)},                                   \
    {"plates", FIELD_TEXT, "Those that it admits.", LIST_OF | (flags)},                            \
    {"holder", FIELD_TEXT, NULL, OR_NULL | (flags)}, {"phone", FIELD_TEXT, NULL, OR_NULL | (flags)},\
    {"spaces", FIELD_INT, NULL, (flags)},                                                          \
    {"extra_car", FIELD_CHOICE, NULL, (flags), .choices = CHOICES("pays", "refused")},             \
    {"inside", FIELD_INT, "How many cars are parked on it.", (flags)}
/* clang-format on */

#endif
