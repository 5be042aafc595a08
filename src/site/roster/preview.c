/* The list of changes in an import's answer, and so in the audit trail. */
#include "site/roster/import.h"
#include "store/access/roster.h"
#include "util/json.h"

enum {
    MOST_OF_A_KIND = 200
};

static gh_status list_change(struct import *import, const char *action, uint32_t card,
                             const struct entry *entry)
{
    char text[CARD_TEXT_SIZE];
    json_t *before;

    TRY(store_roster_describe(import->op->db, card, &before));
    json_t *change =
        json_pack("{ss ss so sb so?}", "action", action, "card", card_number_format(card, text),
                  "row", entry ? json_integer(entry->row->number) : json_null(), "pin_changed",
                  entry && entry->changes & CHANGE_PIN, "before", before);
    return json_array_append_new(import->changes, change) ? FAIL_MEMORY(import->op->err) : GH_OK;
}

static gh_status list_entries(struct import *import, bool added)
{
    for (size_t i = 0, listed = 0; i < import->entries.count && listed < MOST_OF_A_KIND; i++) {
        const struct entry *entry = &import->entries.items[i];

        if (!entry->changes || added != ((entry->changes & CHANGE_NEW_CARD) != 0))
            continue;
        TRY(list_change(import, added ? "add" : "change", entry->card, entry));
        listed++;
    }
    return GH_OK;
}

gh_status import_preview_before(struct import *import)
{
    for (size_t i = 0; i < MIN(import->removals.count, MOST_OF_A_KIND); i++)
        TRY(list_change(import, "remove", (uint32_t)import->removals.items[i], NULL));
    TRY(list_entries(import, false));
    return list_entries(import, true);
}

/* Leaves only what differs. */
static void drop_common(json_t *before, json_t *after)
{
    const char *key;
    json_t *value;
    void *next;

    json_object_foreach_safe (before, next, key, value) {
        if (json_equal(value, json_object_get(after, key))) {
            json_object_del(after, key);
            json_object_del(before, key);
        }
    }
}

static gh_status complete_change(struct op *op, json_t *change)
{
    json_t *before = json_object_get(change, "before"), *after;
    uint32_t card;

    TRY(card_number_parse(member_text(change, "card"), CARD_FORMAT_AUTO, &card, op->err));
    TRY(store_roster_describe(op->db, card, &after));
    json_t *name = json_object_get(after ? after : before, "name");
    int failed = json_object_set(change, "name", name ? name : json_null());
    drop_common(before, after);
    failed |= json_object_set_new(change, "after", after ? after : json_null());
    return failed ? FAIL_MEMORY(op->err) : GH_OK;
}

gh_status import_preview_after(struct import *import)
{
    for (size_t i = 0; i < json_array_size(import->changes); i++)
        TRY(complete_change(import->op, json_array_get(import->changes, i)));
    return GH_OK;
}
