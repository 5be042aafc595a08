#include "api/notices/mail_format.h"

#include <assert.h>
#include <sodium.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

enum {
    /* Each makes a line of at most 76 characters, as RFC 2047 and RFC 2045 require. */
    BYTES_IN_A_WORD = 39,
    BYTES_IN_A_LINE = 57,
    BASE64 = sodium_base64_VARIANT_ORIGINAL,
};

static void append_base64(struct buffer *mail, const char *bytes, size_t size)
{
    char encoded[sodium_base64_ENCODED_LEN(BYTES_IN_A_LINE, BASE64)];
    assert(size <= BYTES_IN_A_LINE);
    buffer_append_text(
        mail, sodium_bin2base64(encoded, sizeof encoded, (const uint8_t *)bytes, size, BASE64));
}

/* The whole subject is encoded, so that nothing in a name can end the header. No character is
 * split between two encoded words. */
static void append_subject(struct buffer *mail, const char *subject)
{
    buffer_append_text(mail, "Subject:");
    while (*subject) {
        char word[BYTES_IN_A_WORD + 1];
        text_copy(word, sizeof word, subject);
        size_t size = MAX(strlen(word), 1);
        buffer_append_text(mail, " =?UTF-8?B?");
        append_base64(mail, subject, size);
        buffer_append_text(mail, "?=\r\n");
        subject += size;
    }
}

/* strftime would follow the locale, and these names must be English. */
static void append_date(struct buffer *mail, int64_t now)
{
    static const char months[][4] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                     "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    gh_datetime utc = gh_datetime_from_seconds(now);
    buffer_printf(mail, "Date: %d %s %d %02d:%02d:%02d +0000\r\n", utc.date.day,
                  months[utc.date.month - 1], utc.date.year, utc.hour, utc.minute, utc.second);
}

static void append_addresses(struct buffer *mail, const struct feed *feed)
{
    const char *from = store_feed_text(feed, "from");
    const json_t *to = json_object_get(feed->settings, "to");
    uint8_t random[16];
    char id[2 * sizeof random + 1];
    randombytes_buf(random, sizeof random);
    buffer_printf(mail, "Message-ID: <%s%s>\r\nFrom: %s\r\nTo:",
                  sodium_bin2hex(id, sizeof id, random, sizeof random), strchr(from, '@'), from);
    for (size_t i = 0; i < json_array_size(to); i++)
        buffer_printf(mail, " %s%s\r\n", json_string_value(json_array_get(to, i)),
                      i + 1 < json_array_size(to) ? "," : "");
}

static void append_body(struct buffer *mail, const char *body)
{
    struct buffer lines = {0};
    for (; *body; body++)
        buffer_append(&lines, *body == '\n' ? "\r\n" : body, *body == '\n' ? 2 : 1);
    for (size_t at = 0; at < lines.size; at += BYTES_IN_A_LINE) {
        append_base64(mail, lines.bytes + at, MIN(lines.size - at, BYTES_IN_A_LINE));
        buffer_append_text(mail, "\r\n");
    }
    mail->failed |= lines.failed;
    buffer_free(&lines);
}

void mail_format(const struct channel *channel, const struct notice_text *text, int64_t now,
                 struct buffer *mail)
{
    append_date(mail, now);
    append_addresses(mail, &channel->feed);
    append_subject(mail, buffer_text(&text->title));
    buffer_append_text(mail, "Auto-Submitted: auto-generated\r\n"
                             "MIME-Version: 1.0\r\n"
                             "Content-Type: text/plain; charset=UTF-8\r\n"
                             "Content-Transfer-Encoding: base64\r\n\r\n");
    append_body(mail, buffer_text(&text->body));
}
