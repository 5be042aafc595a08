/* A table read from a file as somebody saved it: CSV, TSV, xlsx or xls. All text is UTF-8. */
#ifndef FILES_TABLE_H
#define FILES_TABLE_H

#include "util/array.h"
#include "util/buffer.h"

enum {
    TABLE_MAX_FILE_MIB = 64,
    TABLE_MAX_UNPACKED_MIB = 400, /* All of the parts of an xlsx that are read. */
    TABLE_MAX_TEXT_MIB = 128,
    TABLE_MAX_ROWS = 500000, /* Below the header; empty ones do not count. */
    TABLE_MAX_COLUMNS = 5000,
    TABLE_MAX_CELLS = 40000000,
    TABLE_HEADER_ROWS = 100, /* The header is among this many rows that are not empty. */
    TABLE_SHEET_NAME_SIZE = 128,
};

#define MIB(count) ((size_t)(count) << 20)

struct table_options {
    /* Whether a cell names the one column that must be there. It finds the header among title
     * rows, and with it the separator or the sheet. */
    bool (*is_key_header)(const char *cell);
    const char *encoding; /* Of a text file, as iconv names it. NULL detects it. */
    const char *sheet;    /* NULL takes the first visible one that has a header. */
};

struct table_row {
    uint32_t number; /* As a spreadsheet shows it. */
    uint32_t first, width;
};

struct table {
    /* The header first, without the rows above it or any empty row. None if there is no header. */
    struct {
        ARRAY_OF(struct table_row);
    } rows;
    char separator;       /* Of a text file; 0 for a workbook. */
    const char *encoding; /* Likewise, or NULL. */
    char sheet[TABLE_SHEET_NAME_SIZE];
    char other_sheet[TABLE_SHEET_NAME_SIZE]; /* One that has a header too, and was not read. */

    struct {
        ARRAY_OF(uint32_t); /* Offsets into `text`. */
    } cells;
    struct buffer text;
};

/*
 * Fills a zeroed table, which the caller frees whatever happens. A failure that one of the options
 * would settle names it as its field.
 */
gh_status table_read(const uint8_t *bytes, size_t size, const struct table_options *options,
                     struct table *table, gh_error *err);
void table_free(struct table *table);

/* As cell_clean leaves it; "" past the end of the row. */
const char *table_cell(const struct table *table, const struct table_row *row, size_t column);

#endif
