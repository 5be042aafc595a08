/* How the reader of each format fills a table, within the limits. */
#ifndef FILES_TABLE_BUILDER_H
#define FILES_TABLE_BUILDER_H

#include "files/table.h"

struct table_merge {
    uint32_t column, first_row, last_row;
};

struct table_builder {
    struct table *table;
    const struct table_options *options;
    gh_error *err;
    bool header_only; /* Stop at the header. */

    gh_status status; /* After a failure, every call does nothing. */
    unsigned rows_above_header;
    uint32_t width; /* Of the row in the making. */
    bool has_text;
    struct {
        ARRAY_OF(struct table_merge);
    } merges;

    char sheet[TABLE_SHEET_NAME_SIZE];
    bool skipping;   /* This sheet is of no interest. */
    bool probing;    /* An earlier sheet was read, so this one is only searched for a header. */
    bool sheet_seen; /* The one that the options name. */
};

/* Keeps text for any number of cells, and returns its offset: 0 if it is empty. */
uint32_t builder_keep(struct table_builder *builder, const char *text, size_t size);
uint32_t builder_keep_text(struct table_builder *builder, const char *text);
/* Columns count from 0, and rows from 1. Rows come in rising order. */
void builder_set_cell(struct table_builder *builder, size_t column, uint32_t offset);
void builder_end_row(struct table_builder *builder, uint32_t number);

/* Whether cells, as builder_keep gave them, would pass for a header. */
bool builder_is_header(const struct table_builder *builder, uint32_t *cells, size_t count);

/* When the sheet ends, the cell in the first row is repeated down to the last. */
void builder_merge(struct table_builder *builder, struct table_merge merge);

/* Returns false once the builder has failed, has its table, or has given up on this sheet. */
bool builder_wants_more(const struct table_builder *builder);

/* Ends the previous sheet, and returns whether this one is worth reading. */
bool builder_begin_sheet(struct table_builder *builder, const char *name, bool hidden);

/* The refusal of an encrypted workbook. */
gh_status builder_has_password(const struct table_builder *builder);

/* Always call this last. `status` is the reader's own result, and the overall result is
 * returned. */
gh_status builder_finish(struct table_builder *builder, gh_status status);

#endif
