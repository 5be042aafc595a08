/* What is to happen later: a binary heap, by time and then by order of arrival. */
#include <assert.h>
#include <stdlib.h>

#include "sim/frame/frame.h"
#include "util/clock.h"

static bool is_before(const struct sim_job *a, const struct sim_job *b)
{
    return a->due_ms != b->due_ms ? a->due_ms < b->due_ms : a->order < b->order;
}

void agenda_add(struct sim *sim, struct sim_job job)
{
    if (!ARRAY_RESERVE(&sim->agenda, 1)) {
        free(job.bytes);
        return;
    }
    struct sim_job *heap = sim->agenda.items;
    size_t at = sim->agenda.count++;
    job.order = sim->agenda.added++;
    for (; at > 0 && is_before(&job, &heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = job;
}

static void remove_first(struct sim *sim)
{
    struct sim_job *heap = sim->agenda.items;
    assert(sim->agenda.count > 0);
    size_t count = --sim->agenda.count, at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        if (child + 1 < count && is_before(&heap[child + 1], &heap[child]))
            child++;
        if (!is_before(&heap[child], &heap[count]))
            break;
        heap[at] = heap[child];
    }
    heap[at] = heap[count];
    heap[count] = (struct sim_job){0};
}

int64_t agenda_run(struct sim *sim)
{
    int64_t now = clock_steady_ms();
    while (sim->agenda.count > 0 && sim->agenda.items[0].due_ms <= now) {
        struct sim_job job = sim->agenda.items[0];
        remove_first(sim);
        if (job.device)
            time_fire_timers(job.device);
        else
            peer_send(&job.peer, job.bytes, job.size);
        free(job.bytes);
    }
    return sim->agenda.count > 0 ? sim->agenda.items[0].due_ms : NEVER;
}

void agenda_free(struct sim *sim)
{
    for (size_t i = 0; i < sim->agenda.count; i++)
        free(sim->agenda.items[i].bytes);
    ARRAY_FREE(&sim->agenda);
}

void agenda_forget(struct sim *sim, const struct sim_device *device)
{
    for (size_t i = 0; i < sim->agenda.count; i++)
        if (sim->agenda.items[i].device == device)
            sim->agenda.items[i].device = NULL; /* The job stays, but does nothing. */
}
