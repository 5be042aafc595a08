/* Turns the outcome of a request into its HTTP answer. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "api/http/request.h"
#include "base/base.h"
#include "base/text.h"
#include "util/captions.h"
#include "util/log.h"
#include "util/message_json.h"

static const struct {
    const char *name, *value;
} usual_headers[] = {
    {MHD_HTTP_HEADER_CONTENT_TYPE, "application/json"},
    {MHD_HTTP_HEADER_CACHE_CONTROL, "no-store"},
    /* A page that an operation makes, such as a receipt, may have style but no script. */
    {"Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; "
                                "frame-ancestors 'self'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Referrer-Policy", "no-referrer"},
};

static unsigned http_status_of(gh_status status)
{
    static const unsigned statuses[] = {
        [GH_OK] = MHD_HTTP_OK,
        [GH_INVALID] = MHD_HTTP_BAD_REQUEST,
        [GH_NOT_FOUND] = MHD_HTTP_NOT_FOUND,
        [GH_CONFLICT] = MHD_HTTP_CONFLICT,
        [GH_LIMIT] = MHD_HTTP_UNPROCESSABLE_CONTENT,
        [GH_UNSUPPORTED] = MHD_HTTP_UNPROCESSABLE_CONTENT,
        [GH_REFUSED] = MHD_HTTP_CONFLICT,
        [GH_TIMEOUT] = MHD_HTTP_GATEWAY_TIMEOUT,
        [GH_UNSURE] = MHD_HTTP_GATEWAY_TIMEOUT,
        [GH_PROTOCOL] = MHD_HTTP_BAD_GATEWAY,
        [GH_LINK] = MHD_HTTP_SERVICE_UNAVAILABLE,
        [GH_BUSY] = MHD_HTTP_SERVICE_UNAVAILABLE,
        [GH_DENIED] = MHD_HTTP_FORBIDDEN,
        [GH_STORAGE] = MHD_HTTP_INSUFFICIENT_STORAGE,
    };
    return (size_t)status < COUNT_OF(statuses) ? statuses[status] : MHD_HTTP_INTERNAL_SERVER_ERROR;
}

void request_add_header(struct request *request, const char *name, const char *value)
{
    if (!request->headers)
        request->headers = json_object();
    json_t *values = json_object_get(request->headers, name);
    if (values ? json_array_append_new(values, json_string(value))
               : json_object_set_new(request->headers, name, json_pack("[s]", value)))
        request->status = FAIL_MEMORY(&request->err);
}

void request_set_header(struct request *request, const char *name, const char *value)
{
    json_object_del(request->headers, name);
    request_add_header(request, name, value);
}

enum language request_language(const struct request *request)
{
    return language_preferred(request_header(request, MHD_HTTP_HEADER_ACCEPT_LANGUAGE));
}

static struct MHD_Response *json_response(const struct request *request, json_t *json)
{
    char *text = json ? language_dump(request_language(request), json) : strdup("{}");
    if (!text)
        return NULL;
    size_t size = strlen(text);
    text[size] = '\n';
    struct MHD_Response *response =
        MHD_create_response_from_buffer(size + 1, text, MHD_RESPMEM_MUST_FREE);
    if (!response)
        free(text);
    return response;
}

/* Every error leaves through here. */
static struct MHD_Response *error_response(struct request *request)
{
    gh_error *err = &request->err;
    if (request->status == GH_SYSTEM || request->status == GH_NO_MEMORY)
        log_error("%s: %s", request->route ? request->route->path : "request", err->message);
    json_t *body =
        json_pack("{s{sssoso*}}", "error", "code", gh_status_name(request->status), "message",
                  message_of_error(err), "field", *err->field ? json_string(err->field) : NULL);
    if (*err->field && request->route)
        json_object_set_new(json_object_get(body, "error"), "captions",
                            captions_of_path(request->route->command, err->field));
    if (request->op.details)
        json_object_update_missing(json_object_get(body, "error"), request->op.details);
    struct MHD_Response *response = body ? json_response(request, body) : NULL;
    json_decref(body);
    return response;
}

/* RFC 6266: a plain name for old clients, and the real one. */
static void offer_to_save(struct request *request, const char *name)
{
    char plain[sizeof request->op.file.name] = "", encoded[3 * sizeof plain] = "", value[600];
    for (const char *at = name; *at; at++) {
        bool safe = isalnum((uint8_t)*at) || strchr("._-", *at);
        text_append(plain, sizeof plain, "%c", safe ? *at : '_');
        text_append(encoded, sizeof encoded, safe ? "%c" : "%%%02X", (uint8_t)*at);
    }
    text_format(value, sizeof value, "attachment; filename=\"%s\"", plain);
    if (!text_equal(plain, name))
        text_append(value, sizeof value, "; filename*=UTF-8''%s", encoded);
    request_set_header(request, MHD_HTTP_HEADER_CONTENT_DISPOSITION, value);
}

static struct MHD_Response *file_response(struct request *request)
{
    struct op_file *file = &request->op.file;
    struct stat facts;
    if (fstat(file->fd, &facts) != 0)
        return NULL;
    request_set_header(request, MHD_HTTP_HEADER_CONTENT_TYPE, file->type);
    if (*file->name)
        offer_to_save(request, file->name);
    struct MHD_Response *response =
        MHD_create_response_from_fd64((uint64_t)facts.st_size, file->fd);
    if (response)
        file->fd = -1;
    return response;
}

static bool add_headers(const struct request *request)
{
    bool added = true;
    const char *name;
    json_t *values, *value;
    size_t index;
    json_object_foreach (request->headers, name, values)
        json_array_foreach (values, index, value)
            added =
                added && MHD_add_response_header(request->response, name, json_string_value(value));
    for (size_t i = 0; i < COUNT_OF(usual_headers); i++)
        if (!json_object_get(request->headers, usual_headers[i].name))
            added = added && MHD_add_response_header(request->response, usual_headers[i].name,
                                                     usual_headers[i].value);
    return added;
}

enum MHD_Result request_respond(struct request *request)
{
    request_tell_clock(request);
    if (request->http_status == MHD_HTTP_UNAUTHORIZED)
        request_set_header(request, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer");
    if (!request->response && request->status != GH_OK)
        request->response = error_response(request);
    else if (!request->response)
        request->response = request->op.file.type ? file_response(request)
                                                  : json_response(request, request->op.out);
    if (!request->response || !add_headers(request))
        return MHD_NO;
    unsigned status = request->http_status ? request->http_status : http_status_of(request->status);
    return MHD_queue_response(request->connection, status, request->response);
}
