#include "site/notices/channel_ops.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "site/integrations/ops.h"
#include "site/notices/alarm_kinds.h"
#include "store/notices/queue.h"
#include "util/json.h"

enum {
    MOST_CHANNELS = 32,
    USUAL_PAUSE_SECONDS = 60,
    SMTP_PLAIN_PORT = 25,
    SMTP_TLS_PORT = 465,
    SMTP_STARTTLS_PORT = 587,
};

#define ALPHANUMERICS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
#define BLANKS        " \t\r\n"

const char *const channel_vias[] = {"email", "wecom", "dingtalk", "feishu", "slack", NULL};
const char *const channel_securities[] = {"starttls", "tls", "none", NULL};
const char *const channel_languages[] = {"en", "zh", NULL};

static const char *const settings[] = {
    "enabled", "kinds", "language", "pause_seconds", "ca_file",  "keyword", "host",
    "port",    "from",  "to",       "security",      "username", NULL,
};
static const char *const email_fields[] = {"host", "port", "security", "username",
                                           "from", "to",   "password", NULL};
static const char *const robot_fields[] = {"url", NULL};
static const char *const guarded_robot_fields[] = {"secret", "keyword", NULL};

static bool goes_via(const struct channel *channel, const char *via)
{
    return text_equal(store_feed_text(&channel->feed, "via"), via);
}

bool channel_is_email(const struct channel *channel)
{
    return goes_via(channel, "email");
}

int channel_smtp_port(const struct channel *channel)
{
    const char *security = store_feed_text(&channel->feed, "security");
    int port = (int)json_integer_value(json_object_get(channel->feed.settings, "port"));
    if (port)
        return port;
    if (text_equal(security, "none"))
        return SMTP_PLAIN_PORT;
    return text_equal(security, "tls") ? SMTP_TLS_PORT : SMTP_STARTTLS_PORT;
}

static gh_status describe_channel(struct op *op, const struct feed *feed, json_t *shown)
{
    int64_t waiting;
    TRY(feed_describe(op, feed, shown));
    TRY(store_notices_waiting(op->db, feed->id, &waiting));
    /* These members describe a cursor, and a channel has a queue instead. */
    json_object_del(shown, "after");
    json_object_del(shown, "missed");
    json_t *own = json_pack("{ss sb sI}", "name", feed->name, "has_secret", *feed->secret != 0,
                            "waiting", (json_int_t)waiting);
    return json_object_update_new(shown, own) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

static gh_status describe(struct op *op, const char *name, json_t *shown)
{
    struct channel channel;
    TRY(store_channel_named(op->db, name, &channel));
    gh_status status = describe_channel(op, &channel.feed, shown);
    store_feed_free(&channel.feed);
    return status;
}

gh_status channels_list(struct op *op)
{
    json_t *channels;
    TRY(store_channels(op->db, &channels));
    return feed_reply_list(op, channels, describe);
}

gh_status channel_show(struct op *op)
{
    return feed_reply_one(op, "channel", describe);
}

gh_status channel_kinds_list(struct op *op)
{
    TRY(op_reply_list(op, json_array()));
    for (const struct alarm_kind *row = alarm_kinds; row->kind; row++)
        if (row == alarm_kind_find(row->kind, NULL))
            TRY(op_add_item(op, json_pack("{ss}", "kind", store_event_kind_name(row->kind))));
    return GH_OK;
}

static gh_status refuse_fields(struct op *op, const struct channel *channel,
                               const char *const *fields)
{
    for (const char *const *name = fields; *name; name++)
        if (op_value(op, *name) && !text_equal(op_text(op, *name), ""))
            return FAIL_FIELD(op->err, GH_INVALID, *name, "a channel via %s has no %s",
                              store_feed_text(&channel->feed, "via"), *name);
    return GH_OK;
}

static gh_status check_kinds(struct op *op)
{
    json_t *kind;
    size_t index;
    json_array_foreach (op_value(op, "kinds"), index, kind)
        if (!alarm_kind_find(store_event_kind_named(json_string_value(kind)), NULL))
            return FAIL_FIELD(op->err, GH_INVALID, "kinds",
                              "an event of the kind %s is never an alarm", json_string_value(kind));
    return GH_OK;
}

/* Only the plain form, which is safe as it stands in a header and in an SMTP command. */
static gh_status check_address(struct op *op, const char *field, const char *address)
{
    if (!address)
        return FAIL_FIELD(op->err, GH_INVALID, field, "give an email address");
    const char *at = address + strspn(address, ALPHANUMERICS ".!#$%&'*+-/=?^_`{|}~");
    if (at != address && at[0] == '@' && at[1] && !at[1 + strspn(at + 1, ALPHANUMERICS ".-")])
        return GH_OK;
    return FAIL_FIELD(op->err, GH_INVALID, field,
                      "'%s' is not one plain email address, such as guard@example.com", address);
}

static gh_status check_email(struct op *op, const struct feed *feed)
{
    const json_t *to = json_object_get(feed->settings, "to");
    if (!store_feed_text(feed, "host"))
        return FAIL_FIELD(op->err, GH_INVALID, "host", "give the mail server's host");
    TRY(feed_check_host(op, feed));
    if (*feed->secret && !store_feed_text(feed, "username"))
        return FAIL_FIELD(op->err, GH_INVALID, "username", "a password needs a user name");
    if (!*feed->secret && store_feed_text(feed, "username"))
        return FAIL_FIELD(op->err, GH_INVALID, "password", "a user name needs a password");
    if (*feed->secret && text_equal(store_feed_text(feed, "security"), "none"))
        return FAIL_FIELD(op->err, GH_INVALID, "security",
                          "a password is never sent unencrypted: choose STARTTLS or TLS");
    TRY(check_address(op, "from", store_feed_text(feed, "from")));
    for (size_t i = 0; i < MAX(json_array_size(to), 1); i++)
        TRY(check_address(op, "to", json_string_value(json_array_get(to, i))));
    return GH_OK;
}

static gh_status take_email(struct op *op, struct channel *channel)
{
    struct feed *feed = &channel->feed;
    const char *password = op_text(op, "password");
    TRY(refuse_fields(op, channel, robot_fields));
    TRY(refuse_fields(op, channel, guarded_robot_fields));
    if (op_has(op, "password") || !store_feed_text(feed, "username"))
        text_copy(feed->secret, sizeof feed->secret, password ? password : "");
    return check_email(op, feed);
}

/* What is pasted from a chat program often brings a space or a line break with it. */
static void take_pasted(const struct op *op, const char *name, char *text, size_t size)
{
    const char *given = op_text(op, name);
    if (!op_has(op, name))
        return;
    text_copy(text, size, given ? given + strspn(given, BLANKS) : "");
    for (size_t end = strlen(text); end > 0 && strchr(BLANKS, text[end - 1]); end--)
        text[end - 1] = '\0';
}

static gh_status take_robot(struct op *op, struct channel *channel)
{
    TRY(refuse_fields(op, channel, email_fields));
    if (!goes_via(channel, "dingtalk") && !goes_via(channel, "feishu"))
        TRY(refuse_fields(op, channel, guarded_robot_fields));
    take_pasted(op, "url", channel->url, sizeof channel->url);
    take_pasted(op, "secret", channel->feed.secret, sizeof channel->feed.secret);
    return feed_check_url(op, channel->url);
}

static gh_status save(struct op *op, struct channel *channel)
{
    struct feed *feed = &channel->feed;
    op_take_text(op, "name", feed->name, sizeof feed->name);
    TRY(check_kinds(op));
    TRY(feed_take_settings(op, settings, feed));
    TRY(channel_is_email(channel) ? take_email(op, channel) : take_robot(op, channel));
    TRY(feed_check_file(op, feed, "ca_file"));
    TRY(store_channel_save(op->db, channel));
    TRY(op_reply(op, json_object()));
    return describe_channel(op, feed, op->out);
}

static json_t *usual_settings(const char *via)
{
    return json_pack("{ss sb s[] ss si sn sn sn sn ss? sn sn s[]}", "via", via, "enabled", true,
                     "kinds", "language", "en", "pause_seconds", USUAL_PAUSE_SECONDS, "ca_file",
                     "keyword", "host", "port", "security",
                     text_equal(via, "email") ? "starttls" : NULL, "username", "from", "to");
}

gh_status channel_add(struct op *op)
{
    json_t *channels;
    TRY(store_channels(op->db, &channels));
    size_t count = json_array_size(channels);
    json_decref(channels);
    if (count >= MOST_CHANNELS)
        return FAIL(op->err, GH_LIMIT, "a site can have %d channels", MOST_CHANNELS);
    struct channel channel = {.feed.settings = usual_settings(op_text(op, "via"))};
    gh_status status = channel.feed.settings ? save(op, &channel) : FAIL_MEMORY(op->err);
    store_feed_free(&channel.feed);
    return status;
}

gh_status channel_change(struct op *op)
{
    struct channel channel;
    TRY(store_channel_named(op->db, op_text(op, "channel"), &channel));
    gh_status status = save(op, &channel);
    store_feed_free(&channel.feed);
    return status;
}

gh_status channel_remove(struct op *op)
{
    struct channel channel;
    TRY(store_channel_named(op->db, op_text(op, "channel"), &channel));
    gh_status status = store_feed_delete(op->db, channel.feed.id);
    store_feed_free(&channel.feed);
    return status;
}
