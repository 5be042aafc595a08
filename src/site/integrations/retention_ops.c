/* Deletes old events, in batches so small that a lane never waits long for the store. */
#include "store/integrations/retention.h"

#include "base/base.h"
#include "site/clock/clock.h"
#include "site/integrations/ops.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    BATCH = 200,
    BETWEEN_BATCHES_MS = 50,
    WHILE_UNSURE_MS = 1000,
    BETWEEN_LOOKS_MS = SECONDS_PER_HOUR * 1000,
};

gh_status retention_show(struct op *op)
{
    struct retention retention;
    TRY(store_retention_get(op->db, &retention));
    return op_reply(op, json_pack("{sI}", "days", (json_int_t)retention.days));
}

gh_status retention_change(struct op *op)
{
    TRY(store_retention_set(op->db, op_int(op, "days", 0)));
    return retention_show(op);
}

/* The setting is read in each transaction, so that a longer retention stops the deleting at
 * once. */
static gh_status look(struct db *db, bool deletes, bool *found)
{
    struct retention retention;
    TRY(store_retention_get(db, &retention));
    struct clock_verdict clock = store_clock(db);
    if (retention.days == 0 || !clock.may_delete)
        return GH_OK;
    int64_t before = clock.now - retention.days * SECONDS_PER_DAY;
    return deletes ? store_delete_expired_events(db, before, BATCH)
                   : store_has_expired_events(db, before, found);
}

static gh_status delete_batch(struct store *store, bool *found, gh_error *err)
{
    struct db *db;
    TRY(store_read(store, &db, err));
    TRY(store_finish(db, look(db, false, found)));
    if (!*found)
        return GH_OK;
    TRY(store_write(store, &db, err));
    return store_finish(db, look(db, true, found));
}

static void expire_events(struct site *site)
{
    struct site_watch watch = {TOPIC_SETTINGS};
    for (int64_t due_ms = NEVER; site_wait(site, &watch, due_ms);) {
        if (!site_clock(site).may_delete) {
            due_ms = clock_steady_ms() + WHILE_UNSURE_MS;
            continue;
        }
        gh_error err;
        bool found = false;
        gh_status status = delete_batch(site_store(site), &found, &err);
        if (status != GH_OK)
            log_error("cannot delete old events: %s", err.message);
        due_ms =
            clock_steady_ms() + (found && status == GH_OK ? BETWEEN_BATCHES_MS : BETWEEN_LOOKS_MS);
    }
}

const struct service retention_service = {expire_events};
