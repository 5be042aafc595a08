#include "api/cameras/push.h"

#include <stdlib.h>
#include <string.h>

#include "api/http/timeouts.h"
#include "base/base.h"
#include "base/text.h"
#include "site/cameras/calls.h"
#include "util/array.h"
#include "util/clock.h"

enum {
    LARGEST_BODY_MB = 8,
    LARGEST_BODY = LARGEST_BODY_MB * 1024 * 1024,
    SMALLEST_SPARE = 128 * 1024,
    LARGEST_SPARE = 4 * 1024 * 1024,
    V4_AT = 12,
};

struct push {
    struct running_camera *camera;
    struct buffer body;
    int64_t began_ms;
    unsigned refusal; /* The HTTP status to refuse with once the body has been drained, or 0. */
};

static enum MHD_Result respond(struct MHD_Connection *connection, unsigned status, const char *json)
{
    struct MHD_Response *response =
        MHD_create_response_from_buffer(strlen(json), (void *)json, MHD_RESPMEM_MUST_COPY);
    if (!response)
        return MHD_NO;
    bool ready =
        (!*json || MHD_add_response_header(response, "Content-Type", "application/json")) &&
        (status != MHD_HTTP_METHOD_NOT_ALLOWED ||
         MHD_add_response_header(response, "Allow", "POST"));
    enum MHD_Result result = ready ? MHD_queue_response(connection, status, response) : MHD_NO;
    MHD_destroy_response(response);
    return result;
}

static struct in6_addr peer_of(struct MHD_Connection *connection)
{
    const void *peer =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    const struct sockaddr_in *v4 = peer;
    if (v4->sin_family == AF_INET6)
        return ((const struct sockaddr_in6 *)peer)->sin6_addr;
    struct in6_addr mapped = {0};
    memset(&mapped.s6_addr[V4_AT - 2], UINT8_MAX, 2);
    memcpy(&mapped.s6_addr[V4_AT], &v4->sin_addr, sizeof v4->sin_addr);
    return mapped;
}

static const char *header(struct MHD_Connection *connection, const char *name)
{
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

static unsigned refuse_large_body(struct running_camera *camera)
{
    gh_error why;
    (void)FAIL(&why, GH_LIMIT,
               "a request was larger than %d MB: have the camera send smaller pictures",
               LARGEST_BODY_MB);
    camera_note_refusal(camera, &why);
    return MHD_HTTP_CONTENT_TOO_LARGE;
}

static void swap_with_spare(struct camera_push_shared *shared, struct buffer *body)
{
    pthread_mutex_lock(&shared->lock);
    struct buffer spare = shared->spare;
    shared->spare = (struct buffer){body->bytes, .capacity = body->capacity};
    pthread_mutex_unlock(&shared->lock);
    *body = spare;
}

/* Makes every check that needs only the headers, before any of the body is read. */
static enum MHD_Result begin(struct camera_push_shared *shared, struct MHD_Connection *connection,
                             const char *path, const char *method, void **slot)
{
    struct running_camera *camera;
    struct in6_addr peer = peer_of(connection);
    char secret[64];
    /* A camera may put a path of its own after the one that it was given. */
    path += strspn(path, "/");
    text_format(secret, sizeof secret, "%.*s", (int)strcspn(path, "/"), path);
    gh_status status = camera_admit(shared->site, secret, &peer, &camera);
    if (status != GH_OK)
        return respond(connection, status == GH_REFUSED ? MHD_HTTP_FORBIDDEN : MHD_HTTP_NOT_FOUND,
                       "");

    struct push *push = *slot = malloc(sizeof *push);
    if (!push) {
        camera_release(camera);
        return MHD_NO;
    }
    *push = (struct push){camera, .began_ms = clock_steady_ms()};
    const char *length = header(connection, "Content-Length");
    unsigned long long size = length ? strtoull(length, NULL, 10) : 0;
    if (!text_equal(method, "POST"))
        return respond(connection, MHD_HTTP_METHOD_NOT_ALLOWED, "");
    if (size > LARGEST_BODY)
        return respond(connection, refuse_large_body(camera), "");
    if (size >= SMALLEST_SPARE)
        swap_with_spare(shared, &push->body);
    /* The whole body is reserved at once, so that a picture is never copied. Pages cost nothing
     * until they are filled. */
    return array_reserve(&push->body.bytes, &push->body.capacity, (size_t)size + 1, 1) ? MHD_YES
                                                                                       : MHD_NO;
}

static void drop_body(struct push *push)
{
    camera_reserve(push->camera, -(int64_t)push->body.size);
    buffer_free(&push->body);
}

static void take_bytes(struct push *push, const char *bytes, size_t size)
{
    if (push->refusal)
        return;
    if (push->body.size + size > LARGEST_BODY) {
        push->refusal = refuse_large_body(push->camera);
    } else if (!camera_reserve(push->camera, (int64_t)size)) {
        push->refusal = MHD_HTTP_SERVICE_UNAVAILABLE;
    } else {
        buffer_append(&push->body, bytes, size);
        if (push->body.failed) {
            camera_reserve(push->camera, -(int64_t)size);
            push->refusal = MHD_HTTP_SERVICE_UNAVAILABLE;
        }
    }
    if (push->refusal)
        drop_body(push);
}

static enum MHD_Result answer(struct push *push, struct MHD_Connection *connection)
{
    if (push->refusal)
        return respond(connection, push->refusal, "");
    struct camera_call call = {
        header(connection, "Content-Type"), (uint8_t *)push->body.bytes, push->body.size,
        push->began_ms,
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd};
    timeouts_admit(connection);
    gh_status status = camera_answer(push->camera, &call);
    timeouts_await(connection);
    if (status == GH_OK)
        return respond(connection, MHD_HTTP_OK, call.reply);
    bool is_unsound = status == GH_INVALID || status == GH_LIMIT;
    return respond(connection, is_unsound ? MHD_HTTP_BAD_REQUEST : MHD_HTTP_SERVICE_UNAVAILABLE,
                   "");
}

enum MHD_Result camera_push_advance(void *context, struct MHD_Connection *connection,
                                    const char *path, const char *method, const char *version,
                                    const char *bytes, size_t *size, void **slot)
{
    (void)version;
    if (!*slot) {
        timeouts_await(connection);
        return begin(context, connection, path, method, slot);
    }
    if (*size == 0)
        return answer(*slot, connection);
    take_bytes(*slot, bytes, *size);
    *size = 0;
    return MHD_YES;
}

void camera_push_end(void *context, struct MHD_Connection *connection, void **slot,
                     enum MHD_RequestTerminationCode why)
{
    (void)connection, (void)why;
    struct push *push = *slot;
    if (!push)
        return;
    camera_reserve(push->camera, -(int64_t)push->body.size);
    if (push->body.size >= SMALLEST_SPARE && push->body.capacity <= LARGEST_SPARE)
        swap_with_spare(context, &push->body);
    buffer_free(&push->body);
    camera_release(push->camera);
    free(push);
    *slot = NULL;
}
