#include "util/weekdays.h"

#include <stddef.h>

const char *const weekday_names[] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun", NULL};
