/* An import of passes in progress: the file's columns, then its rows, then the site's passes. */
#ifndef SITE_PARKING_PASS_IMPORT_IMPORT_H
#define SITE_PARKING_PASS_IMPORT_IMPORT_H

#include "files/table.h"
#include "rules/card_number.h"
#include "site/op.h"
#include "store/parking/passes.h"

enum {
    PASS_IMPORT_MOST_ROWS = 10000,
    PASS_IMPORT_MOST_PLATE_COLUMNS = PASS_MOST_PLATES,
};

#define PASS_NO_COLUMN SIZE_MAX

enum pass_field {
    PASS_FIELD_CARD,
    PASS_FIELD_KEY, /* The file's own name for a pass, which only joins its rows. */
    PASS_FIELD_HOLDER,
    PASS_FIELD_PHONE,
    PASS_FIELD_KIND,
    PASS_FIELD_LOT,
    PASS_FIELD_FROM,
    PASS_FIELD_TO,
    PASS_FIELD_FEE,
    PASS_FIELD_SPACES,
    PASS_FIELD_EXTRA_CAR,
    PASS_FIELD_RESERVED,
    PASS_FIELD_STATUS,
    PASS_FIELD_COUNT, /* Each of those above has at most one column. */
    PASS_FIELD_PLATES,
    PASS_FIELD_UNWANTED, /* Known, and of no use here. */
    PASS_FIELD_UNKNOWN,
};

/* What a cell says. */
struct pass_value {
    const char *text; /* Borrowed from the table. NULL if it says nothing. */
    int64_t number;   /* What it means, unless it is a name. */
};

struct pass_row {
    const struct table_row *cells;
    /* A pass's first row also collects the values of its other rows. */
    struct pass_value values[PASS_FIELD_COUNT];
    bool is_first;
    bool faulty;           /* In a pass's first row: whether any of its rows is faulty. */
    struct pass_row *next; /* Of the same pass. */
};

struct pass_import {
    struct op *op;
    struct table table;
    size_t column_of[PASS_FIELD_COUNT];
    size_t plate_columns[PASS_IMPORT_MOST_PLATE_COLUMNS], plate_column_count;
    bool is_export;    /* It is the site's own list of passes. */
    unsigned decimals; /* Of the file's fees: 0 if they are in minor units. */
    unsigned date_orders;
    enum card_format card_format;

    struct pass_row *rows;
    size_t row_count;

    json_t *faults, *warnings;
    size_t fault_count; /* This includes the faults that there was no room to list. */
    uint32_t first_fault_row;
    size_t first_fault_column;
    gh_error first_fault;
    bool out_of_memory; /* While noting one of those. */
};

/* The steps, in order. Each goes on past a faulty row, and fails only if it cannot go on. */
gh_status pass_import_read_file(struct pass_import *import);
gh_status pass_import_read_rows(struct pass_import *import);
gh_status pass_import_join_rows(struct pass_import *import);
/* In a write transaction. It makes the answer. */
gh_status pass_import_write(struct pass_import *import);

/* Adds the plates in a row's cells. On failure, `*column` is the one at fault. */
gh_status pass_import_row_plates(const struct pass_import *import, const struct table_row *row,
                                 struct pass_plates *plates, size_t *column, gh_error *err);
/* The kind that a cell names, or PASS_NONE. */
enum pass_kind pass_import_kind(const char *text);
/* Whether the text, whatever its case and punctuation, is among words that are joined by |. */
bool pass_import_is_among(const char *text, const char *words);

void pass_import_fault(struct pass_import *import, const struct table_row *row, size_t column,
                       const gh_error *cause);
GH_PRINTF(2, 3) void pass_import_warn(struct pass_import *import, const char *format, ...);

#endif
