/* A link's latest frames, kept only while somebody is looking. */
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "decode/decoder.h"
#include "site/fleet/worker.h"
#include "util/clock.h"

enum {
    TRACE_FRAMES = 100,
    TRACE_LINGER_MS = 15000,
};

struct traced_frame {
    int64_t time_ms;
    gh_trace_kind kind;
    gh_span hidden;
    size_t size;
    uint8_t bytes[DECODE_MAX_FRAME];
};

/* Frame n, counting from 1, is at n % TRACE_FRAMES. */
struct trace {
    int64_t count;
    struct traced_frame frames[TRACE_FRAMES];
};

void trace_record(void *context, const gh_trace *frame)
{
    struct worker *worker = context;
    int64_t until_ms = worker->trace_until_ms;
    if (until_ms == 0 || clock_steady_ms() > until_ms || frame->size == 0)
        return;
    pthread_mutex_lock(&worker->fleet->lock);
    struct traced_frame *kept = &worker->trace->frames[++worker->trace->count % TRACE_FRAMES];
    kept->time_ms = clock_now_ms();
    kept->kind = frame->kind;
    kept->hidden = frame->hidden;
    kept->size = MIN(frame->size, sizeof kept->bytes);
    memcpy(kept->bytes, frame->bytes, kept->size);
    pthread_mutex_unlock(&worker->fleet->lock);
}

/* Keeps the trace going, and copies it, so that it can be explained without the lock. */
static gh_status copy_trace(struct member *member, struct trace *copy, struct conversation *talk,
                            gh_error *err)
{
    if (!member)
        return FAIL(err, GH_BUSY, "the device is being changed: try again");
    struct worker *worker = member->worker;
    if (!worker->trace && !(worker->trace = calloc(1, sizeof *worker->trace)))
        return FAIL_MEMORY(err);
    worker->trace_until_ms = clock_steady_ms() + TRACE_LINGER_MS;
    *copy = *worker->trace;
    talk->decoder = decoder_for(driver_protocol(member->driver));
    return GH_OK;
}

static json_t *explain(struct conversation *talk, const struct traced_frame *frame, int64_t id,
                       const struct zone *zone)
{
    static const char *const kinds[] = {
        [GH_TRACE_SENT] = "sent",   [GH_TRACE_RECEIVED] = "received", [GH_TRACE_ECHO] = "echo",
        [GH_TRACE_STALE] = "stale", [GH_TRACE_CORRUPT] = "corrupt",   [GH_TRACE_NOISE] = "noise",
    };
    bool ours = frame->kind == GH_TRACE_SENT || frame->kind == GH_TRACE_ECHO;
    char time[INSTANT_TEXT_SIZE];
    json_t *explained =
        conversation_explain(talk, frame->bytes, frame->size, ours ? SENDER_HOST : SENDER_DEVICE);
    json_t *extra = json_pack("{sI ss si ss}", "id", (json_int_t)id, "time",
                              zone_format(zone, frame->time_ms / 1000, time), "ms",
                              (int)(frame->time_ms % 1000), "kind", kinds[frame->kind]);
    bool hidden[DECODE_MAX_FRAME];
    for (size_t i = 0; i < frame->size; i++)
        hidden[i] = i >= frame->hidden.at && i - frame->hidden.at < frame->hidden.size;
    if (json_object_update_new(explained, extra) == 0 && explanation_hide(explained, hidden))
        return explained;
    json_decref(explained);
    return NULL;
}

static json_t *explain_all(const struct trace *trace, struct conversation *talk, int64_t after,
                           const struct zone *zone)
{
    /* A device that was restarted counts from 1 again. */
    after = after > trace->count ? 0 : after;
    json_t *frames = json_array();
    /*
     * Start from the oldest frame, even if the caller has seen it, since it helps to explain later
     * frames.
     */
    for (int64_t id = MAX(1, trace->count - TRACE_FRAMES + 1); id <= trace->count; id++) {
        json_t *frame = explain(talk, &trace->frames[id % TRACE_FRAMES], id, zone);
        if (id <= after) {
            json_decref(frame);
        } else if (json_array_append_new(frames, frame) != 0) {
            json_decref(frames);
            return NULL;
        }
    }
    return frames;
}

gh_status fleet_trace(struct site *site, int64_t device_id, int64_t after, json_t **frames,
                      gh_error *err)
{
    struct fleet *fleet = site_fleet(site);
    struct conversation talk = {0};
    struct trace *copy = malloc(sizeof *copy);
    if (!copy)
        return FAIL_MEMORY(err);
    pthread_mutex_lock(&fleet->lock);
    gh_status status = copy_trace(fleet_find(fleet, device_id), copy, &talk, err);
    pthread_mutex_unlock(&fleet->lock);
    if (status == GH_OK && !(*frames = explain_all(copy, &talk, after, site_zone(site))))
        status = FAIL_MEMORY(err);
    free(copy);
    return status;
}
