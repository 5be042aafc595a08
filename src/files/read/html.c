/*
 * Such pages are seldom well formed: end tags are missing, and the table may sit inside others that
 * only lay the page out. So this follows the few tags that matter, and builds no tree.
 */
#include "files/read/html.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "files/read/html_text.h"

enum {
    NAME_SIZE = 16,
    MOST_SPAN = 65534,
};

static const char spaces[] = " \t\r\n\f";

struct tag {
    char name[NAME_SIZE]; /* In lower case. */
    bool closes;
    uint32_t columns, rows; /* That a cell spans. */
};

struct page {
    struct table_builder *builder;
    unsigned sheets;
    unsigned open_tables;
    /* Tables open inside a cell below the header. They count only as that cell's text. */
    unsigned inner_tables;
    uint32_t header_width; /* 0 until this sheet has a header. */
    bool table_is_new;     /* No row of it has been read. */
    /* The current table follows the header's table, and has another shape. */
    bool table_is_foreign;
    bool had_table, in_cell;

    uint32_t row, column, cell_columns;
    struct buffer text;
    struct {
        ARRAY_OF(uint32_t);
    } cells;
    uint32_t spanned_to[TABLE_MAX_COLUMNS]; /* The last row that a cell from above covers. */
};

/* Reads one attribute, and returns what follows it. */
static const char *read_attribute(const char *at, struct tag *tag)
{
    const char *name = at;
    size_t size = MAX(strcspn(at, " \t\r\n\f=>"), 1);

    at += size;
    at += strspn(at, spaces);
    if (*at != '=')
        return at;
    at += 1 + strspn(at + 1, spaces);

    bool quoted = *at == '"' || *at == '\'';
    uint32_t count = (uint32_t)MIN(strtoul(at + quoted, NULL, 10), MOST_SPAN);
    if (size == strlen("colspan") && strncasecmp(name, "colspan", size) == 0)
        tag->columns = MAX(count, 1);
    if (size == strlen("rowspan") && strncasecmp(name, "rowspan", size) == 0)
        tag->rows = MAX(count, 1);
    if (!quoted)
        return at + strcspn(at, " \t\r\n\f>");
    at = strchrnul(at + 1, *at);
    return at + (*at != '\0');
}

/* `at` is just past the "<". Returns what follows the tag. */
static const char *read_tag(const char *at, struct tag *tag)
{
    *tag = (struct tag){.closes = *at == '/', .columns = 1, .rows = 1};
    at += tag->closes;
    for (size_t size = 0; *at && !strchr(" \t\r\n\f/>", *at); at++)
        if (size < NAME_SIZE - 1)
            tag->name[size++] = (char)tolower((unsigned char)*at);
    for (at += strspn(at, spaces); *at && *at != '>'; at += strspn(at, spaces))
        at = read_attribute(at, tag);
    return at + (*at != '\0');
}

static void end_cell(struct page *page)
{
    struct table_builder *builder = page->builder;

    if (!page->in_cell)
        return;

    uint32_t offset = builder_keep(builder, page->text.bytes, page->text.size);
    /* One cell past the limit is enough for the builder to refuse the row. */
    size_t column = MIN(page->column, TABLE_MAX_COLUMNS);
    while (page->cells.count <= column && ARRAY_PUSH(&page->cells, 0))
        continue;
    if (page->cells.count <= column || page->text.failed)
        builder->status = FAIL_MEMORY(builder->err);
    else if (offset)
        page->cells.items[column] = offset;
    page->column = MIN(page->column + page->cell_columns, TABLE_MAX_COLUMNS);
    page->in_cell = false;
    buffer_drop(&page->text, page->text.size);
}

static void begin_sheet(struct page *page)
{
    char name[NAME_SIZE];

    text_format(name, sizeof name, "%u", ++page->sheets);
    builder_begin_sheet(page->builder, name, false);
}

static bool row_is_header(const struct page *page)
{
    return builder_is_header(page->builder, page->cells.items, page->cells.count);
}

static void end_row(struct page *page)
{
    end_cell(page);
    if (page->cells.count == 0)
        return;
    if (!page->header_width) {
        page->header_width = row_is_header(page) ? page->column : 0;
    } else if ((page->table_is_new || page->table_is_foreign) && row_is_header(page)) {
        begin_sheet(page);
        page->header_width = page->column;
        page->table_is_foreign = false;
    } else if (page->table_is_new) {
        /* Grids keep the header and the rows in a table each, and reports have one for each page.
         */
        page->table_is_foreign = page->column != page->header_width;
    }
    for (size_t i = 0; i < page->cells.count && !page->table_is_foreign; i++)
        builder_set_cell(page->builder, i, page->cells.items[i]);
    builder_end_row(page->builder, page->row++);
    page->cells.count = page->column = 0;
    page->table_is_new = false;
}

static void start_cell(struct page *page, const struct tag *tag)
{
    uint32_t last_row = page->row + tag->rows - 1;

    end_cell(page);
    while (page->column < TABLE_MAX_COLUMNS && page->spanned_to[page->column] >= page->row)
        page->column++;
    for (uint32_t i = page->column;
         tag->rows > 1 && i < MIN(page->column + tag->columns, TABLE_MAX_COLUMNS); i++)
        page->spanned_to[i] = last_row;
    builder_merge(page->builder, (struct table_merge){page->column, page->row, last_row});
    page->in_cell = true;
    page->cell_columns = tag->columns;
}

static void on_table(struct page *page, const struct tag *tag)
{
    bool inner = page->inner_tables || (!tag->closes && page->in_cell && page->header_width &&
                                        !page->table_is_new && !page->table_is_foreign);

    page->had_table = true;
    if (tag->closes)
        page->open_tables -= page->open_tables > 0;
    else
        page->open_tables++;
    if (inner) {
        page->inner_tables = tag->closes ? page->inner_tables - 1 : page->inner_tables + 1;
        return;
    }
    end_row(page);
    page->table_is_new = true;
    memset(page->spanned_to, 0, sizeof page->spanned_to);
}

static void on_tag(struct page *page, const struct tag *tag)
{
    static const char *const line_breaks[] = {"br", "p", "div", "li", NULL};
    bool is_cell = text_equal(tag->name, "td") || text_equal(tag->name, "th");

    if (text_equal(tag->name, "table"))
        on_table(page, tag);
    else if (tag->closes && (text_equal(tag->name, "body") || text_equal(tag->name, "html")))
        page->open_tables = 0;
    else if (is_cell && page->inner_tables)
        html_append_text(&page->text, " ", 1);
    else if (is_cell && !tag->closes)
        start_cell(page, tag);
    else if (is_cell)
        end_cell(page);
    else if (text_equal(tag->name, "tr") && !page->inner_tables)
        end_row(page);
    else if (page->in_cell && !tag->closes && text_index(line_breaks, tag->name) >= 0)
        buffer_append_text(&page->text, "\n");
}

/* Returns where `end` begins, in any letter case, or the end of the text. */
static const char *skip_to(const char *at, const char *end)
{
    for (at = strchrnul(at, *end); *at && strncasecmp(at, end, strlen(end)) != 0;)
        at = strchrnul(at + 1, *end);
    return at;
}

/* `at` is at a "<" that begins markup. Returns what follows it. */
static const char *read_markup(struct page *page, const char *at)
{
    struct tag tag;

    if (text_starts_with(at, "<!--")) {
        at = skip_to(at, "-->");
        return *at ? at + strlen("-->") : at;
    }
    at = read_tag(at + 1, &tag);
    on_tag(page, &tag);
    if (!tag.closes && text_equal(tag.name, "script"))
        return skip_to(at, "</script");
    return !tag.closes && text_equal(tag.name, "style") ? skip_to(at, "</style") : at;
}

static gh_status read_page(struct page *page, const char *at)
{
    struct table_builder *builder = page->builder;

    begin_sheet(page);
    while (*at && builder->status == GH_OK) {
        if (*at == '<' && at[1] && (isalpha((unsigned char)at[1]) || strchr("/!?", at[1]))) {
            at = read_markup(page, at);
            continue;
        }

        const char *end = strchrnul(at + 1, '<');
        if (page->in_cell)
            html_append_text(&page->text, at, (size_t)(end - at));
        at = end;
    }
    /* A download that broke off has lost rows, and may end in the middle of a card number. */
    if (page->open_tables)
        return FAIL(builder->err, GH_INVALID,
                    "the file ends in the middle of its table; export it again");
    end_row(page);
    if (!page->had_table)
        return FAIL(builder->err, GH_INVALID,
                    "the file is a web page or XML with no table in it, whatever its name says; "
                    "open it in a spreadsheet and save it as xlsx or CSV");
    return builder->status;
}

gh_status html_read(const char *text, struct table_builder *builder)
{
    struct page page = {builder, .row = 1};
    gh_status status = read_page(&page, text);

    buffer_free(&page.text);
    ARRAY_FREE(&page.cells);
    return status;
}
