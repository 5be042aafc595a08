/* A schedule in a few words, for a table's cell. */
#ifndef SITE_ACCESS_SCHEDULE_HOURS_H
#define SITE_ACCESS_SCHEDULE_HOURS_H

#include <jansson.h>

#include "rules/schedule.h"

/* "mon,tue 08:00-12:00; sat 09:00-11:00". The caller owns it; NULL when out of memory. */
json_t *schedule_hours_json(const struct period_list *periods);

#endif
