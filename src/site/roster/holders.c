/* Decides whose each card is, and brings one person's entries together. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "site/access/leavers.h"
#include "site/roster/import.h"
#include "store/access/employment.h"
#include "store/access/roster.h"

static int by_key(const void *one, const void *other)
{
    const struct entry *a = one, *b = other;
    int order = strcmp(a->key, b->key);

    return order ? order : COMPARE(a->row, b->row);
}

static int by_person(const void *one, const void *other)
{
    const struct entry *a = one, *b = other;

    if (a->person_id != b->person_id)
        return COMPARE(a->person_id, b->person_id);
    return a->person_id ? COMPARE(a->row, b->row) : by_key(a, b);
}

size_t import_person_size(const struct import *import, size_t first)
{
    const struct entry *entries = import->entries.items, *entry = &entries[first];
    size_t end = first + 1;

    while (end < import->entries.count && entries[end].person_id == entry->person_id &&
           (entry->person_id || (*entry->key && text_equal(entries[end].key, entry->key))))
        end++;
    return end - first;
}

/*
 * Finds the person with the entries' ID. Failing that, it finds a removed person who had that ID
 * and name, and then a holder of the same name who has no ID yet. Gives 0 if there is none.
 */
static gh_status find_by_key(struct db *db, const struct entry *entries, size_t count, int64_t *id)
{
    struct person person;

    TRY(store_roster_find_person(db, entries->key, id));
    const struct entry *named = entries;
    while (!*named->name && named < entries + count - 1)
        named++;
    if (!*id)
        TRY(store_person_find_removed(db, entries->key, named->name, id));
    for (size_t i = 0; i < count && !*id; i++) {
        const struct entry *entry = &entries[i];
        if (!entry->holder_id)
            continue;
        TRY(store_person_get(db, entry->holder_id, &person));
        if (!*person.key && !person.visitor &&
            (!*person.name || !*entry->name || text_equal(person.name, entry->name)))
            *id = person.id;
    }
    return GH_OK;
}

/*
 * With no ID, the card identifies the person, and a different name renames its holder. A leaver's
 * history must keep its name, so on a leaver's card a different name means a new person.
 */
static gh_status find_by_card(struct op *op, const struct entry *entry, int64_t *id)
{
    struct employment employment;
    struct person person;

    *id = entry->holder_id;
    if (!*id && *entry->name)
        TRY(store_card_former_holder(op->db, entry->card, id));
    if (!*id)
        return GH_OK;
    TRY(store_employment_get(op->db, *id, &employment));
    if (entry->holder_id && !employment_has_ended(&employment, op_today(op)))
        return GH_OK;
    TRY(store_person_get(op->db, *id, &person));

    int64_t rival = 0;
    if (employment.removed && *person.key)
        TRY(store_roster_find_person(op->db, person.key, &rival));
    bool same_name = !*entry->name || strcasecmp(person.name, entry->name) == 0;
    if (!same_name || rival || (!entry->holder_id && (!employment.removed || person.visitor)))
        *id = 0;
    return GH_OK;
}

/* A leaver's card goes to its next holder without the leaver's PIN, doors or parking pass. */
static gh_status note_reclaim(struct op *op, struct entry *entry)
{
    struct card card;

    if (!entry->holder_id || entry->holder_id == entry->person_id)
        return GH_OK;
    TRY(store_card_get(op->db, entry->card, &card));
    if (card_holder_has_left(&card, op_today(op)))
        TRY(leavers_card_is_free(op, &card, &entry->reclaims));
    if (entry->reclaims)
        entry->holder_id = 0;
    return GH_OK;
}

static gh_status find_each(struct import *import)
{
    for (size_t i = 0, count; i < import->entries.count; i += count) {
        struct entry *entries = &import->entries.items[i];
        int64_t id;

        count = import_person_size(import, i);
        if (*entries->key)
            TRY(find_by_key(import->op->db, entries, count, &id));
        else
            TRY(find_by_card(import->op, entries, &id));
        for (size_t j = 0; j < count; j++) {
            entries[j].person_id = id;
            TRY(note_reclaim(import->op, &entries[j]));
        }
    }
    return GH_OK;
}

static void disagree(struct import *import, const struct entry *first, const struct entry *other,
                     enum roster_field field)
{
    size_t column = field == ROSTER_NAME ? import_name_column(import) : import->column_of[field];

    /*
     * If only a guessed column says that these rows are one person's, the fault is put on the
     * guess.
     */
    if (import_is_guess(import, ROSTER_ID))
        column = import->column_of[ROSTER_ID];
    import_fault(import, (struct fault){other->row->number, first->row->number, column},
                 TEXT("row %u and row %u are one person's cards, but they differ in this column"),
                 first->row->number, other->row->number);
}

/* An empty cell agrees with anything: people fill in a person's details once. */
static bool merge_text(const char **kept, const char *other)
{
    if (!**kept)
        *kept = other;
    return !*other || strcasecmp(*kept, other) == 0;
}

/* Merges an entry into the person's first entry, which then represents all of them. */
static void merge(struct import *import, struct entry *first, const struct entry *other)
{
    if (!merge_text(&first->key, other->key))
        disagree(import, first, other, ROSTER_ID);
    if (!merge_text(&first->name, other->name))
        disagree(import, first, other, ROSTER_NAME);
    if (!merge_text(&first->department, other->department))
        disagree(import, first, other, ROSTER_DEPARTMENT);
    /* A person may have two phone numbers, and the first is kept. */
    if (!*first->phone)
        first->phone = other->phone;
    if (first->groups.count == 0)
        first->groups = other->groups;
    if (other->groups.count > 0 && !import_same_groups(import, first->groups, other->groups))
        disagree(import, first, other, ROSTER_GROUPS);
}

gh_status import_find_people(struct import *import)
{
    struct entry *entries = import->entries.items;

    if (import->entries.count == 0)
        return GH_OK;
    qsort(entries, import->entries.count, sizeof *entries, by_key);
    TRY(find_each(import));
    qsort(entries, import->entries.count, sizeof *entries, by_person);
    for (size_t i = 0, count; i < import->entries.count; i += count) {
        count = import_person_size(import, i);
        for (size_t j = 1; j < count; j++)
            merge(import, &entries[i], &entries[i + j]);
    }
    if (!ARRAY_RESERVE(&import->by_card, import->entries.count))
        return FAIL_MEMORY(import->op->err);
    for (size_t i = 0; i < import->entries.count; i++)
        import->by_card.items[entries[i].card_rank] = &entries[i];
    import->by_card.count = import->entries.count;
    return GH_OK;
}
