#include "files/read/ods.h"

#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "files/cell.h"
#include "files/number_format.h"

enum {
    STYLE_NAME_SIZE = 64,
    MOST_HIDING_STYLES = 1000,
    MOST_SPACES = 100,
};

struct style_name {
    char text[STYLE_NAME_SIZE];
};

struct placed_cell {
    uint32_t column, offset;
};

struct document {
    struct table_builder *builder;
    struct style_name style; /* The one being defined. */
    struct {
        ARRAY_OF(struct style_name);
    } hiding_styles;

    uint32_t row, row_repeats, column, column_repeats;
    struct {
        ARRAY_OF(struct placed_cell);
    } cells; /* Of this row, which may be repeated. */

    unsigned depth_in_cell; /* 0 outside one. */
    unsigned aside_depth;   /* The depth of the comment or drawing that is being skipped, or 0. */
    char value[NUMBER_TEXT_SIZE];
    bool is_number, has_formula, has_type;
};

static bool style_hides(const struct document *document, const char *style)
{
    for (size_t i = 0; i < document->hiding_styles.count; i++)
        if (text_equal(document->hiding_styles.items[i].text, style))
            return true;
    return false;
}

static void start_cell(struct document *document, const char **attributes)
{
    const char *number = xml_attribute(attributes, "value");
    const char *date = xml_attribute(attributes, "date-value");
    const char *truth = xml_attribute(attributes, "boolean-value");
    uint32_t rows = xml_count(attributes, "number-rows-spanned", 1);

    document->depth_in_cell = 1;
    document->column_repeats = xml_count(attributes, "number-columns-repeated", 1);
    document->has_formula = *xml_attribute(attributes, "formula");
    document->has_type = *xml_attribute(attributes, "value-type");
    document->is_number = *number;
    if (*number)
        number_format_apply((struct number_format){0}, strtod(number, NULL), false,
                            document->value);
    else if (*truth)
        text_copy(document->value, NUMBER_TEXT_SIZE, text_equal(truth, "true") ? "TRUE" : "FALSE");
    else
        text_copy(document->value, NUMBER_TEXT_SIZE, date);
    builder_merge(document->builder,
                  (struct table_merge){document->column, document->row + 1, document->row + rows});
}

/* Only a cell's own paragraphs are its text. */
static void start_in_cell(struct xml_reader *xml, const char *name, const char **attributes)
{
    struct document *document = xml->context;

    if (++document->depth_in_cell == 2 && !text_equal(name, "p"))
        document->aside_depth = document->depth_in_cell;
    xml->collecting = !document->aside_depth;
    if (!xml->collecting)
        return;
    if ((text_equal(name, "p") && xml->text.size > 0) || text_equal(name, "line-break"))
        buffer_append_text(&xml->text, "\n");
    else if (text_equal(name, "tab"))
        buffer_append_text(&xml->text, "\t");
    else if (text_equal(name, "s"))
        buffer_printf(&xml->text, "%*s", (int)MIN(xml_count(attributes, "c", 1), MOST_SPACES), "");
}

static void on_start(struct xml_reader *xml, const char *name, const char **attributes)
{
    struct document *document = xml->context;

    if (document->depth_in_cell) {
        start_in_cell(xml, name, attributes);
    } else if (text_equal(name, "table-cell")) {
        start_cell(document, attributes);
    } else if (text_equal(name, "covered-table-cell")) {
        document->column += xml_count(attributes, "number-columns-repeated", 1);
        document->column = MIN(document->column, XML_MOST_COUNT);
    } else if (text_equal(name, "table-row")) {
        document->row_repeats = xml_count(attributes, "number-rows-repeated", 1);
        document->column = 0;
    } else if (text_equal(name, "table")) {
        document->row = 0;
        builder_begin_sheet(document->builder, xml_attribute(attributes, "name"),
                            style_hides(document, xml_attribute(attributes, "style-name")));
    } else if (text_equal(name, "style")) {
        text_copy(document->style.text, STYLE_NAME_SIZE, xml_attribute(attributes, "name"));
    } else if (text_equal(name, "table-properties") &&
               text_equal(xml_attribute(attributes, "display"), "false") &&
               document->hiding_styles.count < MOST_HIDING_STYLES &&
               !ARRAY_PUSH(&document->hiding_styles, document->style)) {
        xml->status = FAIL_MEMORY(document->builder->err);
    }
}

/* A cell holds its value, and also the text that it was shown as. */
static const char *cell_text(const struct document *document, const char *shown)
{
    if (document->has_formula && !document->has_type && !*shown)
        return CELL_UNREAD_FORMULA;
    if (document->has_formula && (cell_is_error(shown) || text_starts_with(shown, "Err:")))
        return *shown == '#' ? shown : "#ERROR";
    if (document->is_number && text_equal(shown + strspn(shown, "0"), document->value))
        return shown; /* The shown text keeps the leading zeros that the format adds. */
    return *document->value ? document->value : shown;
}

static gh_status end_cell(struct document *document, const char *shown)
{
    struct table_builder *builder = document->builder;
    uint32_t end = MIN(document->column + document->column_repeats, XML_MOST_COUNT);
    uint32_t offset =
        builder_wants_more(builder) ? builder_keep_text(builder, cell_text(document, shown)) : 0;

    /* One cell past the limit is enough for the builder to refuse the row. */
    for (uint32_t column = document->column;
         offset && column < end && document->cells.count <= TABLE_MAX_COLUMNS; column++)
        if (!ARRAY_PUSH(&document->cells, (struct placed_cell){column, offset}))
            return FAIL_MEMORY(builder->err);
    document->column = end;
    return builder->status;
}

static gh_status end_row(struct document *document)
{
    struct table_builder *builder = document->builder;
    uint32_t last = MIN(document->row + document->row_repeats, XML_MOST_COUNT);

    while (document->cells.count > 0 && document->row < last && builder_wants_more(builder)) {
        for (size_t i = 0; i < document->cells.count; i++)
            builder_set_cell(builder, document->cells.items[i].column,
                             document->cells.items[i].offset);
        builder_end_row(builder, ++document->row);
    }
    document->row = last;
    document->cells.count = 0;
    return builder->status;
}

static void on_end(struct xml_reader *xml, const char *name)
{
    struct document *document = xml->context;

    if (document->depth_in_cell > 1) {
        if (document->depth_in_cell-- == document->aside_depth)
            document->aside_depth = 0;
        xml->collecting = document->depth_in_cell > 1 && !document->aside_depth;
    } else if (document->depth_in_cell == 1) {
        document->depth_in_cell = 0;
        xml->status = end_cell(document, buffer_text(&xml->text));
        buffer_drop(&xml->text, xml->text.size);
    } else if (text_equal(name, "table-row")) {
        xml->status = end_row(document);
    }
}

static gh_status finish(struct document *document, gh_status status)
{
    ARRAY_FREE(&document->hiding_styles);
    ARRAY_FREE(&document->cells);
    return status;
}

static void on_manifest(struct xml_reader *xml, const char *name, const char **attributes)
{
    (void)attributes;
    if (text_equal(name, "encryption-data"))
        xml->status = GH_DENIED;
}

bool ods_is_package(const struct package *package)
{
    return package_has(package, "content.xml") || package_has(package, "encrypted-package");
}

gh_status ods_read_package(struct package *package, struct table_builder *builder)
{
    static const char manifest[] = "META-INF/manifest.xml";
    struct document document = {builder};

    /* Old manifests have a document type, which is refused; but only a password matters here. */
    if (package_has(package, manifest) &&
        package_read(package, manifest, &(struct xml_reader){on_manifest}) == GH_DENIED)
        return builder_has_password(builder);
    return finish(&document, package_read(package, "content.xml",
                                          &(struct xml_reader){on_start, on_end, &document}));
}

gh_status ods_read_flat(const char *text, struct table_builder *builder)
{
    struct document document = {builder};

    return finish(&document, xml_read_text(text, &(struct xml_reader){on_start, on_end, &document},
                                           builder->err));
}
