/* The names of the weekdays in the API. */
#ifndef UTIL_WEEKDAYS_H
#define UTIL_WEEKDAYS_H

/* "mon" to "sun", and NULL. A name's place is its bit in a set of days. */
extern const char *const weekday_names[];

#endif
