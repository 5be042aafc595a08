#include "api/feeds/transfer.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "util/clock.h"

#define LOCAL_DOMAIN ".localhost"

enum {
    /* One wrong header must not silence alarms for a day. */
    LONGEST_RETRY_AFTER_SECONDS = 5 * SECONDS_PER_MINUTE
};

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
static size_t keep_start(char *bytes, size_t size, size_t count, void *context)
{
    struct transfer *transfer = context;
    size_t kept = MIN(size * count, sizeof transfer->answer - 1 - transfer->answer_size);
    memcpy(transfer->answer + transfer->answer_size, bytes, kept);
    transfer->answer_size += kept;
    transfer->answer[transfer->answer_size] = '\0';
    return size * count;
}

static bool is_outdated(const struct transfer *transfer)
{
    struct db *db;
    struct feed stored = {0};
    gh_error err;
    if (store_read(site_store(transfer->site), &db, &err) != GH_OK)
        return false;
    gh_status status = store_finish(db, store_feed_get(db, transfer->feed->id, &stored));
    bool changed = status == GH_OK && stored.revision != transfer->feed->revision;
    store_feed_free(&stored);
    return changed || status == GH_NOT_FOUND;
}

/* libcurl calls this as a transfer begins, and then at least once a second. */
static int should_give_up(void *context, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
                          curl_off_t sent)
{
    (void)to_get, (void)got, (void)to_send, (void)sent;
    struct transfer *transfer = context;
    if (!site_wait(transfer->site, &transfer->watch, 0) ||
        (transfer->watch.changed && is_outdated(transfer)))
        transfer->called_off = true;
    return transfer->called_off;
}

static bool configure(struct transfer *transfer, const char *url, const char *protocols)
{
    CURL *curl = transfer->curl;
    const char *ca_file = store_feed_text(transfer->feed, "ca_file");
    char agent[48];
    text_format(agent, sizeof agent, "Gatehouse/%s", gh_version());
    return curl_easy_setopt(curl, CURLOPT_URL, url) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, protocols) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_USERAGENT, agent) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)TRANSFER_PATIENCE_SECONDS) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, keep_start) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_WRITEDATA, transfer) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, should_give_up) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_XFERINFODATA, transfer) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L) == CURLE_OK &&
           (!is_on_this_machine(url) || curl_easy_setopt(curl, CURLOPT_PROXY, "") == CURLE_OK) &&
           (!ca_file || (curl_easy_setopt(curl, CURLOPT_CAINFO, ca_file) == CURLE_OK &&
                         curl_easy_setopt(curl, CURLOPT_CAPATH, NULL) == CURLE_OK));
}

gh_status transfer_prepare(struct transfer *transfer, const char *url, const char *protocols,
                           gh_error *err)
{
    transfer->called_off = false;
    if (transfer->curl)
        return GH_OK;
    transfer->watch = (struct site_watch){TOPIC_SETTINGS};
    transfer->curl = curl_easy_init();
    if (transfer->curl && configure(transfer, url, protocols))
        return GH_OK;
    transfer_close(transfer);
    return FAIL(err, GH_SYSTEM, "cannot set up libcurl");
}

static int64_t read_retry_after(CURL *curl)
{
    curl_off_t seconds = 0;
    if (curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &seconds) != CURLE_OK || seconds <= 0)
        return 0;
    return clock_steady_ms() + MIN(seconds, LONGEST_RETRY_AFTER_SECONDS) * MS_PER_SECOND;
}

CURLcode transfer_post(struct transfer *transfer, const char *body, const char *header)
{
    CURL *curl = transfer->curl;
    CURLcode result = CURLE_OUT_OF_MEMORY;
    transfer->answer[0] = '\0';
    transfer->answer_size = 0;
    struct curl_slist *headers = curl_slist_append(NULL, "Content-Type: application/json");
    if (headers && (!header || curl_slist_append(headers, header)) &&
        curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers) == CURLE_OK &&
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body) == CURLE_OK)
        result = curl_easy_perform(curl);
    curl_slist_free_all(headers);
    transfer->not_before_ms = result == CURLE_OK ? read_retry_after(curl) : 0;
    return result;
}

void transfer_close(struct transfer *transfer)
{
    curl_easy_cleanup(transfer->curl);
    transfer->curl = NULL;
}
