/* Reads the file, finds its header, which may take two rows or none, and names each column. */
#include <assert.h>
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "files/read/table_read.h"
#include "site/roster/import.h"

enum {
    MOST_TITLE_ROWS = 10 /* The most rows above a header that is recognised only by its shape. */
};

static bool is_number(const char *cell)
{
    return isdigit((unsigned char)*cell) && !cell[strspn(cell, "0123456789ABCDEFabcdefx,.: ")];
}

static size_t count_cells(const struct table *table, const struct table_row *row, bool numbers)
{
    size_t count = 0;

    for (size_t column = 0; column < row->width; column++) {
        const char *cell = table_cell(table, row, column);
        count += numbers ? is_number(cell) : *cell != '\0';
    }
    return count;
}

/* A guess at the card's heading needs another known heading beside it, or a title could pass. */
static bool names_the_card(const struct table *table, const struct table_row *row,
                           const void *context)
{
    const struct import *import = context;
    bool guessed = false, has_other = false;

    if (*import->card_heading)
        return table_row_has(table, row, import->card_heading);
    for (size_t column = 0; column < row->width; column++) {
        struct roster_meaning meaning =
            roster_meaning_of(table_cell(table, row, column), &(struct door_rows){0});

        if (meaning.field == ROSTER_CARD && !roster_is_guess(meaning))
            return true;
        guessed |= meaning.field == ROSTER_CARD;
        has_other |= meaning.field != ROSTER_CARD && meaning.field != ROSTER_IGNORED;
    }
    return guessed && has_other &&
           count_cells(table, row, true) < count_cells(table, row, false) / 2 + 1;
}

static bool is_more_than_a_title(const struct table *table, const struct table_row *row,
                                 const void *unused)
{
    (void)unused;
    return count_cells(table, row, false) > 1 || count_cells(table, row, true) > 0;
}

/* With no heading that we know, the header is the fullest row of words near the top, if any. */
static void find_header_by_shape(struct import *import)
{
    const struct table *table = &import->table;
    size_t fullest = 0;

    import->header = NULL;
    import->first_row = 0;
    for (size_t i = 0; i < MIN(table->rows.count, MOST_TITLE_ROWS); i++) {
        const struct table_row *row = &table->rows.items[i];

        if (count_cells(table, row, true) > 0)
            break;
        if (count_cells(table, row, false) > fullest) {
            fullest = count_cells(table, row, false);
            import->header = row;
            import->first_row = i + 1;
        }
    }
    /* The heading of a one-column table was mistaken for a title. */
    if (!import->header && table->above.width > 0 && table->rows.items[0].width == 1)
        import->header = &table->above;
}

static gh_status read_table(struct import *import)
{
    struct op *op = import->op;
    struct table *table = &import->table;
    struct table_options options = {names_the_card, import, op_text(op, "encoding"),
                                    op_text(op, "sheet")};

    TRY(table_read(op->upload, op->upload_size, &options, table, op->err));
    import->header = table->rows.items;
    import->first_row = 1;
    if (table->rows.count > 0)
        return GH_OK;
    table_free(table);
    options.is_header = is_more_than_a_title;
    TRY(table_read(op->upload, op->upload_size, &options, table, op->err));
    if (table->rows.count == 0)
        return FAIL(op->err, GH_INVALID,
                    "the file has no header row with a column named Card, Card Number or 卡号");
    find_header_by_shape(import);
    return GH_OK;
}

/*
 * The next row is part of the header if it has a known heading and nothing that looks like a card.
 */
static bool continues_header(const struct import *import, const struct table_row *row)
{
    bool has_known = false;

    for (size_t column = 0; column < row->width; column++) {
        const char *cell = table_cell(&import->table, row, column);
        const char *upper = table_cell(&import->table, import->header, column);
        bool known = roster_meaning_of(cell, &import->doors).certainty != ROSTER_UNKNOWN;

        if (roster_meaning_of(upper, &import->doors).field == ROSTER_CARD
                ? strpbrk(cell, "0123456789") != NULL
                : !known && is_number(cell))
            return false;
        has_known |= known;
    }
    return has_known;
}

/* The cells of a header of two rows, over one column. */
struct stack {
    const char *span; /* The upper cell, or if that is empty the last one to its left. */
    const char *upper, *lower;
    bool lower_is_header; /* The row with the card's heading. The other may be only a title. */
};

static bool try_heading(const struct import *import, struct column *column, const char *heading)
{
    column->meaning = roster_meaning_of(heading, &import->doors);
    column->meaning.certainty = MAX(column->meaning.certainty, ROSTER_LIKELY);
    text_copy(column->heading, sizeof column->heading, heading);
    return column->meaning.certainty != ROSTER_UNKNOWN;
}

static void name_column(const struct import *import, struct stack cells, struct column *column)
{
    const char *own = cells.lower_is_header ? cells.lower : cells.upper;
    struct roster_meaning meaning = roster_meaning_of(own, &import->doors);
    enum roster_field below = roster_meaning_of(cells.lower, &import->doors).field;
    char joined[COLUMN_HEADING_SIZE];

    /* "Name" over "First name" means a first name, but "Card" over "No." still means the card. */
    bool own_stands =
        meaning.certainty <= ROSTER_USUAL && (below == meaning.field || below == ROSTER_IGNORED);
    text_format(joined, sizeof joined, "%s %s", cells.span, cells.lower);
    if (!own_stands && *cells.lower &&
        ((*cells.span && try_heading(import, column, joined)) ||
         try_heading(import, column, cells.lower)))
        return;
    /* A heading that is merged down over both rows. "Department:" would be a title's label. */
    if (!*own && !*cells.lower && !strchr(cells.upper, ':') && !strstr(cells.upper, "：") &&
        try_heading(import, column, cells.upper))
        return;
    column->meaning = meaning;
    text_copy(column->heading, sizeof column->heading,
              meaning.certainty == ROSTER_UNKNOWN && *cells.lower ? cells.lower : own);
}

static gh_status name_columns(struct import *import, const struct table_row *upper,
                              const struct table_row *lower)
{
    const struct table *table = &import->table;
    struct stack cells = {"", .lower_is_header = lower == import->header};
    size_t width = import->header ? MAX(import->header->width, lower->width) : 0;

    /* In a text file, a row that is wider than the header is a fault of that row. */
    for (size_t i = 0; (!table->separator || !import->header) && i < table->rows.count; i++)
        width = MAX(width, table->rows.items[i].width);
    if (!ARRAY_RESERVE(&import->columns, width))
        return FAIL_MEMORY(import->op->err);
    for (size_t i = 0; i < width; i++) {
        struct column *column = &import->columns.items[import->columns.count++];

        *column = (struct column){.meaning = ROSTER_NO_MEANING};
        cells.upper = table_cell(table, upper, i);
        cells.lower = table_cell(table, lower, i);
        cells.span = *cells.upper ? cells.upper : cells.span;
        name_column(import, cells, column);
        text_make_safe(column->heading);
    }
    return GH_OK;
}

gh_status import_read_file(struct import *import)
{
    static const struct table_row none;
    const struct table *table = &import->table;

    TRY(read_table(import));
    assert(table->rows.items);
    if (!import->header)
        return name_columns(import, &none, &none);
    if (import->first_row < table->rows.count &&
        continues_header(import, &table->rows.items[import->first_row])) {
        import->lower_header = &table->rows.items[import->first_row++];
        return name_columns(import, import->header, import->lower_header);
    }
    return name_columns(import,
                        table->above.number + 1 == import->header->number ? &table->above : &none,
                        import->header);
}
