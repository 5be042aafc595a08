/* A table as somebody saved it, with all text in UTF-8. read/table_read.h makes one from a file. */
#ifndef FILES_TABLE_H
#define FILES_TABLE_H

#include "files/encoding.h"
#include "util/array.h"
#include "util/buffer.h"

enum {
    TABLE_MAX_FILE_MIB = 64,
    TABLE_MAX_UNPACKED_MIB = 400, /* All of the parts of an xlsx or ods that are read. */
    TABLE_MAX_TEXT_MIB = 128,
    TABLE_MAX_ROWS = 500000, /* Below the header; empty ones do not count. */
    TABLE_MAX_COLUMNS = 5000,
    TABLE_MAX_CELLS = 40000000,
    TABLE_HEADER_ROWS = 100, /* The header is among this many rows that are not empty. */
    TABLE_SHEET_NAME_SIZE = 128,
};

#define MIB(count) ((size_t)(count) << 20)

struct table_row {
    uint32_t number; /* As a spreadsheet shows it. */
    uint32_t first, width;
};

struct table {
    /* The header first, without the rows above it or any empty row. None if there is no header. */
    struct {
        ARRAY_OF(struct table_row);
    } rows;
    struct table_row above;   /* The last row before the header that is not empty, or zeros. */
    char separator;           /* Of CSV and its like; otherwise 0. */
    struct encoding encoding; /* Its name is NULL if the format allows only one encoding. */
    char sheet[TABLE_SHEET_NAME_SIZE];
    /* Another sheet that also has a header, and was not read. */
    char other_sheet[TABLE_SHEET_NAME_SIZE];

    struct {
        ARRAY_OF(uint32_t); /* Offsets into `text`. */
    } cells;
    struct buffer text;
};

struct table_options {
    /* Finds the header among title rows, and with it the separator or the sheet. */
    bool (*is_header)(const struct table *table, const struct table_row *row, const void *context);
    const void *context;
    const char *encoding; /* As iconv names it. NULL detects it. */
    const char *sheet;    /* NULL takes the first visible one that has a header. */
};

/* An `is_header` for a row with the cell `heading`, a string, in any letter case. */
bool table_row_has(const struct table *table, const struct table_row *row, const void *heading);

/* As cell_clean leaves it; "" past the end of the row. */
const char *table_cell(const struct table *table, const struct table_row *row, size_t column);

/* Frees the table, and leaves it zeroed. */
void table_free(struct table *table);

#endif
