#include "api/webhooks/post.h"

#include <inttypes.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "api/language/language.h"
#include "base/base.h"
#include "base/text.h"
#include "site/overview/status_ops.h"
#include "util/clock.h"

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

static gh_status post(struct transfer *transfer, const char *body, gh_error *err)
{
    char signature[128];
    sign(transfer->feed->secret, body, signature, sizeof signature);
    return judge(transfer->curl, transfer_post(transfer, body, signature), err);
}

gh_status webhook_post(struct transfer *transfer, const json_t *event, gh_error *err)
{
    TRY(transfer_prepare(transfer, store_feed_text(transfer->feed, "url"), "http,https", err));
    char *body = language_dump(LANGUAGE_ENGLISH, event);
    gh_status status = body ? post(transfer, body, err) : FAIL_MEMORY(err);
    free(body);
    return status;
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
    struct transfer transfer = {op->site, &feed};
    TRY(op_read(op));
    gh_status status = op_finish(op, prepare_test(op, &feed));
    if (status == GH_OK)
        status = webhook_post(&transfer, op->out, op->err);
    transfer_close(&transfer);
    store_feed_free(&feed);
    return status;
}
