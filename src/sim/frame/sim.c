/* Starts and stops the simulator, runs its thread, and accepts its commands. */
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/frame/frame.h"
#include "util/clock.h"
#include "util/thread.h"

enum {
    EVENTS_AT_ONCE = 64
};

static int wait_until(int64_t due_ms)
{
    int64_t left = due_ms - clock_steady_ms();
    return (int)MIN(MAX(left, 0), INT_MAX);
}

static void *serve(void *argument)
{
    struct sim *sim = argument;
    struct epoll_event events[EVENTS_AT_ONCE];
    eventfd_t wakings;
    pthread_mutex_lock(&sim->lock);
    while (!sim->stopping) {
        int wait_ms = wait_until(agenda_run(sim));
        pthread_mutex_unlock(&sim->lock);
        int count = epoll_wait(sim->epoll_fd, events, EVENTS_AT_ONCE, wait_ms);
        pthread_mutex_lock(&sim->lock);
        for (int i = 0; i < count; i++) {
            if (events[i].data.ptr)
                channel_read(events[i].data.ptr);
            else
                eventfd_read(sim->wake_fd, &wakings);
        }
    }
    pthread_mutex_unlock(&sim->lock);
    return NULL;
}

static gh_status launch(struct sim *sim, gh_error *err)
{
    sim->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
    sim->wake_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    if (sim->epoll_fd < 0 || sim->wake_fd < 0 ||
        epoll_ctl(sim->epoll_fd, EPOLL_CTL_ADD, sim->wake_fd, &(struct epoll_event){EPOLLIN}) != 0)
        return FAIL(err, GH_SYSTEM, "cannot start the simulator: %s", strerror(errno));
    TRY(zone_load(sim->config.zone, &sim->zone, err));
    TRY(thread_start(&sim->thread, serve, sim, err));
    sim->running = true;
    return GH_OK;
}

gh_status sim_start(const struct sim_config *config, struct sim **sim, gh_error *err)
{
    struct sim *made = malloc(sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    *made = (struct sim){*config, .lock = PTHREAD_MUTEX_INITIALIZER, .seeds = {config->seed}};
    gh_status status = launch(made, err);
    if (status == GH_OK)
        *sim = made;
    else
        sim_stop(made);
    return status;
}

static void join_thread(struct sim *sim)
{
    pthread_mutex_lock(&sim->lock);
    sim->stopping = true;
    pthread_mutex_unlock(&sim->lock);
    eventfd_write(sim->wake_fd, 1);
    pthread_join(sim->thread, NULL);
}

void sim_stop(struct sim *sim)
{
    if (!sim)
        return;
    if (sim->running)
        join_thread(sim);
    for (size_t i = 0; i < sim->devices.count; i++)
        device_free(sim->devices.items[i]);
    for (size_t i = 0; i < sim->ports.count; i++)
        port_free(sim->ports.items[i]);
    for (size_t i = 0; i < sim->channels.count; i++)
        free(sim->channels.items[i]);
    agenda_free(sim);
    ARRAY_FREE(&sim->devices);
    ARRAY_FREE(&sim->ports);
    ARRAY_FREE(&sim->channels);
    if (*sim->folder)
        rmdir(sim->folder);
    if (sim->epoll_fd >= 0)
        close(sim->epoll_fd);
    if (sim->wake_fd >= 0)
        close(sim->wake_fd);
    pthread_mutex_destroy(&sim->lock);
    free(sim);
}

static gh_status run_words(struct sim *sim, size_t count, const char *const words[],
                           json_t **answer, gh_error *err)
{
    struct sim_call call = {json_object(), json_object(), err};
    pthread_mutex_lock(&sim->lock);
    uint64_t jobs = sim->agenda.added;
    gh_status status =
        call.values && call.answer ? command_run(sim, count, words, &call) : FAIL_MEMORY(err);
    if (sim->agenda.added != jobs && agenda_run(sim) != NEVER)
        eventfd_write(sim->wake_fd, 1);
    pthread_mutex_unlock(&sim->lock);
    if (status == GH_OK && answer)
        *answer = json_incref(call.answer);
    json_decref(call.answer);
    json_decref(call.values);
    return status;
}

gh_status sim_runf(struct sim *sim, json_t **answer, gh_error *err, const char *format, ...)
{
    char line[SIM_LINE_SIZE];
    const char *words[SIM_WORDS];
    size_t count;
    va_list args;
    va_start(args, format);
    bool fitted = text_vformat(line, sizeof line, format, args);
    va_end(args);
    if (!fitted)
        return FAIL(err, GH_LIMIT, "a command can be at most %d bytes long", SIM_LINE_SIZE - 1);
    TRY(command_split(line, words, &count, err));
    return run_words(sim, count, words, answer, err);
}

gh_status sim_run(struct sim *sim, const char *line, json_t **answer, gh_error *err)
{
    return sim_runf(sim, answer, err, "%s", line);
}
