/* Finds cards that are listed twice, or that a device could not tell apart. */
#include <stdlib.h>

#include "base/text.h"
#include "site/roster/import.h"
#include "store/access/roster.h"
#include "store/door/board_sync.h"

static int by_card_as_seen(const void *one, const void *other)
{
    const struct entry *a = one, *b = other;
    uint32_t seen_a = card_number_low24(a->card), seen_b = card_number_low24(b->card);

    if (seen_a != seen_b)
        return COMPARE(seen_a, seen_b);
    return a->card != b->card ? COMPARE(a->card, b->card) : COMPARE(a->row, b->row);
}

static bool say_the_same(const struct import *import, const struct entry *a, const struct entry *b)
{
    for (uint32_t i = 0; i < a->doors.count; i++) {
        const struct door_grant *grant = &import->grants.items[a->doors.first + i];
        if (import_schedule_for(import, b, grant->door_id) != grant->schedule_id)
            return false;
    }
    return a->doors.count == b->doors.count && text_equal(a->key, b->key) &&
           text_equal(a->name, b->name) && text_equal(a->department, b->department) &&
           card_terms_equal(&a->terms, &b->terms) && a->blocked == b->blocked &&
           import_same_groups(import, a->groups, b->groups);
}

/*
 * Returns the first guessed column in which two rows differ, if they agree in all certain columns.
 */
static size_t differing_guess(const struct import *import, const struct entry *a,
                              const struct entry *b)
{
    size_t found = NO_COLUMN;

    for (size_t i = 0; i < import->columns.count; i++) {
        const struct column *column = &import->columns.items[i];

        if (!column->used || i == import->column_of[ROSTER_CARD] ||
            text_equal(table_cell(&import->table, a->row, i),
                       table_cell(&import->table, b->row, i)))
            continue;
        if (!roster_is_guess(column->meaning))
            return NO_COLUMN;
        found = MIN(found, i);
    }
    return found;
}

static struct fault at_card(const struct import *import, const struct entry *entry, uint32_t other)
{
    return (struct fault){entry->row->number, other, import->column_of[ROSTER_CARD]};
}

static void note_repeat(struct import *import, const struct entry *first, const struct entry *again)
{
    char card[CARD_TEXT_SIZE], name[COLUMN_HEADING_SIZE];
    size_t guess = differing_guess(import, first, again);

    card_number_format(first->card, card);
    if (say_the_same(import, first, again))
        import_warn(import, TEXT("row %u was skipped: it repeats row %u"), again->row->number,
                    first->row->number);
    else if (guess != NO_COLUMN && !import_is_guess(import, ROSTER_CARD))
        import_warn(import,
                    TEXT("row %u was skipped: it has the card of row %u, and differs in the column "
                         "'%.100s'; remove the one that is wrong"),
                    again->row->number, first->row->number,
                    import_column_name(import, guess, name));
    else
        import_fault(import, at_card(import, again, first->row->number),
                     TEXT("card %s is in row %u and again in row %u, with different details"), card,
                     first->row->number, again->row->number);
}

/*
 * Looks up the card's holder. For a new card it also looks for a twin on the site that the file
 * does not replace.
 */
static gh_status find_holder(struct import *import, struct entry *entry, bool twins_clash)
{
    char text[CARD_TEXT_SIZE];
    uint32_t twin;

    TRY(store_roster_find_card(import->op->db, entry->card, &entry->holder_id, &twin));
    if (!entry->holder_id && twin && twins_clash && !import->replace)
        import_fault(import, at_card(import, entry, 0),
                     TEXT("a device that reads 24 bits could not tell this card from the site's "
                          "card %s"),
                     card_number_format(twin, text));
    return GH_OK;
}

gh_status import_check_cards(struct import *import)
{
    struct entry *entries = import->entries.items;
    size_t kept = 0;
    bool all_see_32_bits;

    if (import->entries.count == 0)
        return GH_OK;
    TRY(store_board_sync_all_see_32_bits(import->op->db, &all_see_32_bits));
    qsort(entries, import->entries.count, sizeof *entries, by_card_as_seen);
    for (size_t i = 0; i < import->entries.count; i++) {
        struct entry *entry = &entries[i];
        const struct entry *last = kept ? &entries[kept - 1] : NULL;

        if (last && last->card == entry->card) {
            note_repeat(import, last, entry);
            continue;
        }
        TRY(find_holder(import, entry, !all_see_32_bits));
        if (last && !all_see_32_bits && !(last->holder_id && entry->holder_id) &&
            card_number_low24(last->card) == card_number_low24(entry->card))
            import_fault(import, at_card(import, entry, last->row->number),
                         TEXT("a device that reads 24 bits could not tell this card from the one "
                              "in row %u"),
                         last->row->number);
        entry->card_rank = (uint32_t)kept;
        entries[kept++] = *entry;
    }
    import->entries.count = kept;
    return GH_OK;
}
