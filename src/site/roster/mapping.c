/* The meanings that users give to columns: in this request, or in an earlier one. */
#include <sodium.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "site/roster/import.h"
#include "site/roster/ops.h"
#include "store/access/roster_columns.h"

/*
 * Splits a choice such as "Tag=card". Both a heading and a door's name may contain "=" themselves.
 */
static gh_status read_choice(const struct import *import, size_t index,
                             char heading[COLUMN_HEADING_SIZE], struct roster_meaning *meaning)
{
    struct op *op = import->op;
    const char *choice = json_string_value(json_array_get(op_value(op, "column"), index));
    const char *door = strcasestr(choice, "=door:"), *sign = door ? door : strrchr(choice, '=');

    if (!sign)
        return FAIL_FIELD(op->err, GH_INVALID, "column",
                          "'%.100s' should be a heading and its meaning, such as Tag=card", choice);
    text_format(heading, COLUMN_HEADING_SIZE, "%.*s", (int)(sign - choice), choice);
    *meaning = roster_meaning_parse(sign + 1, &import->doors);
    if (meaning->certainty == ROSTER_UNKNOWN)
        return FAIL_FIELD(op->err, GH_INVALID, "column",
                          "'%.100s' is not a door, nor one of card, facility_code, name, "
                          "first_name, last_name, id, department, phone, pin, from, to, groups, "
                          "blocked, enabled and ignore",
                          sign + 1);
    return GH_OK;
}

/* Parses "3" or "#3" as a column number, counted from 1. Returns 0 for anything else. */
static size_t column_number(const char *heading)
{
    int64_t number;

    return text_to_int(heading + (*heading == '#'), &number) && number > 0 &&
                   number <= TABLE_MAX_COLUMNS
               ? (size_t)number
               : 0;
}

gh_status import_check_choices(struct import *import)
{
    for (size_t i = 0; i < json_array_size(op_value(import->op, "column")); i++) {
        char heading[COLUMN_HEADING_SIZE];
        struct roster_meaning meaning;

        TRY(read_choice(import, i, heading, &meaning));
        if (meaning.field == ROSTER_CARD && !column_number(heading))
            text_copy(import->card_heading, sizeof import->card_heading, heading);
    }
    return GH_OK;
}

static gh_status find_column(const struct import *import, const char *heading, size_t *found)
{
    size_t count = 0, number = column_number(heading);
    bool in_range = number > 0 && number <= import->columns.count;

    *found = number - 1;
    for (size_t i = 0; i < import->columns.count && !(*heading == '#' && in_range); i++) {
        if (strcasecmp(import->columns.items[i].heading, heading) == 0) {
            *found = i;
            count++;
        }
    }
    if (count > 1)
        return FAIL_FIELD(import->op->err, GH_INVALID, "column",
                          "more than one column is headed '%.100s'; give its number instead",
                          heading);
    if (count == 0 && !in_range)
        return FAIL_FIELD(import->op->err, GH_INVALID, "column", "the file has no column '%.100s'",
                          heading);
    return GH_OK;
}

static gh_status apply_choices(struct import *import)
{
    for (size_t i = 0; i < json_array_size(op_value(import->op, "column")); i++) {
        char heading[COLUMN_HEADING_SIZE];
        struct roster_meaning meaning;
        size_t column;

        TRY(read_choice(import, i, heading, &meaning));
        TRY(find_column(import, heading, &column));
        import->columns.items[column].meaning = meaning;
    }
    return GH_OK;
}

/*
 * A remembered choice is certain only for a file with exactly the same headings: in one system
 * "PIN" means the person's number, and that must not spread to other files. In other files it
 * serves as a guess for a heading that we do not know.
 */
static gh_status recall(struct import *import, size_t index)
{
    struct column *column = &import->columns.items[index];
    struct roster_choice choice = {import->layout, index + 1, column->heading};
    bool same_layout;

    TRY(store_roster_choice_find(import->op->db, &choice, &same_layout));
    if (!*choice.meaning || (!same_layout && column->meaning.certainty != ROSTER_UNKNOWN))
        return GH_OK;

    struct roster_meaning meaning =
        choice.door_id ? (struct roster_meaning){ROSTER_DOOR, .door_id = choice.door_id}
                       : roster_meaning_parse(choice.meaning, &import->doors);
    meaning.certainty = same_layout ? ROSTER_REMEMBERED : ROSTER_POSSIBLE;
    if (same_layout || meaning.field != ROSTER_IGNORED)
        column->meaning = meaning;
    return GH_OK;
}

static void digest_layout(struct import *import)
{
    crypto_generichash_state state;

    crypto_generichash_init(&state, NULL, 0, sizeof import->layout);
    for (size_t i = 0; i < import->columns.count; i++) {
        const char *heading = import->columns.items[i].heading;
        crypto_generichash_update(&state, (const uint8_t *)heading, strlen(heading) + 1);
    }
    crypto_generichash_final(&state, import->layout, sizeof import->layout);
}

gh_status import_map_columns(struct import *import)
{
    digest_layout(import);
    for (size_t i = 0; import->header && i < import->columns.count; i++)
        TRY(recall(import, i));
    return apply_choices(import);
}

/* Choices are not remembered for a file without headings, since such files cannot be told apart. */
bool import_has_choices(const struct import *import)
{
    return import->header && json_array_size(op_value(import->op, "column")) > 0;
}

gh_status import_remember_choices(const struct import *import)
{
    for (size_t i = 0; import_has_choices(import) && i < import->columns.count; i++) {
        const struct column *column = &import->columns.items[i];
        struct roster_choice choice = {import->layout, i + 1, column->heading,
                                       .door_id = column->meaning.door_id};
        char word[ROSTER_WORD_SIZE];

        if (column->meaning.certainty != ROSTER_CHOSEN)
            continue;
        text_copy(choice.meaning, sizeof choice.meaning,
                  roster_meaning_word(column->meaning, &(struct door_rows){0}, word));
        TRY(store_roster_choice_save(import->op->db, &choice));
    }
    return GH_OK;
}

gh_status roster_list_choices(struct op *op)
{
    json_t *items;

    TRY(store_roster_choices(op->db, &items));
    return op_reply_list(op, items);
}

gh_status roster_forget_choices(struct op *op)
{
    return store_roster_choices_forget(op->db, op_text(op, "heading"));
}
