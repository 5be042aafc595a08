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

void import_fill_card(const struct import *import, const struct entry *entry, struct card *card)
{
    struct card_terms *terms = &card->terms;

    card->number = entry->card;
    card->person_id = entry->person_id;
    /* Never the other way: last month's roster must not revive a card that was lost since. */
    card->blocked |= entry->blocked;
    if (import_has(import, ROSTER_PIN))
        terms->pin = entry->terms.pin;
    if (import_has(import, ROSTER_FROM))
        terms->first_day = entry->terms.first_day;
    if (!import_has(import, ROSTER_TO))
        return;
    /* The same day without an hour leaves the hour at which a pass ends. */
    if (terms->last_day != entry->terms.last_day || entry->terms.end_minute != MINUTES_PER_DAY)
        terms->end_minute = entry->terms.end_minute;
    terms->last_day = entry->terms.last_day;
}

/* Whether a stored name, if exported, would be read as this one: odd spaces are no change. */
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
    if (import_has(import, ROSTER_NAME) && !reads_back_as(person->name, entry->name))
        text_copy(person->name, sizeof person->name, entry->name);
}
