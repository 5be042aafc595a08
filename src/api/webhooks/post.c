#include "api/webhooks/post.h"

#include <arpa/inet.h>
#include <inttypes.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "api/language/language.h"
#include "base/base.h"
#include "base/text.h"
#include "site/overview/status.h"
#include "util/clock.h"

#define PATIENCE_SECONDS 15L
#define LOCAL_DOMAIN     ".localhost"

static bool is_loopback(const char *host)
{
    struct in_addr address;
    const char *domain = strrchr(host, '.');
    if (inet_pton(AF_INET, host, &address) == 1)
        return ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return strcasecmp(host, "localhost") == 0 || text_equal(host, "[::1]") ||
           (domain && strcasecmp(domain, LOCAL_DOMAIN) == 0);
}

static bool is_on_this_machine(const char *text)
{
    char *host = NULL;
    CURLU *url = curl_url();
    bool local = url && curl_url_set(url, CURLUPART_URL, text, 0) == CURLUE_OK &&
                 curl_url_get(url, CURLUPART_HOST, &host, 0) == CURLUE_OK && is_loopback(host);
    curl_free(host);
    curl_url_cleanup(url);
    return local;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libcurl's signature */
static size_t discard(char *bytes, size_t size, size_t count, void *context)
{
    (void)bytes, (void)context;
    return size * count;
}

static bool is_outdated(const struct poster *poster)
{
    struct db *db;
    struct feed stored = {0};
    gh_error err;
    if (store_read(site_store(poster->site), &db, &err) != GH_OK)
        return false;
    gh_status status = store_finish(db, store_feed_get(db, poster->feed->id, &stored));
    bool changed = status == GH_OK && stored.revision != poster->feed->revision;
    feed_free(&stored);
    return changed || status == GH_NOT_FOUND;
}

/* libcurl asks this as a transfer begins, and then at least once a second. */
static int should_give_up(void *context, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
                          curl_off_t sent)
{
    (void)to_get, (void)got, (void)to_send, (void)sent;
    struct poster *poster = context;
    if (!site_wait(poster->site, &poster->watch, 0) ||
        (poster->watch.changed && is_outdated(poster)))
        poster->called_off = true;
    return poster->called_off;
}

static bool configure(struct poster *poster)
{
    CURL *curl = poster->curl;
    const char *url = feed_text(poster->feed, "url"), *ca_file = feed_text(poster->feed, "ca_file");
    char agent[48];
    text_format(agent, sizeof agent, "Gatehouse/%s", gh_version());
    return curl_easy_setopt(curl, CURLOPT_URL, url) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https") == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_USERAGENT, agent) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_TIMEOUT, PATIENCE_SECONDS) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, discard) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, should_give_up) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_XFERINFODATA, poster) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L) == CURLE_OK &&
           (!is_on_this_machine(url) || curl_easy_setopt(curl, CURLOPT_PROXY, "") == CURLE_OK) &&
           (!ca_file || (curl_easy_setopt(curl, CURLOPT_CAINFO, ca_file) == CURLE_OK &&
                         curl_easy_setopt(curl, CURLOPT_CAPATH, NULL) == CURLE_OK));
}

static gh_status prepare(struct poster *poster, gh_error *err)
{
    if (poster->curl)
        return GH_OK;
    poster->watch = (struct site_watch){TOPIC_SETTINGS};
    poster->curl = curl_easy_init();
    if (poster->curl && configure(poster))
        return GH_OK;
    poster_close(poster);
    return FAIL(err, GH_SYSTEM, "cannot set up libcurl");
}

/* The time is signed with the body, so that a receiver can refuse a replay. */
static void sign(const char *secret, const char *body, char *header, size_t size)
{
    char time[24], hex[2 * crypto_auth_hmacsha256_BYTES + 1];
    uint8_t digest[crypto_auth_hmacsha256_BYTES];
    crypto_auth_hmacsha256_state state;
    text_format(time, sizeof time, "%" PRId64, clock_now());
    crypto_auth_hmacsha256_init(&state, (const uint8_t *)secret, strlen(secret));
    crypto_auth_hmacsha256_update(&state, (const uint8_t *)time, strlen(time));
    crypto_auth_hmacsha256_update(&state, (const uint8_t *)".", 1);
    crypto_auth_hmacsha256_update(&state, (const uint8_t *)body, strlen(body));
    crypto_auth_hmacsha256_final(&state, digest);
    text_format(header, size, "Gatehouse-Signature: t=%s,v1=%s", time,
                sodium_bin2hex(hex, sizeof hex, digest, sizeof digest));
}

static gh_status judge(CURL *curl, CURLcode result, gh_error *err)
{
    long answer = 0;
    if (result != CURLE_OK)
        return FAIL(err, GH_LINK, "cannot reach the receiver: %s", curl_easy_strerror(result));
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &answer);
    if (answer / 100 == 3)
        return FAIL(err, GH_REFUSED,
                    "the receiver answered %ld, and redirects are not followed: give the final URL",
                    answer);
    return answer / 100 == 2 ? GH_OK : FAIL(err, GH_REFUSED, "the receiver answered %ld", answer);
}

static gh_status post(struct poster *poster, const char *body, gh_error *err)
{
    char signature[128];
    CURL *curl = poster->curl;
    CURLcode result = CURLE_OUT_OF_MEMORY;
    sign(poster->feed->secret, body, signature, sizeof signature);
    struct curl_slist *headers = curl_slist_append(NULL, "Content-Type: application/json");
    if (headers && curl_slist_append(headers, signature) &&
        curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers) == CURLE_OK &&
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body) == CURLE_OK)
        result = curl_easy_perform(curl);
    curl_slist_free_all(headers);
    return judge(curl, result, err);
}

gh_status poster_send(struct poster *poster, const json_t *event, gh_error *err)
{
    poster->called_off = false;
    TRY(prepare(poster, err));
    char *body = language_dump(LANGUAGE_ENGLISH, event);
    gh_status status = body ? post(poster, body, err) : FAIL_MEMORY(err);
    free(body);
    return status;
}

void poster_close(struct poster *poster)
{
    curl_easy_cleanup(poster->curl);
    poster->curl = NULL;
}

static gh_status prepare_test(struct op *op, struct feed *feed)
{
    char site[SITE_NAME_SIZE], now[INSTANT_TEXT_SIZE];
    TRY(store_webhook_named(op->db, op_text(op, "webhook"), feed));
    TRY(site_name_get(op->db, site));
    return op_reply(op, json_pack("{si ss ss ss}", "id", 0, "time",
                                  zone_format(site_zone(op->site), op->now, now), "kind", "test",
                                  "site", site));
}

gh_status webhook_test(struct op *op)
{
    struct feed feed = {0};
    struct poster poster = {op->site, &feed};
    TRY(op_read(op));
    gh_status status = op_finish(op, prepare_test(op, &feed));
    if (status == GH_OK)
        status = poster_send(&poster, op->out, op->err);
    poster_close(&poster);
    feed_free(&feed);
    return status;
}
