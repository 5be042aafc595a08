/*
 * Finds the rows that describe no card: fillers, totals, and rows that a stray comma has shifted.
 */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "files/cell.h"
#include "site/roster/place.h"

enum {
    AREA_DIGITS = 3,
    ID_DIGITS = 5,
    LABEL_SIZE = 96,
};

static const char digits[] = "0123456789";

static bool is_digits(const char *text, size_t least, size_t most)
{
    return strlen(text) >= least && strlen(text) <= most && !text[strspn(text, digits)];
}

static const char *card_cell(const struct import *import, const struct table_row *row)
{
    return table_cell(&import->table, row, import->column_of[ROSTER_CARD]);
}

static bool same_cells(const struct table *table, const struct table_row *a,
                       const struct table_row *b)
{
    for (size_t column = 0; column < MAX(a->width, b->width); column++)
        if (!text_equal(table_cell(table, a, column), table_cell(table, b, column)))
            return false;
    return true;
}

/* Whether the row repeats the header, as on each printed page, or is a blank line of a form. */
static bool is_filler(const struct import *import, const struct table_row *row)
{
    const struct table *table = &import->table;
    const char *card = card_cell(import, row);

    if (import->header && *card && text_equal(card, card_cell(import, import->header)))
        return true;
    if (import->lower_header && same_cells(table, row, import->lower_header))
        return true;
    for (enum roster_field field = ROSTER_CARD; field < ROSTER_DOOR; field++)
        if (*table_cell(table, row, import->column_of[field]) &&
            (field == ROSTER_CARD || !import_is_guess(import, field)))
            return false;
    return true;
}

/* "Total", "Total: 150" or "共150人". */
static bool is_total_label(const char *cell)
{
    static const char labels[] =
        " total totals subtotal grandtotal sum count totalcount totalcards totalrecords"
        " totalemployees totalpeople totalrows recordcount records rows cards summe gesamt 合计 "
        "总计"
        " 小计 共计 总数 合计人数 总人数 人数 记录数 共人 共条 共条记录 共张 合计人 总计人 共计人 "
        "合計 總計"
        " 小計 ";
    char folded[LABEL_SIZE], word[LABEL_SIZE + 2] = " ";
    size_t size = 1;

    if (!cell_fold(cell, folded, sizeof folded))
        return false;
    for (const char *at = folded; *at; at++)
        if (!isdigit((unsigned char)*at))
            word[size++] = *at;
    word[size] = ' ';
    return size > 1 && strstr(labels, word);
}

/*
 * Whether the row's only text cell is a total's label. The neighbouring rows must not have the same
 * text, since a firm may be called Total.
 */
static bool is_labelled_total(const struct import *import, size_t index)
{
    const struct table *table = &import->table;
    const struct table_row *row = &table->rows.items[index];
    size_t label = NO_COLUMN;

    for (size_t column = 0; column < row->width; column++) {
        const char *cell = table_cell(table, row, column);

        if (!cell[strspn(cell, "0123456789,.- ")])
            continue;
        if (label != NO_COLUMN || !is_total_label(cell))
            return false;
        label = column;
    }
    if (label == NO_COLUMN)
        return false;

    const char *text = table_cell(table, row, label);
    return !(index > import->first_row && text_equal(table_cell(table, row - 1, label), text)) &&
           !(index + 1 < table->rows.count && text_equal(table_cell(table, row + 1, label), text));
}

/* Whether the last row has only a small number in the card's column, below long card numbers. */
static bool is_lone_number(const struct import *import, size_t index)
{
    const struct table *table = &import->table;
    const struct table_row *row = &table->rows.items[index];

    if (index + 1 < table->rows.count || index == import->first_row ||
        !is_digits(card_cell(import, row), 1, ID_DIGITS) ||
        strlen(card_cell(import, row - 1)) <= ID_DIGITS + 1)
        return false;
    for (size_t column = 0; column < row->width; column++)
        if (column != import->column_of[ROSTER_CARD] && *table_cell(table, row, column))
            return false;
    return true;
}

static bool is_total(struct import *import, size_t index)
{
    const struct table_row *row = &import->table.rows.items[index];
    bool lone = is_lone_number(import, index);

    if (is_labelled_total(import, index) || (lone && import_short_number(card_cell(import, row)) ==
                                                         (int64_t)(index - import->first_row))) {
        import_warn(import, TEXT("row %u was skipped: it is a total"), row->number);
        return true;
    }
    if (lone)
        import_warn(import, TEXT("row %u was taken for card %s; if it is a total, remove it"),
                    row->number, card_cell(import, row));
    return false;
}

/* Whether 101,00001 has fallen into two cells. In a short row, nothing overflows to show it. */
static bool is_card_split(struct import *import, const struct table_row *row)
{
    size_t next = import->column_of[ROSTER_CARD] + 1;
    const char *rest = table_cell(&import->table, row, next);

    if (!is_digits(card_cell(import, row), 1, AREA_DIGITS))
        return false;
    if (row->width > import->columns.count)
        return is_digits(rest, 1, PLACE_NUMBER_SIZE);
    if (import->table.separator != ',' || import_has(import, ROSTER_FACILITY) ||
        !is_digits(rest, ID_DIGITS, ID_DIGITS) || import_short_number(rest) < 0)
        return false;
    if (row->width < import->columns.count ||
        (next != import->column_of[ROSTER_ID] && next != import->column_of[ROSTER_PIN]))
        return true;
    /* Five digits could be a real ID or PIN, so this is only a warning. */
    import_warn(import,
                TEXT("row %u was taken for card %s; if its card is %s,%s, put that in quotes"),
                row->number, card_cell(import, row), card_cell(import, row), rest);
    return false;
}

/* Whether a separator inside a cell has pushed the rest of the row under the wrong headings. */
static bool is_shifted(struct import *import, const struct table_row *row)
{
    if (!import->table.separator)
        return false;
    if (is_card_split(import, row)) {
        import_fault(import, (struct fault){row->number, .column = import->column_of[ROSTER_CARD]},
                     TEXT("the comma in this card number splits it in two; put it in quotes"));
        return true;
    }
    for (size_t column = import->columns.count; column < row->width; column++) {
        if (!*table_cell(&import->table, row, column))
            continue;
        import_fault(import, (struct fault){row->number, .column = column},
                     TEXT("the row has more cells than the header; put quotes around a cell that "
                          "holds the separator"));
        return true;
    }
    return false;
}

bool import_passes_over(struct import *import, size_t row_index)
{
    const struct table_row *row = &import->table.rows.items[row_index];

    return is_filler(import, row) || is_total(import, row_index) || is_shifted(import, row);
}
