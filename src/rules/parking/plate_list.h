/* Plates as people write them down, for a pass or for the barred list. */
#ifndef RULES_PARKING_PLATE_LIST_H
#define RULES_PARKING_PLATE_LIST_H

#include "rules/parking/plate.h"

/*
 * Whether a plate in the normal form could be one car's. A name, a remark, or two plates run
 * together would be stored without complaint, and then match no car.
 */
bool plate_is_whole(const char *plate);

/*
 * Gives the size of the first plate in a list, and moves `*text` to its start. 0 at the end. The
 * list is split at commas, semicolons, slashes and line breaks, and at a space between whole
 * plates.
 */
size_t plate_list_next(const char **text);

#endif
