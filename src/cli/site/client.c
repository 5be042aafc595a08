#include "cli/site/client.h"

#include <curl/curl.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/router.h"
#include "api/server/monitoring.h"
#include "api/socket_path.h"
#include "base/base.h"
#include "base/text.h"
#include "cli/terminal.h"
#include "util/clock.h"

enum {
    SLOW_MS = 3000
};

struct transfer {
    const struct site_call *call;
    CURL *curl;
    struct buffer json;
    bool had_enough;
    int64_t warn_at_ms; /* When to say that no answer has come. */
};

static bool is_json(CURL *curl)
{
    char *type = NULL;
    struct curl_header *header;
    curl_easy_getinfo(curl, CURLINFO_CONTENT_TYPE, &type);
    return text_equal(type, "application/json") &&
           curl_easy_header(curl, "Content-Disposition", 0, CURLH_HEADER, -1, &header) != CURLHE_OK;
}

static size_t on_bytes(char *bytes, size_t one, size_t size, void *context)
{
    (void)one;
    struct transfer *transfer = context;
    const struct site_call *call = transfer->call;
    if (is_json(transfer->curl))
        buffer_append(&transfer->json, bytes, size);
    else if (call->receive)
        transfer->had_enough = !call->receive(call->context, bytes, size);
    return transfer->had_enough || transfer->json.failed ? 0 : size;
}

static int on_tick(void *context, curl_off_t a, curl_off_t b, curl_off_t c, curl_off_t d)
{
    (void)a, (void)b, (void)c, (void)d;
    struct transfer *transfer = context;
    long http_status = 0;
    curl_easy_getinfo(transfer->curl, CURLINFO_RESPONSE_CODE, &http_status);
    if (!http_status && clock_steady_ms() >= transfer->warn_at_ms) {
        fputs("Waiting for the server, which has not answered yet.\n", stderr);
        transfer->warn_at_ms = NEVER;
    }
    return cli_interrupted();
}

static CURLcode perform(struct transfer *transfer, const struct site_call *call,
                        const char *socket_path)
{
    CURL *curl = transfer->curl;
    transfer->call = call;
    buffer_drop(&transfer->json, transfer->json.size);
    struct buffer url = {0};
    buffer_printf(&url, "http://localhost" API_PREFIX "%s", call->path);
    char *body = call->body ? json_dumps(call->body, JSON_COMPACT) : NULL;
    if (body || call->upload) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body ? body : call->upload);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE,
                         (curl_off_t)(body ? strlen(body) : call->upload_size));
    }
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, call->method);
    curl_easy_setopt(curl, CURLOPT_URL, buffer_text(&url));
    curl_easy_setopt(curl, CURLOPT_PATH_AS_IS, 1L);
    curl_easy_setopt(curl, CURLOPT_PROXY, "");
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_bytes);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, transfer);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, on_tick);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, transfer);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    CURLcode code = curl_easy_setopt(curl, CURLOPT_UNIX_SOCKET_PATH, socket_path);
    if (code == CURLE_OK)
        code = url.failed || (call->body && !body) ? CURLE_OUT_OF_MEMORY : curl_easy_perform(curl);
    free(body);
    buffer_free(&url);
    return transfer->had_enough ? CURLE_OK : code;
}

/* A change says when it was given, by the server's clock, so that it is never carried out late. */
static CURLcode perform_in_time(struct transfer *transfer, const struct site_call *call,
                                const char *socket_path)
{
    static const struct site_call clock_call = {"GET", HEALTH_PATH};
    int64_t given_ms = clock_steady_ms(), clock;
    if (text_equal(call->method, "GET"))
        return perform(transfer, call, socket_path);
    CURLcode code = perform(transfer, &clock_call, socket_path);
    if (code != CURLE_OK)
        return code;
    struct curl_header *told;
    /* An older server, still running after an upgrade, tells no clock. */
    if (curl_easy_header(transfer->curl, API_CLOCK_HEADER, 0, CURLH_HEADER, -1, &told) !=
            CURLHE_OK ||
        !text_to_int(told->value, &clock))
        return perform(transfer, call, socket_path);

    char line[64];
    text_format(line, sizeof line, API_GIVEN_HEADER ": %" PRId64,
                clock - (clock_steady_ms() - given_ms));
    struct curl_slist *headers = curl_slist_append(NULL, line);
    code = headers ? curl_easy_setopt(transfer->curl, CURLOPT_HTTPHEADER, headers)
                   : CURLE_OUT_OF_MEMORY;
    if (code == CURLE_OK)
        code = perform(transfer, call, socket_path);
    curl_easy_setopt(transfer->curl, CURLOPT_HTTPHEADER, NULL);
    curl_slist_free_all(headers);
    return code;
}

static gh_status explain(CURL *curl, CURLcode code, const char *folder, gh_error *err)
{
    long cause = 0;
    curl_easy_getinfo(curl, CURLINFO_OS_ERRNO, &cause);
    if (code == CURLE_URL_MALFORMAT)
        return FAIL(err, GH_INVALID, "the path is not valid: write a space as %%20");
    if (code != CURLE_COULDNT_CONNECT)
        return FAIL(err, GH_LINK, "the server on %s did not finish its answer: %s", folder,
                    curl_easy_strerror(code));
    if (cause == EACCES)
        return FAIL(err, GH_DENIED, "only the user who runs the server may use %s/%s: try sudo",
                    folder, API_SOCKET);
    return FAIL(err, GH_LINK, "no server is running on %s: start 'gatehouse serve --data %s'",
                folder, folder);
}

static gh_status status_named(const char *name)
{
    for (int status = GH_INVALID; status < GH_SYSTEM; status++)
        if (text_equal(gh_status_name((gh_status)status), name))
            return (gh_status)status;
    return GH_SYSTEM;
}

static gh_status read_answer(const struct transfer *transfer, json_t **answer, gh_error *err)
{
    long http_status = 0;
    curl_easy_getinfo(transfer->curl, CURLINFO_RESPONSE_CODE, &http_status);
    json_t *json = json_loads(buffer_text(&transfer->json), 0, NULL);
    if (http_status / 100 == 2 && (json || transfer->json.size == 0)) {
        *answer = json;
        return GH_OK;
    }
    *answer = json_incref(json_object_get(json, "error"));
    json_decref(json);
    const char *code, *message, *field = NULL;
    if (json_unpack(*answer, "{sssss?s}", "code", &code, "message", &message, "field", &field) != 0)
        return FAIL(err, GH_PROTOCOL, "the server's answer makes no sense (HTTP status %ld)",
                    http_status);
    return FAIL_FIELD(err, status_named(code), field, "%s", message);
}

gh_status site_client_call(const char *folder, const struct site_call *call, json_t **answer,
                           gh_error *err)
{
    struct socket_path path;
    json_t *json = NULL;
    if (answer)
        *answer = NULL;
    TRY(socket_path_open(folder, &path, err));
    struct transfer transfer = {call, curl_easy_init(),
                                .warn_at_ms =
                                    isatty(STDERR_FILENO) ? clock_steady_ms() + SLOW_MS : NEVER};
    CURLcode code = transfer.curl ? perform_in_time(&transfer, call, path.address.sun_path)
                                  : CURLE_OUT_OF_MEMORY;
    gh_status status = code == CURLE_OK ? read_answer(&transfer, &json, err)
                                        : explain(transfer.curl, code, folder, err);
    if (answer)
        *answer = json;
    else
        json_decref(json);
    curl_easy_cleanup(transfer.curl);
    buffer_free(&transfer.json);
    socket_path_close(&path);
    return status;
}
