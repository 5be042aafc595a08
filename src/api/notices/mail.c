#include "api/notices/mail.h"

#include <string.h>

#include "api/notices/faults.h"
#include "api/notices/mail_format.h"
#include "base/base.h"
#include "base/text.h"
#include "site/notices/channel_ops.h"
#include "util/clock.h"

/* libcurl mended this name's spelling in 8.2. */
#if LIBCURL_VERSION_NUM < 0x080200
#define CURLOPT_MAIL_RCPT_ALLOWFAILS CURLOPT_MAIL_RCPT_ALLLOWFAILS
#endif

enum {
    LINE_SIZE = 512, /* SMTP's longest reply. */
    ADDRESS_SIZE = 256,
    /* A server may scan a message before it confirms it. Giving up then sends a copy each try. */
    PATIENCE_SECONDS = 120,
};

enum stage {
    STAGE_GREETING,
    STAGE_LOGIN,
    STAGE_SENDER,
    STAGE_RECIPIENT,
    STAGE_MESSAGE,
};

/* libcurl keeps only the number of a refusal, so its words are taken from the dialogue. */
struct dialogue {
    enum stage stage, refused_at;
    char recipient[ADDRESS_SIZE], refused_recipient[ADDRESS_SIZE];
    char refusal[LINE_SIZE]; /* The first line of the last refusal, or empty. */
    bool in_refusal;
};

static void note_command(struct dialogue *dialogue, const char *line)
{
    dialogue->in_refusal = false;
    if (text_starts_with(line, "AUTH "))
        dialogue->stage = STAGE_LOGIN;
    if (text_starts_with(line, "MAIL FROM:"))
        dialogue->stage = STAGE_SENDER;
    if (text_equal(line, "DATA"))
        dialogue->stage = STAGE_MESSAGE;
    if (text_starts_with(line, "RCPT TO:")) {
        dialogue->stage = STAGE_RECIPIENT;
        text_copy(dialogue->recipient, sizeof dialogue->recipient, line + strlen("RCPT TO:"));
    }
    /* The server's reply to QUIT is ignored. */
    if (text_equal(line, "QUIT"))
        dialogue->in_refusal = true;
}

static void note_reply(struct dialogue *dialogue, const char *line)
{
    if (dialogue->in_refusal || (*line != '4' && *line != '5'))
        return;
    dialogue->in_refusal = true;
    dialogue->refused_at = dialogue->stage;
    text_copy(dialogue->refusal, sizeof dialogue->refusal, line);
    text_copy(dialogue->refused_recipient, sizeof dialogue->refused_recipient, dialogue->recipient);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libcurl's signature */
static int follow(CURL *curl, curl_infotype type, char *bytes, size_t size, void *context)
{
    char line[LINE_SIZE];
    (void)curl;
    if (type != CURLINFO_HEADER_OUT && type != CURLINFO_HEADER_IN)
        return 0;
    text_format(line, sizeof line, "%.*s", (int)MIN(size, sizeof line - 1), bytes);
    line[strcspn(line, "\r\n")] = '\0';
    (type == CURLINFO_HEADER_OUT ? note_command : note_reply)(context, line);
    return 0;
}

static size_t give_bytes(char *bytes, size_t size, size_t count, void *context)
{
    struct buffer *mail = context;
    size_t given = MIN(size * count, mail->size);
    memcpy(bytes, buffer_text(mail), given);
    buffer_drop(mail, given);
    return given;
}

static gh_status explain_refusal(const struct channel *channel, const struct dialogue *dialogue,
                                 gh_error *err)
{
    char words[NOTICE_QUOTE_SIZE];
    notice_quote(channel, dialogue->refusal, words);
    switch (dialogue->refused_at) {
    case STAGE_GREETING:
        return FAIL(err, GH_REFUSED, "the mail server turned the connection away (\"%s\")", words);
    case STAGE_LOGIN:
        return FAIL(err, GH_REFUSED,
                    "the mail server refused the user name or password; many want an app "
                    "password, and not the account's own (\"%s\")",
                    words);
    case STAGE_SENDER:
        return FAIL(err, GH_REFUSED, "the mail server refused the sender %s (\"%s\")",
                    store_feed_text(&channel->feed, "from"), words);
    case STAGE_RECIPIENT:
        return FAIL(err, GH_REFUSED, "the mail server refused the recipient %s (\"%s\")",
                    dialogue->refused_recipient, words);
    default:
        return FAIL(err, GH_REFUSED, "the mail server refused the message (\"%s\")", words);
    }
}

static gh_status explain_failure(const struct transfer *transfer, const struct channel *channel,
                                 const struct dialogue *dialogue, CURLcode result, gh_error *err)
{
    if (result == CURLE_USE_SSL_FAILED)
        return FAIL(err, GH_REFUSED,
                    "the mail server does not offer STARTTLS on port %d, so nothing was sent",
                    channel_smtp_port(channel));
    if (result == CURLE_OPERATION_TIMEDOUT && dialogue->stage >= STAGE_SENDER)
        return FAIL(err, GH_LINK, "the mail server did not confirm the message in %d seconds",
                    PATIENCE_SECONDS);
    if (*dialogue->refusal)
        return explain_refusal(channel, dialogue, err);
    if (result == CURLE_LOGIN_DENIED)
        return FAIL(err, GH_REFUSED, "the mail server offers no way to log in with a password");
    return notice_fault_of_transfer(transfer->curl, result, err);
}

static bool configure(CURL *curl, const struct feed *feed, struct curl_slist *recipients,
                      struct buffer *mail, struct dialogue *dialogue)
{
    const char *username = store_feed_text(feed, "username");
    long tls =
        text_equal(store_feed_text(feed, "security"), "none") ? CURLUSESSL_NONE : CURLUSESSL_ALL;
    return curl_easy_setopt(curl, CURLOPT_USE_SSL, tls) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)TRANSFER_PATIENCE_SECONDS) ==
               CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)PATIENCE_SECONDS) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_MAIL_FROM, store_feed_text(feed, "from")) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_MAIL_RCPT, recipients) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_MAIL_RCPT_ALLOWFAILS, 1L) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_UPLOAD, 1L) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_READFUNCTION, give_bytes) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_READDATA, mail) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_DEBUGFUNCTION, follow) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_DEBUGDATA, dialogue) == CURLE_OK &&
           curl_easy_setopt(curl, CURLOPT_VERBOSE, 1L) == CURLE_OK &&
           (!username || (curl_easy_setopt(curl, CURLOPT_USERNAME, username) == CURLE_OK &&
                          curl_easy_setopt(curl, CURLOPT_PASSWORD, feed->secret) == CURLE_OK));
}

/* NULL when out of memory. */
static struct curl_slist *list_recipients(const struct feed *feed)
{
    const json_t *to = json_object_get(feed->settings, "to");
    struct curl_slist *list = NULL;
    for (size_t i = 0; i < json_array_size(to); i++) {
        struct curl_slist *longer =
            curl_slist_append(list, json_string_value(json_array_get(to, i)));
        if (!longer) {
            curl_slist_free_all(list);
            return NULL;
        }
        list = longer;
    }
    return list;
}

static gh_status prepare(struct transfer *transfer, const struct channel *channel, gh_error *err)
{
    char url[LINE_SIZE];
    const char *host = store_feed_text(&channel->feed, "host");
    bool is_tls = text_equal(store_feed_text(&channel->feed, "security"), "tls");
    bool is_ipv6 = strchr(host, ':') != NULL;
    text_format(url, sizeof url, "%s://%s%s%s:%d", is_tls ? "smtps" : "smtp", is_ipv6 ? "[" : "",
                host, is_ipv6 ? "]" : "", channel_smtp_port(channel));
    return transfer_prepare(transfer, url, "smtp,smtps", err);
}

static gh_status deliver(struct transfer *transfer, const struct channel *channel,
                         const struct dialogue *dialogue, gh_error *partly, gh_error *err)
{
    CURLcode result = curl_easy_perform(transfer->curl);
    if (result != CURLE_OK)
        return explain_failure(transfer, channel, dialogue, result, err);
    if (*dialogue->refusal && dialogue->refused_at == STAGE_RECIPIENT &&
        explain_refusal(channel, dialogue, partly) != GH_OK)
        gh_error_prefix(partly, "it went to only some of the recipients");
    return GH_OK;
}

gh_status mail_send(struct transfer *transfer, const struct channel *channel,
                    const struct notice_text *text, gh_error *partly, gh_error *err)
{
    struct dialogue dialogue = {0};
    struct buffer mail = {0};
    TRY(prepare(transfer, channel, err));
    mail_format(channel, text, clock_now(), &mail);
    struct curl_slist *recipients = list_recipients(&channel->feed);
    gh_status status =
        recipients && !mail.failed &&
                configure(transfer->curl, &channel->feed, recipients, &mail, &dialogue)
            ? deliver(transfer, channel, &dialogue, partly, err)
            : FAIL(err, GH_SYSTEM, "cannot set up libcurl");
    /* libcurl sends QUIT as it closes, so `dialogue` must still exist then. */
    transfer_close(transfer);
    curl_slist_free_all(recipients);
    buffer_free(&mail);
    return status;
}
