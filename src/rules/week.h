/* Times of day and days of the week, as users write them. */
#ifndef RULES_WEEK_H
#define RULES_WEEK_H

#include <gatehouse/error.h>

#include "util/weekdays.h"

#define MINUTE_TEXT_SIZE 8

/* Reads "9:30" or "09:30", from 00:00 to 24:00, as minutes. A fault names `field`. */
gh_status minute_parse(const char *text, const char *field, int32_t *minute, gh_error *err);
const char *minute_format(int32_t minute, char text[MINUTE_TEXT_SIZE]); /* Returns `text`. */

#endif
