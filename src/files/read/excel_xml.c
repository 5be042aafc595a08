#include "files/read/excel_xml.h"

#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "files/cell.h"
#include "files/number_format.h"
#include "files/xml.h"

enum {
    ID_SIZE = 64,
    MOST_STYLES = 4096, /* Of those whose format matters. */
};

struct style {
    char id[ID_SIZE];
    struct number_format format;
};

struct book {
    struct table_builder *builder;
    bool counts_from_1904;
    struct style style; /* The one being defined. */
    struct {
        ARRAY_OF(struct style); /* By id, once the first pass is over. */
    } styles;
    struct {
        ARRAY_OF(bool);
    } hidden; /* For each sheet. */

    size_t sheets_begun;
    uint32_t row, next_row, column, next_column;
    struct number_format format;
    char type[ID_SIZE];
    bool has_formula, in_comment;
};

/* The first pass is needed because a sheet is marked as hidden only after its cells. */
static void on_outline_start(struct xml_reader *xml, const char *name, const char **attributes)
{
    struct book *book = xml->context;
    bool fits = true;

    xml->collecting = text_equal(name, "Visible");
    if (text_equal(name, "Worksheet")) {
        fits = ARRAY_PUSH(&book->hidden, false);
    } else if (text_equal(name, "Date1904")) {
        book->counts_from_1904 = true;
    } else if (text_equal(name, "Style")) {
        text_copy(book->style.id, ID_SIZE, xml_attribute(attributes, "ID"));
    } else if (text_equal(name, "NumberFormat") && book->styles.count < MOST_STYLES) {
        const char *code = xml_attribute(attributes, "Format");

        /* Some formats go by name, and the d of "Fixed" is no day. */
        book->style.format = number_format_parse(text_equal(code, "Fixed") ? "" : code);
        if (book->style.format.is_date || book->style.format.least_digits > 1)
            fits = ARRAY_PUSH(&book->styles, book->style);
    }
    if (!fits)
        xml->status = FAIL_MEMORY(book->builder->err);
}

static void on_outline_end(struct xml_reader *xml, const char *name)
{
    struct book *book = xml->context;

    if (text_equal(name, "Visible") && book->hidden.count > 0)
        book->hidden.items[book->hidden.count - 1] = strstr(buffer_text(&xml->text), "Hidden");
    xml->collecting = false;
    buffer_drop(&xml->text, xml->text.size);
}

/* A style begins with its id, so either side may be an id alone. */
static int by_id(const void *one, const void *other)
{
    return strcmp(one, other);
}

static void start_cell(struct book *book, const char **attributes)
{
    uint32_t index = xml_count(attributes, "Index", 0); /* From 1. If absent, the next. */
    const struct style *style =
        book->styles.count ? bsearch(xml_attribute(attributes, "StyleID"), book->styles.items,
                                     book->styles.count, sizeof *style, by_id)
                           : NULL;

    book->column = index ? index - 1 : book->next_column;
    book->next_column =
        MIN(book->column + 1 + xml_count(attributes, "MergeAcross", 0), XML_MOST_COUNT);
    book->format = style ? style->format : (struct number_format){0};
    book->has_formula = *xml_attribute(attributes, "Formula");
    book->type[0] = '\0';
    builder_merge(book->builder,
                  (struct table_merge){book->column, book->row,
                                       book->row + xml_count(attributes, "MergeDown", 0)});
}

static void on_start(struct xml_reader *xml, const char *name, const char **attributes)
{
    struct book *book = xml->context;

    if (text_equal(name, "Cell")) {
        start_cell(book, attributes);
    } else if (text_equal(name, "Data") && !book->in_comment) {
        text_copy(book->type, sizeof book->type, xml_attribute(attributes, "Type"));
        xml->collecting = true;
    } else if (text_equal(name, "Row")) {
        book->row = MAX(xml_count(attributes, "Index", 0), book->next_row);
        book->next_row = MIN(book->row + 1 + xml_count(attributes, "Span", 0), XML_MOST_COUNT);
        book->next_column = 0;
    } else if (text_equal(name, "Comment")) {
        book->in_comment = true;
    } else if (text_equal(name, "Worksheet") && book->sheets_begun < book->hidden.count) {
        book->next_row = 1;
        builder_begin_sheet(book->builder, xml_attribute(attributes, "Name"),
                            book->hidden.items[book->sheets_begun++]);
    }
}

static const char *cell_text(const struct book *book, const char *data,
                             char number[NUMBER_TEXT_SIZE])
{
    char *end;
    double value = strtod(data, &end);

    if (book->has_formula && !*data && !text_equal(book->type, "String"))
        return CELL_UNREAD_FORMULA;
    if (text_equal(book->type, "Number") && *data && !*end)
        return number_format_apply(book->format, value, book->counts_from_1904, number);
    if (text_equal(book->type, "Boolean") && *data && !*end)
        return value != 0 ? "TRUE" : "FALSE";
    return data;
}

static void on_end(struct xml_reader *xml, const char *name)
{
    struct book *book = xml->context;
    struct table_builder *builder = book->builder;
    char number[NUMBER_TEXT_SIZE];

    if (text_equal(name, "Cell")) {
        const char *text = cell_text(book, buffer_text(&xml->text), number);

        if (*text && builder_wants_more(builder))
            builder_set_cell(builder, book->column, builder_keep_text(builder, text));
        buffer_drop(&xml->text, xml->text.size);
    } else if (text_equal(name, "Data")) {
        xml->collecting = false;
    } else if (text_equal(name, "Row")) {
        builder_end_row(builder, book->row);
    } else if (text_equal(name, "Comment")) {
        book->in_comment = false;
    }
    xml->status = builder->status;
}

static gh_status read_book(struct book *book, const char *text)
{
    gh_error *err = book->builder->err;

    TRY(xml_read_text(text, &(struct xml_reader){on_outline_start, on_outline_end, book}, err));
    if (book->styles.count > 0)
        qsort(book->styles.items, book->styles.count, sizeof(struct style), by_id);
    return xml_read_text(text, &(struct xml_reader){on_start, on_end, book}, err);
}

gh_status excel_xml_read(const char *text, struct table_builder *builder)
{
    struct book book = {builder, .next_row = 1};
    gh_status status = read_book(&book, text);

    ARRAY_FREE(&book.styles);
    ARRAY_FREE(&book.hidden);
    return status;
}
