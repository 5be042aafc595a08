#include "cli/door/entries.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "decode/wg64/wg64.h"
#include "files/dates.h"
#include "files/read/table_read.h"
#include "rules/card_number.h"
#include "util/clock.h"
#include "util/zone.h"

enum field {
    CARD,
    DOOR,
    FROM,
    TO,
    PROFILE,
    PIN,
    FIRST_CARD,
    GROUP,
    FIELD_COUNT,
};

static const struct {
    const char *option, *column;
} fields[FIELD_COUNT] = {
    {"card", "card"},
    {"door", "door"},
    {"from", "from"},
    {"to", "to"},
    {"profile", "profile"},
    {"pin", "pin"},
    {"first-card", "first_card"},
    {"group", "group"},
};

/* The error leaves out the text, which may be a PIN. */
static gh_status take_number(const char *const texts[], enum field field, int64_t max,
                             int64_t *number, gh_error *err)
{
    if (texts[field] && (!text_to_int(texts[field], number) || *number < 0 || *number > max))
        return FAIL_FIELD(err, GH_INVALID, fields[field].column, "%s must be a number from 0 to %d",
                          fields[field].column, (int)max);
    return GH_OK;
}

static gh_status take_first_card(const char *text, bool *first_card, gh_error *err)
{
    static const char *const words[] = {"no", "yes", "false", "true", "0", "1", "N", "Y", NULL};
    int place = text ? text_index(words, text) : 0;
    *first_card = place % 2 == 1;
    return place >= 0 ? GH_OK : FAIL(err, GH_INVALID, "first_card must be yes or no");
}

/* A spreadsheet saves dates in its own way. Any spelling that has only one reading will do. */
static gh_status take_date(const char *text, gh_date *date, gh_error *err)
{
    gh_datetime read;
    if (!text)
        return GH_OK;
    if (date_read(text, DATE_ANY_ORDER, &read, NULL) != GH_OK || read.hour || read.minute ||
        read.second)
        return gh_date_parse(text, date, err);
    *date = read.date;
    return GH_OK;
}

/* Refuses what neither layout could hold, before anything is sent to learn the board's layout. */
static gh_status check_for_board(gh_door_layout layout, gh_door_permission entry, gh_error *err)
{
    gh_door_permission copy = entry;
    if (layout == GH_DOOR_AUTO && door_entry_fit(GH_DOOR_V80, &copy, NULL) == GH_OK)
        return GH_OK;
    return door_entry_fit(layout == GH_DOOR_AUTO ? GH_DOOR_CLASSIC : layout, &entry, err);
}

static bool is_for_wg64(const struct cli *cli)
{
    return gh_wg64_is_serial(cli_int(cli, "serial"));
}

/*
 * A 64-byte board knows a card by whatever its reader gives, so up to eight bare digits go as they
 * are, unchecked. Any other spelling of 24 bits is turned into what Wiegand-26 readers give.
 */
gh_status door_card_from_text(struct cli *cli, const char *text, uint32_t *card)
{
    size_t digits = strspn(text, "0123456789");
    if (is_for_wg64(cli) && digits > 0 && digits < sizeof "25565535" && !text[digits]) {
        *card = (uint32_t)strtoul(text, NULL, 10);
        return GH_OK;
    }
    TRY(card_number_parse(text, CARD_FORMAT_AUTO, card, cli->err));
    if (is_for_wg64(cli) && *card >> CARD_BITS_WIEGAND26 == 0)
        *card = gh_wg64_number_of_card(*card, CARD_BITS_WIEGAND26);
    return GH_OK;
}

/* A text is NULL where it was not given. */
static gh_status read_entry(struct cli *cli, gh_door_layout layout, const char *const texts[],
                            gh_door_permission *entry)
{
    gh_error *err = cli->err;
    int64_t door = 0, profile = GH_DOOR_PROFILE_ALWAYS, pin = 0, group = 0;
    *entry = (gh_door_permission){0};
    if (!texts[CARD] || !texts[DOOR])
        return FAIL(err, GH_INVALID, "a permission needs a card and a door");
    TRY(door_card_from_text(cli, texts[CARD], &entry->card));
    TRY(take_number(texts, DOOR, UINT8_MAX, &door, err));
    TRY(door_check_number(cli, (unsigned)door));
    TRY(take_number(texts, PROFILE, GH_DOOR_LAST_PROFILE, &profile, err));
    TRY(take_number(texts, PIN, GH_DOOR_MAX_PIN, &pin, err));
    TRY(take_number(texts, GROUP, GH_DOOR_GROUPS, &group, err));
    TRY(take_first_card(texts[FIRST_CARD], &entry->first_card, err));
    TRY(take_date(texts[FROM], &entry->first_day, err));
    TRY(take_date(texts[TO], &entry->last_day, err));
    entry->door = (uint8_t)door;
    entry->profiles[door - 1] = (uint8_t)profile;
    entry->pin = (uint32_t)pin;
    entry->group = (uint8_t)group;
    return is_for_wg64(cli) ? GH_OK : check_for_board(layout, *entry, err);
}

/* A v80 board would admit the card at once. */
static gh_status check_has_begun(gh_date first_day, gh_error *err)
{
    const struct zone *zone;
    TRY(zone_load(NULL, &zone, err));
    if (gh_date_to_days(first_day) > gh_date_to_days(zone_wall_time(zone, clock_now()).date))
        return FAIL_FIELD(err, GH_INVALID, "from",
                          "a v80 board holds no first day, so give it this card on %s",
                          door_day_words(first_day).text);
    return GH_OK;
}

gh_status door_entry_fit(gh_door_layout layout, gh_door_permission *entry, gh_error *err)
{
    if (entry->last_day.year == 0)
        entry->last_day = gh_door_no_end(layout);
    if (entry->first_day.year == 0)
        entry->first_day = (gh_date){2000, 1, 1};
    else if (gh_date_to_days(entry->last_day) < gh_date_to_days(entry->first_day))
        return FAIL(err, GH_INVALID, "the last day is before the first");
    else if (layout == GH_DOOR_V80)
        TRY(check_has_begun(entry->first_day, err));
    return gh_door_permission_check(layout, entry, err);
}

gh_status door_entry_from_options(struct cli *cli, gh_door_layout layout, gh_door_permission *entry)
{
    const char *texts[FIELD_COUNT];
    for (size_t i = 0; i < FIELD_COUNT; i++)
        texts[i] = cli_text(cli, fields[i].option);
    texts[FIRST_CARD] = texts[FIRST_CARD] ? "yes" : NULL;
    return read_entry(cli, layout, texts, entry);
}

/* A column that is not understood could be a last day, so it is refused. */
static gh_status find_columns(const struct table *table, size_t columns[FIELD_COUNT], gh_error *err)
{
    if (table->rows.count < 2)
        return FAIL(err, GH_INVALID,
                    "the file needs a header with card and door, and rows below it");
    for (size_t field = 0; field < FIELD_COUNT; field++)
        columns[field] = SIZE_MAX;
    for (size_t column = 0; column < table->rows.items[0].width; column++) {
        const char *name = table_cell(table, &table->rows.items[0], column);
        size_t field = 0;
        while (field < FIELD_COUNT && strcasecmp(name, fields[field].column) != 0)
            field++;
        if (field < FIELD_COUNT && columns[field] == SIZE_MAX)
            columns[field] = column;
        else if (*name)
            return FAIL(err, GH_INVALID,
                        "the column '%s' is unknown or repeated: a file may have card, door, from, "
                        "to, profile, pin, first_card and group",
                        name);
    }
    return GH_OK;
}

static gh_status read_rows(struct cli *cli, gh_door_layout layout, const struct table *table,
                           struct door_entries *entries)
{
    size_t columns[FIELD_COUNT];
    TRY(find_columns(table, columns, cli->err));
    int most = is_for_wg64(cli) ? GH_DOOR_DOORS * GH_WG64_MAX_UPLOAD : GH_DOOR_MAX_PERMISSIONS;
    if (table->rows.count - 1 > (size_t)most)
        return FAIL(cli->err, GH_LIMIT, "a board holds at most %d permissions", most);
    if (!ARRAY_RESERVE(entries, table->rows.count))
        return FAIL_MEMORY(cli->err);
    for (size_t i = 1; i < table->rows.count; i++) {
        const struct table_row *row = &table->rows.items[i];
        const char *texts[FIELD_COUNT];
        for (size_t field = 0; field < FIELD_COUNT; field++) {
            const char *cell = table_cell(table, row, columns[field]);
            texts[field] = *cell ? cell : NULL;
        }
        gh_status status = read_entry(cli, layout, texts, &entries->items[entries->count++]);
        if (status != GH_OK) {
            gh_error_prefix(cli->err, TEXT("row %u"), (unsigned)row->number);
            return status;
        }
    }
    return GH_OK;
}

static int by_card(const void *a, const void *b)
{
    const gh_door_permission *first = a, *second = b;
    return first->card != second->card ? COMPARE(first->card, second->card)
                                       : COMPARE(first->door, second->door);
}

static int by_door(const void *a, const void *b)
{
    const gh_door_permission *first = a, *second = b;
    return first->door != second->door ? COMPARE(first->door, second->door) : by_card(a, b);
}

/* On a v80 board, each of a card's entries carries its profiles for all of its doors. */
static gh_status arrange(struct cli *cli, struct door_entries *entries)
{
    gh_door_permission *all = entries->items;
    qsort(all, entries->count, sizeof *all, by_card);
    for (size_t i = 0; i < entries->count; i++) {
        for (size_t j = i + 1; j < entries->count && all[j].card == all[i].card; j++) {
            if (all[j].door == all[i].door)
                return FAIL(
                    cli->err, GH_INVALID, "card %s has two rows for door %u",
                    (is_for_wg64(cli) ? wg64_card_words : door_card_words)(all[i].card).text,
                    all[i].door);
            all[i].profiles[all[j].door - 1] = all[j].profiles[all[j].door - 1];
            all[j].profiles[all[i].door - 1] = all[i].profiles[all[i].door - 1];
        }
    }
    qsort(all, entries->count, sizeof *all, by_door);
    return GH_OK;
}

gh_status door_entries_from_file(struct cli *cli, gh_door_layout layout, const char *path,
                                 struct door_entries *entries)
{
    struct buffer file = {0};
    struct table table = {0};
    gh_status status = buffer_read_file(&file, path, MIB(TABLE_MAX_FILE_MIB), cli->err);
    if (status == GH_OK)
        status = table_read((const uint8_t *)buffer_text(&file), file.size,
                            &(struct table_options){table_row_has, fields[CARD].column}, &table,
                            cli->err);
    if (status == GH_OK)
        status = read_rows(cli, layout, &table, entries);
    table_free(&table);
    buffer_free(&file);
    return status == GH_OK ? arrange(cli, entries) : status;
}
