/*
 * Writes permissions a batch at a time. Each batch is marked unsure in the store before it is sent,
 * so after a crash the store knows of every card that may be on the board.
 */
#include <assert.h>
#include <string.h>

#include "site/doors/sync/state.h"
#include "util/clock.h"

enum {
    BATCH_SIZE = 256,
    LONGEST_STEP_MS = 3,
    WRITES_AVERAGED = 16,
};

/* Some boards may delete all of a card's doors when asked to delete one. */
static bool deletes_all_doors(struct device *device, const struct batch *batch)
{
    return sync_of(device)->board.limits.delete_takes_all_doors && batch->urgency >= URGENCY_REVOKE;
}

void sync_batch_free(struct batch *batch)
{
    ARRAY_FREE(&batch->rows);
    ARRAY_FREE(&batch->table);
    *batch = (struct batch){0};
}

static gh_status settle_rows(struct device *device, struct permission_edit *edit)
{
    const struct batch *batch = &sync_of(device)->batch;
    /* An interrupted upload of a new table may still have taken effect. */
    size_t tried = batch->table.count && batch->attempted ? batch->rows.count
                                                          : batch->confirmed + batch->attempted;

    for (size_t i = 0; i < batch->rows.count; i++) {
        const struct permission_row *row = &batch->rows.items[i];

        if (i < batch->confirmed)
            TRY(store_permission_set_have(edit, (struct held_entry){row->key, row->want}));
        else if (!row->unsure && i >= tried)
            TRY(store_permission_set_unsure(edit, row->key, false));
    }
    for (size_t i = 0; deletes_all_doors(device, batch) && i < tried; i++)
        TRY(store_permissions_doubt_card(edit, batch->rows.items[i].key.card));
    return GH_OK;
}

gh_status batch_settle(struct device *device, struct db *db)
{
    struct permission_edit edit = {db, device->row.id};

    if (sync_of(device)->batch.rows.count == 0)
        return GH_OK;
    return store_permissions_end(&edit, settle_rows(device, &edit));
}

struct claim {
    struct batch batch;
    struct entry_key after;
};

static gh_status claim_rows(struct device *device, struct db *db, void *context)
{
    struct claim *claim = context;
    struct permission_rows *rows = &claim->batch.rows;
    struct permission_edit edit = {db, device->row.id};

    TRY(store_permissions_claim(&edit, claim->batch.urgency, claim->after, BATCH_SIZE, rows));
    for (size_t i = 0; deletes_all_doors(device, &claim->batch) && i < rows->count; i++)
        TRY(store_permissions_doubt_card(&edit, rows->items[i].key.card));
    return store_permissions_end(&edit, GH_OK);
}

gh_status batch_claim(struct device *device, enum urgency urgency, struct entry_key after,
                      gh_error *err)
{
    struct claim claim = {{.urgency = urgency}, after};
    gh_status status = sync_commit(device, claim_rows, &claim, err);

    if (status == GH_OK)
        sync_of(device)->batch = claim.batch;
    else
        ARRAY_FREE(&claim.batch.rows);
    return status;
}

const struct permission_row *batch_next(const struct sync *sync)
{
    const struct batch *batch = &sync->batch;

    return batch->confirmed < batch->rows.count ? &batch->rows.items[batch->confirmed] : NULL;
}

static gh_status write_entry(struct device *device, struct held_entry entry, bool append,
                             gh_error *err)
{
    const struct door_family *family = family_of(device);
    struct load *load = &sync_of(device)->load;
    struct permission permission = permission_unpack(entry.key, &entry.have);

    load->located = false;
    if (!entry.have.present)
        return family->delete_entry(device, entry.key, err);
    if (!append) {
        TRY(family->put_entry(device, &permission, err));
        bool may_revoke = sync_of(device)->batch.urgency != URGENCY_ADD;
        return may_revoke && family->confirm_entry ? family->confirm_entry(device, &permission, err)
                                                   : GH_OK;
    }
    TRY(family->append_entry(device, load->count + 1, &permission, err));
    *load = (struct load){true, load->count + 1, entry.key};
    return GH_OK;
}

static gh_status send_next(struct device *device, bool append, gh_error *err)
{
    struct sync *sync = sync_of(device);
    const struct permission_row *row = batch_next(sync);
    assert(row);
    struct held_entry entry = {row->key, row->want};
    bool ready;

    TRY(profiles_check_entry(device, entry, &ready, err));
    if (!ready)
        return GH_OK;

    int64_t began_ms = clock_steady_ms();
    sync->batch.attempted = true;
    sync->writes++;
    TRY(write_entry(device, entry, append, err));
    TRY(read_back_note(device, entry, err));
    sync->batch.attempted = false;
    sync->batch.confirmed++;

    double took_ms = (double)(clock_steady_ms() - began_ms);
    sync->write_ms += (took_ms - sync->write_ms) / (sync->write_ms > 0 ? WRITES_AVERAGED : 1);
    return GH_OK;
}

gh_status batch_send(struct device *device, bool append, gh_error *err)
{
    struct sync *sync = sync_of(device);
    int64_t end_ms = clock_steady_ms() + LONGEST_STEP_MS;
    gh_status status;

    do
        status = send_next(device, append, err);
    while (status == GH_OK && batch_next(sync) && clock_steady_ms() < end_ms);
    if (status != GH_OK) /* The board may be silent because it is being reset. */
        memset(sync->batch.seen_profiles, false, sizeof sync->batch.seen_profiles);
    /*
     * The board lacks a profile further down a chain. This cannot wait for the audit, which runs
     * only in idle time.
     */
    if (status == GH_CONFLICT)
        TRY(sync_commit(device, sync_doubt, NULL, err));
    sync_dispatch(device);
    return status;
}
