#include "api/feeds/threads.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/base.h"
#include "util/clock.h"
#include "util/log.h"
#include "util/thread.h"

enum {
    RESTART_PAUSE_MS = 10000
};

struct feed_thread {
    struct feed_thread *next;
    struct site *site;
    const struct feed_sort *sort;
    int64_t id;
    pthread_t thread;
    atomic_bool ended;
};

static void *run_thread(void *argument)
{
    struct feed_thread *thread = argument;
    thread->sort->run(thread->site, thread->id);
    thread->ended = true;
    return NULL;
}

static gh_status start_thread(struct site *site, const struct feed_sort *sort, int64_t id,
                              struct feed_thread **threads, gh_error *err)
{
    for (const struct feed_thread *running = *threads; running; running = running->next)
        if (running->id == id)
            return GH_OK;
    struct feed_thread *thread = malloc(sizeof *thread);
    if (!thread)
        return FAIL_MEMORY(err);
    *thread = (struct feed_thread){*threads, site, sort, id};
    gh_status status = thread_start(&thread->thread, run_thread, thread, err);
    if (status == GH_OK)
        *threads = thread;
    else
        free(thread);
    return status;
}

static gh_status start_threads(struct site *site, const struct feed_sort *sort,
                               struct feed_thread **threads, gh_error *err)
{
    struct db *db;
    json_t *feeds = NULL;
    TRY(store_read(site_store(site), &db, err));
    gh_status status = store_finish(db, sort->list(db, &feeds));
    for (size_t i = 0; status == GH_OK && i < json_array_size(feeds); i++) {
        const json_t *id = json_object_get(json_array_get(feeds, i), "id");
        status = start_thread(site, sort, json_integer_value(id), threads, err);
    }
    json_decref(feeds);
    return status;
}

static void join_threads(struct feed_thread **link, bool all)
{
    while (*link) {
        struct feed_thread *thread = *link;
        if (all || thread->ended) {
            *link = thread->next;
            pthread_join(thread->thread, NULL);
            free(thread);
        } else {
            link = &thread->next;
        }
    }
}

void feed_threads_keep(struct site *site, const struct feed_sort *sort)
{
    struct feed_thread *threads = NULL;
    struct site_watch watch = {TOPIC_SETTINGS};
    for (int64_t due_ms = NEVER; site_wait(site, &watch, due_ms);) {
        gh_error err;
        join_threads(&threads, false);
        due_ms = NEVER;
        if (start_threads(site, sort, &threads, &err) != GH_OK) {
            log_error("cannot start the %s: %s", sort->name, err.message);
            due_ms = clock_steady_ms() + RESTART_PAUSE_MS;
        }
    }
    join_threads(&threads, true);
}
