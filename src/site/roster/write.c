/*
 * Writes the entries that differ. Each record is read again before it is changed, so that an edit
 * made since the snapshot, such as a block, is kept.
 */
#include <assert.h>
#include <stdlib.h>

#include "site/access/fields.h"
#include "site/access/leavers.h"
#include "site/roster/import.h"
#include "store/access/employment.h"
#include "store/access/roster.h"

struct writing {
    struct import *import;
    struct db *db;
    struct id_list former_holders;
    struct card_list cards;
};

static gh_status write_person(const struct writing *writing, const struct entry *entry, int64_t *id)
{
    struct import *import = writing->import;
    struct person person = {0};
    bool is_new = *id == 0;

    if (entry->changes & CHANGE_REJOINS)
        TRY(store_employment_rejoin(writing->db, *id, op_today(import->op)));
    if (is_new || entry->changes & CHANGE_PERSON) {
        if (!is_new)
            TRY(store_person_get(writing->db, *id, &person));
        int64_t old_department_id = person.department_id;
        import_fill_person(import, entry, &person);
        if (import_has(import, ROSTER_DEPARTMENT))
            TRY(store_department_ensure(writing->db, entry->department, &person.department_id));
        TRY(store_person_save(writing->db, &person));
        if (!is_new && person.department_id != old_department_id)
            TRY(access_save_department_start(import->op, person.id));
        *id = person.id;
    }
    if (is_new ? entry->groups.count == 0 : !(entry->changes & CHANGE_GROUPS))
        return GH_OK;
    int64_t *groups = entry->groups.count ? &import->group_ids.items[entry->groups.first] : NULL;
    return store_person_set_groups(writing->db, *id,
                                   &(struct id_list){groups, entry->groups.count});
}

gh_status import_inherit_terms(struct db *db, int64_t person_id, struct card_list *cards,
                               struct card_terms *terms)
{
    TRY(store_cards_of_person(db, person_id, cards));
    if (cards->count == 0)
        return store_person_get_terms(db, person_id, terms);
    *terms = cards->items[0].terms;
    return GH_OK;
}

static gh_status add_card(struct writing *writing, const struct entry *entry)
{
    const struct import *import = writing->import;
    struct card card = {.terms = OPEN_TERMS};

    if (!(entry->changes & CHANGE_NEW_PERSON))
        TRY(import_inherit_terms(writing->db, entry->person_id, &writing->cards, &card.terms));
    import_fill_card(import, entry, &card);
    if (entry->reclaims)
        TRY(leavers_reclaim_card(import->op, entry->card));
    TRY(store_card_add(writing->db, &card));
    for (uint32_t i = 0; i < entry->doors.count; i++)
        TRY(store_roster_add_door(writing->db, card.number,
                                  &import->grants.items[entry->doors.first + i]));
    return GH_OK;
}

static gh_status note_former_holder(struct writing *writing, int64_t id)
{
    return ARRAY_PUSH(&writing->former_holders, id) ? GH_OK : FAIL_MEMORY(writing->import->op->err);
}

static gh_status change_card(struct writing *writing, const struct entry *entry)
{
    const struct import *import = writing->import;
    struct card card;

    if (entry->changes & CHANGE_CARD) {
        TRY(store_card_get(writing->db, entry->card, &card));
        if (import->replace && card.person_id != entry->person_id)
            TRY(note_former_holder(writing, card.person_id));
        import_fill_card(import, entry, &card);
        TRY(store_card_update(writing->db, &card));
    }
    for (size_t i = 0; entry->changes & CHANGE_DOORS && i < import->door_columns.count; i++) {
        int64_t door = import->door_columns.items[i].door_id;
        TRY(store_card_set_door(
            writing->db, entry->card,
            (struct door_grant){door, import_schedule_for(import, entry, door)}));
    }
    return GH_OK;
}

/* A refusal by the store becomes a fault of that row, and the other rows are still tried. */
static gh_status blame_row(struct import *import, const struct entry *entry, gh_status status)
{
    if (status != GH_INVALID && status != GH_CONFLICT && status != GH_NOT_FOUND)
        return status;
    import_fault_because(
        import, (struct fault){entry->row->number, .column = import->column_of[ROSTER_CARD]},
        import->op->err);
    return GH_OK;
}

static gh_status write_entries(struct writing *writing)
{
    struct import *import = writing->import;

    for (size_t i = 0, count; i < import->entries.count; i += count) {
        struct entry *entries = &import->entries.items[i];
        int64_t id = entries->person_id;

        count = import_person_size(import, i);
        TRY(blame_row(import, entries, write_person(writing, entries, &id)));
        for (size_t j = 0; j < count; j++)
            entries[j].person_id = id;
    }
    TRY(import_verdict(import));
    for (size_t i = 0; i < import->by_card.count; i++) {
        const struct entry *entry = import->by_card.items[i];
        TRY(blame_row(import, entry,
                      (entry->changes & CHANGE_NEW_CARD ? add_card : change_card)(writing, entry)));
    }
    return import_verdict(import);
}

static gh_status remove_card(struct writing *writing, uint32_t number)
{
    char text[CARD_TEXT_SIZE];
    struct card card;
    gh_status status = store_card_get(writing->db, number, &card);

    if (status != GH_OK)
        return status == GH_NOT_FOUND ? GH_OK : status;
    TRY(note_former_holder(writing, card.person_id));
    status = store_card_delete(writing->db, number);
    if (status != GH_CONFLICT)
        return status;
    import_warn(writing->import,
                TEXT("card %s is blocked instead of removed: its wallet holds money"),
                card_number_format(number, text));
    card.blocked = true;
    return store_card_update(writing->db, &card);
}

static int by_value(const void *one, const void *other)
{
    return COMPARE(*(const int64_t *)one, *(const int64_t *)other);
}

/* People who lost a card, and whom the file does not list, become leavers. */
static gh_status make_leavers(struct writing *writing, struct id_list *listed)
{
    struct import *import = writing->import;
    struct id_list *holders = &writing->former_holders;

    import->leavers = 0;
    if (holders->count == 0)
        return GH_OK;
    for (size_t i = 0; i < import->entries.count; i++)
        if (!ARRAY_PUSH(listed, import->entries.items[i].person_id))
            return FAIL_MEMORY(import->op->err);
    assert(listed->items); /* An empty roster is refused. */
    qsort(listed->items, listed->count, sizeof *listed->items, by_value);
    qsort(holders->items, holders->count, sizeof *holders->items, by_value);
    for (size_t i = 0; i < holders->count; i++) {
        int64_t id = holders->items[i];
        bool given_another; /* The card was given to somebody else after the file was compared. */

        if ((i > 0 && id == holders->items[i - 1]) ||
            bsearch(&id, listed->items, listed->count, sizeof id, by_value))
            continue;
        TRY(store_roster_has_working_card(writing->db, id, &given_another));
        if (given_another)
            continue;
        TRY(store_employment_remove(writing->db, id, op_today(import->op)));
        import->leavers++;
    }
    return GH_OK;
}

static gh_status write_changes(struct writing *writing)
{
    struct import *import = writing->import;

    for (size_t i = 0; i < import->removals.count; i++)
        TRY(remove_card(writing, (uint32_t)import->removals.items[i]));
    TRY(write_entries(writing));

    struct id_list listed = {0};
    gh_status status = make_leavers(writing, &listed);
    ARRAY_FREE(&listed);
    return status;
}

gh_status import_write(struct import *import)
{
    struct writing writing = {import, import->op->db};
    gh_status status = write_changes(&writing);

    ARRAY_FREE(&writing.former_holders);
    ARRAY_FREE(&writing.cards);
    return status;
}

void import_forget_write(struct import *import)
{
    for (size_t i = 0; i < import->entries.count; i++)
        if (import->entries.items[i].changes & CHANGE_NEW_PERSON)
            import->entries.items[i].person_id = 0;
}
