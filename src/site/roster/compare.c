/* Finds what each entry would change, and which cards the file leaves out. */
#include <stdlib.h>

#include "base/text.h"
#include "site/roster/import.h"
#include "store/access/employment.h"
#include "store/access/roster.h"

/* Lists that are filled anew for each entry. */
struct scratch {
    struct id_list groups;
    struct door_grants doors;
    struct card_list cards;
};

static gh_status compare_groups(const struct import *import, const struct entry *entry,
                                struct id_list *groups, unsigned *changes)
{
    TRY(store_person_get_groups(import->op->db, entry->person_id, groups));
    bool same = groups->count == entry->groups.count;
    for (size_t i = 0; same && i < groups->count; i++)
        same = groups->items[i] == import->group_ids.items[entry->groups.first + i];
    *changes |= same ? 0 : CHANGE_GROUPS;
    return GH_OK;
}

static gh_status compare_person(const struct import *import, const struct entry *entry,
                                struct scratch *scratch, unsigned *changes)
{
    struct db *db = import->op->db;
    struct person now, wanted;
    gh_status status = GH_OK;

    TRY(store_person_get(db, entry->person_id, &now));
    wanted = now;
    import_fill_person(import, entry, &wanted);
    if (import_has(import, ROSTER_DEPARTMENT))
        wanted.department_id = 0;
    if (*entry->department)
        status = store_department_find(db, entry->department, &wanted.department_id);
    if (status != GH_OK && status != GH_NOT_FOUND)
        return status;
    if (status == GH_NOT_FOUND || wanted.department_id != now.department_id ||
        !text_equal(wanted.key, now.key) || !text_equal(wanted.name, now.name) ||
        !text_equal(wanted.phone, now.phone))
        *changes |= CHANGE_PERSON;
    if (!import_has(import, ROSTER_GROUPS))
        return GH_OK;
    return compare_groups(import, entry, &scratch->groups, changes);
}

static gh_status compare_doors(const struct import *import, struct entry *entry,
                               struct door_grants *doors)
{
    TRY(store_card_get_doors(import->op->db, entry->card, doors));
    for (size_t i = 0; i < import->door_columns.count; i++) {
        int64_t door = import->door_columns.items[i].door_id, schedule = 0;

        for (size_t j = 0; j < doors->count; j++)
            if (doors->items[j].door_id == door)
                schedule = doors->items[j].schedule_id;
        if (schedule != import_schedule_for(import, entry, door))
            entry->changes |= CHANGE_DOORS;
    }
    return GH_OK;
}

static gh_status compare_new_card(struct import *import, struct entry *entry,
                                  struct scratch *scratch)
{
    struct card_terms terms = OPEN_TERMS;

    entry->changes |= CHANGE_NEW_CARD;
    if (!entry->person_id ||
        !(import_is_guess(import, ROSTER_FROM) || import_is_guess(import, ROSTER_TO)))
        return GH_OK;
    TRY(import_inherit_terms(import->op->db, entry->person_id, &scratch->cards, &terms));
    import_drop_clashing_dates(import, entry, terms);
    return GH_OK;
}

static gh_status compare_card(struct import *import, struct entry *entry, struct scratch *scratch)
{
    struct card now, wanted;
    gh_error err;

    if (!entry->holder_id)
        return compare_new_card(import, entry, scratch);
    TRY(store_card_get(import->op->db, entry->card, &now));
    import_drop_clashing_dates(import, entry, now.terms);
    wanted = now;
    import_fill_card(import, entry, &wanted);
    if (wanted.person_id != now.person_id || wanted.blocked != now.blocked ||
        !card_terms_equal(&wanted.terms, &now.terms))
        entry->changes |= CHANGE_CARD;
    if (wanted.terms.pin != now.terms.pin)
        entry->changes |= CHANGE_PIN;
    /* The file may give one date, and the site the other. */
    if (card_terms_check(&wanted.terms, &err) != GH_OK)
        import_fault_because(
            import,
            (struct fault){entry->row->number, .column = MIN(import->column_of[ROSTER_FROM],
                                                             import->column_of[ROSTER_TO])},
            &err);
    if (now.blocked && !entry->blocked)
        import_warn(import, TEXT("the card in row %u stays blocked: an import never unblocks one"),
                    entry->row->number);
    return import->door_columns.count ? compare_doors(import, entry, &scratch->doors) : GH_OK;
}

/*
 * Listing a removed person again brings them back. A file never undoes a last day that an operator
 * set.
 */
static gh_status compare_employment(struct import *import, const struct entry *entry,
                                    unsigned *changes)
{
    struct employment employment;

    TRY(store_employment_get(import->op->db, entry->person_id, &employment));
    if (employment.removed)
        *changes |= CHANGE_REJOINS;
    else if (employment_has_ended(&employment, op_today(import->op)))
        import_warn(import,
                    TEXT("the person in row %u has left, and their cards do not work until they "
                         "rejoin"),
                    entry->row->number);
    return GH_OK;
}

static gh_status compare_entries(struct import *import, struct scratch *scratch)
{
    for (size_t i = 0, count; i < import->entries.count; i += count) {
        struct entry *entries = &import->entries.items[i];
        unsigned changes = entries->person_id ? 0 : CHANGE_NEW_PERSON;

        count = import_person_size(import, i);
        if (entries->person_id) {
            TRY(compare_employment(import, entries, &changes));
            TRY(compare_person(import, entries, scratch, &changes));
        }
        for (size_t j = 0; j < count; j++)
            entries[j].changes = changes;
    }
    for (size_t i = 0; i < import->by_card.count; i++)
        TRY(compare_card(import, import->by_card.items[i], scratch));
    return GH_OK;
}

static int by_number(const void *one, const void *other)
{
    return COMPARE(*(const int64_t *)one & UINT32_MAX, *(const int64_t *)other & UINT32_MAX);
}

static gh_status find_removals(struct import *import)
{
    const int64_t listed = INT64_C(1) << 32; /* A mark above the bits of any card. */
    struct id_list *cards = &import->removals;
    size_t kept = 0;

    TRY(store_roster_card_numbers(import->op->db, cards));
    for (size_t i = 0; cards->count > 0 && i < import->entries.count; i++) {
        int64_t number = import->entries.items[i].card;
        int64_t *found = bsearch(&number, cards->items, cards->count, sizeof number, by_number);
        if (found)
            *found |= listed;
    }
    for (size_t i = 0; i < cards->count; i++)
        if (!(cards->items[i] & listed))
            cards->items[kept++] = cards->items[i];
    cards->count = kept;
    return GH_OK;
}

gh_status import_compare(struct import *import)
{
    struct scratch scratch = {0};
    gh_status status = compare_entries(import, &scratch);

    ARRAY_FREE(&scratch.groups);
    ARRAY_FREE(&scratch.doors);
    ARRAY_FREE(&scratch.cards);
    return status == GH_OK && import->replace ? find_removals(import) : status;
}
