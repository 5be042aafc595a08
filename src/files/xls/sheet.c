#include "files/xls/sheet.h"

#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "files/cell.h"

enum {
    /* An RK is 30 bits of a number, and these two flags. */
    RK_HUNDREDTHS = 1 << 0,
    RK_INTEGER = 1 << 1,
    RK_FLAGS = RK_HUNDREDTHS | RK_INTEGER,
    RK_CELL_SIZE = 6,
    MERGE_SIZE = 8,

    /* A formula's result is a double, unless its top bits are these. Its first byte then gives
     * its type. */
    RESULT_NOT_NUMBER = 0xFFFF,
    RESULT_STRING = 0,
    RESULT_BOOL = 1,
    RESULT_ERROR = 2,
    RESULT_EMPTY = 3,
    AFTER_RESULT_SIZE = 6, /* Flags, and a spreadsheet's own notes. */
};

struct placed_cell {
    uint16_t row, column;
    uint32_t order; /* Of two cells in one place, the later counts. */
    uint32_t offset;
    bool is_formula;
};

/* Writers give cells in any order, so they are gathered and sorted before they go in the table. */
struct sheet {
    struct xls_book *book;
    struct {
        ARRAY_OF(struct placed_cell);
    } cells;
    bool awaits_string; /* The last cell is a formula, whose text comes in a later record. */
    bool was_calculated;
};

static double double_from_bits(uint64_t bits)
{
    double number;

    memcpy(&number, &bits, sizeof number);
    return number;
}

static uint64_t read_le64(struct reader *in)
{
    uint64_t low = read_le32(in);

    return (uint64_t)read_le32(in) << 32 | low;
}

static double read_rk(struct reader *in)
{
    uint32_t rk = read_le32(in), bits = rk & ~(uint32_t)RK_FLAGS;
    double number = rk & RK_INTEGER ? (int32_t)bits / 4.0 : double_from_bits((uint64_t)bits << 32);

    return rk & RK_HUNDREDTHS ? number / 100 : number;
}

static uint32_t keep_number(const struct xls_book *book, size_t style, double number)
{
    struct number_format format = {0};
    char text[NUMBER_TEXT_SIZE];

    if (style < book->styles.count)
        format = book->styles.items[style];
    return builder_keep_text(book->builder,
                             number_format_apply(format, number, book->counts_from_1904, text));
}

static const char *truth_or_error(unsigned value, bool is_error)
{
    static const char *const errors[] = {
        [0x00] = "#NULL!", [0x07] = "#DIV/0!", [0x0F] = "#VALUE!", [0x17] = "#REF!",
        [0x1D] = "#NAME?", [0x24] = "#NUM!",   [0x2A] = "#N/A"};

    if (!is_error)
        return value ? "TRUE" : "FALSE";
    return value < COUNT_OF(errors) && errors[value] ? errors[value] : "#ERROR";
}

static uint32_t keep_truth_or_error(const struct xls_book *book, struct reader *in)
{
    unsigned value = read_u8(in);

    return builder_keep_text(book->builder, truth_or_error(value, read_u8(in)));
}

/* Keeps the formula's last result, which the program that saved the file stored beside it. */
static uint32_t keep_result(struct sheet *sheet, size_t style, uint64_t result)
{
    struct table_builder *builder = sheet->book->builder;
    uint8_t kind = (uint8_t)result, value = (uint8_t)(result >> 16);

    if (result >> 48 != RESULT_NOT_NUMBER)
        return keep_number(sheet->book, style, double_from_bits(result));
    if (kind == RESULT_BOOL || kind == RESULT_ERROR)
        return builder_keep_text(builder, truth_or_error(value, kind == RESULT_ERROR));
    sheet->awaits_string = kind == RESULT_STRING;
    return kind == RESULT_EMPTY ? 0 : builder_keep_text(builder, CELL_UNREAD_FORMULA);
}

/* A library that calculates nothing, such as xlwt, stores empty text for every result, with
 * zeros after it. Any other result, other bytes after one, or an index shows that a real
 * spreadsheet calculated the sheet. */
static uint32_t keep_formula(struct sheet *sheet, size_t style, struct reader *in)
{
    uint32_t offset = keep_result(sheet, style, read_le64(in));

    sheet->was_calculated |= offset != 0;
    for (size_t i = 0; i < AFTER_RESULT_SIZE && reader_left(in) > 0; i++)
        sheet->was_calculated |= read_u8(in) != 0;
    return offset;
}

static uint32_t keep_shared(const struct xls_book *book, struct reader *in)
{
    uint32_t index = read_le32(in);

    in->overrun |= index >= book->strings.count;
    return in->overrun ? 0 : book->strings.items[index];
}

static uint32_t keep_string(struct xls_book *book, struct biff_record *record)
{
    bool short_count = record->type == BIFF_LABEL_2 || record->type == BIFF_STRING_2;

    return builder_keep_text(book->builder, xls_read_string(book, record, short_count ? 1 : 2));
}

static uint32_t keep_value(struct sheet *sheet, struct biff_record *record, size_t style)
{
    struct xls_book *book = sheet->book;
    struct reader *in = &record->body;

    switch (record->type) {
    case BIFF_LABELSST:
        return keep_shared(book, in);
    case BIFF_LABEL:
    case BIFF_LABEL_2:
    case BIFF_RSTRING:
        return keep_string(book, record);
    case BIFF_NUMBER:
    case BIFF_NUMBER_2:
        return keep_number(book, style, double_from_bits(read_le64(in)));
    case BIFF_INTEGER_2:
        return keep_number(book, style, read_le16(in));
    case BIFF_RK:
    case BIFF_MULRK:
        return keep_number(book, style, read_rk(in));
    case BIFF_BOOLERR:
    case BIFF_BOOLERR_2:
        return keep_truth_or_error(book, in);
    default:
        return keep_formula(sheet, style, in);
    }
}

/* BIFF2 has three bytes of attributes in place of a style, and its styles are its formats. */
static size_t read_style(const struct xls_book *book, struct biff_record *record)
{
    bool has_attributes =
        record->type < BIFF_FORMULA || (record->type == BIFF_FORMULA && book->version == 2);

    return has_attributes ? read_le24(&record->body) >> 8 & 0x3F : read_le16(&record->body);
}

/* A record holds one cell; or, if it is a MULRK, a run of them. */
static gh_status read_cells(struct sheet *sheet, struct biff_record *record)
{
    struct table_builder *builder = sheet->book->builder;
    struct placed_cell cell = {.row = read_le16(&record->body)};

    cell.column = read_le16(&record->body);
    cell.is_formula = record->type == BIFF_FORMULA;
    sheet->awaits_string = false;
    do {
        size_t style = read_style(sheet->book, record);

        cell.offset = keep_value(sheet, record, style);
        cell.order = (uint32_t)sheet->cells.count;
        if (!ARRAY_PUSH(&sheet->cells, cell))
            return FAIL_MEMORY(builder->err);
        cell.column++;
    } while (record->type == BIFF_MULRK && reader_left(&record->body) >= RK_CELL_SIZE);
    return record->body.overrun ? xls_damaged(builder->err) : builder->status;
}

static gh_status read_result_string(struct sheet *sheet, struct biff_record *record)
{
    if (!sheet->awaits_string || sheet->cells.count == 0)
        return GH_OK;
    sheet->awaits_string = false;
    sheet->cells.items[sheet->cells.count - 1].offset = keep_string(sheet->book, record);
    return record->body.overrun ? xls_damaged(sheet->book->builder->err) : GH_OK;
}

static void read_merges(struct table_builder *builder, struct reader *in)
{
    for (size_t count = read_le16(in); count > 0 && reader_left(in) >= MERGE_SIZE; count--) {
        struct table_merge merge;

        merge.first_row = read_le16(in) + 1U;
        merge.last_row = read_le16(in) + 1U;
        merge.column = read_le16(in);
        read_skip(in, 2);
        builder_merge(builder, merge);
    }
}

static gh_status read_record(struct sheet *sheet, struct biff_record *record)
{
    switch (record->type) {
    case BIFF_LABELSST:
    case BIFF_LABEL:
    case BIFF_LABEL_2:
    case BIFF_RSTRING:
    case BIFF_NUMBER:
    case BIFF_NUMBER_2:
    case BIFF_INTEGER_2:
    case BIFF_RK:
    case BIFF_MULRK:
    case BIFF_BOOLERR:
    case BIFF_BOOLERR_2:
    case BIFF_FORMULA:
    case BIFF_FORMULA_3:
    case BIFF_FORMULA_4:
        return read_cells(sheet, record);
    case BIFF_STRING:
    case BIFF_STRING_2:
        return read_result_string(sheet, record);
    case BIFF_INDEX:
        sheet->was_calculated = true;
        return GH_OK;
    case BIFF_MERGECELLS:
        read_merges(sheet->book->builder, &record->body);
        return GH_OK;
    default:
        return GH_OK;
    }
}

/* A sheet without its end has lost rows, and an import that replaces would remove those people. */
static gh_status gather(struct sheet *sheet, struct reader *stream)
{
    struct biff_record record;

    if (!biff_next(stream, &record) || !biff_is_bof(record.type))
        return xls_damaged(sheet->book->builder->err);
    /* A chart has a beginning and an end inside its sheet's, and its numbers look like cells. */
    for (size_t depth = 1; depth > 0;) {
        if (!biff_next(stream, &record))
            return xls_damaged(sheet->book->builder->err);
        if (biff_is_bof(record.type))
            depth++;
        else if (record.type == BIFF_EOF)
            depth--;
        else if (depth == 1)
            TRY(read_record(sheet, &record));
    }
    return GH_OK;
}

static int by_place(const void *one, const void *other)
{
    const struct placed_cell *a = one, *b = other;

    if (a->row != b->row)
        return COMPARE(a->row, b->row);
    return COMPARE(a->order, b->order);
}

static void fill_table(struct sheet *sheet)
{
    struct table_builder *builder = sheet->book->builder;
    struct placed_cell *cells = sheet->cells.items;
    size_t count = sheet->cells.count;

    if (count > 0)
        qsort(cells, count, sizeof *cells, by_place);
    for (size_t i = 0; i < count && builder_wants_more(builder); i++) {
        /* An empty To cell means "no end", so an uncalculated formula must not be read as empty. */
        if (cells[i].is_formula && !sheet->was_calculated)
            cells[i].offset = builder_keep_text(builder, CELL_UNREAD_FORMULA);
        builder_set_cell(builder, cells[i].column, cells[i].offset);
        if (i + 1 == count || cells[i + 1].row != cells[i].row)
            builder_end_row(builder, cells[i].row + 1U);
    }
}

gh_status xls_read_sheet(struct xls_book *book, size_t offset)
{
    struct sheet sheet = {book};
    struct reader stream = book->stream;

    if (book->walked > stream.size)
        return xls_damaged(book->builder->err);
    read_skip(&stream, offset);

    gh_status status = gather(&sheet, &stream);
    if (status == GH_OK) {
        book->walked += stream.at - offset;
        fill_table(&sheet);
    }
    ARRAY_FREE(&sheet.cells);
    return status == GH_OK ? book->builder->status : status;
}
