/* One way to page through stays, ledger entries and exceptions. For this folder alone. */
#ifndef STORE_PARKING_FILTER_H
#define STORE_PARKING_FILTER_H

#include "store/parking/stays.h"

/* `select` calls its table x, whose column `time` the filter's period is about. */
gh_status filter_select(struct db *db, const char *select, const char *time,
                        const struct parking_filter *filter, json_t **rows);

#endif
