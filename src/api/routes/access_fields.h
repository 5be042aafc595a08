/* The fields by which both cards and groups are given doors, and by which people are found. */
#ifndef API_ROUTES_ACCESS_FIELDS_H
#define API_ROUTES_ACCESS_FIELDS_H

#include "site/access/fields.h"

/* clang-format off */
#define DOOR_FIELD {"door", FIELD_NAME, "The door's name.", .required = true}
#define GRANT_FIELDS                                                                               \
    DOOR_FIELD, {"schedule", FIELD_NAME, "A schedule's name or number; Always unless given."}
#define DOORS_FIELD(help)                                                                          \
    {"doors", FIELD_LIST, help, .nullable = true, .max = 4000,                                     \
     .item = ITEM(FIELD_OBJECT, .members = FIELDS(GRANT_FIELDS))}
#define PEOPLE_FILTER                                                                              \
    {"q", FIELD_TEXT, "Part of a name, a person's ID, or a card's number in any spelling."},       \
    {"department", FIELD_NAME, "Only in this department."},                                        \
    {"group", FIELD_NAME, "Only in this access group."},                                           \
    {"blocked", FIELD_BOOL, "Only with a blocked card."},                                      \
    {"status", FIELD_CHOICE, "Whether they have left. People are current ones unless given.",      \
     .choices = directory_status_names}
#define DEPARTMENT_START_FIELD                                                                     \
    {"holds_from", FIELD_DATE,                                                                     \
     "The first day on which attendance has the new department; today unless given."}
/* clang-format on */

#endif
