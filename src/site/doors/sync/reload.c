/*
 * Clears a board and appends its permissions in order, which stays quick however full it gets. The
 * board itself shows how far a reload has come, so after a crash or a lost reply the reload can
 * resume.
 */
#include "site/doors/sync/state.h"

/*
 * A reload shuts out the remaining cards until each is written again, so if any remain it must save
 * half of the writes.
 */
bool reload_is_cheaper(struct device *device)
{
    const struct permission_tally *tally = &sync_of(device)->tally;

    if (!family_of(device)->append_entry || sync_of(device)->load.failures)
        return false;
    if (tally->inherited || tally->pending < FEWEST_WRITES_WORTH_A_RELOAD)
        return false;
    return tally->staying == 0 || tally->pending > 2 * tally->wanted;
}

static gh_status record_cleared(struct device *device, struct db *db, void *context)
{
    struct board_sync board;

    (void)context;
    TRY(store_permissions_set_cleared(db, device->row.id));
    TRY(board_load(db, device->row.id, &board));
    board.phase = PHASE_LOADING;
    board.surplus = 0;
    return store_board_save(db, &board);
}

static gh_status clear(struct device *device, gh_error *err)
{
    int64_t count;

    TRY(family_of(device)->count_entries(device, &count, err));
    if (count > 0)
        TRY(family_of(device)->clear_entries(device, err));
    sync_of(device)->load = (struct load){0};
    read_back_abandon(device);
    return sync_commit(device, record_cleared, NULL, err);
}

static gh_status locate(struct device *device, gh_error *err)
{
    struct load *load = &sync_of(device)->load;

    TRY(sync_commit(device, NULL, NULL, err));
    TRY(family_of(device)->count_entries(device, &load->count, err));
    load->last = (struct entry_key){0};
    if (load->count > 0)
        TRY(family_of(device)->read_key(device, load->count, &load->last, err));
    load->located = true;
    return GH_OK;
}

/*
 * Entries that sort before the table's end, or that the board refused to append, are left to single
 * writes.
 */
static gh_status end_loading(struct device *device, struct db *db, void *context)
{
    struct board_sync board;

    (void)context;
    TRY(board_load(db, device->row.id, &board));
    return board.phase == PHASE_LOADING ? sync_set_phase(device, db, PHASE_STEADY) : GH_OK;
}

/*
 * Handles a board that cannot be filled in order: every entry is written again, and a read-back
 * finds any others.
 */
static gh_status rewrite_all(struct device *device, struct db *db, void *context)
{
    TRY(store_permissions_doubt_all(db, device->row.id));
    TRY(sync_set_phase(device, db, PHASE_STEADY));
    return sync_doubt(device, db, context);
}

gh_status reload_step(struct device *device, gh_error *err)
{
    struct sync *sync = sync_of(device);

    if (!family_of(device)->append_entry)
        return sync_commit(device, rewrite_all, NULL, err);
    if (sync->board.phase == PHASE_CLEARING)
        return clear(device, err);
    if (!sync->load.located)
        return locate(device, err);
    if (!batch_next(sync))
        TRY(batch_claim(device, URGENCY_ADD, sync->load.last, err));
    /* Claiming reloads the state from the store, which may now show more urgent work. */
    if (!sync_may_send(sync) || sync->board.phase != PHASE_LOADING)
        return GH_OK;
    if (!batch_next(sync) || sync->load.failures >= MOST_RELOAD_FAILURES)
        return sync_commit(device, end_loading, NULL, err);

    gh_status status = batch_send(device, true, err);
    if (status != GH_REFUSED || !sync->batch.attempted)
        return status;
    sync->load.failures++;
    sync_dispatch(device);
    return GH_OK;
}
