/* Decides which column gives each field, and tells the user about the others. */
#include <string.h>

#include "base/text.h"
#include "files/cell.h"
#include "files/dates.h"
#include "site/roster/import.h"
#include "util/message_json.h"

enum {
    VALUES_JUDGED = 200,
    SAMPLES = 3,
    SAMPLE_SIZE = 48,
    HEADINGS_SIZE = 240,
};

typedef bool value_test(const char *text);

/* Whether the column has values, and at least half of the first ones pass the test. */
static bool mostly(const struct import *import, size_t column, value_test *test)
{
    const struct table *table = &import->table;
    size_t seen = 0, passed = 0;

    for (size_t i = import->first_row; i < table->rows.count && seen < VALUES_JUDGED; i++) {
        const char *cell = table_cell(table, &table->rows.items[i], column);

        seen += *cell != '\0';
        passed += *cell && test(cell);
    }
    return seen > 0 && 2 * passed >= seen;
}

static bool is_anything(const char *text)
{
    return *text;
}

static bool is_date_or_none(const char *text)
{
    return date_is_spelled(text) || date_is_serial(text) || date_means_no_end(text);
}

static bool is_status(const char *text)
{
    return cell_on_or_off(text) != CELL_NEITHER;
}

static bool is_status_word(const char *text)
{
    return !cell_is_code(text) && is_status(text);
}

static bool is_short_number(const char *text)
{
    return import_short_number(text) >= 0;
}

/*
 * A guess at an empty column is rejected, since it would only clear the site's data. Other wrong
 * guesses show when the rows are read.
 */
static bool guess_fits(const struct import *import, size_t column)
{
    switch (import->columns.items[column].meaning.field) {
    case ROSTER_FROM:
    case ROSTER_TO:
        return mostly(import, column, is_date_or_none);
    case ROSTER_ENABLED:
        return mostly(import, column,
                      import_is_status(import, column) ? is_status_word : is_status);
    case ROSTER_FACILITY:
        return mostly(import, column, is_short_number) &&
               mostly(import, import->column_of[ROSTER_CARD], is_short_number);
    default:
        return mostly(import, column, is_anything);
    }
}

/*
 * Returns the slot that holds the column with this meaning, initially NO_COLUMN. Returns NULL when
 * out of memory.
 */
static size_t *slot_for(struct import *import, struct roster_meaning meaning)
{
    if (meaning.field != ROSTER_DOOR)
        return &import->column_of[meaning.field];
    for (size_t i = 0; i < import->door_columns.count; i++)
        if (import->door_columns.items[i].door_id == meaning.door_id)
            return &import->door_columns.items[i].column;
    if (!ARRAY_PUSH(&import->door_columns, (struct door_column){NO_COLUMN, meaning.door_id}))
        return NULL;
    return &import->door_columns.items[import->door_columns.count - 1].column;
}

/* Columns are offered in order of certainty, so the first column offered keeps the meaning. */
static gh_status offer(struct import *import, size_t index)
{
    struct column *column = &import->columns.items[index];

    if (column->meaning.field == ROSTER_IGNORED || column->misfit ||
        (roster_is_guess(column->meaning) && !guess_fits(import, index)))
        return GH_OK;

    size_t *slot = slot_for(import, column->meaning);
    if (!slot)
        return FAIL_MEMORY(import->op->err);
    column->used = *slot == NO_COLUMN;
    if (column->used)
        *slot = index;
    else if (!roster_is_guess(column->meaning) &&
             import->columns.items[*slot].meaning.certainty == column->meaning.certainty)
        import_fault(import,
                     (struct fault){import->header ? import->header->number : 1, .column = index,
                                    .option = "column"},
                     TEXT("columns %zu and %zu mean the same; remove or rename one"), *slot + 1,
                     index + 1);
    return GH_OK;
}

static gh_status offer_all(struct import *import, bool cards)
{
    for (unsigned certainty = 0; certainty < ROSTER_UNKNOWN; certainty++) {
        for (size_t i = 0; i < import->columns.count; i++) {
            struct roster_meaning meaning = import->columns.items[i].meaning;

            if (meaning.certainty == certainty && cards == (meaning.field == ROSTER_CARD))
                TRY(offer(import, i));
        }
    }
    return GH_OK;
}

/* One date is enough, since most of a column of last days may say "permanent". */
static bool has_a_date(const struct import *import, size_t column)
{
    const struct table *table = &import->table;
    bool named_so = import->columns.items[column].meaning.field == ROSTER_TO;

    if (!named_so && !mostly(import, column, is_date_or_none))
        return false;
    for (size_t i = import->first_row; i < table->rows.count; i++)
        if (date_is_spelled(table_cell(table, &table->rows.items[i], column)))
            return true;
    return false;
}

static void warn_of_misfit(struct import *import, const struct column *column, const char *name)
{
    gh_error warning = *column->misfit;

    gh_error_prefix(&warning, "the column '%.100s' was ignored because of row %u", name,
                    column->misfit_row);
    import_add_warning(import, message_of_error(&warning));
}

static void warn_of_unused(struct import *import, size_t index)
{
    const struct column *column = &import->columns.items[index];
    bool has_values = mostly(import, index, is_anything);
    char name[COLUMN_HEADING_SIZE];

    import_column_name(import, index, name);
    if (!import_has(import, ROSTER_TO) && has_a_date(import, index))
        import_warn(import,
                    TEXT("the dates in the column '%.100s' were ignored and the file has no end "
                         "date, so its new cards will never expire; if those are their last days, "
                         "import with column=%zu=to"),
                    name, index + 1);
    else if (column->misfit)
        warn_of_misfit(import, column, name);
    else if (column->meaning.field != ROSTER_IGNORED && has_values)
        import_warn(import,
                    TEXT("the column '%.100s' was ignored: another column has its meaning, or its "
                         "values do not fit it"),
                    name);
    else if (column->meaning.certainty == ROSTER_UNKNOWN && *column->heading)
        import_warn(import, TEXT("the column '%.100s' was ignored: no field or door has that name"),
                    name);
    else if (column->meaning.certainty == ROSTER_UNKNOWN && has_values)
        import_warn(import, TEXT("column %zu was ignored: it has no header"), index + 1);
}

static gh_status no_card_column(const struct import *import)
{
    char headings[HEADINGS_SIZE] = "";

    if (!import->header)
        return FAIL_FIELD(import->op->err, GH_INVALID, "column",
                          "the file has no header row; say what its columns are by their numbers, "
                          "as in column=1=card");
    for (size_t i = 0; i < import->columns.count; i++)
        if (*import->columns.items[i].heading)
            text_append(headings, sizeof headings, *headings ? ", %s" : "%s",
                        import->columns.items[i].heading);
    return FAIL_FIELD(import->op->err, GH_INVALID, "column",
                      "no column in the header (%s) is known to hold the cards; call it Card or "
                      "卡号, or say which it is with column=HEADING=card",
                      headings);
}

gh_status import_use_columns(struct import *import)
{
    import->door_columns.count = 0;
    for (size_t i = 0; i < COUNT_OF(import->column_of); i++)
        import->column_of[i] = NO_COLUMN;
    for (size_t i = 0; i < import->columns.count; i++)
        import->columns.items[i].used = false;
    TRY(offer_all(import, true)); /* Whether a facility code fits depends on the cards. */
    TRY(offer_all(import, false));
    if (!import_has(import, ROSTER_CARD))
        return no_card_column(import);
    for (size_t i = 0; i < import->columns.count; i++)
        if (!import->columns.items[i].used)
            warn_of_unused(import, i);
    return GH_OK;
}

bool import_drop_misfits(struct import *import)
{
    bool dropped = false;

    for (size_t i = 0; i < import->faults.count; i++) {
        struct fault *fault = &import->faults.items[i];
        struct column *column =
            fault->column < import->columns.count ? &import->columns.items[fault->column] : NULL;

        if (!column || !column->used || column->misfit || !roster_is_guess(column->meaning) ||
            column->meaning.field == ROSTER_CARD || import_guards_a_door(column->meaning.field))
            continue;
        column->misfit = fault->cause;
        column->misfit_row = fault->row;
        fault->cause = NULL;
        dropped = true;
    }
    return dropped;
}

/* A PIN is never shown, even from a column that was not taken for one. */
static json_t *samples_of(const struct import *import, size_t index)
{
    const struct table *table = &import->table;
    const struct column *column = &import->columns.items[index];
    bool secret = column->meaning.field == ROSTER_PIN ||
                  roster_meaning_of(column->heading, &import->doors).field == ROSTER_PIN;
    size_t end = MIN(table->rows.count, import->first_row + VALUES_JUDGED);
    json_t *samples = json_array();

    for (size_t i = import->first_row; i < end && json_array_size(samples) < SAMPLES; i++) {
        char sample[SAMPLE_SIZE];

        text_copy(sample, sizeof sample, table_cell(table, &table->rows.items[i], index));
        text_make_safe(sample);
        if (*sample && json_array_append_new(samples, json_string(secret ? "••••" : sample)) != 0) {
            json_decref(samples);
            return NULL;
        }
    }
    return samples;
}

static const char *source_of(const struct column *column)
{
    static const char *const sources[] = {
        [ROSTER_CHOSEN] = "chosen", [ROSTER_REMEMBERED] = "remembered", [ROSTER_PROPER] = "heading",
        [ROSTER_USUAL] = "heading", [ROSTER_LIKELY] = "guess",          [ROSTER_POSSIBLE] = "guess",
        [ROSTER_UNKNOWN] = NULL};

    return column->used || column->meaning.field == ROSTER_IGNORED
               ? sources[column->meaning.certainty]
               : NULL;
}

json_t *import_describe_columns(const struct import *import, bool with_samples)
{
    json_t *list = json_array();

    for (size_t i = 0; list && i < import->columns.count; i++) {
        const struct column *column = &import->columns.items[i];
        char word[ROSTER_WORD_SIZE];

        roster_meaning_word(column->used ? column->meaning : ROSTER_NO_MEANING, &import->doors,
                            word);
        if (json_array_append_new(
                list, json_pack("{sI ss ss ss? so}", "column", (json_int_t)i + 1, "heading",
                                column->heading, "meaning", word, "source", source_of(column),
                                "samples", with_samples ? samples_of(import, i) : json_array())) !=
            0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}
