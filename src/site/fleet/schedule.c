/* Decides which duty has a link next, and what a step's result means for its device. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "site/fleet/worker.h"
#include "util/clock.h"
#include "util/message_json.h"

enum {
    QUICK_RETRIES = 3,
    FIRST_PAUSE_MS = 250,
    LONGEST_PAUSE_MS = 8000,
    /*
     * A device is offline only past both limits, so that a few lost replies on a quick link are not
     * an outage.
     */
    MISSES_TO_GO_OFFLINE = 4,
    SILENCE_TO_GO_OFFLINE_MS = 3000,
    SILENT_PROBE_PAUSE_MS = 500,
    AUDIT_SLACK_MS = 250,
    /* On a bus, the silent devices together get one part of the time in this many. */
    SILENT_SHARE = 12,
    /* This credit lets a revocation's few steps run back to back, with no page read in between. */
    HEAD_START = 1000,
};

/*
 * What a millisecond of the link costs each priority; its share is in inverse proportion. So polls
 * keep a tenth of a line that a bulk load would fill, and a revocation takes most of it.
 */
static const int64_t price[PRIORITY_COUNT] = {
    [PRIORITY_PERSON] = 1, [PRIORITY_REVOKE] = 2, [PRIORITY_POLL] = 90,
    [PRIORITY_CHANGE] = 8, [PRIORITY_BULK] = 10,  [PRIORITY_AUDIT] = 900,
};

bool schedule_is_silence(gh_status status)
{
    return status == GH_TIMEOUT || status == GH_UNSURE || status == GH_LINK;
}

static bool is_silent(const struct member *member)
{
    return !member->answering && member->probe->failures >= MISSES_TO_GO_OFFLINE;
}

static int64_t may_run_at(const struct task *task)
{
    const struct member *member = task->member;
    if (task == member->probe)
        return is_silent(member) ? MAX(task->due_ms, member->worker->silent_turn_ms) : task->due_ms;
    return member->answering || task->duty->offline_too ? task->due_ms : NEVER;
}

/* A priority that has been idle restarts level with the others. An urgent one gets a head start. */
static int64_t spent_by(const struct shares *shares, const struct task *task)
{
    enum priority priority = task->duty->priority;
    int64_t credit = priority <= PRIORITY_REVOKE ? HEAD_START : 0;
    return MAX(shares->spent[priority], shares->level - credit);
}

static bool goes_before(const struct shares *shares, const struct task *a, const struct task *b)
{
    if (spent_by(shares, a) != spent_by(shares, b))
        return spent_by(shares, a) < spent_by(shares, b);
    if (a->duty->priority != b->duty->priority)
        return a->duty->priority < b->duty->priority;
    return a->due_ms < b->due_ms;
}

/* An audit can wait a little for the next poll, which saves waking the thread separately. */
static int64_t wake_time(const struct task *task, int64_t due_ms)
{
    bool can_wait = task->duty->priority == PRIORITY_AUDIT && due_ms != NEVER;
    return can_wait ? due_ms + AUDIT_SLACK_MS : due_ms;
}

struct task *schedule_pick(struct worker *worker, int64_t now_ms, int64_t *next_ms)
{
    struct task *best = NULL;
    *next_ms = NEVER;
    for (struct member *member = worker->members; member; member = member->next) {
        for (struct task *task = member->items; task < member->items + member->count; task++) {
            int64_t at = may_run_at(task);
            if (at > now_ms)
                *next_ms = MIN(*next_ms, wake_time(task, at));
            else if (!best || goes_before(&worker->shares, task, best))
                best = task;
        }
    }
    return best;
}

void schedule_begin(struct task *task)
{
    struct shares *shares = &task->member->worker->shares;
    shares->spent[task->duty->priority] = spent_by(shares, task);
    shares->level = MAX(shares->level, spent_by(shares, task));
    assert(!task->member->running);
    task->member->running = task;
    task->due_ms = NEVER;
    task->rescheduled = false;
    task->catching = task->behind;
    task->behind = false;
}

void schedule_doubt(struct member *member)
{
    if (member->answering)
        member->probe->due_ms = 0;
    member->answering = false;
}

static void set_problem(struct task *task, const gh_error *problem)
{
    json_decref(task->problem);
    task->problem = problem ? message_of_error(problem) : NULL;
}

/* Decides from a probe's result whether its device is online. `failure` is NULL for an answer. */
static void update_presence(struct member *member, const gh_error *failure, int64_t took_ms,
                            int64_t now_ms)
{
    struct worker *worker = member->worker;

    member->answering = !failure;
    if (member->answering) {
        /* One answer is enough. A device that was away may have changed, so every duty is due. */
        for (size_t i = 0; i < member->count && member->presence != PRESENCE_ONLINE; i++)
            if (&member->items[i] != member->probe)
                member->items[i].due_ms = MIN(member->items[i].due_ms, now_ms);
        member->presence = PRESENCE_ONLINE;
        member->heard_ms = now_ms;
        return;
    }

    /* The first few misses may be lost replies, so the probe is repeated at once. */
    member->probe->due_ms = now_ms;
    if (!is_silent(member))
        return;

    /* After those it slows down, so that its time-outs do not starve the rest of a bus. */
    member->probe->due_ms += SILENT_PROBE_PAUSE_MS;
    if (worker->members->next)
        worker->silent_turn_ms = now_ms + took_ms * (SILENT_SHARE - 1);

    /* On a quick link the misses take only a moment, so the silence must also have lasted. */
    if (now_ms - member->heard_ms >= SILENCE_TO_GO_OFFLINE_MS) {
        member->presence = PRESENCE_OFFLINE;
        set_problem(member->probe, failure);
    }
}

/* Schedules the retry of a failed step. Silence gets a few retries before it is a problem. */
static void step_failed(struct task *task, gh_status status, const gh_error *err, int64_t now_ms)
{
    unsigned free_tries = schedule_is_silence(status) ? QUICK_RETRIES : 0;
    if (schedule_is_silence(status))
        schedule_doubt(task->member);
    task->due_ms = now_ms;
    if (task->failures <= free_tries)
        return;
    unsigned doublings = MIN(task->failures - free_tries - 1, 8);
    task->due_ms += MIN(FIRST_PAUSE_MS << doublings, LONGEST_PAUSE_MS);
    set_problem(task, err);
}

void schedule_end(struct task *task, gh_status status, const gh_error *err, int64_t began_ms,
                  int64_t now_ms)
{
    struct member *member = task->member;
    struct shares *shares = &member->worker->shares;
    const struct duty *duty = task->duty;
    shares->spent[duty->priority] += (now_ms - began_ms + 1) * price[duty->priority];
    assert(member->running == task);
    assert(status == GH_OK || err);
    member->running = NULL;
    task->behind |= task->catching && status != GH_OK;
    task->catching = false;
    task->failures = status == GH_OK ? 0 : task->failures + 1;

    /* A full disk or a lack of memory says nothing about whether the device is there. */
    bool our_own_fault = status == GH_STORAGE || status == GH_NO_MEMORY;
    if (status == GH_OK) {
        set_problem(task, NULL);
        if (!task->rescheduled && duty->interval_ms)
            task->due_ms = MIN(task->due_ms, began_ms + duty->interval_ms);
    }
    if (duty->probe && !our_own_fault)
        update_presence(member, status == GH_OK ? NULL : err, now_ms - began_ms, now_ms);
    else if (status != GH_OK)
        step_failed(task, status, err, now_ms);
}
