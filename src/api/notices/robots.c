#include "api/notices/robots.h"

#include <assert.h>
#include <inttypes.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "api/notices/faults.h"
#include "api/notices/rate.h"
#include "base/base.h"
#include "base/text.h"
#include "util/clock.h"
#include "util/json.h"

enum {
    LONGEST_TEXT = 2048, /* In bytes. It is WeCom's limit, and the others' are higher. */
    SIGNATURE_SIZE =
        sodium_base64_ENCODED_LEN(crypto_auth_hmacsha256_BYTES, sodium_base64_VARIANT_ORIGINAL),
    HTTP_TOO_MANY = 429,
};

#define CUT_SHORT "…"

struct robot {
    const char *via, *name;
    int64_t gap_ms;
    /* Returns the replacement for a character that would be markup or a mention, or else NULL. */
    const char *(*escape)(char character);
    /* Makes the request's body, and may append to the URL. */
    json_t *(*wrap)(const char *text, const char *secret, struct buffer *url);
    /* The members of its answer that hold a code and its meaning. Slack answers in plain text. */
    const char *code_key, *words_key;
};

/* These three services have no escapes, so a special character becomes its full-width form. */
static const char *widen(char character)
{
    static const char *const twins[UINT8_MAX + 1] = {
        ['<'] = "＜", ['>'] = "＞", ['@'] = "＠", ['['] = "［", [']'] = "］", ['*'] = "＊"};
    return twins[(uint8_t)character];
}

static const char *escape_for_slack(char character)
{
    static const char *const entities[UINT8_MAX + 1] = {
        ['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;", ['@'] = "＠"};
    return entities[(uint8_t)character];
}

static void sign(const char *key, const char *text, char signature[SIGNATURE_SIZE])
{
    uint8_t digest[crypto_auth_hmacsha256_BYTES];
    crypto_auth_hmacsha256_state state;
    crypto_auth_hmacsha256_init(&state, (const uint8_t *)key, strlen(key));
    crypto_auth_hmacsha256_update(&state, (const uint8_t *)text, strlen(text));
    crypto_auth_hmacsha256_final(&state, digest);
    sodium_bin2base64(signature, SIGNATURE_SIZE, digest, sizeof digest,
                      sodium_base64_VARIANT_ORIGINAL);
}

static json_t *wrap_for_wecom(const char *text, const char *secret, struct buffer *url)
{
    (void)secret, (void)url;
    return json_pack("{ss s{ss}}", "msgtype", "text", "text", "content", text);
}

/* The secret is the key, the time is in milliseconds, and the signature goes in the query. */
static json_t *wrap_for_dingtalk(const char *text, const char *secret, struct buffer *url)
{
    if (*secret) {
        char signed_text[FEED_SECRET_SIZE + 32], signature[SIGNATURE_SIZE];
        int64_t now_ms = clock_now_ms();
        text_format(signed_text, sizeof signed_text, "%" PRId64 "\n%s", now_ms, secret);
        sign(secret, signed_text, signature);
        buffer_printf(url,
                      "%ctimestamp=%" PRId64 "&sign=", strchr(buffer_text(url), '?') ? '&' : '?',
                      now_ms);
        buffer_append_url_part(url, signature);
    }
    return json_pack("{ss s{ss}}", "msgtype", "text", "text", "content", text);
}

/* The time in seconds and the secret together are the key, and what is signed is empty. */
static json_t *wrap_for_feishu(const char *text, const char *secret, struct buffer *url)
{
    char time[24], key[FEED_SECRET_SIZE + 32], signature[SIGNATURE_SIZE];
    (void)url;
    text_format(time, sizeof time, "%" PRId64, clock_now());
    text_format(key, sizeof key, "%s\n%s", time, secret);
    sign(key, "", signature);
    return json_pack("{ss* ss* ss s{ss}}", "timestamp", *secret ? time : NULL, "sign",
                     *secret ? signature : NULL, "msg_type", "text", "content", "text", text);
}

static json_t *wrap_for_slack(const char *text, const char *secret, struct buffer *url)
{
    (void)secret, (void)url;
    return json_pack("{ss sb}", "text", text, "mrkdwn", false);
}

static const struct robot robots[] = {
    {"wecom", "WeCom", 0, widen, wrap_for_wecom, "errcode", "errmsg"},
    {"dingtalk", "DingTalk", 0, widen, wrap_for_dingtalk, "errcode", "errmsg"},
    {"feishu", "Feishu", 250, widen, wrap_for_feishu, "code", "msg"},
    {"slack", "Slack", 1000, escape_for_slack, wrap_for_slack},
};

static const struct robot *robot_of(const struct channel *channel)
{
    size_t i = 0;
    while (i < COUNT_OF(robots) &&
           !text_equal(robots[i].via, store_feed_text(&channel->feed, "via")))
        i++;
    assert(i < COUNT_OF(robots));
    return &robots[i];
}

int64_t robot_take_turn(const struct channel *channel, unsigned most)
{
    return rate_take_turn(channel->url, most, robot_of(channel)->gap_ms, clock_steady_ms());
}

static void append_escaped(const struct robot *robot, const char *text, struct buffer *out)
{
    for (; *text; text++) {
        const char *escaped = robot->escape(*text);
        buffer_append(out, escaped ? escaped : text, escaped ? strlen(escaped) : 1);
    }
}

/* A text that is too long loses its last lines, the least grave. The title still has the total. */
static void write_text(const struct robot *robot, const char *keyword,
                       const struct notice_text *text, char fitted[LONGEST_TEXT + 1],
                       struct buffer *whole)
{
    if (keyword)
        buffer_printf(whole, "%s ", keyword);
    append_escaped(robot, buffer_text(&text->title), whole);
    buffer_append_text(whole, "\n");
    append_escaped(robot, buffer_text(&text->body), whole);
    bool fits = text_copy(fitted, LONGEST_TEXT + 1 - strlen(CUT_SHORT), buffer_text(whole));
    char *last_break = strrchr(fitted, '\n');
    if (last_break)
        last_break[fits ? 0 : 1] = '\0';
    if (!fits)
        text_append(fitted, LONGEST_TEXT + 1, CUT_SHORT);
}

/* DingTalk has one code for each of its safeguards, and only its words tell them apart. */
static gh_status explain_refusal(const struct robot *robot, int64_t code, const char *words,
                                 gh_error *err)
{
    enum {
        DINGTALK_SAFEGUARD = 310000,
        FEISHU_SIGNATURE = 19021,
        FEISHU_KEYWORD = 19024,
    };
    bool is_safeguard = code == DINGTALK_SAFEGUARD;
    if (code == FEISHU_KEYWORD ||
        (is_safeguard && (strstr(words, "keyword") || strstr(words, "关键词"))))
        return FAIL(err, GH_REFUSED,
                    "the robot wants a keyword: give one from its security settings "
                    "(error %" PRId64 ", \"%s\")",
                    code, words);
    if (code == FEISHU_SIGNATURE ||
        (is_safeguard &&
         (strstr(words, "sign") || strstr(words, "timestamp") || strstr(words, "签名"))))
        return FAIL(err, GH_REFUSED,
                    "the robot refused the signature: check the signing secret, and this "
                    "server's clock (error %" PRId64 ", \"%s\")",
                    code, words);
    return FAIL(err, GH_REFUSED, "%s refused the message (error %" PRId64 ", \"%s\")", robot->name,
                code, words);
}

/* Slack's errors are single words. Any other body may be a page that repeats the URL. */
static bool is_slack_error(const struct robot *robot, const char *answer)
{
    return !robot->code_key && *answer && !answer[strspn(answer, "abcdefghijklmnopqrstuvwxyz_")];
}

/* These robots answer HTTP 200 even when they refuse, so success is read from the body. */
static gh_status judge(const struct robot *robot, const struct channel *channel,
                       const struct transfer *transfer, const json_t *answer, gh_error *err)
{
    char quote[NOTICE_QUOTE_SIZE];
    long http = 0;
    if (curl_easy_getinfo(transfer->curl, CURLINFO_RESPONSE_CODE, &http) != CURLE_OK)
        return FAIL(err, GH_SYSTEM, "cannot set up libcurl");
    const json_t *code = robot->code_key ? json_object_get(answer, robot->code_key) : NULL;
    bool says_yes = robot->code_key ? json_is_integer(code) && json_integer_value(code) == 0
                                    : text_equal(transfer->answer, "ok");
    if (says_yes && http / 100 == 2)
        return GH_OK;
    if (json_integer_value(code) != 0) {
        const char *words = member_text(answer, robot->words_key);
        return explain_refusal(robot, json_integer_value(code),
                               notice_quote(channel, words ? words : "", quote), err);
    }
    if (is_slack_error(robot, transfer->answer))
        return explain_refusal(robot, http, notice_quote(channel, transfer->answer, quote), err);
    if (http == HTTP_TOO_MANY)
        return FAIL(err, GH_REFUSED, "%s says that too many messages are being sent", robot->name);
    return FAIL(err, GH_REFUSED,
                "the answer, with HTTP status %ld, is not that of a %s robot: check the URL", http,
                robot->name);
}

static gh_status post(struct transfer *transfer, const struct channel *channel, const char *url,
                      const char *body, gh_error *err)
{
    TRY(transfer_prepare(transfer, url, "http,https", err));
    CURLcode result = transfer_post(transfer, body, NULL);
    if (result != CURLE_OK)
        return notice_fault_of_transfer(transfer->curl, result, err);
    json_t *answer = json_loads(transfer->answer, 0, NULL);
    gh_status status = judge(robot_of(channel), channel, transfer, answer, err);
    json_decref(answer);
    return status;
}

gh_status robot_send(struct transfer *transfer, const struct channel *channel,
                     const struct notice_text *text, gh_error *err)
{
    const struct robot *robot = robot_of(channel);
    char fitted[LONGEST_TEXT + 1];
    struct buffer whole = {0}, url = {0};
    write_text(robot, store_feed_text(&channel->feed, "keyword"), text, fitted, &whole);
    buffer_append_text(&url, channel->url);
    json_t *message = robot->wrap(fitted, channel->feed.secret, &url);
    /* The body is pure ASCII, so that it reads the same in any character set that a robot
     * assumes. */
    char *body = message ? json_dumps(message, JSON_COMPACT | JSON_ENSURE_ASCII) : NULL;
    gh_status status = body && !whole.failed && !url.failed
                           ? post(transfer, channel, buffer_text(&url), body, err)
                           : FAIL_MEMORY(err);
    transfer_close(transfer);
    free(body);
    json_decref(message);
    buffer_free(&url);
    buffer_free(&whole);
    return status;
}
