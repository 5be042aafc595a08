/* Finds the people on a list of staff IDs: pasted text, or a table in any form that a roster has.
 */
#include <string.h>

#include "base/text.h"
#include "files/cell.h"
#include "files/read/table_read.h"
#include "site/access/bulk.h"
#include "site/long_write.h"
#include "site/roster/columns.h"
#include "site/roster/ops.h"
#include "store/access/employment.h"

#define EVERY_COLUMN SIZE_MAX

struct staff_list {
    struct op *op;
    struct table table;
    bool has_header;
    size_t column;

    json_t *seen; /* The IDs so far, as its keys. */
    json_t *unknown, *left;
    struct id_list people;
};

/* Our export of people calls the staff ID "key", beside an "id" that is not one. */
static enum roster_certainty id_certainty(const char *heading)
{
    struct roster_meaning meaning = roster_meaning_of(heading, &(struct door_rows){0});

    if (text_equal(heading, "key"))
        return ROSTER_PROPER;
    return meaning.field == ROSTER_ID ? meaning.certainty : ROSTER_UNKNOWN;
}

static bool names_the_id(const struct table *table, const struct table_row *row, const void *chosen)
{
    if (chosen && table_row_has(table, row, chosen))
        return true;
    for (size_t column = 0; column < row->width; column++)
        if (id_certainty(table_cell(table, row, column)) != ROSTER_UNKNOWN)
            return true;
    return false;
}

static bool is_any_row(const struct table *table, const struct table_row *row, const void *unused)
{
    (void)table, (void)row, (void)unused;
    return true;
}

static gh_status read_table(struct staff_list *list)
{
    struct op *op = list->op;
    int64_t number;
    const char *chosen = op_text(op, "column");
    struct table_options options = {names_the_id,
                                    chosen && text_to_int(chosen, &number) ? NULL : chosen,
                                    op_text(op, "encoding"), op_text(op, "sheet")};

    TRY(table_read(op->upload, op->upload_size, &options, &list->table, op->err));
    list->has_header = list->table.rows.count > 0;
    if (!list->has_header) {
        table_free(&list->table);
        options.is_header = is_any_row;
        TRY(table_read(op->upload, op->upload_size, &options, &list->table, op->err));
    }
    if (list->table.rows.count <= list->has_header)
        return FAIL(op->err, GH_INVALID, "the list has no staff IDs");
    if (list->has_header && list->table.other_sheet[0])
        return FAIL_FIELD(
            op->err, GH_INVALID, "sheet",
            "the sheets '%s' and '%s' both list staff IDs; choose one with sheet=NAME",
            list->table.sheet, list->table.other_sheet);
    return GH_OK;
}

/* As in a roster, 1001.0 and full-width digits are 1001, unless somebody's ID is written so. */
static gh_status find_person(struct db *db, const char *key, int64_t *id)
{
    char plain[PERSON_KEY_SIZE];

    TRY(store_person_find_any(db, key, id));
    if (*id || !cell_narrow(key, plain, sizeof plain))
        return GH_OK;
    cell_tidy_whole_number(plain);
    return text_equal(plain, key) ? GH_OK : store_person_find_any(db, plain, id);
}

static gh_status take_named_column(struct staff_list *list, const char *chosen)
{
    const struct table_row *header = list->table.rows.items;
    int64_t number;

    for (size_t column = 0; column < header->width; column++) {
        char heading[PERSON_KEY_SIZE], wanted[PERSON_KEY_SIZE];
        bool named = list->has_header && cell_fold(chosen, wanted, sizeof wanted) &&
                     cell_fold(table_cell(&list->table, header, column), heading, sizeof heading) &&
                     text_equal(heading, wanted);

        if (named || (text_to_int(chosen, &number) && number == (int64_t)column + 1)) {
            list->column = column;
            return GH_OK;
        }
    }
    return FAIL_FIELD(list->op->err, GH_INVALID, "column", "the list has no column '%s'", chosen);
}

/* Counts the columns whose heading says ID, leaving out guesses if any is sure. */
static size_t count_headed_columns(struct staff_list *list)
{
    const struct table_row *header = list->table.rows.items;
    enum roster_certainty best = ROSTER_POSSIBLE;
    size_t count = 0;

    for (size_t column = 0; column < header->width; column++) {
        enum roster_certainty certainty = id_certainty(table_cell(&list->table, header, column));

        certainty = MAX(certainty, ROSTER_LIKELY);
        if (certainty > best)
            continue;
        count = certainty == best ? count + 1 : 1;
        best = certainty;
        list->column = column;
    }
    return count;
}

/* Counts the columns that hold somebody's ID. */
static gh_status count_known_columns(struct staff_list *list, size_t width, size_t *count)
{
    const struct table *table = &list->table;

    *count = 0;
    for (size_t column = 0; column < width && *count < 2; column++) {
        int64_t id = 0;

        for (size_t i = 0; i < MIN(table->rows.count, TABLE_HEADER_ROWS) && !id; i++)
            TRY(find_person(list->op->db, table_cell(table, &table->rows.items[i], column), &id));
        if (id) {
            list->column = column;
            ++*count;
        }
    }
    return GH_OK;
}

/* Row numbers can pass for IDs, so where two columns could be meant, the user must say which. */
static gh_status choose_column(struct staff_list *list)
{
    const struct table *table = &list->table;
    size_t width = 0, count;

    if (op_text(list->op, "column"))
        return take_named_column(list, op_text(list->op, "column"));
    bool ragged = false;
    for (size_t i = 0; i < table->rows.count; i++) {
        width = MAX(width, table->rows.items[i].width);
        ragged |= table->rows.items[i].width != table->rows.items[0].width;
    }
    list->column = EVERY_COLUMN;
    if (list->has_header)
        count = count_headed_columns(list);
    else if (width == 1 || table->rows.count == 1)
        count = 1;
    else
        TRY(count_known_columns(list, width, &count));
    if (count == 1)
        return GH_OK;
    /* Lines of unequal length, with commas, were typed and are no table. */
    if (count > 1 && !list->has_header && ragged && table->separator == ',') {
        list->column = EVERY_COLUMN;
        return GH_OK;
    }
    return FAIL_FIELD(list->op->err, GH_INVALID, "column",
                      "it is not clear which column holds the staff IDs; give its heading or its "
                      "number");
}

static gh_status take_id(struct staff_list *list, const char *key)
{
    struct op *op = list->op;
    struct employment employment;
    int64_t id;

    if (!*key || json_object_get(list->seen, key))
        return GH_OK;
    TRY(find_person(op->db, key, &id));

    int fault = json_object_set_new(list->seen, key, json_null());
    if (id) {
        TRY(store_employment_get(op->db, id, &employment));
        if (employment_has_ended(&employment, op_today(op)))
            fault |= json_array_append_new(list->left, json_string(key));
        else
            fault |= !ARRAY_PUSH(&list->people, id);
    } else {
        fault |= json_array_append_new(list->unknown, json_string(key));
    }
    return fault ? FAIL_MEMORY(op->err) : GH_OK;
}

/* The size of the separator that the text starts with, or 0. */
static size_t separator_size(const char *text)
{
    static const char *const separators[] = {" ", "\t", "\n", ",", ";", "，", "；", "、", "　"};

    for (size_t i = 0; i < COUNT_OF(separators); i++)
        if (text_starts_with(text, separators[i]))
            return strlen(separators[i]);
    return 0;
}

/* Typed text may have several IDs in what reads as one cell. */
static gh_status take_words(struct staff_list *list, const char *cell)
{
    int64_t id;

    TRY(find_person(list->op->db, cell, &id));
    if (id)
        return take_id(list, cell);
    while (*cell) {
        char word[PERSON_KEY_SIZE];
        size_t size = 0;

        while (cell[size] && !separator_size(cell + size))
            size++;
        text_format(word, sizeof word, "%.*s", (int)size, cell);
        text_mend(word);
        TRY(take_id(list, word));
        cell += size + separator_size(cell + size);
    }
    return GH_OK;
}

static gh_status read_list(struct staff_list *list)
{
    const struct table *table = &list->table;

    if (!list->seen || !list->unknown || !list->left)
        return FAIL_MEMORY(list->op->err);
    TRY(read_table(list));
    TRY(op_read(list->op));

    gh_status status = choose_column(list);
    for (size_t i = list->has_header; i < table->rows.count && status == GH_OK; i++) {
        const struct table_row *row = &table->rows.items[i];

        if (list->column != EVERY_COLUMN)
            status = take_id(list, table_cell(table, row, list->column));
        for (size_t j = 0; list->column == EVERY_COLUMN && j < row->width && status == GH_OK; j++)
            status = take_words(list, table_cell(table, row, j));
    }
    return op_finish(list->op, status);
}

static gh_status reply_found(struct staff_list *list)
{
    struct op *op = list->op;

    TRY(op_reply(op,
                 json_pack("{s[] sO sO}", "people", "unknown", list->unknown, "left", list->left)));
    for (size_t i = 0; i < list->people.count; i++)
        if (json_array_append_new(json_object_get(op->out, "people"),
                                  json_integer(list->people.items[i])) != 0)
            return FAIL_MEMORY(op->err);
    return GH_OK;
}

static gh_status change_people(struct op *op, void *people)
{
    return bulk_change(op, people);
}

static gh_status change_found(struct staff_list *list)
{
    struct op *op = list->op;

    if (json_array_size(list->unknown) > 0)
        return bulk_refuse_unknown(op, NULL, list->unknown);
    TRY(long_write_run(op, change_people, &list->people));

    json_int_t left = json_integer_value(json_object_get(op->out, "left"));
    return op_add_member(op, "left", json_integer(left + (json_int_t)json_array_size(list->left)));
}

static gh_status with_list(struct op *op, gh_status (*use)(struct staff_list *list))
{
    struct staff_list list = {op, .seen = json_object(), .unknown = json_array(),
                              .left = json_array()};
    gh_status status = read_list(&list);

    if (status == GH_OK)
        status = use(&list);
    json_decref(list.seen);
    json_decref(list.unknown);
    json_decref(list.left);
    ARRAY_FREE(&list.people);
    table_free(&list.table);
    return status;
}

gh_status roster_find_listed(struct op *op)
{
    op->unaudited = true;
    return with_list(op, reply_found);
}

gh_status roster_change_listed(struct op *op)
{
    return with_list(op, change_found);
}
