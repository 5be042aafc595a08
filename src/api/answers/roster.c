#include "api/answers/roster.h"

/* clang-format off */

static const struct answer roster_values = {"RosterValues", MEMBERS(
    {"name", FIELD_TEXT, NULL, MAY_LACK}, {"id", FIELD_TEXT, NULL, OPTIONAL},
    {"department", FIELD_TEXT, NULL, OPTIONAL}, {"phone", FIELD_TEXT, NULL, OPTIONAL},
    {"from", FIELD_TEXT, "A day, perhaps with a time.", OPTIONAL},
    {"to", FIELD_TEXT, "A day, perhaps with a time.", OPTIONAL},
    {"blocked", FIELD_BOOL, NULL, MAY_LACK},
    {"groups", FIELD_TEXT, "Their names, between semicolons.", OPTIONAL},
    {"doors", FIELD_NAME, "The schedule at each door, by the door's name.", MAP_OF | MAY_LACK})};

static const struct answer roster_change = {"RosterChange", MEMBERS(
    {"action", FIELD_CHOICE, .choices = CHOICES("add", "change", "remove")},
    {"card", FIELD_CARD}, {"name", FIELD_TEXT}, {"row", FIELD_INT, NULL, OR_NULL},
    {"pin_changed", FIELD_BOOL},
    {"before", FIELD_OBJECT, "Only what differs.", OR_NULL, &roster_values},
    {"after", FIELD_OBJECT, "Only what differs.", OR_NULL, &roster_values})};

static const struct answer file_column = {"RosterColumn", MEMBERS(
    {"column", FIELD_INT, "From 1."}, {"heading", FIELD_TEXT},
    {"meaning", FIELD_TEXT, "Such as card, door:Front or ignore."},
    {"source", FIELD_CHOICE, NULL, OR_NULL,
     .choices = CHOICES("chosen", "remembered", "heading", "guess")},
    {"samples", FIELD_TEXT, "Its first values, in a dry run.", LIST_OF})};

const struct answer import_answer = {"RosterImport", MEMBERS(
    {"added", FIELD_INT}, {"changed", FIELD_INT}, {"unchanged", FIELD_INT}, {"removed", FIELD_INT},
    {"leavers", FIELD_INT, "People whom it makes leavers."},
    {"dry_run", FIELD_BOOL}, {"warnings", FIELD_TEXT, NULL, LIST_OF},
    {"encoding", FIELD_TEXT, "What a text file was read as.", OR_NULL},
    {"encoding_guessed", FIELD_BOOL}, {"columns", FIELD_OBJECT, NULL, LIST_OF, &file_column},
    {"changes", FIELD_OBJECT, "Up to 200 of each action.", LIST_OF, &roster_change})};

const struct answer roster_choice_answer = {"RosterChoice", MEMBERS(
    {"heading", FIELD_TEXT}, {"column", FIELD_INT, "From 1."}, {"meaning", FIELD_TEXT})};

/* clang-format on */
