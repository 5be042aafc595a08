/* Sends the difference: revocations, then profiles, then changed cards, then new ones. */
#include "site/doors/sync/state.h"
#include "store/door/board_profiles.h"

static const struct entry_key from_the_start;

/* Writes entries of that urgency, claiming a batch of them if need be. */
static gh_status send_some(struct device *device, enum urgency urgency, gh_error *err)
{
    struct sync *sync = sync_of(device);

    if (!batch_next(sync) || sync->batch.urgency != urgency)
        TRY(batch_claim(device, urgency, from_the_start, err));
    /* Claiming reloads the state from the store, which may now show more urgent work. */
    if (!batch_next(sync) || (urgency < URGENCY_REVOKE && !sync_may_send(sync)) ||
        (urgency == URGENCY_REVOKE && sync->board.planned_day == NOT_PLANNED))
        return GH_OK;
    return batch_send(device, false, err);
}

/* Whether the next write must be a revocation, which then goes ahead of all other work. */
static bool must_revoke(struct device *device)
{
    const struct sync *sync = sync_of(device);

    /* Somebody has just revoked this card singly, and is waiting for it to stop working. */
    if (sync->tally.most_urgent == URGENCY_REVOKE_FIRST)
        return true;
    if (sync->tally.most_urgent != URGENCY_REVOKE)
        return false;
    /* An unfinished plan may turn out to want these cards after all. */
    if (sync->board.planned_day == NOT_PLANNED)
        return false;
    /* A board that is about to be cleared loses them anyway; one that is being filled does not. */
    if (sync->board.phase != PHASE_STEADY)
        return sync->board.phase == PHASE_LOADING;
    /* A reload can replace many deletions, but a doubted board is not reloaded. */
    return sync->board.doubted || !reload_is_cheaper(device);
}

static gh_status revoke_step(struct device *device, void *state, gh_error *err)
{
    const struct sync *sync = sync_of(device);
    /* A single revocation does not wait for the first read-back, which may take half an hour. */
    bool cannot_wait = !sync->board.serial && sync->tally.most_urgent == URGENCY_REVOKE_FIRST;

    (void)state;
    if (!must_revoke(device) || !(sync_knows_board(device) || cannot_wait))
        return GH_OK;
    /* Revocations in bulk let other writers use the store between batches. */
    if (sync->tally.most_urgent == URGENCY_REVOKE && !batch_next(sync) &&
        board_yields_store(device))
        return GH_OK;
    return send_some(device, sync->tally.most_urgent, err);
}

const struct duty board_revoke_duty = {
    .name = "revoke permissions",
    .priority = PRIORITY_REVOKE,
    .step = revoke_step,
};

/*
 * The state is checked again, because an operation may have just retired a profile that cards still
 * point to.
 */
static gh_status drop_spare_profiles(struct device *device, struct db *db, void *context)
{
    struct board_sync board;
    struct permission_tally tally;
    int64_t unsent;

    (void)context;
    TRY(board_load(db, device->row.id, &board));
    TRY(store_permissions_tally(db, device->row.id, &tally));
    TRY(store_profiles_pending(db, device->row.id, &unsent));
    if (tally.pending || unsent || board.planned_day == NOT_PLANNED)
        return GH_OK;
    return store_profiles_drop_spare(db, device->row.id);
}

static gh_status begin_reload(struct device *device, struct db *db, void *context)
{
    (void)context;
    return sync_set_phase(device, db, PHASE_CLEARING);
}

/* Decides what to send a board next, apart from revocations. The first case that applies wins. */
static gh_status update_step(struct device *device, void *state, gh_error *err)
{
    const struct sync *sync = sync_of(device);
    enum sync_phase phase = sync->board.phase;
    bool doubted = sync->board.doubted, batch_is_open = sync->batch.rows.count > 0;

    (void)state;
    /* Other duties go first: reading a new board, revoking, and checking an unexpected count. */
    if (!sync_knows_board(device) || must_revoke(device) || sync->suspect)
        return GH_OK;
    /* Between batches, other writers get their turn at the store. */
    if (!batch_next(sync) && board_yields_store(device))
        return GH_OK;
    /* The wanted permissions are out of date, so only record what has been sent already. */
    if (sync->board.planned_day == NOT_PLANNED)
        return batch_is_open ? sync_commit(device, NULL, NULL, err) : GH_OK;
    /* Profiles precede cards, since a card that names a missing profile opens at all hours. */
    if (sync->unsent_profiles)
        return profiles_send_next(device, err);

    /*
     * A large difference is quicker to send as a whole table, but only a board whose content is
     * known is rewritten. Replacing the table shuts nobody out, so it is preferred to clearing.
     */
    if (phase == PHASE_STEADY && !doubted) {
        if (replace_is_cheaper(device))
            return replace_step(device, err);
        if (reload_is_cheaper(device))
            return sync_commit(device, begin_reload, NULL, err);
    }
    /* A reload pauses for a read-back, and for a change to a card that it has already loaded. */
    if (phase == PHASE_CLEARING ||
        (phase == PHASE_LOADING && sync->tally.most_urgent != URGENCY_CHANGE))
        return doubted ? GH_OK : reload_step(device, err);
    if (sync->tally.pending)
        return send_some(device, sync->tally.most_urgent, err);

    /* Everything has been sent: record the last batch, and then free the unused profiles. */
    if (batch_is_open)
        return sync_commit(device, NULL, NULL, err);
    return sync->spare_profiles ? sync_commit(device, drop_spare_profiles, NULL, err) : GH_OK;
}

const struct duty board_update_duty = {
    .name = "send permissions",
    .priority = PRIORITY_CHANGE,
    .step = update_step,
};
