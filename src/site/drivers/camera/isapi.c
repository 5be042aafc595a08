/* Requests to a Hikvision camera. They go only to its control_url, never where a push points. */
#include <curl/curl.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "site/drivers/camera/camera.h"
#include "util/buffer.h"
#include "util/clock.h"

#define BARRIER_PATH "/ISAPI/Parking/channels/1/barrierGate"
#define PROBE_PATH   "/ISAPI/System/deviceInfo"
#define OPEN_ORDER                                                                                 \
    "<?xml version=\"1.0\" "                                                                       \
    "encoding=\"UTF-8\"?><BarrierGate><ctrlMode>open</ctrlMode></BarrierGate>"

enum {
    PROBE_PATIENCE_MS = 500,
    ORDER_PATIENCE_MS = 3000,
    LONGEST_REPLY = 16 * 1024,
    HTTP_OK = 200,
    HTTP_UNAUTHORIZED = 401,
};

gh_status camera_isapi_check_url(const char *url, gh_error *err)
{
    const char *host = text_starts_with(url, "http://") ? url + strlen("http://") : "";
    const char *end = host + strcspn(host, "/@?# ");
    CURLU *parsed = curl_url();
    bool sound = end > host && (!*end || text_equal(end, "/")) && parsed &&
                 curl_url_set(parsed, CURLUPART_URL, url, 0) == CURLUE_OK;
    curl_url_cleanup(parsed);
    if (!sound)
        return FAIL_FIELD(err, GH_INVALID, "control_url",
                          "a camera's control_url is http://HOST or http://HOST:PORT, with no "
                          "login and no path");
    return GH_OK;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libcurl's signature */
static size_t keep_reply(char *bytes, size_t size, size_t count, void *context)
{
    struct buffer *reply = context;
    buffer_append(reply, bytes, size * count);
    return reply->failed || reply->size > LONGEST_REPLY ? 0 : size * count;
}

static bool aim(CURL *curl, const struct camera_setup *setup, const char *path, int64_t patience_ms,
                struct buffer *reply)
{
    char url[CAMERA_URL_SIZE + sizeof BARRIER_PATH];
    bool has_slash = setup->control_url[strlen(setup->control_url) - 1] == '/';
    text_format(url, sizeof url, "%s%s", setup->control_url, path + has_slash);
    return curl && curl_easy_setopt(curl, CURLOPT_URL, url) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_PROXY, "") == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, (long)patience_ms) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, keep_reply) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_WRITEDATA, reply) == CURLE_OK;
}

/* With no login, since a camera locks out one that fails a few times. Any answer will do. */
bool camera_isapi_answers(const struct camera_setup *setup)
{
    struct buffer reply = {0};
    long answer = 0;
    CURL *curl = curl_easy_init();
    if (aim(curl, setup, PROBE_PATH, PROBE_PATIENCE_MS, &reply)) {
        curl_easy_perform(curl);
        curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &answer);
    }
    curl_easy_cleanup(curl);
    buffer_free(&reply);
    return answer != 0;
}

/* Only Digest, so that the password never crosses the network. */
static bool make_order(CURL *curl, const struct camera_setup *setup, struct curl_slist *headers)
{
    return headers && curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_DIGEST) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_USERNAME, setup->username) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_PASSWORD, setup->secrets.password) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, "PUT") == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_POSTFIELDS, OPEN_ORDER) == CURLE_OK;
}

static gh_status judge(CURL *curl, CURLcode result, const char *name, const char *reply,
                       gh_error *err)
{
    static const char tag[] = "<statusCode>";
    const char *code = strstr(reply, tag);
    long answer = 0;
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &answer);
    if (result == CURLE_COULDNT_CONNECT || result == CURLE_COULDNT_RESOLVE_HOST)
        return FAIL(err, GH_TIMEOUT, "'%s' is not answering, so nothing was sent to it", name);
    if (result != CURLE_OK)
        return FAIL(err, GH_UNSURE, "'%s' did not confirm the order to open: look at its barrier",
                    name);
    if (answer == HTTP_UNAUTHORIZED)
        return FAIL(err, GH_REFUSED, "'%s' refused the login: check its username and password",
                    name);
    /* 0 and 1 both stand for success. */
    bool succeeded = !code || text_starts_with(code + strlen(tag), "1<") ||
                     text_starts_with(code + strlen(tag), "0<");
    if (answer != HTTP_OK || !succeeded)
        return FAIL(err, GH_REFUSED, "'%s' refused the order to open, with status %ld", name,
                    answer);
    return GH_OK;
}

gh_status camera_isapi_open(const struct camera_setup *setup, int64_t deadline_ms, gh_error *err)
{
    int64_t patience_ms = MIN(deadline_ms - clock_steady_ms(), ORDER_PATIENCE_MS);
    if (patience_ms <= 0)
        return FAIL(err, GH_TIMEOUT, "the link to '%s' was busy, so nothing was sent", setup->name);
    struct buffer reply = {0};
    struct curl_slist *headers = curl_slist_append(NULL, "Content-Type: application/xml");
    CURL *curl = curl_easy_init();
    bool ready =
        aim(curl, setup, BARRIER_PATH, patience_ms, &reply) && make_order(curl, setup, headers);
    CURLcode result = ready ? curl_easy_perform(curl) : CURLE_FAILED_INIT;
    gh_status status = ready ? judge(curl, result, setup->name, buffer_text(&reply), err)
                             : FAIL(err, GH_SYSTEM, "cannot set up libcurl");
    curl_easy_cleanup(curl);
    curl_slist_free_all(headers);
    buffer_free(&reply);
    return status;
}
