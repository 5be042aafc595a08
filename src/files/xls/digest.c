/* Runs FreeXL over a workbook, and writes down its cells. */
#include <freexl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/base.h"
#include "base/cursor.h"
#include "base/text.h"
#include "files/table.h"
#include "files/xls/xls.h"

enum {
    ITEM_HEAD_SIZE = 13,
    NUMBER_SIZE = 32,
};

static void add_item(struct buffer *digest, enum xls_item_kind kind, struct xls_gap place,
                     const char *text)
{
    uint8_t head[ITEM_HEAD_SIZE];
    struct writer out = writer_of(head, sizeof head);

    write_u8(&out, kind);
    write_le32(&out, place.row);
    write_le32(&out, place.column);
    write_le32(&out, (uint32_t)strlen(text));
    buffer_append(digest, head, sizeof head);
    buffer_append_text(digest, text);
}

static int by_place(const void *one, const void *other)
{
    const struct xls_gap *a = one, *b = other;

    if (a->sheet != b->sheet)
        return COMPARE(a->sheet, b->sheet);
    return a->row != b->row ? COMPARE(a->row, b->row) : COMPARE(a->column, b->column);
}

/* NULL for an empty cell. */
static const char *text_of(const FreeXL_CellValue *cell, char number[NUMBER_SIZE])
{
    if (cell->type == FREEXL_CELL_INT)
        text_format(number, NUMBER_SIZE, "%d", cell->value.int_value);
    else if (cell->type == FREEXL_CELL_DOUBLE)
        text_format(number, NUMBER_SIZE, "%.15g", cell->value.double_value);
    else
        return cell->type == FREEXL_CELL_NULL ? NULL : cell->value.text_value;
    return number;
}

static const struct xls_gap *gap_at(const struct xls_gaps *gaps, struct xls_gap place)
{
    return gaps->count ? bsearch(&place, gaps->items, gaps->count, sizeof place, by_place) : NULL;
}

static bool add_cell(const void *book, struct xls_gap place, const struct xls_gaps *gaps,
                     struct buffer *digest)
{
    const struct xls_gap *gap = gap_at(gaps, place);
    struct xls_gap source = place;
    char number[NUMBER_SIZE];
    FreeXL_CellValue cell;

    if (gap && !gap->text) {
        source.row = gap->top_row;
        gap = gap_at(gaps, source);
    }
    if (freexl_get_cell_value(book, source.row, (unsigned short)place.column, &cell) != FREEXL_OK)
        return false;

    const char *text = gap ? gap->text : text_of(&cell, number);
    if (text)
        add_item(digest, XLS_CELL, place, text);
    return digest->size <= MIB(TABLE_MAX_TEXT_MIB);
}

static bool add_sheet(const void *book, unsigned short sheet, const struct xls_gaps *gaps,
                      struct buffer *digest)
{
    struct xls_gap place = {sheet};
    const char *name = NULL;
    unsigned rows;
    unsigned short columns;

    if (freexl_get_worksheet_name(book, sheet, &name) != FREEXL_OK ||
        freexl_select_active_worksheet(book, sheet) != FREEXL_OK ||
        freexl_worksheet_dimensions(book, &rows, &columns) != FREEXL_OK)
        return false;
    add_item(digest, XLS_SHEET, place, name ? name : "");
    for (place.row = 0; columns > 0 && place.row < rows; place.row++)
        for (place.column = 0; place.column < columns; place.column++)
            if (!add_cell(book, place, gaps, digest))
                return false;
    return true;
}

static bool add_sheets(const void *book, struct xls_gaps *gaps, struct buffer *digest)
{
    unsigned sheets, password;

    if (freexl_get_info(book, FREEXL_BIFF_PASSWORD, &password) != FREEXL_OK ||
        password == FREEXL_BIFF_OBFUSCATED ||
        freexl_get_info(book, FREEXL_BIFF_SHEET_COUNT, &sheets) != FREEXL_OK || sheets == 0)
        return false;
    if (gaps->count > 0)
        qsort(gaps->items, gaps->count, sizeof *gaps->items, by_place);
    for (unsigned sheet = 0; sheet < sheets; sheet++)
        if (!add_sheet(book, (unsigned short)sheet, gaps, digest))
            return false;
    return !digest->failed;
}

bool xls_digest(const uint8_t *bytes, size_t size, struct buffer *digest)
{
    char path[32];
    int fd = memfd_create("workbook", MFD_CLOEXEC); /* FreeXL reads only from a named file. */
    const void *book = NULL;
    struct xls_gaps gaps = {0};

    if (fd < 0)
        return false;
    text_format(path, sizeof path, "/proc/self/fd/%d", fd);

    bool read = write(fd, bytes, size) == (ssize_t)size && freexl_open(path, &book) == FREEXL_OK &&
                xls_find_gaps(book, bytes, size, &gaps) && add_sheets(book, &gaps, digest);
    if (book)
        freexl_close(book);
    ARRAY_FREE(&gaps);
    close(fd);
    return read;
}
