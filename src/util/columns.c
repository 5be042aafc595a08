#include "util/columns.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

bool columns_next(const char **columns, struct column_spec *column)
{
    const char *at = *columns ? *columns + strspn(*columns, " ,") : "";
    size_t length = strcspn(at, " ,:");
    text_format(column->key, sizeof column->key, "%.*s", (int)length, at);
    column->width = at[length] == ':' ? strtoul(at + length + 1, NULL, 10) : 0;
    *columns = at + strcspn(at, " ,");
    return *at != '\0';
}

json_t *column_value(json_t *row, const char *key)
{
    size_t length = strcspn(key, ".");
    json_t *value = json_object_getn(row, key, length);
    return key[length] ? column_value(value, key + length + 1) : value;
}
