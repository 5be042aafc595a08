/*
 * The fleet's insides: a worker for each link, a member for each device, a task for each duty.
 *
 * One lock guards all that threads share here. It is never held across a step, an order or any I/O.
 * A worker's list of members changes only while the worker is paused.
 */
#ifndef SITE_FLEET_WORKER_H
#define SITE_FLEET_WORKER_H

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

#include "site/fleet.h"
#include "site/fleet/fleet_control.h"

struct task {
    const struct duty *duty;
    struct member *member;
    void *state;
    int64_t due_ms;
    bool rescheduled;      /* The running step called device_again. */
    bool behind, catching; /* The duty has not seen the last commit; the duty is reading it now. */
    int64_t pending, ms_left;
    unsigned failures; /* How many steps in a row have failed. */
    json_t *problem;   /* A message. */
};

enum presence {
    PRESENCE_UNKNOWN,
    PRESENCE_ONLINE,
    PRESENCE_OFFLINE,
};

struct member {
    struct device device; /* Must be first, so that a device can be cast to its member. */
    const struct driver *driver;
    struct worker *worker;
    struct member *next;
    ARRAY_OF(struct task);
    struct task *probe, *running;

    enum presence presence;
    bool answering; /* Nothing has gone unanswered since the probe last worked. */
    int64_t heard_ms, last_seen;
    json_t *published;
    uint8_t shared[DEVICE_SHARED_SIZE];
};

struct order {
    struct member *member;
    order_action *action;
    void *context;
    gh_error *err;
    int64_t deadline_ms; /* The operation's deadline. */
    struct order *next;
    enum {
        ORDER_QUEUED,
        ORDER_RUNNING,
        ORDER_DONE
    } stage;
    gh_status status;
    pthread_cond_t done;
};

/* How the priorities have shared a link: each one's time on it, divided by its weight. */
struct shares {
    int64_t spent[PRIORITY_COUNT];
    int64_t level; /* The highest `spent` that any priority had at the start of its step. */
};

struct worker {
    struct fleet *fleet;
    struct worker *next;
    char bus[DEVICE_LINK_SIZE];
    gh_link *link;
    struct member *members;
    struct order *orders;

    pthread_t thread;
    bool running, pausing;
    sem_t woken; /* A semaphore saves the extra system call that a condition makes on the lock. */
    int wake_fd; /* Replaces `woken` in a worker that also waits on its link; otherwise -1. */

    int64_t busy_since_ms; /* When the running step or order began, or 0. */
    struct shares shares;
    int64_t silent_turn_ms; /* The soonest that another silent device may be tried. */
    gh_link_counters counters;
    _Atomic int64_t trace_until_ms;
    struct trace *trace;
};

struct fleet {
    struct site *site;
    pthread_mutex_t lock;
    struct worker *workers;

    pthread_mutex_t refreshing;
    atomic_bool out_of_date;
};

/* worker.c. Call these four without the lock. */
gh_status worker_new(struct fleet *fleet, const struct device_row *row, struct worker **worker,
                     gh_error *err);
gh_status worker_resume(struct worker *worker, gh_error *err);
void worker_pause(struct worker *worker);
void worker_free(struct worker *worker);
void worker_wake(struct worker *worker);

/* member.c. A new member takes over the row's settings. Call both without the lock. */
gh_status member_new(struct worker *worker, struct device_row *row, struct member **member,
                     gh_error *err);
void member_free(struct member *member);
/* Without the lock: tells the driver and the event log that the presence has changed. */
void member_announce(struct member *member, const gh_error *cause);

/* schedule.c, which neither locks nor reads a clock. */
/* Returns the task to run now. If there is none, returns NULL and sets when the next is due. */
struct task *schedule_pick(struct worker *worker, int64_t now_ms, int64_t *next_ms);
void schedule_begin(struct task *task);
void schedule_end(struct task *task, gh_status status, const gh_error *err, int64_t began_ms,
                  int64_t now_ms);
/* The device left something unanswered: its duties wait until the probe has tried it. */
void schedule_doubt(struct member *member);
bool schedule_is_silence(gh_status status);

/* fleet.c */
struct member *fleet_find(struct fleet *fleet, int64_t device_id);

/* order.c. It drops the lock while the action runs. */
void order_run_next(struct worker *worker);
void order_cancel_all(struct member *member);

/* trace.c */
void trace_record(void *context, const gh_trace *frame);

#endif
