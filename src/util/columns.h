/* A table's columns as text: "time kind:14 card.number" names keys of rows, some with a width. */
#ifndef UTIL_COLUMNS_H
#define UTIL_COLUMNS_H

#include <jansson.h>
#include <stdbool.h>

struct column_spec {
    char key[64];
    size_t width; /* The minimum width; 0 unless given. */
};

/* Reads the next column and moves past it. False at the end, and for NULL. */
bool columns_next(const char **columns, struct column_spec *column);

/* A row's value for a key, in which "a.b" reaches inside. Borrowed; NULL if there is none. */
json_t *column_value(json_t *row, const char *key);

#endif
