/* Turns each row of the file into an entry, or into faults. */
#include <string.h>

#include "base/text.h"
#include "files/cell.h"
#include "files/dates.h"
#include "site/roster/import.h"
#include "store/access/calendar.h"
#include "store/access/groups.h"
#include "store/access/roster.h"

enum {
    NUMBER_SIZE = 48,
    GROUPS_SIZE = 8192,
    AREA_DIGITS = 3,
};

static const char digits[] = "0123456789";

/* The cell being read. */
struct place {
    struct import *import;
    struct entry *entry;
    size_t column;
    const char *text;
};

static struct fault at(const struct place *place, const char *option)
{
    return (struct fault){place->entry->row->number, .column = place->column, .option = option};
}

/* Moves to a column, which may be NO_COLUMN. False if there is nothing there to read. */
static bool move_to(struct place *place, size_t column)
{
    place->column = column;
    place->text = table_cell(&place->import->table, place->entry->row, column);
    if (text_equal(place->text, CELL_UNREAD_FORMULA))
        import_fault(place->import, at(place, NULL),
                     TEXT("the result of this formula cannot be read; open the file in a "
                          "spreadsheet and save it as xlsx or CSV"));
    else if (cell_is_error(place->text))
        import_fault(place->import, at(place, NULL),
                     TEXT("the cell holds the spreadsheet's error %.20s instead of a value"),
                     place->text);
    else
        return *place->text != '\0';
    return false;
}

static bool move_to_field(struct place *place, enum roster_field field)
{
    return move_to(place, place->import->column_of[field]);
}

/* The option under which text that is no card number would be one. */
static const char *card_option(const char *text)
{
    uint32_t card;

    if (card_number_parse(text, CARD_FORMAT_DECIMAL, &card, NULL) == GH_OK)
        return "card_format=decimal";
    if (strlen(text) >= 6 && card_number_parse(text, CARD_FORMAT_HEX, &card, NULL) == GH_OK)
        return "card_format=hex";
    return NULL;
}

static void read_card(const struct place *place)
{
    char narrow[NUMBER_SIZE];
    bool fits = cell_narrow(place->text, narrow, sizeof narrow);
    const char *text = fits ? narrow : place->text;
    gh_error err;

    cell_tidy_whole_number(narrow);
    if (cell_is_scientific(narrow))
        import_fault(place->import, at(place, NULL),
                     TEXT("a spreadsheet rounded this card number to %s, in scientific notation, "
                          "and digits were lost; format the column as text and enter it again"),
                     narrow);
    else if (card_number_parse(text, place->import->card_format, &place->entry->card, &err) !=
             GH_OK)
        import_fault(place->import, at(place, card_option(text)), "%s", err.message);
}

/* A card's one comma parts area from ID, but a PIN's can only mark its thousands. */
static void drop_thousands_comma(char *number)
{
    char *comma = strchr(number, ',');

    if (comma && comma > number && strlen(comma) == strlen(",000"))
        memmove(comma, comma + 1, strlen(comma));
}

static void read_pin(const struct place *place)
{
    char narrow[NUMBER_SIZE];
    bool fits = cell_narrow(place->text, narrow, sizeof narrow);
    gh_error err;

    cell_tidy_whole_number(narrow);
    drop_thousands_comma(narrow);
    if (card_pin_parse(fits ? narrow : place->text, &place->entry->terms.pin, &err) != GH_OK)
        import_fault(place->import, at(place, NULL), "%s", err.message);
}

/* `size` is that of the store's buffer: four bytes a character, and a terminator. */
static const char *read_text(struct place *place, enum roster_field field, size_t size)
{
    if (!move_to_field(place, field))
        return "";

    char separator = place->import->table.separator;
    const char *line_end = strpbrk(place->text, "\r\n");
    if (line_end && separator && strchr(line_end, separator))
        import_fault(place->import, at(place, NULL),
                     TEXT("the cell runs on into the next rows; look for a stray quotation mark"));
    else if (text_characters(place->text) > size / 4)
        import_fault(place->import, at(place, NULL), TEXT("this is longer than %zu characters"),
                     size / 4);
    /* The table is the import's own, so its text may be tidied where it lies. */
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
    TRY(roster_find_person(place->import->op->db, key, &person_id));
    if (!person_id && cell_is_scientific(plain))
        import_fault(place->import, at(place, NULL),
                     TEXT("a spreadsheet rounded this ID to %s; format the column as text and "
                          "enter it again"),
                     plain);
    else if (!person_id)
        text_copy((char *)key, strlen(key) + 1, plain);
    return GH_OK;
}

static bool read_date(struct place *place, enum roster_field field, gh_datetime *time)
{
    gh_error err;

    if (!move_to_field(place, field))
        return false;
    if (date_read(place->text, place->import->date_orders, time, &err) == GH_OK)
        return true;
    import_fault(place->import, at(place, *err.field ? "date_order" : NULL), "%s", err.message);
    return false;
}

static void read_validity(struct place *place)
{
    struct card_terms *terms = &place->entry->terms;
    gh_datetime time;
    gh_error err;

    if (read_date(place, ROSTER_FROM, &time))
        terms->first_day = gh_date_to_days(time.date);
    if (read_date(place, ROSTER_TO, &time)) {
        int32_t minute = time.hour * 60 + time.minute;
        terms->last_day = gh_date_to_days(time.date);
        /* Programs write a whole day with the time 00:00, or 23:59. */
        if (minute > 0 && minute < MINUTES_PER_DAY - 1)
            terms->end_minute = minute;
    }
    if (card_terms_check(terms, &err) != GH_OK)
        import_fault(place->import, at(place, NULL), "%s", err.message);
}

static void read_blocked(const struct place *place)
{
    enum cell_answer answer = cell_yes_or_no(place->text);

    place->entry->blocked = answer == CELL_YES;
    if (answer == CELL_NEITHER)
        import_fault(place->import, at(place, NULL), TEXT("'%.40s' is neither Y nor N"),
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
    gh_status status = group_find(place->import->op->db, name, &id);

    if (status == GH_NOT_FOUND && cell_narrow(name, narrow, sizeof narrow))
        status = group_find(place->import->op->db, narrow, &id);
    if (status != GH_NOT_FOUND)
        return status == GH_OK ? join_group(place, id) : status;
    import_fault(place->import, at(place, NULL),
                 TEXT("there is no access group named '%.100s'; add it first"), name);
    return GH_OK;
}

static gh_status read_groups(const struct place *place)
{
    char list[GROUPS_SIZE], *rest;
    int64_t id;

    /* A group's own name may have a semicolon in it. */
    if (strchr(place->text, ';') && group_find(place->import->op->db, place->text, &id) == GH_OK)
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
    gh_status status = schedule_find(db, place->text, id);

    if (status != GH_NOT_FOUND || !cell_narrow(place->text, number, sizeof number))
        return status;
    cell_tidy_whole_number(number);
    return schedule_find(db, number, id);
}

static gh_status read_door(const struct place *place, int64_t door_id)
{
    enum cell_answer answer = cell_yes_or_no(place->text);
    struct door_grant grant = {door_id, SCHEDULE_ALWAYS};
    gh_status status = answer == CELL_NEITHER ? find_schedule(place, &grant.schedule_id) : GH_OK;

    if (status == GH_NOT_FOUND) {
        import_fault(place->import, at(place, NULL),
                     TEXT("'%.100s' is not Y, N, or the name or number of a schedule"),
                     place->text);
        return GH_OK;
    }
    if (status != GH_OK || answer == CELL_NO)
        return status;
    place->entry->doors.count++;
    return ARRAY_PUSH(&place->import->grants, grant) ? GH_OK : FAIL_MEMORY(place->import->op->err);
}

static bool is_digits(const char *text, size_t most)
{
    return *text && strlen(text) <= most && !text[strspn(text, digits)];
}

/* Whether a separator inside a cell has pushed the rest of the row under the wrong headers. */
static bool is_shifted(struct import *import, const struct table_row *row)
{
    const struct table *table = &import->table;
    size_t width = table->rows.items[0].width, card = import->column_of[ROSTER_CARD];

    if (!table->separator || row->width <= width)
        return false;
    if (is_digits(table_cell(table, row, card), AREA_DIGITS) &&
        is_digits(table_cell(table, row, card + 1), NUMBER_SIZE)) {
        import_fault(import, (struct fault){row->number, .column = card},
                     TEXT("the comma in this card number splits it in two; put it in quotes"));
        return true;
    }
    for (size_t column = width; column < row->width; column++) {
        if (!*table_cell(table, row, column))
            continue;
        import_fault(import, (struct fault){row->number, .column = column},
                     TEXT("the row has more cells than the header; put quotes around a cell that "
                          "holds the separator"));
        return true;
    }
    return false;
}

static gh_status read_cells(struct import *import, struct entry *entry)
{
    struct place place = {import, entry};

    if (move_to_field(&place, ROSTER_CARD))
        read_card(&place);
    else if (!*place.text)
        import_fault(import, at(&place, NULL), TEXT("the card number is empty"));
    TRY(read_key(&place));
    entry->name = read_text(&place, ROSTER_NAME, PERSON_NAME_SIZE);
    entry->department = read_text(&place, ROSTER_DEPARTMENT, DEVICE_NAME_SIZE);
    if (move_to_field(&place, ROSTER_PIN))
        read_pin(&place);
    read_validity(&place);
    if (move_to_field(&place, ROSTER_BLOCKED))
        read_blocked(&place);
    if (move_to_field(&place, ROSTER_GROUPS))
        TRY(read_groups(&place));
    for (size_t i = 0; i < import->door_columns.count; i++)
        if (move_to(&place, import->door_columns.items[i].column))
            TRY(read_door(&place, import->door_columns.items[i].door_id));
    return GH_OK;
}

/* The header again, as on each printed page; or a line of a form that nobody filled in. */
static bool is_filler(const struct import *import, const struct table_row *row)
{
    const struct table *table = &import->table;
    size_t card = import->column_of[ROSTER_CARD];

    if (text_equal(table_cell(table, row, card), table_cell(table, table->rows.items, card)))
        return true;
    for (size_t field = 0; field < COUNT_OF(import->column_of); field++)
        if (*table_cell(table, row, import->column_of[field]))
            return false;
    return true;
}

/* One 25/12/2027 settles every 03/04/2027 in the file, unless a 12/25/2027 contradicts it. */
static unsigned infer_date_orders(const struct import *import)
{
    const struct table *table = &import->table;
    unsigned orders = DATE_ANY_ORDER;

    for (size_t i = 1; i < table->rows.count; i++)
        for (size_t field = ROSTER_FROM; field <= ROSTER_TO; field++)
            orders &= date_orders_fitting(
                table_cell(table, &table->rows.items[i], import->column_of[field]));
    return orders ? orders : DATE_ANY_ORDER;
}

gh_status import_read_rows(struct import *import)
{
    if (import->date_orders == DATE_ANY_ORDER)
        import->date_orders = infer_date_orders(import);
    for (size_t i = 1; i < import->table.rows.count; i++) {
        struct entry entry = {&import->table.rows.items[i], .terms = OPEN_TERMS,
                              .groups = {(uint32_t)import->group_ids.count},
                              .doors = {(uint32_t)import->grants.count}};

        if (is_filler(import, entry.row) || is_shifted(import, entry.row))
            continue;
        TRY(read_cells(import, &entry));
        if (entry.card && !ARRAY_PUSH(&import->entries, entry))
            return FAIL_MEMORY(import->op->err);
    }
    return GH_OK;
}
