/* Stores an event about a full disk once there is room again, since it cannot be stored earlier. */
#include "base/base.h"
#include "site/site.h"
#include "store/events.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    RETRY_MS = 1000
};

static gh_status record_outage(struct site *site, int64_t since, gh_error *err)
{
    struct db *db;
    TRY(store_write(site_store(site), &db, err));
    struct event failed = {.kind = EVENT_STORAGE_FAILED, .time = since, .alarm = true};
    gh_status status = store_event_add(db, &failed, NULL);
    if (status == GH_OK)
        status = store_event_add(db, &(struct event){.kind = EVENT_STORAGE_RECOVERED}, NULL);
    return store_finish(db, status);
}

static void watch_storage(struct site *site)
{
    struct site_watch watch = {TOPIC_STORAGE};
    for (int64_t due_ms = NEVER; site_wait(site, &watch, due_ms);) {
        gh_error err;
        int64_t since = store_failing_since(site_store(site));
        if (due_ms == NEVER || clock_steady_ms() < due_ms) {
            due_ms = since ? MIN(due_ms, clock_steady_ms() + RETRY_MS) : NEVER;
        } else if (record_outage(site, since, &err) == GH_OK) {
            store_end_failure(site_store(site));
            log_info("the database can be written again");
            due_ms = NEVER;
        } else {
            due_ms = clock_steady_ms() + RETRY_MS;
        }
    }
}

const struct service storage_watch = {watch_storage};
