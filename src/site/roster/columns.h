/* What the header of a roster's column means. */
#ifndef SITE_ROSTER_COLUMNS_H
#define SITE_ROSTER_COLUMNS_H

#include "store/doors.h"

enum roster_field {
    ROSTER_CARD,
    ROSTER_NAME,
    ROSTER_ID,
    ROSTER_DEPARTMENT,
    ROSTER_PIN,
    ROSTER_FROM,
    ROSTER_TO,
    ROSTER_GROUPS,
    ROSTER_BLOCKED,
    ROSTER_DOOR,
    ROSTER_UNKNOWN,
};

/* Before the name of a door that would otherwise be taken for a field, such as "Name". */
#define ROSTER_DOOR_PREFIX "Door: "

struct roster_column {
    enum roster_field field;
    int64_t door_id;
    bool loose; /* It is only a usual word for the field, and gives way to the proper one. */
};

struct roster_column roster_column_named(const char *header, const struct door_rows *doors);
bool roster_is_card_header(const char *header);
const char *roster_field_header(enum roster_field field);

#endif
