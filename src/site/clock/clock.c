/* Shares the judge among threads, and keeps its verdict in the store. */
#include "site/clock/clock.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/base.h"
#include "site/clock/judge.h"
#include "store/credentials.h"
#include "store/events.h"
#include "util/log.h"

enum {
    LOOK_EVERY_MS = 1000,
    SAVE_EVERY_SECONDS = 60,
};

struct site_clock {
    pthread_mutex_t lock; /* Nothing else is locked while it is held. */
    struct clock_judge judge;
};

static struct clock_judge *lock_judge(struct site_clock *clock)
{
    pthread_mutex_lock(&clock->lock);
    clock_judge_advance(&clock->judge, clock_sample());
    return &clock->judge;
}

static struct clock_verdict verdict_now(void *context)
{
    struct site_clock *clock = context;
    struct clock_verdict verdict = lock_judge(clock)->verdict;
    pthread_mutex_unlock(&clock->lock);
    return verdict;
}

struct clock_verdict site_clock(const struct site *site)
{
    return verdict_now(site_clock_of(site));
}

bool site_clock_in_doubt(const struct site *site)
{
    return clock_state_is_doubt(site_clock(site).state);
}

gh_datetime site_clock_dates_at(const struct site *site)
{
    return zone_wall_time(site_zone(site), site_clock(site).dates_at);
}

int32_t site_clock_today(const struct site *site)
{
    return gh_date_to_days(site_clock_dates_at(site).date);
}

bool site_clock_may_set(const struct site *site)
{
    return site_clock(site).state == CLOCK_TRUSTED;
}

bool site_clock_report(const struct site *site, int64_t device_id, gh_datetime reading)
{
    struct site_clock *clock = site_clock_of(site);
    /* An invalid reading counts as 1970, which marks a device that has lost its clock. */
    int64_t wall = gh_datetime_valid(reading) ? gh_datetime_to_seconds(reading) : 0;
    struct clock_judge *judge = lock_judge(clock);
    bool may_set =
        clock_judge_hear(judge, device_id, wall, zone_offset(site_zone(site), judge->verdict.now));
    pthread_mutex_unlock(&clock->lock);
    return may_set;
}

void site_clock_forget(const struct site *site, int64_t device_id)
{
    struct site_clock *clock = site_clock_of(site);
    pthread_mutex_lock(&clock->lock);
    clock_judge_forget(&clock->judge, device_id);
    pthread_mutex_unlock(&clock->lock);
}

static gh_status record_doubt(struct db *db, const struct clock_verdict *verdict)
{
    json_t *detail = json_pack("{sI}", "seconds_ahead", (json_int_t)verdict->error);
    if (!detail)
        return FAIL_MEMORY(db_error(db));
    struct event event = {.kind = EVENT_CLOCK_DOUBTED,
                          .reason = store_clock_state_name(verdict->cause),
                          .doubtful_time = true,
                          .detail = detail,
                          .alarm = true};
    gh_status status = store_event_add(db, &event, NULL);
    json_decref(detail);
    return status;
}

static gh_status record_trust(struct db *db, const struct clock_verdict *verdict)
{
    struct event event = {.kind = EVENT_CLOCK_TRUSTED,
                          .reason = verdict->ended_by_admin ? "confirmed" : "mended"};
    TRY(store_event_add(db, &event, NULL));
    return store_credentials_bring_back(db, verdict->now);
}

/* Saves the verdict, with an event for each change since it was last saved. */
static gh_status save_verdict(struct db *db, const struct clock_verdict *verdict)
{
    struct clock_verdict kept;
    TRY(store_clock_load(db, &kept));
    for (int64_t mark = kept.mark + 1; mark <= verdict->mark; mark++) {
        TRY(clock_mark_is_doubtful(mark) ? record_doubt(db, verdict) : record_trust(db, verdict));
        db_touch(db, TOPIC_SETTINGS);
    }
    return store_clock_save(db, verdict);
}

/*
 * Finds the next device past `*device_id` with an unsaved offset. Taking the offset marks it saved.
 */
static bool next_unsaved(struct site_clock *clock, size_t *device_id, int32_t *offset)
{
    struct clock_judge *judge = &clock->judge;
    pthread_mutex_lock(&clock->lock);
    while (++*device_id < judge->count && !judge->items[*device_id].unsaved)
        continue;
    bool found = *device_id < judge->count;
    if (found && offset) {
        *offset = judge->items[*device_id].offset;
        judge->items[*device_id].unsaved = false;
    }
    pthread_mutex_unlock(&clock->lock);
    return found;
}

/* The verdict is read inside the transaction, so that an older one never replaces a newer. */
static gh_status save_all(struct db *db, struct site_clock *clock, struct clock_verdict *verdict)
{
    int32_t offset = 0;
    for (size_t device_id = 0; next_unsaved(clock, &device_id, &offset);)
        TRY(store_clock_offset_save(db, (int64_t)device_id, offset));
    *verdict = verdict_now(clock);
    return save_verdict(db, verdict);
}

/*
 * On a full disk the save fails, but the verdict still applies. storage_watch.c reports the disk.
 */
static void save(struct site *site, struct clock_verdict *saved)
{
    gh_error err;
    struct db *db;
    struct clock_verdict verdict = {0};
    if (store_write(site_store(site), &db, &err) == GH_OK &&
        store_finish(db, save_all(db, site_clock_of(site), &verdict)) == GH_OK)
        *saved = verdict;
    else if (!store_failing_since(site_store(site)))
        log_error("cannot store the time: %s", err.message);
}

void site_clock_confirm(struct site *site)
{
    struct site_clock *clock = site_clock_of(site);
    clock_judge_confirm(lock_judge(clock));
    pthread_mutex_unlock(&clock->lock);
    save(site, &(struct clock_verdict){0});
}

static void log_turn(const struct clock_verdict *verdict)
{
    if (clock_state_is_doubt(verdict->state))
        log_error("this machine's clock is in doubt (%s): it seems %" PRId64 " s %s. Set it, or "
                  "confirm it with 'gatehouse clock confirm'.",
                  store_clock_state_name(verdict->cause),
                  verdict->error * COMPARE(verdict->error, 0),
                  verdict->error < 0 ? "slow" : "fast");
    else
        log_info("this machine's clock is trusted again");
}

/*
 * The service also wakes at each event, so that the saved time is never far behind the last event.
 */
static void keep_verdict(struct site *site)
{
    struct site_watch watch = {TOPIC_EVENTS};
    struct clock_verdict saved = {0};
    int64_t logged_mark = site_clock(site).mark / 2 * 2;
    while (site_wait(site, &watch, clock_steady_ms() + LOOK_EVERY_MS)) {
        struct clock_verdict verdict = site_clock(site);
        if (verdict.mark != logged_mark)
            log_turn(&verdict);
        logged_mark = verdict.mark;
        if (verdict.mark != saved.mark ||
            llabs(verdict.reckoned - saved.reckoned) >= SAVE_EVERY_SECONDS ||
            next_unsaved(site_clock_of(site), &(size_t){0}, NULL))
            save(site, &saved);
    }
    save(site, &saved);
}

const struct service site_clock_service = {keep_verdict};

static bool know_device(void *judge, int64_t device_id, int32_t offset)
{
    return clock_judge_know(judge, device_id, offset);
}

static gh_status load(struct db *db, struct clock_judge *judge)
{
    struct clock_verdict kept;
    TRY(store_clock_load(db, &kept));
    clock_judge_start(judge, &kept, clock_sample());
    return store_clock_offsets(db, know_device, judge);
}

gh_status site_clock_open(struct store *store, struct site_clock **clock, gh_error *err)
{
    struct db *db;
    *clock = malloc(sizeof **clock);
    if (!*clock)
        return FAIL_MEMORY(err);
    **clock = (struct site_clock){.lock = PTHREAD_MUTEX_INITIALIZER};
    TRY(store_write(store, &db, err));
    TRY(store_finish(db, load(db, &(*clock)->judge)));
    store_use_clock(store, verdict_now, *clock);
    return GH_OK;
}

void site_clock_close(struct site_clock *clock)
{
    if (!clock)
        return;
    clock_judge_free(&clock->judge);
    pthread_mutex_destroy(&clock->lock);
    free(clock);
}
