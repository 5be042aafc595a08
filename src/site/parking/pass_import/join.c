/* Decides which rows of a file are one pass. */
#include <inttypes.h>

#include "base/text.h"
#include "site/parking/pass_import/import.h"

enum {
    MARK_SIZE = 1024
};

/* Why a row belongs with an earlier one, the surest first. */
enum bond {
    BOND_KEY,
    BOND_CARD,
    BOND_PLATE,
    BOND_HOLDER,
    BOND_COUNT,
};

struct joining {
    struct pass_import *import;
    json_t *first_with; /* Maps each joining key to the index of the first row of its pass. */
    struct pass_row *previous; /* The first row of the pass to which the row above belongs. */
    size_t guesses;
    uint32_t first_guess_row;
};

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

/* False if the row has nothing to be joined by in that way. */
static bool mark_of(const struct pass_import *import, const struct pass_row *row, enum bond bond,
                    char mark[MARK_SIZE])
{
    const struct pass_value *values = row->values;
    struct pass_plates plates;
    size_t column;
    plates.count = 0;
    switch (bond) {
    case BOND_KEY:
        return values[PASS_FIELD_KEY].text &&
               text_format(mark, MARK_SIZE, "key %s\t%s", values[PASS_FIELD_KEY].text,
                           or_empty(values[PASS_FIELD_LOT].text));
    case BOND_CARD:
        return values[PASS_FIELD_CARD].text &&
               text_format(mark, MARK_SIZE, "card %" PRId64, values[PASS_FIELD_CARD].number);
    case BOND_PLATE:
        return pass_import_row_plates(import, row->cells, &plates, &column, NULL) == GH_OK &&
               plates.count && text_format(mark, MARK_SIZE, "plate %s", plates.items[0]);
    default:
        /* Without a count of spaces, two cars of one holder may as well be two passes. */
        return values[PASS_FIELD_HOLDER].text && values[PASS_FIELD_SPACES].text &&
               !values[PASS_FIELD_KEY].text && !values[PASS_FIELD_CARD].text &&
               text_format(mark, MARK_SIZE, "holder %s\t%s", values[PASS_FIELD_HOLDER].text,
                           or_empty(values[PASS_FIELD_PHONE].text));
    }
}

/* The first field in which both rows say something, and not the same; or PASS_FIELD_COUNT. */
static enum pass_field first_difference(const struct pass_row *one, const struct pass_row *other)
{
    enum pass_field field = 0;
    for (; field < PASS_FIELD_COUNT; field++) {
        const struct pass_value *a = &one->values[field], *b = &other->values[field];
        bool is_name = field == PASS_FIELD_KEY || field == PASS_FIELD_HOLDER ||
                       field == PASS_FIELD_PHONE || field == PASS_FIELD_LOT;
        if (a->text && b->text &&
            (is_name ? !text_equal(a->text, b->text) : a->number != b->number))
            break;
    }
    return field;
}

static bool has_only_plates(const struct pass_row *row)
{
    for (enum pass_field field = 0; field < PASS_FIELD_COUNT; field++)
        if (row->values[field].text)
            return false;
    return !row->faulty;
}

/* Cells that are merged down the page leave nothing but a plate in each further row. */
static bool continues(const struct pass_row *row, const struct pass_row *previous)
{
    return previous && has_only_plates(row) && row->cells->number == row[-1].cells->number + 1 &&
           (previous->values[PASS_FIELD_KEY].text || previous->values[PASS_FIELD_CARD].text ||
            previous->values[PASS_FIELD_HOLDER].text);
}

static struct pass_row *guessed(struct joining *joining, const struct pass_row *row,
                                struct pass_row *first)
{
    if (!joining->guesses++)
        joining->first_guess_row = row->cells->number;
    return first;
}

/* The first row of the pass to which this one belongs, which may be itself. */
static struct pass_row *find_first(struct joining *joining, struct pass_row *row)
{
    for (enum bond bond = 0; bond < BOND_COUNT; bond++) {
        char mark[MARK_SIZE];
        const json_t *index = mark_of(joining->import, row, bond, mark)
                                  ? json_object_get(joining->first_with, mark)
                                  : NULL;
        if (!index)
            continue;
        struct pass_row *first = &joining->import->rows[json_integer_value(index)];
        if (bond != BOND_HOLDER)
            return first;
        if (first_difference(first, row) == PASS_FIELD_COUNT)
            return guessed(joining, row, first);
    }
    return continues(row, joining->previous) ? guessed(joining, row, joining->previous) : row;
}

static void join(struct pass_import *import, struct pass_row *first, struct pass_row *row)
{
    enum pass_field differing = first_difference(first, row);
    if (differing != PASS_FIELD_COUNT) {
        gh_error err;
        gh_error_set(&err, GH_INVALID, NULL, TEXT("row %u is the same pass, and says '%.40s'"),
                     first->cells->number, first->values[differing].text);
        pass_import_fault(import, row->cells, import->column_of[differing], &err);
    }
    first->faulty |= row->faulty || differing != PASS_FIELD_COUNT;
    for (enum pass_field field = 0; field < PASS_FIELD_COUNT; field++)
        if (!first->values[field].text)
            first->values[field] = row->values[field];
    struct pass_row *last = first;
    while (last->next)
        last = last->next;
    last->next = row;
}

static gh_status place_row(struct joining *joining, struct pass_row *row)
{
    struct pass_import *import = joining->import;
    struct pass_row *first = find_first(joining, row);
    row->is_first = first == row;
    if (!row->is_first)
        join(import, first, row);
    joining->previous = first;
    for (enum bond bond = 0; bond < BOND_COUNT; bond++) {
        char mark[MARK_SIZE];
        if (mark_of(import, row, bond, mark) &&
            json_object_set_new_nocheck(joining->first_with, mark,
                                        json_integer(first - import->rows)) != 0)
            return FAIL_MEMORY(import->op->err);
    }
    return GH_OK;
}

gh_status pass_import_join_rows(struct pass_import *import)
{
    struct joining joining = {import, json_object()};
    gh_status status = joining.first_with ? GH_OK : FAIL_MEMORY(import->op->err);
    for (size_t i = 0; status == GH_OK && i < import->row_count; i++)
        status = place_row(&joining, &import->rows[i]);
    json_decref(joining.first_with);
    if (joining.guesses)
        pass_import_warn(import,
                         TEXT("rows that were taken for a further car on an earlier row's pass: "
                              "%zu, from row %u on; a column Pass would say which belong together"),
                         joining.guesses, joining.first_guess_row);
    return status;
}
