/* Checks input against a route's fields, and gives it the shape that operations expect. */
#ifndef API_FIELDS_H
#define API_FIELDS_H

#include "api/route.h"

enum {
    LONGEST_NAME = 64,
    USUAL_LONGEST_TEXT = 200,
    USUAL_LONGEST_LIST = 1000,
};

const struct field *field_named(const struct field *fields, const char *name);
const struct field *field_with_alias(const struct field *fields, const char *alias);

/* Converts text from a path, a query or a command line to the field's JSON type. Returns NULL if
 * the text is not UTF-8. */
json_t *field_from_text(const struct field *field, const char *text);

/* Makes *checked, a new object. An error names the field, as in "periods[2].from". */
gh_status fields_check(const struct field *fields, json_t *given, const struct zone *zone,
                       json_t **checked, gh_error *err);

/* A copy of checked input for the audit trail: secrets are masked, and times are readable. */
json_t *fields_for_audit(const struct field *fields, json_t *checked, const struct zone *zone);

#endif
