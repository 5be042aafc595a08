/* Follows the store, and sets the other duties of this folder to work. */
#include "site/doors/sync/sync.h"

#include "site/clock/clock.h"
#include "site/doors/sync/state.h"
#include "store/door/board_profiles.h"
#include "util/clock.h"

enum {
    PROMPT_REPAIRS = 5,
    MOST_DOUBLINGS = 12, /* The pause starts at a second, so it reaches about an hour. */
};

struct sync *sync_of(struct device *device)
{
    return device_duty_state(device, &board_sync_duty);
}

bool sync_knows_board(struct device *device)
{
    const struct board_sync *stored = &sync_of(device)->board;
    const struct board *board = board_of(device);

    return stored->serial == device->row.address &&
           (!board->state.polled || board->status.variant == stored->variant);
}

bool sync_may_send(const struct sync *sync)
{
    return sync->board.planned_day != NOT_PLANNED && sync->unsent_profiles == 0;
}

/* Each new day needs a new plan: some cards start, and expired cards and past holidays drop out. */
bool sync_must_plan(struct device *device)
{
    return sync_of(device)->board.planned_day != site_clock_today(device->site);
}

bool sync_count_is_expected(const struct sync *sync, int64_t count)
{
    int64_t least = sync->tally.held + sync->board.surplus;

    return sync->board.phase == PHASE_CLEARING ||
           (least <= count && count <= least + sync->tally.unsure);
}

static bool must_read(struct device *device)
{
    const struct sync *sync = sync_of(device);

    return sync->suspect || sync->board.doubted || !sync_knows_board(device);
}

static int64_t writes_left(const struct sync *sync)
{
    if (sync->board.phase == PHASE_CLEARING)
        return sync->unsent_profiles + 1 + sync->tally.wanted;

    /* At least one write counts as left until the last confirmations are in the store. */
    int64_t left = sync->unsent_profiles + sync->tally.pending - (int64_t)sync->batch.confirmed;
    return MAX(left, sync->batch.rows.count > 0 || sync->board.phase == PHASE_LOADING);
}

bool sync_is_idle(struct device *device)
{
    return sync_of(device)->loaded && !must_read(device) && !sync_must_plan(device) &&
           writes_left(sync_of(device)) == 0;
}

void sync_note_repair(struct sync *sync)
{
    if (++sync->repairs > PROMPT_REPAIRS)
        sync->next_read_back_ms =
            clock_steady_ms() + (1000LL << MIN(sync->repairs - PROMPT_REPAIRS, MOST_DOUBLINGS));
}

void sync_dispatch(struct device *device)
{
    const struct sync *sync = sync_of(device);
    int64_t writes = writes_left(sync);
    bool unplanned = sync->board.planned_day == NOT_PLANNED;
    bool must_plan = sync_must_plan(device);
    double write_ms =
        sync->write_ms > 0 ? sync->write_ms : family_of(device)->usual_write_ms(device);

    device_set_pending(device, &board_sync_duty, writes + must_read(device) + must_plan,
                       (int64_t)((double)(writes + sync->unread) * write_ms));
    if (must_read(device))
        device_wake(device, &board_read_back_duty);
    if (must_plan)
        device_wake(device, &board_plan_duty);
    if (sync->tally.revocations)
        device_wake(device, &board_revoke_duty);
    if ((writes || sync->spare_profiles) && (!unplanned || sync->batch.rows.count))
        device_wake(device, &board_update_duty);
}

static gh_status load_state(struct device *device, struct db *db, struct sync *seen)
{
    TRY(board_load(db, device->row.id, &seen->board));
    TRY(store_permissions_tally(db, device->row.id, &seen->tally));
    TRY(store_profiles_pending(db, device->row.id, &seen->unsent_profiles));
    return store_profiles_count_spare(db, device->row.id, &seen->spare_profiles);
}

static void keep_state(struct device *device, const struct sync *seen)
{
    struct sync *sync = sync_of(device);

    if (seen->tally.inherited != sync->tally.inherited)
        device_publish(device, "inherited",
                       seen->tally.inherited ? json_integer(seen->tally.inherited) : NULL);
    sync->loaded = true;
    sync->board = seen->board;
    sync->tally = seen->tally;
    sync->unsent_profiles = seen->unsent_profiles;
    sync->spare_profiles = seen->spare_profiles;
}

static gh_status settle_and_change(struct device *device, struct db *db, sync_change *change,
                                   void *context, struct sync *seen)
{
    TRY(batch_settle(device, db));
    if (change)
        TRY(change(device, db, context));
    return load_state(device, db, seen);
}

static gh_status begin_commit(struct device *device, bool changes, struct db **db, gh_error *err)
{
    const struct sync *sync = sync_of(device);

    /*
     * A blocked card may already have waited for an import when it was stored, so it does not wait
     * again.
     */
    if (changes && sync->tally.most_urgent == URGENCY_REVOKE_FIRST)
        return store_write_overdue(device->store, db, err);
    if (changes || sync->batch.rows.count)
        return store_write(device->store, db, err);
    return store_read_briefly(device->store, db, err);
}

gh_status sync_commit(struct device *device, sync_change *change, void *context, gh_error *err)
{
    struct sync *sync = sync_of(device), seen = {0};
    struct db *db;

    TRY(begin_commit(device, change != NULL, &db, err));
    TRY(store_finish(db, settle_and_change(device, db, change, context, &seen)));
    sync_batch_free(&sync->batch);
    keep_state(device, &seen);
    sync_dispatch(device);
    return GH_OK;
}

gh_status sync_set_phase(struct device *device, struct db *db, enum sync_phase phase)
{
    struct board_sync board;

    TRY(board_load(db, device->row.id, &board));
    board.phase = phase;
    return store_board_save(db, &board);
}

void sync_after_poll(struct device *device)
{
    struct sync *sync = sync_of(device);
    const struct board_status *status = &board_of(device)->status;

    if (!sync->loaded)
        return;
    if (status->entries_known && !must_read(device) && clock_steady_ms() >= sync->next_read_back_ms)
        sync->suspect = !sync_count_is_expected(sync, status->entries);
    if (must_read(device) || sync_must_plan(device))
        sync_dispatch(device);
}

/* Every board runs this after every change, so it only reads, and leaves its batch open. */
static gh_status load_step(struct device *device, void *state, gh_error *err)
{
    struct sync seen = {0};
    struct db *db;

    (void)state;
    TRY(store_read_briefly(device->store, &db, err));
    TRY(store_finish(db, load_state(device, db, &seen)));
    keep_state(device, &seen);
    sync_dispatch(device);
    return GH_OK;
}

static void release(void *state)
{
    struct sync *sync = state;

    sync_batch_free(&sync->batch);
}

const struct duty board_sync_duty = {
    .name = "follow permissions",
    .priority = PRIORITY_PERSON,
    .topics = TOPIC_ACCESS | TOPIC_SETTINGS,
    .offline_too = true,
    .syncs = true,
    .state_size = sizeof(struct sync),
    .step = load_step,
    .release = release,
};
