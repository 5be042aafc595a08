/* The two halves of reading an xls workbook: one runs FreeXL, and the other takes what it found. */
#ifndef FILES_XLS_XLS_H
#define FILES_XLS_XLS_H

#include "util/array.h"
#include "util/buffer.h"

/*
 * A digest is a run of items: a kind, a row and a column from 0 (le32 each), and text as its size
 * (le32) and bytes. A sheet's name comes before its cells, and those are by row.
 */
enum xls_item_kind {
    XLS_SHEET = 1,
    XLS_CELL,
};

/* False if the workbook cannot be read. FreeXL crashes on some damaged files: see xls.c. */
bool xls_digest(const uint8_t *bytes, size_t size, struct buffer *digest);

/* A cell whose value FreeXL does not give: a formula, an error such as #N/A, or a merged one. */
struct xls_gap {
    unsigned sheet, row, column;
    const char *text; /* What to show in its place; or NULL, for the value in `top_row`. */
    unsigned top_row;
};

struct xls_gaps {
    ARRAY_OF(struct xls_gap);
};

/* `book` is FreeXL's handle on those bytes. */
bool xls_find_gaps(const void *book, const uint8_t *bytes, size_t size, struct xls_gaps *gaps);

#endif
