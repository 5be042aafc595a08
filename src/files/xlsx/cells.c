/* Reads a workbook's shared strings, and the cells of a sheet. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "files/cell.h"
#include "files/xlsx/parts.h"

enum {
    ESCAPE_SIZE = 7, /* _x000D_ */
    COLUMN_LETTERS = 3,
};

enum cell_type {
    CELL_NUMBER,
    CELL_SHARED,
    CELL_BOOL,
    CELL_TEXT,
};

struct cells {
    struct xlsx_shared *shared;
    struct table_builder *builder;
    bool in_phonetics; /* A reading aid above the text, and no part of it. */

    uint32_t row;
    size_t column, next_column;
    enum cell_type type;
    struct number_format style;
    bool has_formula, has_value;
    /* Some writers give a value as well as inline text, and the value is then ignored. */
    bool has_inline_text;
};

/* Turns each _x000D_ into its character, in place. Writers escape only ASCII in that way. */
static size_t unescape(char *text)
{
    char *out = text;

    for (const char *in = text; *in;) {
        bool escaped = *in == '_' && text_starts_with(in, "_x00") && in[4] >= '0' && in[4] <= '7' &&
                       hex_digit(in[5]) >= 0 && in[6] == '_';
        int code = escaped ? hex_digit(in[4]) << 4 | hex_digit(in[5]) : *in;

        *out++ = (char)(code ? code : ' ');
        in += escaped ? ESCAPE_SIZE : 1;
    }
    return (size_t)(out - text);
}

static uint32_t keep_collected(struct xml_reader *xml, struct table_builder *builder)
{
    return xml->text.size ? builder_keep(builder, xml->text.bytes, unescape(xml->text.bytes)) : 0;
}

static uint32_t keep_number(const struct cells *cells, const char *written)
{
    char text[NUMBER_TEXT_SIZE], *end;
    double number = strtod(written, &end);
    bool plain = !cells->style.is_date && !cells->style.least_digits && !strpbrk(written, ".eE");

    if (*end || !*written || plain)
        return builder_keep_text(cells->builder, written);
    number_format_apply(cells->style, number, cells->shared->counts_from_1904, text);
    return builder_keep_text(cells->builder, text);
}

static uint32_t keep_shared(struct xml_reader *xml, const struct cells *cells)
{
    int64_t index;

    if (xml->text.size == 0)
        return 0;
    if (text_to_int(xml->text.bytes, &index) && (uint64_t)index < cells->shared->strings.count)
        return cells->shared->strings.items[index];
    cells->builder->status = xml_damaged(cells->builder->err);
    return 0;
}

static uint32_t keep_value(struct xml_reader *xml, const struct cells *cells)
{
    const char *word = text_equal(buffer_text(&xml->text), "0") ? "FALSE" : "TRUE";

    /* A formula that no spreadsheet has yet worked out must not pass for an empty cell. */
    if (cells->has_formula && xml->text.size == 0 &&
        (cells->type != CELL_TEXT || !cells->has_value))
        return builder_keep_text(cells->builder, CELL_UNREAD_FORMULA);
    switch (cells->type) {
    case CELL_NUMBER:
        return keep_number(cells, buffer_text(&xml->text));
    case CELL_SHARED:
        return keep_shared(xml, cells);
    case CELL_BOOL:
        return xml->text.size ? builder_keep_text(cells->builder, word) : 0;
    default:
        return keep_collected(xml, cells->builder);
    }
}

static enum cell_type type_named(const char *type)
{
    if (!*type || text_equal(type, "n"))
        return CELL_NUMBER;
    if (text_equal(type, "s"))
        return CELL_SHARED;
    return text_equal(type, "b") ? CELL_BOOL : CELL_TEXT;
}

/* Takes the letters of a place such as "AB12". Counts from 1, and is 0 if there are none. */
static size_t take_column(const char **place)
{
    size_t column = 0;

    for (int i = 0; i < COLUMN_LETTERS && isupper((unsigned char)**place); i++)
        column = column * 26 + (size_t)(*(*place)++ - 'A' + 1);
    return column;
}

/* "D2:D9" is one department for eight rows. */
static void merge_cells(struct table_builder *builder, const char *range)
{
    size_t column = take_column(&range);
    uint32_t first = (uint32_t)strtoul(range, NULL, 10);
    const char *corner = strchr(range, ':');

    if (!column || !corner++ || !take_column(&corner))
        return;
    builder_merge(builder, (struct table_merge){(uint32_t)column - 1, first,
                                                (uint32_t)strtoul(corner, NULL, 10)});
}

static void start_cell(struct cells *cells, const char **attributes)
{
    const char *place = xml_attribute(attributes, "r"); /* If absent, the next. */
    size_t column = take_column(&place);
    int64_t style;

    cells->column = column ? column - 1 : cells->next_column;
    cells->next_column = cells->column + 1;
    cells->type = type_named(xml_attribute(attributes, "t"));
    cells->has_formula = cells->has_value = cells->has_inline_text = false;
    cells->style = (struct number_format){0};
    if (cells->type == CELL_NUMBER && text_to_int(xml_attribute(attributes, "s"), &style) &&
        (uint64_t)style < cells->shared->styles.count)
        cells->style = cells->shared->styles.items[style];
}

static void start_row(struct cells *cells, const char **attributes)
{
    int64_t number;

    cells->row =
        text_to_int(xml_attribute(attributes, "r"), &number) ? (uint32_t)number : cells->row + 1;
    cells->next_column = 0;
}

static void on_start(struct xml_reader *xml, const char *name, const char **attributes)
{
    struct cells *cells = xml->context;

    if (text_equal(name, "c") || text_equal(name, "si")) {
        start_cell(cells, attributes);
        buffer_drop(&xml->text, xml->text.size);
    } else if (text_equal(name, "v") || text_equal(name, "t")) {
        xml->collecting = *name == 't' ? !cells->in_phonetics : !cells->has_inline_text;
        cells->has_value = true;
    } else if (text_equal(name, "is")) {
        buffer_drop(&xml->text, xml->text.size);
        cells->type = CELL_TEXT;
        cells->has_inline_text = true;
    } else if (text_equal(name, "row")) {
        start_row(cells, attributes);
    } else if (text_equal(name, "f")) {
        cells->has_formula = true;
    } else if (text_equal(name, "rPh")) {
        cells->in_phonetics = true;
    } else if (text_equal(name, "mergeCell")) {
        merge_cells(cells->builder, xml_attribute(attributes, "ref"));
    }
}

static gh_status add_shared_string(struct xml_reader *xml, struct cells *cells)
{
    struct table_builder *builder = cells->builder;

    if (cells->shared->strings.count == TABLE_MAX_CELLS)
        return xml_damaged(builder->err);
    if (!ARRAY_PUSH(&cells->shared->strings, keep_collected(xml, builder)))
        return FAIL_MEMORY(builder->err);
    return builder->status;
}

static void on_end(struct xml_reader *xml, const char *name)
{
    struct cells *cells = xml->context;
    struct table_builder *builder = cells->builder;

    xml->collecting = false;
    if (text_equal(name, "c")) {
        uint32_t offset = keep_value(xml, cells);
        if (offset)
            builder_set_cell(builder, cells->column, offset);
    } else if (text_equal(name, "si")) {
        builder->status = add_shared_string(xml, cells);
    } else if (text_equal(name, "row")) {
        builder_end_row(builder, cells->row);
    } else if (text_equal(name, "rPh")) {
        cells->in_phonetics = false;
    }
    xml->status = builder->status;
    xml->finished = !builder_wants_more(builder);
}

gh_status xlsx_read_cells(struct package *package, const char *part, struct xlsx_shared *shared,
                          struct table_builder *builder)
{
    struct cells cells = {shared, builder};

    return package_read(package, part, &(struct xml_reader){on_start, on_end, &cells});
}
