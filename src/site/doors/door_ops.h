/* Operations on doors, which a path names as "name", and on finding boards. */
#ifndef SITE_DOORS_DOOR_OPS_H
#define SITE_DOORS_DOOR_OPS_H

#include "site/op.h"

operation doors_list, door_show, door_change, doors_alarm_coverage;
operation door_open, boards_discover; /* OP_FREE */
/* For the audit trail: the door under its old name or its new one. */
operation door_show_settings;

/* A door's settings and its live state. The caller owns it; NULL when out of memory. */
struct door_row;
json_t *door_json(struct site *site, const struct door_row *door);

#endif
