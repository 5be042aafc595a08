#include "cli/output.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "util/columns.h"
#include "util/display.h"

enum {
    CELL_SIZE = 2048,
    ROWS_TO_MEASURE = 500,
    GUTTER = 2,
};

static void append_value(char *cell, json_t *value);

static void append_members(char *cell, json_t *container)
{
    const char *key, *separator = "";
    size_t index;
    json_t *member;
    json_array_foreach (container, index, member) {
        text_append(cell, CELL_SIZE, "%s", index == 0 ? "" : json_is_object(member) ? "; " : ", ");
        append_value(cell, member);
    }
    json_object_foreach (container, key, member) {
        text_append(cell, CELL_SIZE, "%s%s=", separator, key);
        append_value(cell, member);
        separator = " ";
    }
}

static void append_value(char *cell, json_t *value)
{
    if (json_is_string(value))
        text_append(cell, CELL_SIZE, "%s", json_string_value(value));
    else if (json_is_integer(value))
        text_append(cell, CELL_SIZE, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        text_append(cell, CELL_SIZE, "%.10g", json_real_value(value));
    else if (json_is_boolean(value))
        text_append(cell, CELL_SIZE, "%s", json_is_true(value) ? "yes" : "no");
    else if (json_array_size(value) > 0 || json_object_size(value) > 0)
        append_members(cell, value);
    else
        text_append(cell, CELL_SIZE, "-");
}

static const char *cell_of(json_t *value, char cell[CELL_SIZE])
{
    cell[0] = '\0';
    append_value(cell, value);
    text_make_safe(cell);
    return cell;
}

static void print_padded(const char *text, size_t width)
{
    printf("%s%*s", text, (int)(width - MIN(width, display_width(text)) + GUTTER), "");
}

static gh_status print_json_line(struct cli *cli, json_t *value, bool flush)
{
    int failed = json_dumpf(value, stdout, JSON_COMPACT | JSON_REAL_PRECISION(10));
    json_decref(value);
    if (failed || putchar('\n') == EOF || (flush && fflush(stdout) != 0))
        return FAIL(cli->err, GH_STORAGE, "cannot write the output: %s", strerror(errno));
    return GH_OK;
}

static gh_status fail_to_build(struct cli *cli)
{
    return FAIL(cli->err, GH_NO_MEMORY, "cannot build the output: no memory, or text not in UTF-8");
}

static void print_members(json_t *object, int indent)
{
    char cell[CELL_SIZE];
    const char *key;
    json_t *value, *item;
    size_t width = 0, index;
    json_object_foreach (object, key, value)
        width = MAX(width, display_width(key));
    json_object_foreach (object, key, value) {
        text_copy(cell, sizeof cell, key);
        text_make_safe(cell);
        printf("%*s", indent, "");
        if (json_object_size(value) > 0) {
            puts(cell);
            print_members(value, indent + GUTTER);
        } else if (json_is_object(json_array_get(value, 0))) {
            puts(cell);
            json_array_foreach (value, index, item)
                printf("%*s%s\n", indent + GUTTER, "", cell_of(item, cell));
        } else {
            print_padded(cell, width);
            puts(cell_of(value, cell));
        }
    }
}

gh_status cli_print(struct cli *cli, json_t *object)
{
    if (!object)
        return fail_to_build(cli);
    if (cli->json)
        return print_json_line(cli, object, true);
    print_members(object, 0);
    json_decref(object);
    return GH_OK;
}

void cli_say(const struct cli *cli, const char *format, ...)
{
    if (cli->json)
        return;
    char line[CELL_SIZE];
    va_list args;
    va_start(args, format);
    text_vformat(line, sizeof line, format, args);
    va_end(args);
    text_make_safe(line);
    fflush(stdout);
    fprintf(stderr, "%s\n", line);
}

static bool add_column(struct cli_table *table, const char *key, size_t width)
{
    size_t column = json_array_size(table->keys);
    if (column == CLI_TABLE_COLUMNS)
        return true;
    table->widths[column] = MAX(width, strlen(key));
    return json_array_append_new(table->keys, json_string(key)) == 0;
}

static bool start_table(struct cli_table *table, json_t *first_row)
{
    table->keys = json_array();
    table->waiting = json_array();
    bool made = table->keys && table->waiting;
    const char *key;
    json_t *value;
    json_object_foreach (table->columns ? NULL : first_row, key, value)
        made = made && add_column(table, key, 0);
    struct column_spec column;
    for (const char *columns = table->columns; columns_next(&columns, &column);)
        made = made && add_column(table, column.key, column.width);
    return made;
}

/* Prints a row, or for NULL the heading. */
static void print_row(const struct cli_table *table, json_t *row)
{
    char cell[CELL_SIZE];
    size_t column;
    json_t *key;
    json_array_foreach (table->keys, column, key) {
        cell_of(row ? column_value(row, json_string_value(key)) : key, cell);
        for (char *at = cell; !row && *at; at++)
            *at = (char)toupper((unsigned char)*at);
        if (column + 1 < json_array_size(table->keys))
            print_padded(cell, table->widths[column]);
        else
            puts(cell);
    }
}

static void print_waiting(struct cli_table *table)
{
    size_t index;
    json_t *row;
    json_array_foreach (table->waiting, index, row) {
        if (!table->headed)
            print_row(table, NULL);
        table->headed = true;
        print_row(table, row);
    }
    json_array_clear(table->waiting);
    fflush(stdout);
}

gh_status cli_table_add(struct cli_table *table, json_t *row)
{
    if (!row)
        return fail_to_build(table->cli);
    if (table->cli->json)
        return print_json_line(table->cli, row, table->live);
    bool started = table->keys || start_table(table, row);
    if (json_array_append_new(table->waiting, row) != 0 || !started)
        return FAIL_MEMORY(table->cli->err);

    char cell[CELL_SIZE];
    size_t column;
    json_t *key;
    json_array_foreach (table->keys, column, key) {
        size_t width = display_width(cell_of(column_value(row, json_string_value(key)), cell));
        table->widths[column] = MAX(table->widths[column], width);
    }
    if (table->live || json_array_size(table->waiting) == ROWS_TO_MEASURE)
        print_waiting(table);
    return GH_OK;
}

void cli_table_end(struct cli_table *table)
{
    print_waiting(table);
    json_decref(table->keys);
    json_decref(table->waiting);
    table->keys = table->waiting = NULL;
}

gh_status cli_print_rows(struct cli *cli, const char *columns, const json_t *rows)
{
    struct cli_table table = {cli, columns};
    gh_status status = GH_OK;
    for (size_t i = 0; status == GH_OK && i < json_array_size(rows); i++)
        status = cli_table_add(&table, json_incref(json_array_get(rows, i)));
    cli_table_end(&table);
    return status;
}
