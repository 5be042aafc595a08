/* Access as seen from the doors: who can open one, and giving a group many at once. */
#ifndef SITE_ACCESS_DOOR_RIGHTS_OPS_H
#define SITE_ACCESS_DOOR_RIGHTS_OPS_H

#include "site/op.h"

operation door_rights_list, door_rights_set_many;

#endif
