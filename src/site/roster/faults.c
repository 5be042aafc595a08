/* What is wrong with a roster, and what is only worth a warning. */
#include <stdlib.h>
#include <string.h>

#include "base/message.h"
#include "base/text.h"
#include "site/roster/import.h"
#include "util/message_json.h"

enum {
    MOST_FAULTS = 10000,
    MOST_WARNINGS = 200,
    ROWS_IN_MESSAGE = 12,
    HEADING_IN_MESSAGE = 80,
};

void import_fault_because(struct import *import, struct fault where, const gh_error *cause)
{
    if (++import->fault_count > MOST_FAULTS)
        return;
    where.cause = malloc(sizeof *cause);
    if (where.cause)
        *where.cause = *cause;
    if (!where.cause || !ARRAY_PUSH(&import->faults, where)) {
        free(where.cause);
        import->out_of_memory = true;
    }
}

void import_fault(struct import *import, struct fault where, const char *format, ...)
{
    gh_error cause;
    va_list args;

    va_start(args, format);
    error_vset(&cause, GH_INVALID, NULL, format, args);
    va_end(args);
    import_fault_because(import, where, &cause);
}

void import_add_warning(struct import *import, json_t *message)
{
    if (json_array_size(import->warnings) < MOST_WARNINGS)
        import->out_of_memory |= json_array_append(import->warnings, message) != 0;
    json_decref(message);
}

void import_warn(struct import *import, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    import_add_warning(import, message_vnew(format, args));
    va_end(args);
}

void import_note_unread(struct import *import, enum roster_field field, uint32_t row,
                        const gh_error *cause)
{
    struct unread_cells *unread = &import->notes.unread[field];

    if (unread->count == 0)
        unread->first_cause = *cause;
    if (unread->count < ROWS_IN_MESSAGE)
        text_append(unread->rows, sizeof unread->rows, unread->count ? ", %u" : "%u", row);
    else if (unread->count == ROWS_IN_MESSAGE)
        text_append(unread->rows, sizeof unread->rows, ", ...");
    unread->count++;
}

static const char *cost_of_unread(enum roster_field field)
{
    switch (field) {
    case ROSTER_TO:
        return TEXT("new cards there will never expire");
    case ROSTER_FROM:
        return TEXT("new cards there open at once");
    case ROSTER_FACILITY:
        return TEXT("those cards were taken by their number alone");
    default:
        return TEXT("those cards were not blocked");
    }
}

/* Puts a warning at the top of the list, even if the list is full. */
static void warn_first(struct import *import, json_t *message)
{
    import->out_of_memory |= json_array_insert_new(import->warnings, 0, message) != 0;
}

void import_warn_of_unread(struct import *import)
{
    char name[COLUMN_HEADING_SIZE];

    for (enum roster_field field = ROSTER_CARD; field < ROSTER_DOOR; field++) {
        const struct unread_cells *unread = &import->notes.unread[field];

        if (unread->count == 0)
            continue;
        gh_error first = unread->first_cause;
        gh_error_prefix(&first, "the first was ignored for this cause");
        warn_first(import, message_of_error(&first));
        warn_first(import,
                   message_new(
                       TEXT("cells that were ignored in the column '%.100s': %zu, in rows %s; as a "
                            "result: %s"),
                       import_column_name(import, import->column_of[field], name), unread->count,
                       unread->rows, cost_of_unread(field)));
    }
}

static int by_place(const void *one, const void *other)
{
    const struct fault *a = one, *b = other;

    return a->row != b->row ? COMPARE(a->row, b->row) : COMPARE(a->column, b->column);
}

const char *import_column_name(const struct import *import, size_t column,
                               char name[COLUMN_HEADING_SIZE])
{
    if (column < import->columns.count && *import->columns.items[column].heading)
        text_copy(name, HEADING_IN_MESSAGE, import->columns.items[column].heading);
    else
        text_format(name, COLUMN_HEADING_SIZE, "%zu", column + 1);
    return name;
}

static json_t *describe_faults(const struct import *import)
{
    json_t *faults = json_array();
    char name[COLUMN_HEADING_SIZE];

    for (size_t i = 0; faults && i < import->faults.count; i++) {
        const struct fault *fault = &import->faults.items[i];
        json_t *item =
            json_pack("{sI ss so ss? so}", "row", (json_int_t)fault->row, "column",
                      import_column_name(import, fault->column, name), "message",
                      message_of_error(fault->cause), "option", fault->option, "other_row",
                      fault->other_row ? json_integer(fault->other_row) : json_null());
        if (json_array_append_new(faults, item) != 0) {
            json_decref(faults);
            return NULL;
        }
    }
    return faults;
}

static void list_rows(const struct import *import, char *text, size_t size)
{
    const struct fault *faults = import->faults.items;

    text_format(text, size, "%u", faults[0].row);
    for (size_t i = 1, listed = 1; i < import->faults.count && listed <= ROWS_IN_MESSAGE; i++) {
        if (faults[i].row == faults[i - 1].row)
            continue;
        if (listed++ < ROWS_IN_MESSAGE)
            text_append(text, size, ", %u", faults[i].row);
        else
            text_append(text, size, ", ...");
    }
}

gh_status import_verdict(struct import *import)
{
    struct op *op = import->op;
    const struct fault *first = import->faults.items;
    char name[COLUMN_HEADING_SIZE], rows[128];

    if (import->out_of_memory)
        return FAIL_MEMORY(op->err);
    if (import->faults.count == 0)
        return GH_OK;
    qsort(import->faults.items, import->faults.count, sizeof *first, by_place);
    op->details = json_pack("{so sI sO}", "faults", describe_faults(import), "fault_count",
                            (json_int_t)import->fault_count, "warnings", import->warnings);
    if (!op->details)
        return FAIL_MEMORY(op->err);
    import_column_name(import, first->column, name);
    if (import->fault_count == 1)
        return FAIL_BECAUSE(op->err, GH_INVALID, first->cause, "row %u, column %s", first->row,
                            name);
    list_rows(import, rows, sizeof rows);
    return FAIL_BECAUSE(op->err, GH_INVALID, first->cause,
                        "%zu faults, in rows %s; the first is row %u, column %s",
                        import->fault_count, rows, first->row, name);
}
