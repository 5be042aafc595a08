#include "site/site.h"

#include <limits.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "site/clock/clock.h"
#include "site/fleet/fleet_control.h"
#include "site/folder.h"
#include "store/events.h"
#include "store/settings.h"
#include "util/clock.h"
#include "util/log.h"
#include "util/open_files.h"
#include "util/thread.h"

enum {
    LARGE_BLOCK = 128 * 1024
};

struct service_thread {
    struct site *site;
    const struct service *service;
    pthread_t thread;
    struct service_thread *next;
};

extern const struct service alarm_watch, backup_daily_service, erase_wipe_service,
    retention_service, picture_upkeep, storage_watch;

struct site {
    char folder[PATH_MAX];
    int lock_fd;
    struct store *store;
    struct site_clock *clock;
    struct fleet *fleet;
    struct service_thread *services;

    pthread_mutex_t lock;
    pthread_cond_t committed;
    bool stopping;
    uint64_t commit_count;
    uint64_t last_commit[TOPIC_COUNT];
};

void site_announce(struct site *site, unsigned topics)
{
    pthread_mutex_lock(&site->lock);
    site->commit_count++;
    for (unsigned i = 0; i < TOPIC_COUNT; i++)
        if (topics & 1U << i)
            site->last_commit[i] = site->commit_count;
    pthread_cond_broadcast(&site->committed);
    pthread_mutex_unlock(&site->lock);
}

static void on_commit(void *context, unsigned topics)
{
    struct site *site = context;
    fleet_notice(site->fleet, topics);
    site_announce(site, topics);
}

static unsigned topics_changed(const struct site *site, const struct site_watch *watch)
{
    unsigned changed = 0;
    for (unsigned i = 0; i < TOPIC_COUNT; i++)
        if (watch->seen == 0 || site->last_commit[i] > watch->seen)
            changed |= 1U << i;
    return changed & watch->topics;
}

bool site_wait(struct site *site, struct site_watch *watch, int64_t deadline_ms)
{
    pthread_mutex_lock(&site->lock);
    while (!site->stopping && !topics_changed(site, watch) &&
           clock_cond_wait(&site->committed, &site->lock, deadline_ms))
        continue;
    watch->changed = topics_changed(site, watch);
    watch->seen = site->commit_count;
    bool running = !site->stopping;
    pthread_mutex_unlock(&site->lock);
    return running;
}

void site_report(struct site *site, const struct event *event)
{
    gh_error err;
    struct db *db;
    if (store_write(site->store, &db, &err) != GH_OK ||
        store_finish(db, store_event_add(db, event, NULL)) != GH_OK)
        log_error("cannot store a '%s' event: %s", store_event_kind_name(event->kind), err.message);
}

gh_status site_keep_zone(struct db *db, const struct zone *zone)
{
    db_set_zone(db, zone);
    db_touch(db, TOPIC_SETTINGS | TOPIC_ACCESS | TOPIC_PARKING);
    return store_setting_set_text(db, SITE_ZONE_SETTING, zone_name(zone));
}

/* Uses the requested zone, or else the stored zone, or on the first start the machine's zone. */
static gh_status settle_zone(struct db *db, const char *asked, gh_error *err)
{
    json_t *kept;
    const struct zone *zone;
    TRY(store_setting_get(db, SITE_ZONE_SETTING, &kept));
    gh_status status = zone_load(asked ? asked : json_string_value(kept), &zone, err);
    bool changed = status == GH_OK && !text_equal(zone_name(zone), json_string_value(kept));
    json_decref(kept);
    TRY(status);
    /* With nothing to write, a site can start on a full disk. */
    db_set_zone(db, zone);
    return changed ? site_keep_zone(db, zone) : GH_OK;
}

static gh_status open_store(struct site *site, const char *zone, gh_error *err)
{
    char path[PATH_MAX];
    const struct zone *checked;
    if (!text_format(path, sizeof path, "%s/" SITE_DATABASE, site->folder))
        return FAIL(err, GH_INVALID, "the data folder's path is too long");
    if (zone)
        TRY(zone_load(zone, &checked, err));
    TRY(site_make_folder(site->folder, err));
    TRY(site_lock_folder(site->folder, &site->lock_fd, err));
    TRY(store_open(path, &site->store, err));
    struct db *db;
    TRY(store_write(site->store, &db, err));
    return store_finish(db, settle_zone(db, zone, err));
}

/*
 * By default glibc raises both thresholds with use, and then holds on to megabytes in every arena.
 */
static void keep_the_heap_small(void)
{
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
}

static void *run_service(void *argument)
{
    const struct service_thread *self = argument;
    self->service->run(self->site);
    return NULL;
}

gh_status site_start_service(struct site *site, const struct service *service, gh_error *err)
{
    struct service_thread *started = malloc(sizeof *started);
    if (!started)
        return FAIL_MEMORY(err);
    *started = (struct service_thread){site, service, .next = site->services};
    gh_status status = thread_start(&started->thread, run_service, started, err);
    if (status == GH_OK)
        site->services = started;
    else
        free(started);
    return status;
}

static gh_status start(struct site *site, const char *zone, gh_error *err)
{
    open_files_raise_limit();
    keep_the_heap_small();
    TRY(open_store(site, zone, err));
    TRY(site_clock_open(site->store, &site->clock, err));
    TRY(fleet_new(site, &site->fleet, err));
    store_listen(site->store, on_commit, site);
    TRY(fleet_refresh(site->fleet, err));
    TRY(site_start_service(site, &site_clock_service, err));
    TRY(site_start_service(site, &alarm_watch, err));
    TRY(site_start_service(site, &retention_service, err));
    TRY(site_start_service(site, &picture_upkeep, err));
    TRY(site_start_service(site, &backup_daily_service, err));
    TRY(site_start_service(site, &erase_wipe_service, err));
    return site_start_service(site, &storage_watch, err);
}

gh_status site_open(const char *folder, const char *zone, struct site **site, gh_error *err)
{
    struct site *made = malloc(sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    *made = (struct site){.lock_fd = -1, .lock = PTHREAD_MUTEX_INITIALIZER, .commit_count = 1};
    text_copy(made->folder, sizeof made->folder, folder);
    if (!clock_cond_init(&made->committed)) {
        free(made);
        return FAIL_MEMORY(err);
    }
    gh_status status = start(made, zone, err);
    if (status == GH_OK)
        *site = made;
    else
        site_close(made);
    return status;
}

void site_begin_stopping(struct site *site)
{
    pthread_mutex_lock(&site->lock);
    site->stopping = true;
    pthread_cond_broadcast(&site->committed);
    pthread_mutex_unlock(&site->lock);
}

void site_close(struct site *site)
{
    if (!site)
        return;
    site_begin_stopping(site);
    while (site->services) {
        struct service_thread *service = site->services;
        site->services = service->next;
        pthread_join(service->thread, NULL);
        free(service);
    }
    fleet_free(site->fleet);
    store_close(site->store);
    site_clock_close(site->clock);
    if (site->lock_fd >= 0)
        close(site->lock_fd);
    pthread_cond_destroy(&site->committed);
    pthread_mutex_destroy(&site->lock);
    free(site);
}

struct store *site_store(const struct site *site)
{
    return site->store;
}

struct fleet *site_fleet(const struct site *site)
{
    return site->fleet;
}

struct site_clock *site_clock_of(const struct site *site)
{
    return site->clock;
}

const char *site_folder(const struct site *site)
{
    return site->folder;
}

const struct zone *site_zone(const struct site *site)
{
    return store_zone(site->store);
}
