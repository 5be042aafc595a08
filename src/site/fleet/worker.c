/* The thread that owns a link. */
#include "site/fleet/worker.h"

#include <assert.h>
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "util/clock.h"
#include "util/log.h"
#include "util/thread.h"

enum {
    HALF_FRAME_WAIT_MS = 10,
    LONGEST_POLL_MS = 60000,
};

void worker_wake(struct worker *worker)
{
    if (worker->wake_fd >= 0)
        eventfd_write(worker->wake_fd, 1);
    else
        sem_post(&worker->woken);
}

static void sleep_until(struct worker *worker, int64_t deadline_ms)
{
    /* Earlier wakes were posted under the lock, so the caller has already seen their work. */
    while (sem_trywait(&worker->woken) == 0)
        continue;
    pthread_mutex_unlock(&worker->fleet->lock);
    clock_sem_wait(&worker->woken, deadline_ms);
    pthread_mutex_lock(&worker->fleet->lock);
}

/* Waits for the link as well as for a wake, and makes the probe due if the device has spoken. */
static void listen_until(struct worker *worker, int64_t deadline_ms)
{
    struct task *probe = worker->members->probe;
    /* A probe that is failing may not be reading, and unread bytes would then spin this loop. */
    bool listening = probe->failures == 0;
    bool buffered = listening && gh_link_buffered(worker->link);
    struct pollfd watched[] = {
        {worker->wake_fd, POLLIN},
        {listening ? gh_link_fd(worker->link) : -1, POLLIN},
    };
    int64_t wait_ms = MIN(deadline_ms - clock_steady_ms(), LONGEST_POLL_MS);

    pthread_mutex_unlock(&worker->fleet->lock);
    eventfd_t wakes;
    poll(watched, COUNT_OF(watched),
         (int)MAX(0, buffered ? MIN(wait_ms, HALF_FRAME_WAIT_MS) : wait_ms));
    if (watched[0].revents)
        eventfd_read(worker->wake_fd, &wakes);
    pthread_mutex_lock(&worker->fleet->lock);

    if (buffered || watched[1].revents)
        probe->due_ms = 0;
}

static void log_failure(const struct task *task, const gh_error *err, bool had_problem)
{
    bool is_news = task->problem && !had_problem && !task->duty->probe;
    log_line(is_news ? LEVEL_WARNING : LEVEL_DEBUG, "%s: %s: %s", task->member->device.row.name,
             task->duty->name, err->message);
}

static void run_step(struct worker *worker, struct task *task)
{
    struct member *member = task->member;
    enum presence presence = member->presence;
    bool had_problem = task->problem != NULL;
    int64_t began_ms = clock_steady_ms();
    gh_error err = {0};

    schedule_begin(task);
    pthread_mutex_unlock(&worker->fleet->lock);
    if (worker->link)
        gh_link_set_retries(worker->link, task->duty->probe ? 0 : GH_LINK_DEFAULT_RETRIES);
    gh_status status = task->duty->step(&member->device, task->state, &err);
    pthread_mutex_lock(&worker->fleet->lock);
    schedule_end(task, status, &err, began_ms, clock_steady_ms());
    if (worker->link && task->duty->probe && status == GH_OK)
        member->last_seen = clock_now();
    if (status == GH_OK && member->presence == presence)
        return;

    pthread_mutex_unlock(&worker->fleet->lock);
    if (status != GH_OK)
        log_failure(task, &err, had_problem);
    if (member->presence != presence)
        member_announce(member, &err);
    pthread_mutex_lock(&worker->fleet->lock);
}

static void run_next(struct worker *worker)
{
    int64_t next_ms;
    struct task *task = schedule_pick(worker, clock_steady_ms(), &next_ms);
    if (task) {
        worker->busy_since_ms = clock_steady_ms();
        run_step(worker, task);
        worker->busy_since_ms = 0;
    }
    if (worker->wake_fd >= 0)
        listen_until(worker, task ? 0 : next_ms);
    else if (!task)
        sleep_until(worker, next_ms);
}

static void run_order(struct worker *worker)
{
    worker->busy_since_ms = clock_steady_ms();
    order_run_next(worker);
    worker->busy_since_ms = 0;
}

static void *run(void *argument)
{
    struct worker *worker = argument;
    pthread_mutex_lock(&worker->fleet->lock);
    while (!worker->pausing) {
        if (worker->orders)
            run_order(worker);
        else
            run_next(worker);
        if (worker->link)
            worker->counters = *gh_link_get_counters(worker->link);
    }
    pthread_mutex_unlock(&worker->fleet->lock);
    return NULL;
}

static gh_status connect_worker(struct worker *worker, const struct device_row *row, gh_error *err)
{
    const struct driver *driver = driver_of(row);
    if (!driver)
        return FAIL(err, GH_UNSUPPORTED, "there is no kind of device called '%s'", row->kind);
    if (driver->speaks_unasked && (worker->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) < 0)
        return FAIL(err, GH_SYSTEM, "cannot make a descriptor: %s", strerror(errno));
    if (!driver->link_defaults)
        return GH_OK;
    gh_link_defaults defaults = driver->link_defaults(row);
    TRY(gh_link_new(row->link, &defaults, &worker->link, err));
    gh_link_set_tracer(worker->link, trace_record, worker);
    return GH_OK;
}

gh_status worker_new(struct fleet *fleet, const struct device_row *row, struct worker **worker,
                     gh_error *err)
{
    struct worker *made = calloc(1, sizeof *made);
    if (!made || sem_init(&made->woken, 0, 0) != 0) {
        free(made);
        return FAIL_MEMORY(err);
    }
    made->fleet = fleet;
    made->wake_fd = -1;
    text_copy(made->bus, sizeof made->bus, row->bus);
    gh_status status = connect_worker(made, row, err);
    if (status == GH_OK)
        *worker = made;
    else
        worker_free(made);
    return status;
}

gh_status worker_resume(struct worker *worker, gh_error *err)
{
    if (worker->running || !worker->members)
        return GH_OK;
    worker->pausing = false;
    TRY(thread_start(&worker->thread, run, worker, err));
    worker->running = true;
    return GH_OK;
}

void worker_pause(struct worker *worker)
{
    if (!worker->running)
        return;
    pthread_mutex_lock(&worker->fleet->lock);
    worker->pausing = true;
    worker_wake(worker);
    pthread_mutex_unlock(&worker->fleet->lock);
    pthread_join(worker->thread, NULL);
    worker->running = false;
}

void worker_free(struct worker *worker)
{
    assert(!worker->running);
    while (worker->members) {
        struct member *member = worker->members;
        worker->members = member->next;
        member_free(member);
    }
    gh_link_free(worker->link);
    if (worker->wake_fd >= 0)
        close(worker->wake_fd);
    sem_destroy(&worker->woken);
    free(worker->trace);
    free(worker);
}
