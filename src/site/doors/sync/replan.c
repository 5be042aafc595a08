/* Plans a whole board's permissions: after a large change, and each new day. */
#include <pthread.h>

#include "site/clock/clock.h"
#include "site/doors/plan/draft.h"
#include "site/doors/sync/state.h"

enum {
    TURN_MS = 40
};

/* Drafts are made one at a time, which leaves readers and a processor for everything else. */
static pthread_mutex_t drafting = PTHREAD_MUTEX_INITIALIZER;

struct replan {
    struct draft *draft;
    bool over;
};

static void release(void *state)
{
    struct replan *replan = state;

    draft_free(replan->draft);
    *replan = (struct replan){0};
}

static gh_status make_draft(struct device *device, struct replan *replan, gh_error *err)
{
    struct db *db;

    if (pthread_mutex_trylock(&drafting) != 0) { /* Blocking on the lock would hold up the link. */
        device_again(device, TURN_MS);
        return GH_OK;
    }

    gh_status status = store_read(device->store, &db, err);
    if (status == GH_OK)
        status = store_finish(
            db, draft_make(db, device->row.id, site_clock_today(device->site), &replan->draft));
    pthread_mutex_unlock(&drafting);
    device_again(device, 0);
    return status;
}

static gh_status save_slice(struct device *device, struct db *db, void *context)
{
    struct replan *replan = context;

    (void)device;
    return draft_save_slice(db, replan->draft, &replan->over);
}

static gh_status step(struct device *device, void *state, gh_error *err)
{
    struct replan *replan = state;
    gh_status status = GH_OK;

    if (!sync_of(device)->loaded || (!replan->draft && !sync_must_plan(device)))
        return GH_OK;
    if (!replan->draft)
        status = make_draft(device, replan, err);
    else if (!board_yields_store(device))
        status = sync_commit(device, save_slice, replan, err);
    if (status != GH_OK || replan->over)
        release(replan);
    return status;
}

const struct duty board_plan_duty = {
    .name = "plan permissions",
    .priority = PRIORITY_CHANGE,
    .offline_too = true,
    .state_size = sizeof(struct replan),
    .step = step,
    .release = release,
};
