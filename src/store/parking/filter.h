/* One way to page through stays, ledger entries and exceptions. For this folder alone. */
#ifndef STORE_PARKING_FILTER_H
#define STORE_PARKING_FILTER_H

#include "store/parking/stays.h"

/* A card has two numbers printed on it: its plain value in ten digits, and its area and ID. */
#define CARD_ENDS_WITH(card, digits)                                                               \
    "(" card " IS NOT NULL AND " digits " IN (substr(printf('%010d', " card "), -length(" digits   \
    ")),"                                                                                          \
    " substr(printf('%03d%05d', " card " >> 16 & 255, " card " & 65535), -length(" digits "))))"

struct parking_list {
    const char *select; /* It calls the table x. */
    const char *table;
    const char *time; /* The column that the filter's period is about. */
    /* NULL, or a condition that the filter implies and an index serves. ?11 is the plate. */
    const char *shortcut;
};

/* Whether the filter names so few rows that no shortcut could do better. */
bool store_filter_is_narrow(const struct parking_filter *filter);

gh_status store_filter_select(struct db *db, const struct parking_list *list,
                              const struct parking_filter *filter, json_t **rows);

#endif
