/* Sends a whole new table, for a board that goes on using its old one until the last entry. */
#include <string.h>

#include "site/doors/sync/state.h"

bool replace_is_cheaper(struct device *device)
{
    const struct sync *sync = sync_of(device);
    const struct permission_tally *tally = &sync->tally;

    if (!family_of(device)->replace_step || sync->load.failures >= MOST_RELOAD_FAILURES)
        return false;
    if (tally->inherited || tally->wanted == 0 || tally->pending < FEWEST_WRITES_WORTH_A_RELOAD)
        return false;
    return tally->pending * family_of(device)->replace_rate(device) > tally->wanted;
}

/* Leaves in the batch the rows that the new table changes. */
static gh_status claim_rows(struct permission_edit *edit, struct batch *batch)
{
    struct permission_rows *rows = &batch->rows;
    size_t kept = 0;

    for (size_t i = 0; i < rows->count; i++) {
        struct permission_row row = rows->items[i];

        if (row.want.present && !ARRAY_PUSH(&batch->table, (struct held_entry){row.key, row.want}))
            return FAIL_MEMORY(db_error(edit->db));
        if (row.urgency == URGENCY_NONE)
            continue;
        TRY(store_permission_set_unsure(edit, row.key, true));
        rows->items[kept++] = row;
    }
    rows->count = kept;
    return GH_OK;
}

static gh_status claim_table(struct device *device, struct db *db, void *context)
{
    struct batch *batch = context;
    struct permission_edit edit = {db, device->row.id};

    TRY(store_permissions_load(db, &sync_of(device)->board, true, &batch->rows));
    return store_permissions_end(&edit, claim_rows(&edit, batch));
}

static gh_status begin(struct device *device, gh_error *err)
{
    struct batch batch = {.urgency = URGENCY_NONE};
    gh_status status = sync_commit(device, claim_table, &batch, err);

    if (status == GH_OK)
        sync_of(device)->batch = batch;
    else
        sync_batch_free(&batch);
    return status;
}

/* Entries that no read-back could name have gone with the old table. */
static gh_status record_replaced(struct device *device, struct db *db, void *context)
{
    struct board_sync board;

    (void)context;
    TRY(board_load(db, device->row.id, &board));
    board.surplus = 0;
    return store_board_save(db, &board);
}

static gh_status send_on(struct device *device, gh_error *err)
{
    struct sync *sync = sync_of(device);
    struct batch *batch = &sync->batch;
    bool ready = true;

    for (size_t i = 0; batch->sent == 0 && ready && i < batch->table.count; i++)
        TRY(profiles_check_entry(device, batch->table.items[i], &ready, err));
    if (!ready)
        return GH_OK;
    batch->attempted = true;
    sync->writes++;

    gh_status status = family_of(device)->replace_step(device, batch->table.items,
                                                       batch->table.count, &batch->sent, err);
    if (status != GH_OK) {
        batch->sent = 0;
        memset(batch->seen_profiles, false, sizeof batch->seen_profiles);
        sync->load.failures =
            status == GH_UNSUPPORTED ? MOST_RELOAD_FAILURES : sync->load.failures + 1;
        return status == GH_UNSUPPORTED || status == GH_REFUSED ? GH_OK : status;
    }
    if (batch->sent < batch->table.count)
        return GH_OK;
    batch->confirmed = batch->rows.count;
    sync->load.failures = 0;
    return sync_commit(device, record_replaced, NULL, err);
}

gh_status replace_step(struct device *device, gh_error *err)
{
    const struct batch *batch = &sync_of(device)->batch;

    /* The table was sent, but recording that failed. */
    if (batch->confirmed > 0 && batch->table.count)
        return sync_commit(device, record_replaced, NULL, err);
    TRY(batch->table.count ? send_on(device, err) : begin(device, err));
    sync_dispatch(device);
    return GH_OK;
}
