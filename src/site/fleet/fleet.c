/* Keeps the running devices the same as the stored ones. */
#include <stdlib.h>

#include "base/base.h"
#include "base/text.h"
#include "site/clock/clock.h"
#include "site/fleet/worker.h"
#include "util/clock.h"
#include "util/log.h"

gh_status fleet_new(struct site *site, struct fleet **fleet, gh_error *err)
{
    *fleet = malloc(sizeof **fleet);
    if (!*fleet)
        return FAIL_MEMORY(err);
    **fleet = (struct fleet){
        .site = site,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .refreshing = PTHREAD_MUTEX_INITIALIZER,
        .out_of_date = true,
    };
    return GH_OK;
}

void fleet_free(struct fleet *fleet)
{
    if (!fleet)
        return;
    /* Tell every worker before waiting for any, since each may take a whole time-out to notice. */
    pthread_mutex_lock(&fleet->lock);
    for (struct worker *worker = fleet->workers; worker; worker = worker->next) {
        worker->pausing = true;
        worker_wake(worker);
    }
    pthread_mutex_unlock(&fleet->lock);
    for (struct worker *worker = fleet->workers; worker; worker = worker->next)
        worker_pause(worker);
    while (fleet->workers) {
        struct worker *worker = fleet->workers;
        fleet->workers = worker->next;
        worker_free(worker);
    }
    pthread_mutex_destroy(&fleet->refreshing);
    pthread_mutex_destroy(&fleet->lock);
    free(fleet);
}

struct member *fleet_find(struct fleet *fleet, int64_t device_id)
{
    for (struct worker *worker = fleet->workers; worker; worker = worker->next)
        for (struct member *member = worker->members; member; member = member->next)
            if (member->device.row.id == device_id)
                return member;
    return NULL;
}

static void notify(struct member *member, unsigned topics, int64_t now_ms)
{
    for (struct task *task = member->items; task < member->items + member->count; task++) {
        if (task->duty->topics & topics) {
            task->behind = true;
            task->due_ms = MIN(task->due_ms, now_ms);
            worker_wake(member->worker);
        }
    }
}

static unsigned followed_topics(void)
{
    unsigned topics = 0;
    for (const struct driver *const *driver = site_drivers; *driver; driver++)
        for (const struct duty *const *duty = (*driver)->duties; *duty; duty++)
            topics |= (*duty)->topics;
    return topics;
}

void fleet_notice(struct fleet *fleet, unsigned topics)
{
    if (topics & TOPIC_DEVICES)
        fleet->out_of_date = true;
    if (!(topics & followed_topics()))
        return;

    int64_t now_ms = clock_steady_ms();
    pthread_mutex_lock(&fleet->lock);
    for (struct worker *worker = fleet->workers; worker; worker = worker->next)
        for (struct member *member = worker->members; member; member = member->next)
            notify(member, topics, now_ms);
    pthread_mutex_unlock(&fleet->lock);
}

static int compare_id(const void *id, const void *row)
{
    return COMPARE(*(const int64_t *)id, ((const struct device_row *)row)->id);
}

/*
 * Stops the members whose rows have changed or gone. It frees the settings of the unchanged rows.
 */
static void drop_changed(struct worker *worker, struct device_rows *rows)
{
    for (struct member **place = &worker->members; *place;) {
        struct member *member = *place;
        struct device_row *row = rows->count == 0 ? NULL
                                                  : bsearch(&member->device.row.id, rows->items,
                                                            rows->count, sizeof *row, compare_id);
        if (row && row->revision == member->device.row.revision) {
            store_device_row_free(row);
            place = &member->next;
            continue;
        }
        worker_pause(worker);
        pthread_mutex_lock(&worker->fleet->lock);
        order_cancel_all(member);
        *place = member->next;
        pthread_mutex_unlock(&worker->fleet->lock);
        site_clock_forget(member->device.site, member->device.row.id);
        member_free(member);
    }
}

static void drop_empty_workers(struct fleet *fleet)
{
    for (struct worker **place = &fleet->workers; *place;) {
        struct worker *worker = *place;
        if (worker->members) {
            place = &worker->next;
            continue;
        }
        pthread_mutex_lock(&fleet->lock);
        *place = worker->next;
        pthread_mutex_unlock(&fleet->lock);
        worker_free(worker);
    }
}

static gh_status worker_for(struct fleet *fleet, const struct device_row *row,
                            struct worker **worker, gh_error *err)
{
    for (*worker = fleet->workers; *worker; *worker = (*worker)->next)
        if (text_equal((*worker)->bus, row->bus))
            return GH_OK;
    TRY(worker_new(fleet, row, worker, err));
    pthread_mutex_lock(&fleet->lock);
    (*worker)->next = fleet->workers;
    fleet->workers = *worker;
    pthread_mutex_unlock(&fleet->lock);
    return GH_OK;
}

static gh_status add_member(struct fleet *fleet, struct device_row *row, gh_error *err)
{
    struct worker *worker;
    struct member *member;
    TRY(worker_for(fleet, row, &worker, err));
    worker_pause(worker);
    TRY(member_new(worker, row, &member, err));
    pthread_mutex_lock(&fleet->lock);
    member->next = worker->members;
    worker->members = member;
    pthread_mutex_unlock(&fleet->lock);
    return GH_OK;
}

/* One device that cannot start must not keep the rest of the site down. It is tried again. */
static void match_rows(struct fleet *fleet, struct device_rows *rows)
{
    gh_error err;
    for (struct worker *worker = fleet->workers; worker; worker = worker->next)
        drop_changed(worker, rows);
    drop_empty_workers(fleet);
    for (size_t i = 0; i < rows->count; i++) {
        if (rows->items[i].settings && add_member(fleet, &rows->items[i], &err) != GH_OK) {
            log_error("cannot start %s: %s", rows->items[i].name, err.message);
            fleet->out_of_date = true;
        }
    }
    for (struct worker *worker = fleet->workers; worker; worker = worker->next) {
        if (worker_resume(worker, &err) != GH_OK) {
            log_error("cannot start %s: %s", worker->bus, err.message);
            fleet->out_of_date = true;
        }
    }
}

static gh_status load_and_match(struct fleet *fleet, gh_error *err)
{
    struct db *db;
    struct device_rows rows = {0};
    gh_status status = store_read(site_store(fleet->site), &db, err);
    if (status == GH_OK)
        status = store_finish(db, store_devices(db, NULL, &rows));
    if (status == GH_OK)
        match_rows(fleet, &rows);
    else
        fleet->out_of_date = true;
    store_device_rows_free(&rows);
    return status;
}

gh_status fleet_refresh(struct fleet *fleet, gh_error *err)
{
    pthread_mutex_lock(&fleet->refreshing);
    bool needed = atomic_exchange(&fleet->out_of_date, false);
    gh_status status = needed ? load_and_match(fleet, err) : GH_OK;
    pthread_mutex_unlock(&fleet->refreshing);
    return status;
}
