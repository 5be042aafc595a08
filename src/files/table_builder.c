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
    /* This NUL ends the previous text. At offset 0, it serves as the empty cell. */
    buffer_append(kept, "", 1);
    size_t start = kept->size;
    buffer_append(kept, text, size);
    if (kept->failed) {
        builder->status = FAIL_MEMORY(builder->err);
        return 0;
    }
    const char *clean = cell_clean(kept->bytes + start);
    return *clean ? (uint32_t)(clean - kept->bytes) : 0;
}

uint32_t builder_keep_text(struct table_builder *builder, const char *text)
{
    return builder_keep(builder, text, strlen(text));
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

bool builder_is_header(const struct table_builder *builder, uint32_t *cells, size_t count)
{
    struct table view = {.text = builder->table->text};

    view.cells.items = cells;
    return builder->status == GH_OK &&
           builder->options->is_header(&view, &(struct table_row){.width = (uint32_t)count},
                                       builder->options->context);
}

static void add_row(struct table_builder *builder, struct table_row row)
{
    struct table *table = builder->table;

    if (table->rows.count > TABLE_MAX_ROWS)
        builder->status = FAIL(builder->err, GH_LIMIT,
                               "the table has more than %d rows; split the file", TABLE_MAX_ROWS);
    else if (ARRAY_PUSH(&table->rows, row))
        table->cells.count += row.width;
    else
        builder->status = FAIL_MEMORY(builder->err);
}

static void take_row(struct table_builder *builder, struct table_row row)
{
    struct table *table = builder->table;
    uint32_t *cells = &table->cells.items[row.first];

    if (builder->probing) {
        if (builder_is_header(builder, cells, row.width))
            text_copy(table->other_sheet, sizeof table->other_sheet, builder->sheet);
        builder->rows_above_header++;
    } else if (table->rows.count > 0 || builder_is_header(builder, cells, row.width)) {
        add_row(builder, row);
    } else {
        builder->rows_above_header++;
        table->above = row;
        table->cells.count += row.width;
    }
}

void builder_end_row(struct table_builder *builder, uint32_t number)
{
    if (builder->has_text && builder_wants_more(builder))
        take_row(builder,
                 (struct table_row){number, (uint32_t)builder->table->cells.count, builder->width});
    builder->width = 0;
    builder->has_text = false;
}

void builder_merge(struct table_builder *builder, struct table_merge merge)
{
    if (builder->probing || !builder_wants_more(builder) || merge.last_row <= merge.first_row)
        return;
    if (builder->merges.count == TABLE_MAX_CELLS)
        builder->status = too_many_cells(builder);
    else if (!ARRAY_PUSH(&builder->merges, merge))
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

/* `filled` counts cells, since merges that overlap could fill the same ones without end. */
static gh_status fill_down(struct table_builder *builder, struct table_merge merge, size_t *filled)
{
    struct table *table = builder->table;
    struct table_row *rows = table->rows.items;
    struct table_row *row =
        rows ? bsearch(&merge.first_row, rows, table->rows.count, sizeof *rows, by_number) : NULL;

    if (!row || merge.column >= row->width)
        return GH_OK;

    uint32_t offset = table->cells.items[row->first + merge.column];
    while (++row < rows + table->rows.count && row->number <= merge.last_row) {
        if (++*filled > TABLE_MAX_CELLS)
            return too_many_cells(builder);
        if (merge.column >= row->width)
            TRY(move_and_widen(builder, row, merge.column + 1));
        table->cells.items[row->first + merge.column] = offset;
    }
    return GH_OK;
}

static void end_sheet(struct table_builder *builder)
{
    size_t filled = 0;

    for (size_t i = 0; i < builder->merges.count && builder->status == GH_OK; i++)
        builder->status = fill_down(builder, builder->merges.items[i], &filled);
    ARRAY_FREE(&builder->merges);
    builder->width = 0;
    builder->has_text = false;
}

bool builder_wants_more(const struct table_builder *builder)
{
    const struct table *table = builder->table;

    if (builder->status != GH_OK || builder->skipping || table->other_sheet[0])
        return false;
    if (table->rows.count > 0 && !builder->probing)
        return !builder->header_only;
    return builder->rows_above_header < TABLE_HEADER_ROWS;
}

bool builder_begin_sheet(struct table_builder *builder, const char *name, bool hidden)
{
    struct table *table = builder->table;
    const char *wanted = builder->options->sheet;

    end_sheet(builder);
    text_copy(builder->sheet, sizeof builder->sheet, *name ? name : "?");
    builder->skipping = wanted ? strcasecmp(builder->sheet, wanted) != 0 : hidden;
    builder->sheet_seen |= !builder->skipping;
    builder->probing = table->rows.count > 0;
    builder->rows_above_header = 0;
    if (!builder->skipping && !builder->probing) {
        text_copy(table->sheet, sizeof table->sheet, builder->sheet);
        table->above = (struct table_row){0};
        table->cells.count = 0;
    }
    return builder_wants_more(builder);
}

gh_status builder_has_password(const struct table_builder *builder)
{
    return FAIL(builder->err, GH_INVALID,
                "the workbook is encrypted; open it in a spreadsheet, and save a copy with no "
                "password or protection");
}

gh_status builder_finish(struct table_builder *builder, gh_status status)
{
    if (status != GH_OK)
        builder->status = status;
    end_sheet(builder);
    if (builder->status == GH_OK && builder->options->sheet && *builder->sheet &&
        !builder->sheet_seen)
        return FAIL_FIELD(builder->err, GH_INVALID, "sheet", "the workbook has no sheet named '%s'",
                          builder->options->sheet);
    return builder->status;
}
