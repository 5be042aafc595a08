#include "api/answers/access.h"

#include "site/access/fields.h"

/* clang-format off */

#define TOTAL MEMBERS({"total", FIELD_INT, "On all pages together."})

static const struct answer spellings = {"CardSpellings", MEMBERS(
    {"board", FIELD_TEXT}, {"printed", FIELD_TEXT}, {"decimal", FIELD_TEXT}, {"hex", FIELD_TEXT})};

static const struct answer door_right = {"DoorRight", MEMBERS(
    {"door", FIELD_NAME}, {"schedule", FIELD_NAME})};

static const struct answer held_card = {"HeldCard", MEMBERS(
    {"id", FIELD_INT, "Its plain value."}, {"card", FIELD_CARD},
    {"spellings", FIELD_OBJECT, .object = &spellings},
    {"status", FIELD_CHOICE, .choices = CHOICES("valid", "blocked", "not_yet_valid", "expired")},
    {"block_reason", FIELD_CHOICE, "Null unless one was given.", OR_NULL,
     .choices = card_block_reasons},
    {"holder_left", FIELD_BOOL, "Its holder's last day is over, so it has expired."},
    {"blocked", FIELD_BOOL}, {"replaced_by", FIELD_CARD, NULL, OR_NULL}, {"has_pin", FIELD_BOOL},
    {"from", FIELD_DATE, "Its first day.", OR_NULL}, {"to", FIELD_DATE, "Its last day.", OR_NULL},
    {"since", FIELD_TIME, "The minute at which it starts.", OR_NULL},
    {"until", FIELD_TIME, "The minute at which it ends.", OR_NULL},
    {"first_card", FIELD_BOOL}, {"multi_group", FIELD_INT})};

const struct answer card_answer = {"Card", MEMBERS(
    {"person", FIELD_INT, "Its holder's id."}, {"name", FIELD_TEXT, "Its holder's."},
    {"department", FIELD_TEXT, NULL, OR_NULL},
    {"doors", FIELD_OBJECT, "Its own, beside those of groups.", LIST_OF, &door_right}),
    &held_card, .beside_items = TOTAL};

const struct answer person_answer = {"Person", MEMBERS(
    {"id", FIELD_INT}, {"key", FIELD_TEXT, "The ID in a roster.", OR_NULL}, {"name", FIELD_TEXT},
    {"department", FIELD_TEXT, NULL, OR_NULL}, {"visitor", FIELD_BOOL}, {"note", FIELD_TEXT},
    {"phone", FIELD_TEXT, NULL, OR_NULL}, {"photo", FIELD_TEXT, "A picture's id.", OR_NULL},
    {"status", FIELD_CHOICE, .choices = CHOICES("current", "leaving", "left")},
    {"joined", FIELD_DATE, "Their joining day: as given, or else as worked out."},
    {"joined_given", FIELD_BOOL}, {"last_day", FIELD_DATE, NULL, OR_NULL},
    {"department_groups", FIELD_NAME, "Those that their department carries.", LIST_OF},
    {"groups", FIELD_NAME, "Their own.", LIST_OF}, {"cards", FIELD_CARD, NULL, LIST_OF},
    {"card_details", FIELD_OBJECT, NULL, LIST_OF, &held_card}), .beside_items = TOTAL};

const struct answer people_change_answer = {"PeopleChange", MEMBERS(
    {"chosen", FIELD_INT}, {"changed", FIELD_INT},
    {"left", FIELD_INT, "Passed over, as they have left."},
    {"kept_by_department", FIELD_INT, "Those whose department gives a group that was taken away."},
    {"people", FIELD_INT, "The ids of those who were changed.", LIST_OF})};

const struct answer listed_people_answer = {"ListedPeople", MEMBERS(
    {"people", FIELD_INT, "The ids of those on the list who have not left.", LIST_OF},
    {"unknown", FIELD_TEXT, "Staff IDs that nobody has.", LIST_OF},
    {"left", FIELD_TEXT, "Staff IDs of people who have left.", LIST_OF})};

const struct answer department_answer = {"Department", MEMBERS(
    {"id", FIELD_INT}, {"name", FIELD_NAME}, {"people", FIELD_INT, "Without those who have left."},
    {"groups", FIELD_NAME, "Its people have these, beside their own.", LIST_OF})};

const struct answer group_answer = {"Group", MEMBERS(
    {"id", FIELD_INT}, {"name", FIELD_NAME}, {"people", FIELD_INT},
    {"doors", FIELD_OBJECT, NULL, LIST_OF, &door_right})};

static const struct answer schedule_period = {"SchedulePeriod", MEMBERS(
    {"days", FIELD_CHOICE, NULL, LIST_OF, .choices = day_names},
    {"start", FIELD_TEXT, "Such as 08:30."}, {"end", FIELD_TEXT},
    {"from", FIELD_DATE, "Its first day.", OR_NULL}, {"to", FIELD_DATE, "Its last day.", OR_NULL})};

const struct answer schedule_answer = {"Schedule", MEMBERS(
    {"id", FIELD_INT}, {"name", FIELD_NAME}, {"ignore_holidays", FIELD_BOOL},
    {"hours", FIELD_TEXT, "Its periods on one line."},
    {"periods", FIELD_OBJECT, NULL, LIST_OF, &schedule_period})};

static const struct answer imported_holiday = {"ImportedHoliday", MEMBERS(
    {"name", FIELD_TEXT}, {"from", FIELD_DATE}, {"to", FIELD_DATE},
    {"counts_as", FIELD_CHOICE, .choices = day_names})};

const struct answer holiday_answer = {"Holiday", MEMBERS({"id", FIELD_INT}), &imported_holiday};

const struct answer holiday_import_answer = {"HolidayImport", MEMBERS(
    {"added", FIELD_INT}, {"unchanged", FIELD_INT, "Those that the site has already."},
    {"outside", FIELD_INT, "Left out, as before 'from' or after 'to'."},
    {"observances", FIELD_INT, "Left out, as festivals or meetings on ordinary days."},
    {"holidays", FIELD_OBJECT, "Those that are added.", LIST_OF, &imported_holiday},
    {"warnings", FIELD_TEXT, NULL, LIST_OF})};

static const struct answer access_path = {"AccessPath", MEMBERS(
    {"group", FIELD_NAME, "Null for a door of the card's own.", OR_NULL}, {"schedule", FIELD_NAME},
    {"by_department", FIELD_BOOL, "Only the holder's department gives the group."},
    {"open", FIELD_BOOL})};

static const struct answer door_condition = {"DoorCondition", MEMBERS(
    {"code", FIELD_TEXT}, {"message", FIELD_TEXT})};

static const struct answer board_verdict = {"BoardVerdict", MEMBERS(
    {"device", FIELD_NAME}, {"in_step", FIELD_BOOL},
    {"opens", FIELD_BOOL, "By what the board holds now."})};

const struct answer explanation_answer = {"Explanation", MEMBERS(
    {"card", FIELD_CARD}, {"name", FIELD_TEXT, "Its holder's.", OR_NULL}, {"door", FIELD_NAME},
    {"time", FIELD_TIME}, {"opens", FIELD_BOOL}, {"reason", FIELD_TEXT}, {"message", FIELD_TEXT},
    {"holiday", FIELD_TEXT, NULL, OR_NULL}, {"paths", FIELD_OBJECT, NULL, LIST_OF, &access_path},
    {"board", FIELD_OBJECT, .object = &board_verdict},
    {"conditions", FIELD_OBJECT, "What else the door asks for.", LIST_OF, &door_condition})};

/* clang-format on */
