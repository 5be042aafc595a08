/* Small JSON values that several layers make. Each is the caller's, and NULL when out of memory. */
#ifndef UTIL_JSON_H
#define UTIL_JSON_H

#include <jansson.h>

#include <gatehouse/datetime.h>

json_t *number_or_null(json_int_t number); /* Null for 0. */
json_t *day_or_null(gh_date day);          /* Null for a day that has no month. */
/* Lists the positions, counted from 1, of the set bits among the lowest `count`. */
json_t *numbers_of_bits(unsigned bits, unsigned count);

/* A member's text, borrowed; NULL if it is absent or no string. */
const char *member_text(const json_t *object, const char *key);

#endif
