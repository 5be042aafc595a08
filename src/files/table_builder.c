#include "files/table_builder.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "files/cell.h"

uint32_t builder_keep(struct table_builder *builder, const char *text, size_t size)
{
    struct buffer *kept = &builder->table->text;

    if (size == 0 || builder->status != GH_OK)
        return 0;
    if (kept->size + size > MIB(TABLE_MAX_TEXT_MIB)) {
        builder->status = FAIL(builder->err, GH_LIMIT, "the table holds more than %d MiB of text",
                               TABLE_MAX_TEXT_MIB);
        return 0;
    }
    buffer_append(kept, "", 1); /* Ends the text before; at offset 0, it is the empty cell. */
    size_t start = kept->size;
    buffer_append(kept, text, size);
    if (kept->failed) {
        builder->status = FAIL_MEMORY(builder->err);
        return 0;
    }
    const char *clean = cell_clean(kept->bytes + start);
    return *clean ? (uint32_t)(clean - kept->bytes) : 0;
}

static gh_status too_many_cells(const struct table_builder *builder)
{
    return FAIL(builder->err, GH_LIMIT, "the table has more than %d cells; split the file",
                TABLE_MAX_CELLS);
}

static gh_status widen_row(struct table_builder *builder, size_t width)
{
    struct table *table = builder->table;

    if (width > TABLE_MAX_COLUMNS)
        return FAIL(builder->err, GH_LIMIT, "the table has more than %d columns",
                    TABLE_MAX_COLUMNS);
    if (table->cells.count + width > TABLE_MAX_CELLS)
        return too_many_cells(builder);
    if (!ARRAY_RESERVE(&table->cells, width))
        return FAIL_MEMORY(builder->err);
    for (; builder->width < width; builder->width++)
        table->cells.items[table->cells.count + builder->width] = 0;
    return GH_OK;
}

void builder_set_cell(struct table_builder *builder, size_t column, uint32_t offset)
{
    struct table *table = builder->table;

    if (!builder_wants_more(builder) || (!offset && column >= TABLE_MAX_COLUMNS))
        return;
    if (column >= builder->width)
        builder->status = widen_row(builder, column + 1);
    if (builder->status != GH_OK)
        return;
    table->cells.items[table->cells.count + column] = offset;
    builder->has_text |= offset != 0;
}

static bool is_header(const struct table_builder *builder, const struct table_row *row)
{
    for (size_t column = 0; column < row->width; column++)
        if (builder->options->is_key_header(table_cell(builder->table, row, column)))
            return true;
    return false;
}

void builder_end_row(struct table_builder *builder, uint32_t number)
{
    struct table *table = builder->table;
    struct table_row row = {number, (uint32_t)table->cells.count, builder->width};
    bool wanted = builder->has_text && builder_wants_more(builder);

    builder->width = 0;
    builder->has_text = false;
    if (!wanted)
        return;
    if (table->rows.count == 0 && !is_header(builder, &row))
        builder->rows_above_header++;
    else if (table->rows.count > TABLE_MAX_ROWS)
        builder->status = FAIL(builder->err, GH_LIMIT,
                               "the table has more than %d rows; split the file", TABLE_MAX_ROWS);
    else if (ARRAY_PUSH(&table->rows, row))
        table->cells.count += row.width;
    else
        builder->status = FAIL_MEMORY(builder->err);
}

static int by_number(const void *number, const void *row)
{
    return COMPARE(*(const uint32_t *)number, ((const struct table_row *)row)->number);
}

/* Moves a row to the end of the cells, where it has room to grow. */
static gh_status move_and_widen(struct table_builder *builder, struct table_row *row, size_t width)
{
    struct table *table = builder->table;

    builder->width = 0;
    TRY(widen_row(builder, width));
    memcpy(&table->cells.items[table->cells.count], &table->cells.items[row->first],
           row->width * sizeof *table->cells.items);
    *row = (struct table_row){row->number, (uint32_t)table->cells.count, (uint32_t)width};
    table->cells.count += width;
    builder->width = 0;
    return GH_OK;
}

void builder_fill_down(struct table_builder *builder, size_t column, uint32_t first, uint32_t last)
{
    struct table *table = builder->table;
    struct table_row *rows = table->rows.items;
    struct table_row *row =
        rows ? bsearch(&first, rows, table->rows.count, sizeof *rows, by_number) : NULL;

    if (!row || column >= row->width)
        return;

    uint32_t offset = table->cells.items[row->first + column];
    while (++row < rows + table->rows.count && row->number <= last) {
        if (++builder->filled > TABLE_MAX_CELLS)
            builder->status = too_many_cells(builder);
        else if (column >= row->width)
            builder->status = move_and_widen(builder, row, column + 1);
        if (builder->status != GH_OK)
            return;
        table->cells.items[row->first + column] = offset;
    }
}

bool builder_wants_more(const struct table_builder *builder)
{
    if (builder->status != GH_OK)
        return false;
    return builder->table->rows.count > 0 ? !builder->header_only
                                          : builder->rows_above_header < TABLE_HEADER_ROWS;
}

/* Notes the sheet if it has a header. It shares the table's text, which its cells may refer to. */
static gh_status look_for_other_header(const struct workbook *book, size_t sheet, const char *name,
                                       const struct table_builder *builder)
{
    struct table *table = builder->table, other = {.text = table->text};
    struct table_builder probe = {&other, builder->options, builder->err, .header_only = true};
    gh_status status = book->read_sheet(book->self, sheet, &probe);

    if (other.rows.count > 0)
        text_copy(table->other_sheet, sizeof table->other_sheet, name);
    table->text = other.text;
    other.text = (struct buffer){0};
    table_free(&other);
    return status;
}

gh_status table_read_sheets(const struct workbook *book, struct table_builder *builder)
{
    struct table *table = builder->table;
    const char *wanted = builder->options->sheet;

    for (size_t i = 0; i < book->sheet_count && !table->other_sheet[0]; i++) {
        bool hidden = false;
        const char *name = book->sheet_name(book->self, i, &hidden);

        if (wanted ? strcasecmp(name, wanted) != 0 : hidden)
            continue;
        if (table->rows.count > 0) {
            TRY(look_for_other_header(book, i, name, builder));
            continue;
        }
        text_copy(table->sheet, sizeof table->sheet, name);
        builder->rows_above_header = 0;
        TRY(book->read_sheet(book->self, i, builder));
    }
    if (wanted && !table->sheet[0])
        return FAIL_FIELD(builder->err, GH_INVALID, "sheet", "the workbook has no sheet named '%s'",
                          wanted);
    return GH_OK;
}
