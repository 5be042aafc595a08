#include "site/parking/pass_import/import_ops.h"

#include <stdlib.h>
#include <strings.h>

#include "base/text.h"
#include "site/parking/pass_import/import.h"
#include "store/currency.h"
#include "util/clock.h"
#include "util/message_json.h"

enum {
    MOST_FAULTS = 500,
    MOST_WARNINGS = 50,
    HEADING_SIZE = 80,
    GIVE_WAY_MS = 20000, /* After this, the lanes wait for the import instead. */
};

static const char *column_name(const struct table *table, size_t column, char name[HEADING_SIZE])
{
    text_copy(name, HEADING_SIZE, table_cell(table, table->rows.items, column));
    if (!*name)
        text_format(name, HEADING_SIZE, "%zu", column + 1);
    return name;
}

void pass_import_fault(struct pass_import *import, const struct table_row *row, size_t column,
                       const gh_error *cause)
{
    char name[HEADING_SIZE];
    if (++import->fault_count > MOST_FAULTS)
        return;
    if (!import->first_fault_row || row->number < import->first_fault_row) {
        import->first_fault_row = row->number;
        import->first_fault_column = column;
        import->first_fault = *cause;
    }
    /* The steps each go down the file, so a later step's fault may belong further up the list. */
    size_t place = json_array_size(import->faults);
    while (place && json_integer_value(json_object_get(json_array_get(import->faults, place - 1),
                                                       "row")) > row->number)
        place--;
    json_t *fault =
        json_pack("{s:I, s:s, s:o}", "row", (json_int_t)row->number, "column",
                  column_name(&import->table, column, name), "message", message_of_error(cause));
    import->out_of_memory |= json_array_insert_new(import->faults, place, fault) != 0;
}

void pass_import_warn(struct pass_import *import, const char *format, ...)
{
    va_list args;
    if (json_array_size(import->warnings) == MOST_WARNINGS)
        return;
    va_start(args, format);
    import->out_of_memory |=
        json_array_append_new(import->warnings, message_vnew(format, args)) != 0;
    va_end(args);
}

/* GH_OK if there is no fault; otherwise the refusal, with all of them in its details. */
static gh_status verdict(const struct pass_import *import)
{
    struct op *op = import->op;
    char name[HEADING_SIZE];
    if (import->out_of_memory)
        return FAIL_MEMORY(op->err);
    if (!import->fault_count)
        return GH_OK;
    op->details = json_pack("{s:O, s:I, s:O}", "faults", import->faults, "fault_count",
                            (json_int_t)import->fault_count, "warnings", import->warnings);
    if (!op->details)
        return FAIL_MEMORY(op->err);
    column_name(&import->table, import->first_fault_column, name);
    if (import->fault_count == 1)
        return FAIL_BECAUSE(op->err, GH_INVALID, &import->first_fault, "row %u, column %s",
                            import->first_fault_row, name);
    return FAIL_BECAUSE(op->err, GH_INVALID, &import->first_fault,
                        "%zu faults; the first is row %u, column %s", import->fault_count,
                        import->first_fault_row, name);
}

/* People write fees in whole currency. Only the API's own name for the column means minor units. */
static gh_status choose_fee_unit(struct pass_import *import)
{
    struct op *op = import->op;
    struct currency currency;
    const char *heading =
        table_cell(&import->table, import->table.rows.items, import->column_of[PASS_FIELD_FEE]);
    TRY(op_read(op));
    TRY(op_finish(op, store_site_currency(op->db, &currency)));
    static const char *const in_chinese[] = {"月租费（分）", "月租费（最小货币单位）", NULL};
    bool is_member = strcasecmp(heading, "monthly_fee") == 0;
    bool is_minor = is_member || text_index(in_chinese, heading) >= 0;
    import->decimals = is_minor ? 0 : currency.decimals;
    if (is_member && currency.decimals && !import->is_export)
        pass_import_warn(import, TEXT("monthly_fee was read in minor units, as an export gives it; "
                                      "for whole amounts, call the column Monthly fee"));
    return GH_OK;
}

/* A dry run, or a file with faults, is also written and then rolled back, which finds every
 * conflict. */
static gh_status attempt(struct pass_import *import, bool give_way)
{
    struct op *op = import->op;
    TRY(op_write(op));
    db_give_way(op->db, give_way);
    gh_status status = pass_import_write(import);
    db_give_way(op->db, false);
    if (status == GH_OK)
        status = verdict(import);
    if (status != GH_OK || !op_bool(op, "dry_run"))
        return op_finish(op, status);
    return op_finish(op, GH_REFUSED) == GH_REFUSED ? GH_OK : GH_STORAGE;
}

/* A lane that needs the store interrupts the write, which then begins again from a fresh copy. */
static gh_status carry_out(const struct pass_import *read)
{
    int64_t insist_at_ms = clock_steady_ms() + GIVE_WAY_MS;
    for (;;) {
        struct pass_import import = *read;
        bool give_way = clock_steady_ms() < insist_at_ms;
        import.faults = json_copy(read->faults);
        import.warnings = json_copy(read->warnings);
        gh_status status = import.faults && import.warnings ? attempt(&import, give_way)
                                                            : FAIL_MEMORY(read->op->err);
        json_decref(import.faults);
        json_decref(import.warnings);
        if (status != GH_BUSY || !give_way)
            return status;
    }
}

static gh_status run(struct pass_import *import)
{
    struct op *op = import->op;
    if (!import->faults || !import->warnings)
        return FAIL_MEMORY(op->err);
    TRY(card_format_parse(op_text(op, "card_format"), &import->card_format, op->err));
    TRY(pass_import_read_file(import));
    TRY(choose_fee_unit(import));
    TRY(pass_import_read_rows(import));
    TRY(pass_import_join_rows(import));
    return carry_out(import);
}

gh_status passes_import(struct op *op)
{
    struct pass_import import = {op, .faults = json_array(), .warnings = json_array()};
    gh_status status = run(&import);
    op->unaudited = op_bool(op, "dry_run");
    json_decref(import.faults);
    json_decref(import.warnings);
    free(import.rows);
    table_free(&import.table);
    return status;
}
