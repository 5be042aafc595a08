/* Turns each row of the file into an entry, or into faults. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "files/cell.h"
#include "site/roster/place.h"
#include "store/access/calendar.h"
#include "store/access/groups.h"
#include "store/access/roster.h"

enum {
    GROUPS_SIZE = 8192,
    FIRST_HAN_LEAD = 0xE3, /* Of UTF-8: kana, Chinese characters and Hangul. */
    LAST_HAN_LEAD = 0xED,
};

/*
 * A comma in a card number separates area from ID, but in a PIN a comma or point can only mark
 * thousands.
 */
static void drop_thousands_mark(char *number)
{
    char *mark = strpbrk(number, ",.");

    if (mark && mark > number && strlen(mark) == strlen(",000"))
        memmove(mark, mark + 1, strlen(mark));
}

static void read_pin(const struct place *place)
{
    char narrow[PLACE_NUMBER_SIZE];
    bool fits = cell_narrow(place->text, narrow, sizeof narrow);
    gh_error err;

    cell_tidy_whole_number(narrow);
    drop_thousands_mark(narrow);
    if (card_pin_parse(fits ? narrow : place->text, &place->entry->terms.pin, &err) != GH_OK)
        import_fault_because(place->import, place_fault(place, NULL), &err);
    else if (card_pin_is_void(narrow) && !place->import->notes.void_pins++)
        place->import->notes.first_void_pin_row = place->entry->row->number;
}

/* `size` is that of the store's buffer: four bytes a character, and a terminator. */
static const char *read_text(struct place *place, enum roster_field field, size_t size)
{
    if (!place_move_to_field(place, field))
        return "";

    char separator = place->import->table.separator;
    const char *line_end = strpbrk(place->text, "\r\n");
    if (line_end && separator && strchr(line_end, separator))
        import_fault(place->import, place_fault(place, NULL),
                     TEXT("the cell runs on into the next rows; look for a stray quotation mark"));
    else if (text_characters(place->text) > size / 4)
        import_fault(place->import, place_fault(place, NULL),
                     TEXT("this is longer than %zu characters"), size / 4);
    /* The import owns the table, so the text may be tidied in place. */
    cell_join_lines((char *)place->text);
    return place->text;
}

/* 1001.0 and full-width digits are the ID 1001, unless somebody's ID is really written so. */
static gh_status read_key(struct place *place)
{
    char plain[PERSON_KEY_SIZE];
    const char *key = read_text(place, ROSTER_ID, PERSON_KEY_SIZE);
    int64_t person_id;

    place->entry->key = key;
    if (!cell_narrow(key, plain, sizeof plain))
        return GH_OK;
    cell_tidy_whole_number(plain);
    if (text_equal(plain, key) && !cell_is_scientific(plain))
        return GH_OK;
    TRY(store_roster_find_person(place->import->op->db, key, &person_id));
    if (!person_id && cell_is_scientific(plain))
        import_fault(place->import, place_fault(place, NULL),
                     TEXT("a spreadsheet rounded this ID to %s; format the column as text and "
                          "enter it again"),
                     plain);
    else if (!person_id)
        text_copy((char *)key, strlen(key) + 1, plain);
    return GH_OK;
}

static bool is_east_asian(const char *name)
{
    return (unsigned char)*name >= FIRST_HAN_LEAD && (unsigned char)*name <= LAST_HAN_LEAD;
}

static gh_status join_names(struct place *place, const char *first, const char *last)
{
    struct import *import = place->import;
    char name[2 * PERSON_NAME_SIZE];

    if (is_east_asian(first) && is_east_asian(last))
        text_format(name, sizeof name, "%s%s", last, first);
    else
        text_format(name, sizeof name, "%s %s", first, last);
    if (text_characters(name) > PERSON_NAME_SIZE / 4)
        import_fault(import, place_fault(place, NULL), TEXT("this is longer than %zu characters"),
                     (size_t)PERSON_NAME_SIZE / 4);

    char *kept = strdup(name);
    if (!kept || !ARRAY_PUSH(&import->joined_names, kept)) {
        free(kept);
        return FAIL_MEMORY(import->op->err);
    }
    place->entry->name = kept;
    return GH_OK;
}

/* Beside a column for only one half of a name, "Name" may be the other half, or all of it. */
static gh_status read_name(struct place *place)
{
    const char *name = read_text(place, ROSTER_NAME, PERSON_NAME_SIZE);
    const char *first = read_text(place, ROSTER_FIRST_NAME, PERSON_NAME_SIZE);
    const char *last = read_text(place, ROSTER_LAST_NAME, PERSON_NAME_SIZE);

    if (!import_has(place->import, ROSTER_FIRST_NAME) && *name && !strcasestr(name, last))
        return join_names(place, name, last);
    if (!import_has(place->import, ROSTER_LAST_NAME) && *name && !strcasestr(name, first))
        return join_names(place, first, name);
    if (!*name && *first && *last)
        return join_names(place, first, last);
    place->entry->name = *name ? name : *first ? first : last;
    return GH_OK;
}

static void read_blocked(const struct place *place)
{
    enum cell_answer answer = cell_yes_or_no(place->text);

    place->entry->blocked = answer == CELL_YES;
    place->import->notes.blocked_by_guess +=
        answer == CELL_YES && import_is_guess(place->import, ROSTER_BLOCKED);
    if (answer == CELL_NEITHER)
        import_fault(place->import, place_fault(place, NULL), TEXT("'%.40s' is neither Y nor N"),
                     place->text);
}

/* Keeps the row's groups in rising order, each once. */
static gh_status join_group(const struct place *place, int64_t id)
{
    struct id_list *ids = &place->import->group_ids;
    struct span *groups = &place->entry->groups;
    size_t i = groups->first;

    while (i < ids->count && ids->items[i] < id)
        i++;
    if (i < ids->count && ids->items[i] == id)
        return GH_OK;
    if (!ARRAY_RESERVE(ids, 1))
        return FAIL_MEMORY(place->import->op->err);
    memmove(&ids->items[i + 1], &ids->items[i], (ids->count++ - i) * sizeof id);
    ids->items[i] = id;
    groups->count++;
    return GH_OK;
}

static gh_status read_group(const struct place *place, const char *name)
{
    int64_t id;
    char narrow[DEVICE_NAME_SIZE];
    gh_status status = store_group_find(place->import->op->db, name, &id);

    if (status == GH_NOT_FOUND && cell_narrow(name, narrow, sizeof narrow))
        status = store_group_find(place->import->op->db, narrow, &id);
    if (status != GH_NOT_FOUND)
        return status == GH_OK ? join_group(place, id) : status;
    import_fault(place->import, place_fault(place, NULL),
                 TEXT("there is no access group named '%.100s'; add it first"), name);
    return GH_OK;
}

static gh_status read_groups(const struct place *place)
{
    char list[GROUPS_SIZE], *rest;
    int64_t id;

    /* A group's own name may have a semicolon in it. */
    if (strchr(place->text, ';') &&
        store_group_find(place->import->op->db, place->text, &id) == GH_OK)
        return join_group(place, id);
    if (!text_copy(list, sizeof list, place->text))
        return read_group(place, place->text);
    for (char *wide; (wide = strstr(list, "；"));)
        memset(wide, ';', strlen("；"));
    for (char *name = strtok_r(list, ";\n", &rest); name; name = strtok_r(NULL, ";\n", &rest)) {
        name = cell_clean(name);
        if (*name)
            TRY(read_group(place, name));
    }
    return GH_OK;
}

static gh_status find_schedule(const struct place *place, int64_t *id)
{
    struct db *db = place->import->op->db;
    char number[DEVICE_NAME_SIZE];
    gh_status status = store_schedule_find(db, place->text, id);

    if (status != GH_NOT_FOUND || !cell_narrow(place->text, number, sizeof number))
        return status;
    cell_tidy_whole_number(number);
    return store_schedule_find(db, number, id);
}

static gh_status read_door(const struct place *place, int64_t door_id)
{
    enum cell_answer answer = cell_yes_or_no(place->text);
    struct door_grant grant = {door_id, SCHEDULE_ALWAYS};
    gh_status status = answer == CELL_NEITHER ? find_schedule(place, &grant.schedule_id) : GH_OK;

    if (status == GH_NOT_FOUND) {
        import_fault(place->import, place_fault(place, NULL),
                     TEXT("'%.100s' is not Y, N, or the name or number of a schedule"),
                     place->text);
        return GH_OK;
    }
    if (status != GH_OK || answer == CELL_NO)
        return status;
    place->entry->doors.count++;
    return ARRAY_PUSH(&place->import->grants, grant) ? GH_OK : FAIL_MEMORY(place->import->op->err);
}

/* Whether the column has only ticks and blanks, so that a blank is a no. */
static bool is_tick_column(const struct import *import, size_t column)
{
    const struct table *table = &import->table;
    bool has_tick = false;

    for (size_t i = import->first_row; i < table->rows.count; i++) {
        const char *cell = table_cell(table, &table->rows.items[i], column);

        if (*cell && cell_yes_or_no(cell) != CELL_YES)
            return false;
        has_tick |= *cell != '\0';
    }
    return has_tick;
}

static void read_enabled(struct place *place, bool blank_is_off)
{
    struct import *import = place->import;

    if (!place_move_to_field(place, ROSTER_ENABLED) && !blank_is_off)
        return;

    bool is_code = import_is_status(import, place->column) && cell_is_code(place->text);
    enum cell_answer answer = is_code ? CELL_NEITHER : cell_on_or_off(place->text);
    place->entry->blocked |= answer == CELL_NO;
    import->notes.switched_off += answer == CELL_NO;
    if (answer == CELL_NEITHER)
        place_reject(place, NULL, TEXT("'%.40s' is neither Y nor N"), place->text);
}

static gh_status read_cells(struct import *import, struct entry *entry, bool blank_is_off)
{
    struct place place = {import, entry};

    place_read_card(&place);
    TRY(read_key(&place));
    TRY(read_name(&place));
    entry->department = read_text(&place, ROSTER_DEPARTMENT, DEVICE_NAME_SIZE);
    entry->phone = read_text(&place, ROSTER_PHONE, PERSON_PHONE_SIZE);
    if (place_move_to_field(&place, ROSTER_PIN) && !cell_is_placeholder(place.text))
        read_pin(&place);
    place_read_validity(&place);
    if (place_move_to_field(&place, ROSTER_BLOCKED))
        read_blocked(&place);
    read_enabled(&place, blank_is_off);
    if (place_move_to_field(&place, ROSTER_GROUPS))
        TRY(read_groups(&place));
    for (size_t i = 0; i < import->door_columns.count; i++)
        if (place_move(&place, import->door_columns.items[i].column))
            TRY(read_door(&place, import->door_columns.items[i].door_id));
    return GH_OK;
}

static void warn_of_blocks(struct import *import, enum roster_field field, size_t count)
{
    char name[COLUMN_HEADING_SIZE];

    if (count > 0)
        import_warn(import,
                    TEXT("cards that are blocked because the column '%.100s' has them off: %zu"),
                    import_column_name(import, import->column_of[field], name), count);
}

static void warn_of_notes(struct import *import)
{
    const struct import_notes *notes = &import->notes;

    if (notes->void_pins)
        import_warn(import,
                    TEXT("a PIN of only zeros is none to a board, so the card alone opens a keypad "
                         "door; rows with one: %zu, from row %u"),
                    notes->void_pins, notes->first_void_pin_row);
    warn_of_blocks(import, ROSTER_ENABLED, notes->switched_off);
    warn_of_blocks(import, ROSTER_BLOCKED, notes->blocked_by_guess);
    if (import->whole_days)
        import_warn(import,
                    TEXT("the boards have no room for so many times of day, so cards start at the "
                         "midnight after theirs, or stop at the one before; rows changed: %zu"),
                    notes->roundable_times);
}

gh_status import_read_rows(struct import *import)
{
    bool blank_is_off = import_has(import, ROSTER_ENABLED) &&
                        is_tick_column(import, import->column_of[ROSTER_ENABLED]);

    import_settle_date_orders(import);
    for (size_t i = import->first_row; i < import->table.rows.count; i++) {
        struct entry entry = {&import->table.rows.items[i], .terms = OPEN_TERMS,
                              .groups = {(uint32_t)import->group_ids.count},
                              .doors = {(uint32_t)import->grants.count}};

        if (import_passes_over(import, i))
            continue;
        TRY(read_cells(import, &entry, blank_is_off));
        if (entry.card && !ARRAY_PUSH(&import->entries, entry))
            return FAIL_MEMORY(import->op->err);
    }
    warn_of_notes(import);
    return GH_OK;
}
