/* How a running device is doing, as JSON. */
#include "base/base.h"
#include "site/fleet/worker.h"
#include "store/access/people.h"
#include "util/clock.h"

static json_t *counters_json(const gh_link_counters *counts)
{
    return json_pack(
        "{sI sI sI sI sI sI sI sI sI sI}", "frames_sent", (json_int_t)counts->frames_sent,
        "frames_received", (json_int_t)counts->frames_received, "bytes_sent",
        (json_int_t)counts->bytes_sent, "bytes_received", (json_int_t)counts->bytes_received,
        "timeouts", (json_int_t)counts->timeouts, "retries", (json_int_t)counts->retries,
        "bad_frames", (json_int_t)counts->bad_frames, "stale_frames",
        (json_int_t)counts->stale_frames, "noise_bytes", (json_int_t)counts->noise_bytes,
        "reopenings", (json_int_t)counts->reopenings);
}

/* A commit that a duty has not yet seen may hold a change, so it counts as one pending change. */
static json_int_t pending_of(const struct member *member)
{
    json_int_t pending = 0;
    bool unchecked = false;
    for (const struct task *task = member->items; task < member->items + member->count; task++) {
        pending += task->pending;
        unchecked |= task->duty->syncs && (task->behind || task->catching);
    }
    return MAX(pending, unchecked);
}

static json_t *health_of(const struct member *member, const struct zone *zone)
{
    json_int_t ms_left = 0;
    const json_t *problem = member->probe->problem;
    for (const struct task *task = member->items; task < member->items + member->count; task++) {
        ms_left += task->ms_left;
        problem = problem ? problem : task->problem;
    }
    char seen[INSTANT_TEXT_SIZE];
    return json_pack("{sb sI sI so? ss? so so}", "online", member->presence == PRESENCE_ONLINE,
                     "pending", pending_of(member), "seconds_left", (ms_left + 999) / 1000,
                     "problem", json_deep_copy(problem), "last_seen",
                     member->last_seen ? zone_format(zone, member->last_seen, seen) : NULL, "state",
                     json_deep_copy(member->published), "link_counts",
                     counters_json(&member->worker->counters));
}

static json_t *health_before_start(void)
{
    return json_pack("{sb si si sn sn s{} so}", "online", false, "pending", 1, "seconds_left", 0,
                     "problem", "last_seen", "state", "link_counts",
                     counters_json(&(gh_link_counters){0}));
}

json_t *fleet_health(struct site *site, int64_t device_id)
{
    struct fleet *fleet = site_fleet(site);
    pthread_mutex_lock(&fleet->lock);
    const struct member *member = fleet_find(fleet, device_id);
    json_t *health = member ? health_of(member, site_zone(site)) : health_before_start();
    pthread_mutex_unlock(&fleet->lock);
    return health;
}

struct fleet_totals fleet_totals(struct site *site)
{
    struct fleet *fleet = site_fleet(site);
    struct fleet_totals totals = {0};
    pthread_mutex_lock(&fleet->lock);
    for (const struct worker *worker = fleet->workers; worker; worker = worker->next) {
        for (const struct member *member = worker->members; member; member = member->next) {
            totals.count++;
            totals.online += member->presence == PRESENCE_ONLINE;
            totals.pending += pending_of(member);
        }
    }
    pthread_mutex_unlock(&fleet->lock);
    return totals;
}

bool fleet_list_offline(struct site *site, struct id_list *devices)
{
    struct fleet *fleet = site_fleet(site);
    bool fits = true;
    pthread_mutex_lock(&fleet->lock);
    for (const struct worker *worker = fleet->workers; worker; worker = worker->next)
        for (const struct member *member = worker->members; member; member = member->next)
            if (member->presence == PRESENCE_OFFLINE &&
                (member->driver->doors || member->driver->lanes))
                fits &= ARRAY_PUSH(devices, member->device.row.id);
    pthread_mutex_unlock(&fleet->lock);
    return fits;
}

gh_status fleet_check_progress(struct site *site, int64_t longest_ms, gh_error *err)
{
    struct fleet *fleet = site_fleet(site);
    gh_status status = GH_OK;
    pthread_mutex_lock(&fleet->lock);
    int64_t now_ms = clock_steady_ms();
    for (const struct worker *worker = fleet->workers; worker; worker = worker->next)
        if (worker->busy_since_ms && now_ms - worker->busy_since_ms > longest_ms)
            status = FAIL(err, GH_BUSY, "the work on %s is stuck", worker->bus);
    pthread_mutex_unlock(&fleet->lock);
    return status;
}
