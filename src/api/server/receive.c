#include "api/server/receive.h"

#include <stdlib.h>
#include <string.h>

#include "api/auth/gate.h"
#include "api/auth/wall.h"
#include "api/http/timeouts.h"
#include "api/router.h"
#include "api/server/monitoring.h"
#include "base/base.h"
#include "base/text.h"

enum {
    MIB = 1024 * 1024,
    LARGEST_JSON = MIB,
    LARGEST_ANONYMOUS_JSON = 16 * 1024,
    MOST_UPLOAD_BYTES = 256 * MIB,
    /* Many clients read no answer until they have sent everything, so a refused body is drained. */
    LONGEST_DRAIN = 1024 * MIB,
    LONGEST_ANONYMOUS_DRAIN = 2 * MIB,
};

/* Monitoring systems expect these routes at the root. */
static bool is_for_root_route(const struct request *request)
{
    return text_equal(request->path, METRICS_PATH) || text_equal(request->path, HEALTH_PATH);
}

static bool is_for_api(const struct request *request)
{
    return text_starts_with(request->path, "/api/");
}

static gh_status refuse_method(struct request *request, const char *path)
{
    static const char *const methods[] = {"GET", "POST", "PUT", "PATCH", "DELETE"};
    char allowed[48] = "";
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (route_find(request->endpoint->config->extra, methods[i], path))
            text_append(allowed, sizeof allowed, "%s%s", *allowed ? ", " : "", methods[i]);
    request_set_header(request, MHD_HTTP_HEADER_ALLOW, allowed);
    request->http_status = MHD_HTTP_METHOD_NOT_ALLOWED;
    return FAIL(&request->err, GH_INVALID, "this path takes only %s", allowed);
}

static gh_status find_route(struct request *request)
{
    const struct route_group *const *extra = request->endpoint->config->extra;
    if (text_starts_with(request->path, API_PREFIX "/")) {
        const char *path = request->path + strlen(API_PREFIX);
        request->route = route_find(extra, request->method, path);
        if (request->route)
            return GH_OK;
        if (route_find(extra, NULL, path))
            return refuse_method(request, path);
    }
    return FAIL(&request->err, GH_NOT_FOUND, "there is no such route: %s lists them all",
                API_PREFIX "/openapi.json");
}

static gh_status check_size(struct request *request, uint64_t size)
{
    size_t limit = request->actor.role ? LARGEST_JSON : LARGEST_ANONYMOUS_JSON;
    if (request->route && request->route->upload_limit)
        limit = request->route->upload_limit;
    if (size <= limit)
        return GH_OK;
    request->http_status = MHD_HTTP_CONTENT_TOO_LARGE;
    if (limit >= MIB)
        return FAIL(&request->err, GH_LIMIT, "that is too large: the limit is %zu MiB",
                    limit / MIB);
    return FAIL(&request->err, GH_LIMIT, "that is too large: the limit is %zu bytes", limit);
}

static uint64_t declared_size(const struct request *request)
{
    const char *length = request_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);
    return length ? strtoull(length, NULL, 10) : 0;
}

static gh_status admit(struct request *request)
{
    if (is_for_root_route(request))
        request->path = text_equal(request->path, METRICS_PATH) ? API_PREFIX METRICS_PATH
                                                                : API_PREFIX HEALTH_PATH;
    if (is_for_api(request)) {
        TRY(find_route(request));
        TRY(gate_admit(request));
    }
    return check_size(request, declared_size(request));
}

static gh_status keep(struct request *request, const char *bytes, size_t size)
{
    TRY(check_size(request, request->received));
    if (request->route && request->route->upload_limit) {
        request->upload_bytes += size;
        size_t others = (request->endpoint->upload_bytes += size) - request->upload_bytes;
        if (others > 0 && others + request->upload_bytes > MOST_UPLOAD_BYTES)
            return FAIL(&request->err, GH_BUSY, "too many files are arriving at once: try again");
    }
    buffer_append(&request->body, bytes, size);
    return request->body.failed ? FAIL_MEMORY(&request->err) : GH_OK;
}

static bool is_worth_draining(const struct request *request, uint64_t size)
{
    return size <= (request->actor.role ? LONGEST_DRAIN : LONGEST_ANONYMOUS_DRAIN);
}

static enum MHD_Result begin(struct request *request)
{
    timeouts_await(request->connection);
    request->path = proxy_own_path(request->endpoint->proxy, request->path);
    request->op = (struct op){request->endpoint->site, &request->actor, .err = &request->err};
    request->status = admit(request);
    if (request->status == GH_OK || (!request_header(request, MHD_HTTP_HEADER_EXPECT) &&
                                     is_worth_draining(request, declared_size(request))))
        return MHD_YES;
    return request_respond(request);
}

static enum MHD_Result receive(struct request *request, const char *bytes, size_t size)
{
    request->received += size;
    timeouts_credit(request->connection, size);
    if (request->status == GH_OK)
        request->status = keep(request, bytes, size);
    return is_worth_draining(request, request->received) ? MHD_YES : MHD_NO;
}

static gh_status run_route(struct request *request)
{
    TRY(request_read_input(request));
    TRY(wall_limit_input(request));
    return request_dispatch(request);
}

static enum MHD_Result finish(struct request *request)
{
    /* An anonymous client's deadline keeps running during the answer, so that it cannot hold the
     * connection by reading slowly. */
    if (request->actor.role)
        timeouts_admit(request->connection);
    /* The login may have been revoked while the body was on its way. */
    if (request->status == GH_OK && request->route && request->received > 0)
        request->status = gate_admit(request);
    if (request->status == GH_OK)
        request->status = request->route ? run_route(request) : request_serve_asset(request);
    return request_respond(request);
}

enum MHD_Result receive_advance(void *context, struct MHD_Connection *connection, const char *url,
                                const char *method, const char *version, const char *bytes,
                                size_t *size, void **slot)
{
    (void)version;
    struct request *request = *slot;
    size_t arrived = *size;
    *size = 0;
    if (request)
        return arrived ? receive(request, bytes, arrived) : finish(request);
    *slot = request = malloc(sizeof *request);
    if (!request)
        return MHD_NO;
    *request =
        (struct request){context, connection, text_equal(method, "HEAD") ? "GET" : method, url};
    return begin(request);
}

void receive_end(void *context, struct MHD_Connection *connection, void **slot,
                 enum MHD_RequestTerminationCode how)
{
    (void)context, (void)how;
    timeouts_await(connection);
    struct request *request = *slot;
    if (!request)
        return;
    request->endpoint->upload_bytes -= request->upload_bytes;
    if (request->response)
        MHD_destroy_response(request->response);
    op_release(&request->op);
    json_decref(request->op.in);
    json_decref(request->seen);
    json_decref(request->cut);
    json_decref(request->headers);
    buffer_free(&request->body);
    free(request);
    *slot = NULL;
}
