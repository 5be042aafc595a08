/* Gives each column of the file its meaning. */
#include "site/roster/import.h"

static bool has_values(const struct table *table, size_t column)
{
    for (size_t i = 1; i < table->rows.count; i++)
        if (*table_cell(table, &table->rows.items[i], column))
            return true;
    return false;
}

static void ignore_column(struct import *import, size_t column)
{
    const char *header = table_cell(&import->table, import->table.rows.items, column);

    if (*header)
        import_warn(import, TEXT("the column '%.100s' was ignored: no field or door has that name"),
                    header);
    else if (has_values(&import->table, column))
        import_warn(import, TEXT("column %zu was ignored: it has no header"), column + 1);
}

/* The column that already has this meaning, or NO_COLUMN. */
static size_t column_meaning(const struct import *import, struct roster_column meaning)
{
    if (meaning.field != ROSTER_DOOR)
        return import->column_of[meaning.field];
    for (size_t i = 0; i < import->door_columns.count; i++)
        if (import->door_columns.items[i].door_id == meaning.door_id)
            return import->door_columns.items[i].column;
    return NO_COLUMN;
}

static gh_status take_column(struct import *import, size_t column, struct roster_column meaning)
{
    size_t earlier = column_meaning(import, meaning);

    if (earlier != NO_COLUMN)
        import_fault(import, (struct fault){import->table.rows.items[0].number, .column = column},
                     TEXT("columns %zu and %zu mean the same; remove or rename one"), earlier + 1,
                     column + 1);
    else if (meaning.field != ROSTER_DOOR)
        import->column_of[meaning.field] = column;
    else if (!ARRAY_PUSH(&import->door_columns, (struct door_column){column, meaning.door_id}))
        return FAIL_MEMORY(import->op->err);
    return GH_OK;
}

static gh_status take_columns(struct import *import, const struct door_rows *doors)
{
    const struct table *table = &import->table;
    const struct table_row *header = table->rows.items;
    bool has_proper[ROSTER_UNKNOWN + 1] = {[ROSTER_UNKNOWN] = true};
    size_t width = header->width;

    for (size_t column = 0; column < width; column++) {
        struct roster_column meaning =
            roster_column_named(table_cell(table, header, column), doors);
        has_proper[meaning.field] |= !meaning.loose;
    }
    /* In a text file, a row that is wider than the header is a fault of that row. */
    for (size_t i = 1; !table->separator && i < table->rows.count; i++)
        width = MAX(width, table->rows.items[i].width);
    for (size_t column = 0; column < width; column++) {
        struct roster_column meaning =
            roster_column_named(table_cell(table, header, column), doors);
        if (meaning.loose && has_proper[meaning.field])
            ignore_column(import, column);
        else
            TRY(take_column(import, column, meaning));
    }
    return GH_OK;
}

gh_status import_read_header(struct import *import)
{
    struct door_rows doors = {0};
    gh_status status = store_doors(import->op->db, 0, &doors);

    for (size_t i = 0; i < COUNT_OF(import->column_of); i++)
        import->column_of[i] = NO_COLUMN;
    if (status == GH_OK)
        status = take_columns(import, &doors);
    ARRAY_FREE(&doors);
    if (status == GH_OK && !import_has(import, ROSTER_CARD))
        return FAIL(import->op->err, GH_INVALID,
                    "the card column has the name of a door; call it Card");
    return status;
}
