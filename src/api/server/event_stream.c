#include "api/server/event_stream.h"

#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "api/auth/gate.h"
#include "api/auth/wall.h"
#include "base/base.h"
#include "base/text.h"
#include "site/clock/clock.h"
#include "store/events.h"
#include "store/integrations/retention.h"
#include "util/clock.h"

enum {
    MOST_STREAMS = 128,
    EVENTS_AT_ONCE = 200,
    BLOCK_SIZE = 16 * 1024,
    KEEP_ALIVE_MS = 15000,
    HANG_UP_CHECK_MS = 1000,
};

struct stream {
    /* The request stays valid for every read, but is freed before the stream is. */
    struct request *request;
    struct endpoint *endpoint;
    struct site_watch watch;
    int64_t last_id;
    bool behind; /* More events may be waiting in the store. */
    struct buffer unsent;
};

static gh_status append_events(struct stream *stream, struct db *db)
{
    json_t *events, *event;
    size_t index;
    TRY(store_events(db,
                     &(struct event_filter){.after = stream->last_id,
                                            .from = wall_oldest_event(stream->request),
                                            .limit = EVENTS_AT_ONCE},
                     &events));
    json_array_foreach (events, index, event) {
        char *text = language_dump(request_language(stream->request), event);
        stream->last_id = json_integer_value(json_object_get(event, "id"));
        stream->unsent.failed |= !text;
        buffer_printf(&stream->unsent, "id: %" PRId64 "\ndata: %s\n\n", stream->last_id,
                      text ? text : "");
        free(text);
    }
    stream->behind = json_array_size(events) == EVENTS_AT_ONCE;
    json_decref(events);
    return stream->unsent.failed ? FAIL_MEMORY(&stream->request->err) : GH_OK;
}

/* An id beyond the newest event dates from before a restore. Waiting for it would skip events. */
static gh_status limit_start(struct stream *stream, struct db *db)
{
    int64_t newest;
    struct retention retention;
    TRY(store_last_event_id(db, &newest));
    TRY(store_retention_get(db, &retention));
    if (stream->last_id && stream->last_id < retention.highest_deleted)
        request_set_header(stream->request, "Gatehouse-Overtaken", "true");
    stream->last_id = MIN(stream->last_id, newest);
    return GH_OK;
}

static gh_status read_briefly(struct stream *stream,
                              gh_status (*look)(struct stream *, struct db *))
{
    struct db *db;
    request_take_turn(&stream->endpoint->brief_reads);
    gh_status status = store_read(site_store(stream->endpoint->site), &db, &stream->request->err);
    if (status == GH_OK)
        status = store_finish(db, look(stream, db));
    sem_post(&stream->endpoint->brief_reads);
    return status;
}

static bool has_hung_up(const struct request *request)
{
    const union MHD_ConnectionInfo *info =
        MHD_get_connection_info(request->connection, MHD_CONNECTION_INFO_CONNECTION_FD);
    return !info || poll(&(struct pollfd){info->connect_fd, POLLRDHUP}, 1, 0) > 0;
}

static bool is_still_allowed(const struct stream *stream)
{
    int64_t expires_at = stream->request->credential.expires_at;
    if (expires_at && clock_login_time(site_clock(stream->endpoint->site)) >= expires_at)
        return false;
    return !(stream->watch.changed & TOPIC_OPERATORS) || gate_admit(stream->request) == GH_OK;
}

/* Waits until there is something to send. False when the stream is over. */
static bool refill(struct stream *stream)
{
    int64_t keep_alive_at = clock_steady_ms() + KEEP_ALIVE_MS;
    while (stream->unsent.size == 0) {
        int64_t deadline = stream->behind ? 0 : clock_steady_ms() + HANG_UP_CHECK_MS;
        if (!site_wait(stream->endpoint->site, &stream->watch, deadline) ||
            has_hung_up(stream->request) || !is_still_allowed(stream))
            return false;
        if ((stream->behind || stream->watch.changed & TOPIC_EVENTS) &&
            read_briefly(stream, append_events) != GH_OK)
            return false;
        if (clock_steady_ms() >= keep_alive_at)
            buffer_append_text(&stream->unsent, ": still here\n\n");
    }
    return true;
}

static ssize_t read_stream(void *context, uint64_t position, char *bytes, size_t room)
{
    (void)position;
    struct stream *stream = context;
    if (!refill(stream))
        return MHD_CONTENT_READER_END_OF_STREAM;
    size_t size = MIN(room, stream->unsent.size);
    memcpy(bytes, stream->unsent.bytes, size);
    buffer_drop(&stream->unsent, size);
    return (ssize_t)size;
}

static void free_stream(void *context)
{
    struct stream *stream = context;
    stream->endpoint->streams--;
    buffer_free(&stream->unsent);
    free(stream);
}

static gh_status start(struct stream *stream)
{
    struct request *request = stream->request;
    const char *resume = request_header(request, "Last-Event-ID");
    if (++stream->endpoint->streams > MOST_STREAMS)
        return FAIL(&request->err, GH_BUSY, "%d streams are open already: close one", MOST_STREAMS);
    if (resume && *resume && (!text_to_int(resume, &stream->last_id) || stream->last_id < 0))
        return FAIL(&request->err, GH_INVALID, "Last-Event-ID must be the id of an event");
    TRY(read_briefly(stream, limit_start));
    /* So that a client which has had no event yet still knows where to resume. */
    buffer_printf(&stream->unsent, ": open\nid: %" PRId64 "\n\n", stream->last_id);
    request->response = MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_SIZE, read_stream,
                                                          stream, free_stream);
    return request->response ? GH_OK : FAIL_MEMORY(&request->err);
}

gh_status event_stream_serve(struct request *request)
{
    struct stream *stream = malloc(sizeof *stream);
    if (!stream)
        return FAIL_MEMORY(&request->err);
    *stream = (struct stream){request,
                              request->endpoint,
                              {TOPIC_EVENTS | TOPIC_OPERATORS},
                              op_int(&request->op, "after", INT64_MAX)};
    gh_status status = start(stream);
    if (status != GH_OK) {
        free_stream(stream);
        return status;
    }
    request_set_header(request, MHD_HTTP_HEADER_CONTENT_TYPE, EVENT_STREAM_TYPE);
    request_set_header(request, "X-Accel-Buffering", "no"); /* For a proxy such as nginx. */
    return GH_OK;
}
