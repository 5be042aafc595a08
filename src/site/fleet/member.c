/* Starts and stops a running device, and provides the fleet's calls for its driver. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "site/cue.h"
#include "site/fleet/worker.h"
#include "store/settings.h"
#include "util/clock.h"
#include "util/log.h"

#define OFFLINE_NOTE "offline"

static struct member *member_of(struct device *device)
{
    return (struct member *)device;
}

static pthread_mutex_t *lock_of(struct device *device)
{
    return &member_of(device)->worker->fleet->lock;
}

static gh_status add_tasks(struct member *member, gh_error *err)
{
    for (const struct duty *const *duty = member->driver->duties; *duty; duty++) {
        struct task task = {*duty, member, calloc(1, (*duty)->state_size + 1), .behind = true};
        if (!task.state || !ARRAY_PUSH(member, task)) {
            free(task.state);
            return FAIL_MEMORY(err);
        }
    }
    for (size_t i = 0; i < member->count; i++)
        if (member->items[i].duty->probe)
            member->probe = &member->items[i];
    assert(member->probe); /* The scheduler relies on every driver having one. */
    return GH_OK;
}

static gh_status start(struct member *member, gh_error *err)
{
    member->published = json_object();
    member->device.state = calloc(1, member->driver->state_size + 1);
    if (!member->published || !member->device.state)
        return FAIL_MEMORY(err);
    TRY(add_tasks(member, err));
    return member->driver->start(&member->device, err);
}

gh_status member_new(struct worker *worker, struct device_row *row, struct member **member,
                     gh_error *err)
{
    struct site *site = worker->fleet->site;
    struct member *made = malloc(sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    *made = (struct member){
        .device = {site, site_store(site), *row, worker->link},
        .driver = driver_of(row),
        .worker = worker,
        .heard_ms = clock_steady_ms(),
    };
    row->settings = NULL;
    gh_status status = start(made, err);
    if (status == GH_OK)
        *member = made;
    else
        member_free(made);
    return status;
}

void member_free(struct member *member)
{
    for (size_t i = 0; i < member->count; i++)
        if (member->items[i].duty->release)
            member->items[i].duty->release(member->items[i].state);
    if (member->device.state && member->driver->stop)
        member->driver->stop(&member->device);
    for (size_t i = 0; i < member->count; i++) {
        free(member->items[i].state);
        json_decref(member->items[i].problem);
    }
    ARRAY_FREE(member);
    free(member->device.state);
    json_decref(member->published);
    store_device_row_free(&member->device.row);
    free(member);
}

/* A stored note limits each outage to one event, however often the server restarts during it. */
static gh_status record_presence(struct db *db, int64_t device_id, const gh_error *cause)
{
    json_t *noted;
    TRY(store_note_get(db, device_id, OFFLINE_NOTE, &noted));
    bool was_offline = noted != NULL;
    json_decref(noted);
    if (was_offline == (cause != NULL))
        return GH_OK;

    struct event event = {
        .kind = cause ? EVENT_OFFLINE : EVENT_ONLINE,
        .reason = cause ? gh_status_name(cause->status) : NULL,
        .device_id = device_id,
    };
    TRY(store_event_add(db, &event, NULL));
    return store_note_set(db, device_id, OFFLINE_NOTE, cause ? json_true() : NULL);
}

void member_announce(struct member *member, const gh_error *cause)
{
    struct device *device = &member->device;
    bool online = member->presence == PRESENCE_ONLINE;
    site_announce(device->site, TOPIC_HEALTH);
    if (online)
        log_info("%s is online", device->row.name);
    else
        log_warning("%s is offline: %s", device->row.name, cause->message);
    if (member->driver->presence)
        member->driver->presence(device, online);

    gh_error err;
    struct db *db;
    if (store_write(device->store, &db, &err) != GH_OK ||
        store_finish(db, record_presence(db, device->row.id, online ? NULL : cause)) != GH_OK)
        log_error("%s: %s", device->row.name, err.message);
}

static struct task *member_task(struct member *member, const struct duty *duty)
{
    for (size_t i = 0; i < member->count; i++)
        if (member->items[i].duty == duty)
            return &member->items[i];
    return NULL;
}

void device_again(struct device *device, int64_t ms)
{
    pthread_mutex_lock(lock_of(device));
    struct task *task = member_of(device)->running;
    if (task) {
        task->due_ms = MIN(task->due_ms, ms == NEVER ? NEVER : clock_steady_ms() + ms);
        task->rescheduled = true;
    }
    pthread_mutex_unlock(lock_of(device));
}

void device_wake(struct device *device, const struct duty *duty)
{
    pthread_mutex_lock(lock_of(device));
    struct task *task = member_task(member_of(device), duty);
    /*
     * A failing duty keeps its pause, or every poll would retry it. If the duty is running now, the
     * result of this step decides.
     */
    if (task && (task->failures == 0 || task == member_of(device)->running))
        task->due_ms = MIN(task->due_ms, clock_steady_ms());
    pthread_mutex_unlock(lock_of(device));
}

void device_cue(struct device *device, const struct duty *duty)
{
    device_wake(device, duty);
    pthread_mutex_lock(lock_of(device));
    worker_wake(member_of(device)->worker);
    pthread_mutex_unlock(lock_of(device));
}

void device_heard(struct device *device)
{
    pthread_mutex_lock(lock_of(device));
    member_of(device)->last_seen = clock_now();
    member_of(device)->probe->due_ms = 0;
    worker_wake(member_of(device)->worker);
    pthread_mutex_unlock(lock_of(device));
}

void device_await_first_call(struct device *device, int64_t ms)
{
    member_of(device)->heard_ms += ms;
}

void *device_duty_state(struct device *device, const struct duty *duty)
{
    struct task *task = member_task(member_of(device), duty);
    return task ? task->state : NULL;
}

bool device_is_online(const struct device *device)
{
    return ((const struct member *)device)->presence == PRESENCE_ONLINE;
}

void device_set_pending(struct device *device, const struct duty *duty, int64_t count,
                        int64_t ms_left)
{
    pthread_mutex_lock(lock_of(device));
    struct task *task = member_task(member_of(device), duty);
    if (task) {
        task->pending = count;
        task->ms_left = ms_left;
    }
    pthread_mutex_unlock(lock_of(device));
}

void device_publish(struct device *device, const char *key, json_t *value)
{
    json_t *published = member_of(device)->published;
    pthread_mutex_lock(lock_of(device));
    const json_t *before = json_object_get(published, key);
    bool changed = before != value && !json_equal(before, value);
    if (!value || json_object_set_new(published, key, value) != 0)
        json_object_del(published, key);
    pthread_mutex_unlock(lock_of(device));
    if (changed)
        site_announce(device->site, TOPIC_HEALTH);
}

void device_share(struct device *device, const void *state, size_t size)
{
    assert(size <= DEVICE_SHARED_SIZE);
    pthread_mutex_lock(lock_of(device));
    memcpy(member_of(device)->shared, state, size);
    pthread_mutex_unlock(lock_of(device));
}

bool fleet_shared(struct site *site, int64_t device_id, void *state, size_t size)
{
    struct fleet *fleet = site_fleet(site);
    assert(size <= DEVICE_SHARED_SIZE);
    memset(state, 0, size);
    pthread_mutex_lock(&fleet->lock);
    const struct member *member = fleet_find(fleet, device_id);
    bool online = member && member->presence == PRESENCE_ONLINE;
    if (member)
        memcpy(state, member->shared, size);
    pthread_mutex_unlock(&fleet->lock);
    return online;
}

void device_report(struct device *device, struct event event)
{
    event.device_id = device->row.id;
    site_report(device->site, &event);
}
