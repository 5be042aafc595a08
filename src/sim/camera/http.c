#include "sim/camera/http.h"

#include <arpa/inet.h>
#include <curl/curl.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/caller.h"
#include "util/thread.h"

enum {
    LONGEST_REPLY = 64 * 1024,
    LONGEST_POLL_MS = 60000,
};

struct exchange {
    CURL *curl;
    struct curl_slist *headers;
    struct buffer body, reply;
    bool done;
    long status;
};

struct line {
    struct exchange *running; /* Only the thread touches it. */
    struct exchange *next;    /* This and `replaced` need the simulator's lock. */
    bool replaced;
};

struct sim_http {
    struct sim_device *device;
    sim_http_answered *answered;
    CURLM *multi;
    pthread_t thread;
    atomic_bool stopping;
    struct line lines[SIM_HTTP_LINES];
};

static void exchange_free(struct exchange *exchange)
{
    if (!exchange)
        return;
    curl_easy_cleanup(exchange->curl);
    curl_slist_free_all(exchange->headers);
    buffer_free(&exchange->body);
    buffer_free(&exchange->reply);
    free(exchange);
}

static void drop_running(struct sim_http *http, struct line *line)
{
    if (line->running)
        curl_multi_remove_handle(http->multi, line->running->curl);
    exchange_free(line->running);
    line->running = NULL;
}

/* Hands over the line's answer, if it is still wanted, and begins its next request. */
static void attend(struct sim_http *http, enum sim_http_line number)
{
    struct line *line = &http->lines[number];
    struct exchange *running = line->running;
    if (running && running->done && !line->replaced)
        http->answered(http->device, number, running->status, buffer_text(&running->reply));
    if (line->replaced || (running && running->done))
        drop_running(http, line);
    if (line->next && curl_multi_add_handle(http->multi, line->next->curl) != CURLM_OK)
        line->next->done = true;
    *line = (struct line){line->next ? line->next : line->running};
}

/* Whether any has ended. */
static bool note_endings(struct sim_http *http)
{
    bool any = false;
    int left;
    for (const CURLMsg *message; (message = curl_multi_info_read(http->multi, &left));) {
        for (size_t i = 0; i < SIM_HTTP_LINES; i++) {
            struct exchange *exchange = http->lines[i].running;
            if (!exchange || exchange->curl != message->easy_handle)
                continue;
            any = exchange->done = true;
            if (message->data.result == CURLE_OK)
                curl_easy_getinfo(exchange->curl, CURLINFO_RESPONSE_CODE, &exchange->status);
        }
    }
    return any;
}

static void *run(void *argument)
{
    struct sim_http *http = argument;
    while (!http->stopping) {
        int running;
        sim_enter(http->device);
        attend(http, SIM_HTTP_READS);
        attend(http, SIM_HTTP_HEARTBEATS);
        sim_leave(http->device);
        curl_multi_perform(http->multi, &running);
        if (!note_endings(http))
            curl_multi_poll(http->multi, NULL, 0, LONGEST_POLL_MS, NULL);
    }
    return NULL;
}

gh_status sim_http_start(struct sim_device *device, sim_http_answered *answered,
                         struct sim_http **http, gh_error *err)
{
    struct sim_http *made = malloc(sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    *made = (struct sim_http){device, answered, curl_multi_init()};
    gh_status status = made->multi ? thread_start(&made->thread, run, made, err)
                                   : FAIL(err, GH_SYSTEM, "cannot set up libcurl");
    if (status == GH_OK) {
        *http = made;
    } else {
        curl_multi_cleanup(made->multi);
        free(made);
    }
    return status;
}

void sim_http_stop(struct sim_http *http)
{
    if (!http)
        return;
    http->stopping = true;
    curl_multi_wakeup(http->multi);
    pthread_join(http->thread, NULL);
    for (size_t i = 0; i < SIM_HTTP_LINES; i++) {
        drop_running(http, &http->lines[i]);
        exchange_free(http->lines[i].next);
    }
    curl_multi_cleanup(http->multi);
    free(http);
}

static bool is_loopback(const char *host)
{
    struct in_addr address;
    if (inet_pton(AF_INET, host, &address) == 1)
        return ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return text_equal(host, "localhost") || text_equal(host, "[::1]");
}

gh_status sim_http_check_url(const struct sim_device *device, const char *url, gh_error *err)
{
    char *host = NULL;
    CURLU *parsed = curl_url();
    bool sound = parsed && text_starts_with(url, "http://") &&
                 curl_url_set(parsed, CURLUPART_URL, url, 0) == CURLUE_OK &&
                 curl_url_get(parsed, CURLUPART_HOST, &host, 0) == CURLUE_OK;
    bool allowed = sound && (!sim_is_local(device) || is_loopback(host));
    curl_free(host);
    curl_url_cleanup(parsed);
    if (!sound)
        return FAIL_FIELD(err, GH_INVALID, "url", "give the camera's push_url, from http:// on");
    if (!allowed)
        return FAIL_FIELD(err, GH_INVALID, "url",
                          "a simulated camera on loopback pushes only to loopback: to reach "
                          "further, give it a link such as tcp://0.0.0.0");
    return GH_OK;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libcurl's signature */
static size_t keep_reply(char *bytes, size_t size, size_t count, void *context)
{
    struct buffer *reply = context;
    buffer_append(reply, bytes, size * count);
    return reply->failed || reply->size > LONGEST_REPLY ? 0 : size * count;
}

static bool configure(struct exchange *exchange, const char *url, const char *content_type,
                      unsigned timeout_ms)
{
    char type[128];
    text_format(type, sizeof type, "Content-Type: %s", content_type);
    CURL *curl = exchange->curl = curl_easy_init();
    exchange->headers = curl_slist_append(NULL, type);
    return curl && exchange->headers && !exchange->body.failed &&
           curl_slist_append(exchange->headers, "Expect:") &&
           curl_easy_setopt(curl, CURLOPT_URL, url) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_PROXY, "") == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_FORBID_REUSE, 1L) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, (long)timeout_ms) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_HTTPHEADER, exchange->headers) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE, (long)exchange->body.size) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_POSTFIELDS, exchange->body.bytes) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, keep_reply) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_WRITEDATA, &exchange->reply) == CURLE_OK;
}

void sim_http_hang_up(struct sim_http *http, enum sim_http_line line)
{
    exchange_free(http->lines[line].next);
    http->lines[line].next = NULL;
    http->lines[line].replaced = true;
    curl_multi_wakeup(http->multi);
}

bool sim_http_post(struct sim_http *http, enum sim_http_line line, const char *url,
                   struct sim_http_request request, unsigned timeout_ms)
{
    struct exchange *exchange = calloc(1, sizeof *exchange);
    sim_http_hang_up(http, line);
    if (!exchange) {
        buffer_free(&request.body);
        return false;
    }
    exchange->body = request.body;
    if (!configure(exchange, url, request.content_type, timeout_ms)) {
        exchange_free(exchange);
        return false;
    }
    http->lines[line].next = exchange;
    return true;
}
