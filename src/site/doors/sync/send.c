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

/*
 * Somebody is waiting for a card that was revoked singly. The others wait for an unfinished plan,
 * which may want them after all; and a reload takes the place of many deletions.
 */
static bool must_revoke(struct device *device)
{
    const struct sync *sync = sync_of(device);

    if (sync->tally.most_urgent != URGENCY_REVOKE || sync->board.planned_day == NOT_PLANNED)
        return sync->tally.most_urgent == URGENCY_REVOKE_FIRST;
    if (sync->board.phase != PHASE_STEADY)
        return sync->board.phase == PHASE_LOADING;
    return sync->board.doubted || !reload_is_cheaper(device);
}

static gh_status revoke_step(struct device *device, void *state, gh_error *err)
{
    const struct sync *sync = sync_of(device);
    bool cannot_wait = !sync->board.serial && sync->tally.most_urgent == URGENCY_REVOKE_FIRST;

    (void)state;
    if (!must_revoke(device) || !(sync_knows_board(device) || cannot_wait))
        return GH_OK;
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

static gh_status update_step(struct device *device, void *state, gh_error *err)
{
    const struct sync *sync = sync_of(device);
    bool steady = sync->board.phase == PHASE_STEADY, doubted = sync->board.doubted;

    (void)state;
    if (!sync_knows_board(device) || must_revoke(device) || sync->suspect)
        return GH_OK;
    if (!batch_next(sync) && board_yields_store(device))
        return GH_OK;
    if (sync->board.planned_day == NOT_PLANNED)
        return sync->batch.rows.count ? sync_commit(device, NULL, NULL, err) : GH_OK;
    if (sync->unsent_profiles)
        return profiles_send_next(device, err);
    if (steady && !doubted && replace_is_cheaper(device))
        return replace_step(device, err);
    if (steady && !doubted && reload_is_cheaper(device))
        return sync_commit(device, begin_reload, NULL, err);
    if (!steady &&
        (sync->board.phase == PHASE_CLEARING || sync->tally.most_urgent != URGENCY_CHANGE))
        return doubted ? GH_OK : reload_step(device, err);
    if (sync->tally.pending)
        return send_some(device, sync->tally.most_urgent, err);
    if (sync->batch.rows.count)
        return sync_commit(device, NULL, NULL, err);
    return sync->spare_profiles ? sync_commit(device, drop_spare_profiles, NULL, err) : GH_OK;
}

const struct duty board_update_duty = {
    .name = "send permissions",
    .priority = PRIORITY_CHANGE,
    .step = update_step,
};
