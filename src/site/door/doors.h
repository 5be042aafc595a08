/* Operations on doors, which a path names as "name", and on finding boards. */
#ifndef SITE_DOOR_DOORS_H
#define SITE_DOOR_DOORS_H

#include "site/op.h"

operation doors_list, door_change;
operation door_open, boards_discover; /* OP_FREE */
/* For the audit trail: the door under its old name or its new one. */
operation door_show_settings;

#endif
