/* Tariffs and quotes as JSON, and the presets that ship with the program. */
#ifndef RULES_PARKING_TARIFF_JSON_H
#define RULES_PARKING_TARIFF_JSON_H

#include <jansson.h>

#include "rules/parking/hourly_table.h"

/* Takes the rules themselves, or a preset or a site's tariff as it was printed. */
json_t *tariff_rules_in(json_t *document);

/* A fault names its field by a path such as "rules.periods[0].steps[1].price". */
gh_status tariff_parse(json_t *rules, struct tariff *tariff, gh_error *err);

/* [{"name","description","zone","rules"}], and one of them. The caller owns either. */
gh_status tariff_presets(json_t **presets, gh_error *err);
gh_status tariff_preset(const char *name, json_t **preset, gh_error *err);

/* {"amount","currency","decimals","lines":[...]}. NULL when out of memory. */
json_t *quote_json(const struct quote *quote, const struct tariff *tariff, const struct zone *zone);
/* {"free_minutes","totals":[...],"daily_cap"}. NULL when out of memory. */
json_t *hourly_table_json(const struct hourly_table *table);

#endif
