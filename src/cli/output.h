/*
 * A command builds its result as JSON. It is printed as one line under --json, and for people
 * otherwise. Each call takes over the reference that it is given, and reports NULL as a failure.
 */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <jansson.h>

#include "cli/command.h"

/* One object, as aligned "name  value" lines. */
gh_status cli_print(struct cli *cli, json_t *object);

/* A message on standard error, unless --json was given. */
GH_PRINTF(2, 3) void cli_say(const struct cli *cli, const char *format, ...);

enum {
    CLI_TABLE_COLUMNS = 16
};

/*
 * Rows as a table: `struct cli_table table = {cli, "time kind:14 card"};`
 *
 * Columns are the rows' keys ("a.b" reaches inside), each with an optional least width. With no
 * columns, the first row's keys serve. Rows wait until their widths are known, unless `live`.
 */
struct cli_table {
    struct cli *cli;
    const char *columns;
    bool live;

    json_t *keys, *waiting;
    size_t widths[CLI_TABLE_COLUMNS];
    bool headed;
};

gh_status cli_table_add(struct cli_table *table, json_t *row);
/* Prints what is waiting, and frees the table. Call it on every path. */
void cli_table_end(struct cli_table *table);

/* A whole array as a table. It only borrows the array. */
gh_status cli_print_rows(struct cli *cli, const char *columns, const json_t *rows);

#endif
