/* What an entry says about a card and its holder. */
#include "base/text.h"
#include "files/cell.h"
#include "site/roster/import.h"

bool import_same_groups(const struct import *import, struct span a, struct span b)
{
    for (uint32_t i = 0; a.count == b.count && i < a.count; i++)
        if (import->group_ids.items[a.first + i] != import->group_ids.items[b.first + i])
            return false;
    return a.count == b.count;
}

int64_t import_schedule_for(const struct import *import, const struct entry *entry, int64_t door)
{
    for (uint32_t i = 0; i < entry->doors.count; i++)
        if (import->grants.items[entry->doors.first + i].door_id == door)
            return import->grants.items[entry->doors.first + i].schedule_id;
    return 0;
}

size_t import_name_column(const struct import *import)
{
    return MIN(import->column_of[ROSTER_NAME],
               MIN(import->column_of[ROSTER_FIRST_NAME], import->column_of[ROSTER_LAST_NAME]));
}

/* An empty cell clears a detail, unless the column's meaning is only a guess. */
static bool speaks_of(const struct import *import, const struct entry *entry,
                      enum roster_field field)
{
    return import_is_guess(import, field) ? entry->given >> field & 1 : import_has(import, field);
}

void import_fill_card(const struct import *import, const struct entry *entry, struct card *card)
{
    struct card_terms *terms = &card->terms;
    const struct card_terms *given = &entry->terms;

    card->number = entry->card;
    card->person_id = entry->person_id;
    /*
     * A roster never unblocks, since last month's file must not revive a card that was lost since.
     */
    card->blocked |= entry->blocked;
    if (speaks_of(import, entry, ROSTER_PIN))
        terms->pin = given->pin;
    /* If the file gives the same day with no time, the pass keeps its start or end time. */
    if (speaks_of(import, entry, ROSTER_FROM) &&
        (terms->first_day != given->first_day || given->start_minute != 0)) {
        terms->first_day = given->first_day;
        terms->start_minute = given->start_minute;
    }
    if (speaks_of(import, entry, ROSTER_TO) &&
        (terms->last_day != given->last_day || given->end_minute != MINUTES_PER_DAY)) {
        terms->last_day = given->last_day;
        terms->end_minute = given->end_minute;
    }
}

void import_drop_clashing_dates(struct import *import, struct entry *entry, struct card_terms terms)
{
    bool from = import_is_guess(import, ROSTER_FROM) && speaks_of(import, entry, ROSTER_FROM);
    bool to = import_is_guess(import, ROSTER_TO) && speaks_of(import, entry, ROSTER_TO);
    struct card card = {.terms = terms};
    gh_error err;

    import_fill_card(import, entry, &card);
    if (!(from || to) || card_terms_check(&card.terms, &err) == GH_OK)
        return;
    /*
     * If both dates are guesses, the last day is dropped, since a rehired person has an old leaving
     * date.
     */
    if (to) {
        entry->terms.last_day = NO_LAST_DAY;
        entry->terms.end_minute = MINUTES_PER_DAY;
    } else {
        entry->terms.first_day = NO_FIRST_DAY;
        entry->terms.start_minute = 0;
    }
    entry->given &= ~(1U << (to ? ROSTER_TO : ROSTER_FROM));
    import_note_unread(import, to ? ROSTER_TO : ROSTER_FROM, entry->row->number, &err);
    if (from && to)
        import_drop_clashing_dates(import, entry, terms);
}

/*
 * Whether a stored name would import as this name after an export. Odd spaces do not count as a
 * change.
 */
static bool reads_back_as(const char *stored, const char *name)
{
    char copy[PERSON_NAME_SIZE];

    text_copy(copy, sizeof copy, stored);
    cell_join_lines(copy);
    return text_equal(stored, name) || text_equal(cell_clean(copy), name);
}

void import_fill_person(const struct import *import, const struct entry *entry,
                        struct person *person)
{
    if (*entry->key)
        text_copy(person->key, sizeof person->key, entry->key);
    if ((*entry->name || speaks_of(import, entry, ROSTER_NAME)) &&
        !reads_back_as(person->name, entry->name))
        text_copy(person->name, sizeof person->name, entry->name);
    if ((*entry->phone || speaks_of(import, entry, ROSTER_PHONE)) &&
        !reads_back_as(person->phone, entry->phone))
        text_copy(person->phone, sizeof person->phone, entry->phone);
}
