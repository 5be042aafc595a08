/* Lists the cards that a typed number could mean when its format is unknown. */
#ifndef RULES_CARD_SEARCH_H
#define RULES_CARD_SEARCH_H

#include <stddef.h>

#include "rules/card_number.h"

struct card_readings {
    uint32_t numbers[CARD_FORMAT_COUNT];
    size_t count;
};

/* Reads the text in every format. GH_INVALID if none fits. */
gh_status card_search_read(const char *text, struct card_readings *readings, gh_error *err);

#endif
