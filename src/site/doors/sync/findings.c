/* Takes what a read-back found as the truth about a board, and reports how it differed. */
#include "base/text.h"
#include "site/card_bits.h"
#include "site/doors/sync/state.h"
#include "store/door/board_profiles.h"

struct recording {
    const struct findings *found;
    int missing, added, changed;
};

/*
 * An entry with an unconfirmed write may have either value, so it does not count as a difference.
 */
static gh_status record_entry(struct permission_edit *edit, const struct permission_row *row,
                              const struct held_entry *entry, struct recording *r)
{
    if (!row->unsure && packed_equal(&row->have, &entry->have))
        return GH_OK;
    if (!row->unsure)
        ++*(!entry->have.present ? &r->missing : !row->have.present ? &r->added : &r->changed);
    return store_permission_set_have(edit, *entry);
}

static gh_status record_entries(struct db *db, const struct board_sync *board, struct recording *r)
{
    static const struct permission_row no_row;
    const struct finding *found = r->found->entries.items;
    size_t count = r->found->entries.count;
    struct permission_edit edit = {db, board->device_id};
    struct permission_rows rows = {0};
    gh_status status = store_permissions_load(db, board, true, &rows);

    for (size_t i = 0, f = 0; status == GH_OK && (i < rows.count || f < count);) {
        int order = i == rows.count ? 1
                    : f == count    ? -1
                                    : entry_key_compare(&rows.items[i].key, &found[f].entry.key);
        const struct permission_row *row = order <= 0 ? &rows.items[i++] : &no_row;
        struct held_entry entry = order >= 0 ? found[f++].entry : (struct held_entry){row->key};

        status = record_entry(&edit, row, &entry, r);
    }
    ARRAY_FREE(&rows);
    return store_permissions_end(&edit, status);
}

/* Takes ownership of `detail`. */
static gh_status report(struct device *device, struct db *db, struct event event, json_t *detail)
{
    event.device_id = device->row.id;
    event.detail = detail;

    gh_status status = store_event_add(db, &event, NULL);
    json_decref(detail);
    return status;
}

/* A new board's cards and their profiles are left alone until somebody adopts or discards them. */
static gh_status record_new_board(struct device *device, struct db *db, struct board_sync *board,
                                  const struct recording *r)
{
    struct permission_edit edit = {db, board->device_id};
    struct permission_tally tally;
    const char *(*layout_name)(unsigned) = family_of(device)->layout_name;

    /* A driver may change the variant as it learns more of the same board. */
    bool is_same =
        board->serial == device->row.address &&
        text_equal(layout_name(board->variant), layout_name(board_of(device)->status.variant));
    if (board->serial && !is_same)
        TRY(report(
            device, db, (struct event){.kind = EVENT_BOARD_REPLACED},
            json_pack("{si si}", "was", (int)board->serial, "serial", (int)device->row.address)));
    board->serial = device->row.address;
    board->phase = PHASE_STEADY;
    board->variant = board_of(device)->status.variant;
    board->planned_day = NOT_PLANNED;
    board->plan_version++;
    TRY(store_board_save(db, board));
    TRY(device_keep_card_bits(db, &device->row, limits_of(device)->card_bits, false));
    TRY(board_load(db, board->device_id, board));
    TRY(store_profiles_inherit(db, board->device_id, r->found->profiles));
    TRY(store_permissions_inherit(db, board->device_id));
    TRY(store_permissions_end(&edit, store_permissions_release_governed(&edit, board, true)));
    TRY(store_permissions_tally(db, board->device_id, &tally));
    if (!tally.inherited)
        return GH_OK;
    return report(device, db, (struct event){.kind = EVENT_CARDS_FOUND, .alarm = true},
                  json_pack("{sI}", "permissions", (json_int_t)tally.inherited));
}

static gh_status record(struct device *device, struct db *db, void *context)
{
    struct recording *r = context;
    struct board_sync board;

    TRY(board_load(db, device->row.id, &board));
    TRY(record_entries(db, &board, r));
    board.doubted = false;
    board.surplus = MAX(r->found->surplus, 0);
    if (r->found->profiles)
        return record_new_board(device, db, &board, r);
    if (board.phase == PHASE_LOADING)
        board.phase = PHASE_STEADY;
    TRY(store_board_save(db, &board));
    if (r->missing + r->added + r->changed == 0)
        return GH_OK;
    return report(
        device, db,
        (struct event){.kind = EVENT_PERMISSIONS_DIFFER,
                       .reason = r->found->count ? "changed" : "reset",
                       .alarm = true},
        json_pack("{si si si}", "missing", r->missing, "added", r->added, "changed", r->changed));
}

gh_status findings_record(struct device *device, const struct findings *found, gh_error *err)
{
    TRY(sync_commit(device, record, &(struct recording){found}, err));
    sync_note_repair(sync_of(device));
    return GH_OK;
}
