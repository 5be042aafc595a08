/* How the reader of each format fills a table, within the limits. */
#ifndef FILES_TABLE_BUILDER_H
#define FILES_TABLE_BUILDER_H

#include "files/table.h"

struct table_builder {
    struct table *table;
    const struct table_options *options;
    gh_error *err;
    bool header_only; /* Stop at the header. */

    gh_status status; /* After a failure, every call does nothing. */
    unsigned rows_above_header;
    uint32_t width; /* Of the row in the making. */
    bool has_text;
    size_t filled; /* Cells, by builder_fill_down. */
};

/* Keeps text for any number of cells, and returns its offset: 0 if it is empty. */
uint32_t builder_keep(struct table_builder *builder, const char *text, size_t size);
/* Columns count from 0, and rows from 1. */
void builder_set_cell(struct table_builder *builder, size_t column, uint32_t offset);
void builder_end_row(struct table_builder *builder, uint32_t number);

/* For merged cells, once all rows are in: repeats a row's cell in the rows down to `last`. */
void builder_fill_down(struct table_builder *builder, size_t column, uint32_t first, uint32_t last);

/* False once it has failed, has what it came for, or has given up looking for a header. */
bool builder_wants_more(const struct table_builder *builder);

/* A workbook, as table_read_sheets sees it. */
struct workbook {
    void *self;
    size_t sheet_count;
    const char *(*sheet_name)(void *self, size_t sheet, bool *hidden);
    gh_status (*read_sheet)(void *self, size_t sheet, struct table_builder *builder);
};

/* Chooses a sheet, and reads it. */
gh_status table_read_sheets(const struct workbook *book, struct table_builder *builder);

gh_status table_read_text(const uint8_t *bytes, size_t size, struct table_builder *builder);
gh_status table_read_xlsx(const uint8_t *bytes, size_t size, struct table_builder *builder);
gh_status table_read_xls(const uint8_t *bytes, size_t size, struct table_builder *builder);

#endif
