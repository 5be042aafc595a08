/* Shows and changes the MQTT settings. */
#include <mosquitto.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "site/integrations/ops.h"
#include "site/integrations/topic.h"
#include "site/overview/status_ops.h"

enum {
    PLAIN_PORT = 1883,
    TLS_PORT = 8883,
};

static const char *const settings[] = {
    "enabled",  "host",     "port",   "tls",      "ca_file",        "cert_file",
    "key_file", "username", "prefix", "commands", "home_assistant", "discovery_prefix",
    NULL,
};

gh_status mqtt_feed_get(struct db *db, struct feed *feed)
{
    TRY(store_feed_get(db, MQTT_FEED, feed));
    json_t *usual =
        json_pack("{sb sn sn sb sn sn sn sn ss sb sb ss}", "enabled", false, "host", "port", "tls",
                  false, "ca_file", "cert_file", "key_file", "username", "prefix", "gatehouse",
                  "commands", false, "home_assistant", false, "discovery_prefix", "homeassistant");
    bool filled = json_object_update_missing(feed->settings, usual) == 0;
    json_decref(usual);
    if (filled)
        return GH_OK;
    store_feed_free(feed);
    return FAIL_MEMORY(db_error(db));
}

int mqtt_port(const struct feed *feed)
{
    int port = (int)json_integer_value(json_object_get(feed->settings, "port"));
    if (port)
        return port;
    return store_feed_flag(feed, "tls") ? TLS_PORT : PLAIN_PORT;
}

static gh_status reply(struct op *op, const struct feed *feed)
{
    char site[SITE_NAME_SIZE];
    struct mqtt_topic root;
    TRY(site_name_get(op->db, site));
    topic_root(&root, store_feed_text(feed, "prefix"), site);
    TRY(op_reply(op, json_pack("{ss sb}", "topic", root.text, "has_password", *feed->secret != 0)));
    return feed_describe(op, feed, op->out);
}

gh_status mqtt_show(struct op *op)
{
    struct feed feed;
    TRY(mqtt_feed_get(op->db, &feed));
    gh_status status = reply(op, &feed);
    store_feed_free(&feed);
    return status;
}

static gh_status check_host(struct op *op, const struct feed *feed)
{
    if (!store_feed_text(feed, "host") && store_feed_flag(feed, "enabled"))
        return FAIL_FIELD(op->err, GH_INVALID, "host", "give the broker's host first");
    return feed_check_host(op, feed);
}

static bool is_mqtt_text(const char *text)
{
    return mosquitto_validate_utf8(text, (int)strlen(text)) == MOSQ_ERR_SUCCESS;
}

static gh_status check_prefix(struct op *op, const struct feed *feed, const char *setting)
{
    const char *prefix = store_feed_text(feed, setting);
    if (prefix && is_mqtt_text(prefix) && !strpbrk(prefix, "+#") && !strchr("$/", *prefix) &&
        prefix[strlen(prefix) - 1] != '/')
        return GH_OK;
    return FAIL_FIELD(op->err, GH_INVALID, setting,
                      "a prefix cannot hold + or #, begin with $ or /, or end with /");
}

static gh_status check_login(struct op *op, const struct feed *feed)
{
    const char *username = store_feed_text(feed, "username");
    if (username && !is_mqtt_text(username))
        return FAIL_FIELD(op->err, GH_INVALID, "username", "MQTT cannot carry that user name");
    if (*feed->secret && !username)
        return FAIL_FIELD(op->err, GH_INVALID, "username", "a password needs a user name");
    return GH_OK;
}

static gh_status check_tls(struct op *op, const struct feed *feed)
{
    const char *certificate = store_feed_text(feed, "cert_file"),
               *key = store_feed_text(feed, "key_file");
    if (!store_feed_flag(feed, "tls") && (certificate || store_feed_text(feed, "ca_file")))
        return FAIL_FIELD(op->err, GH_INVALID, "tls",
                          "certificates are used only with TLS: turn it on, or clear them");
    if (!certificate != !key)
        return FAIL_FIELD(op->err, GH_INVALID, key ? "cert_file" : "key_file",
                          "a client certificate and its key go together");
    TRY(feed_check_file(op, feed, "ca_file"));
    TRY(feed_check_file(op, feed, "cert_file"));
    return feed_check_file(op, feed, "key_file");
}

/* Sites of one name share their topics, so one command would open a door at each. */
static gh_status check_commands(struct op *op, const struct feed *feed)
{
    char site[SITE_NAME_SIZE];
    TRY(site_name_get(op->db, site));
    if (store_feed_flag(feed, "commands") && text_equal(site, SITE_UNNAMED))
        return FAIL_FIELD(op->err, GH_CONFLICT, "commands",
                          "give the site a name of its own before it takes commands");
    return GH_OK;
}

static gh_status change(struct op *op, struct feed *feed)
{
    const char *password = op_text(op, "password");
    TRY(feed_take_input(op, settings, feed));
    if (op_has(op, "password") || !store_feed_text(feed, "username"))
        text_copy(feed->secret, sizeof feed->secret, password ? password : "");
    TRY(check_host(op, feed));
    TRY(check_login(op, feed));
    TRY(check_tls(op, feed));
    TRY(check_commands(op, feed));
    TRY(check_prefix(op, feed, "prefix"));
    TRY(check_prefix(op, feed, "discovery_prefix"));
    TRY(store_feed_save(op->db, feed));
    return reply(op, feed);
}

gh_status mqtt_change(struct op *op)
{
    struct feed feed;
    TRY(mqtt_feed_get(op->db, &feed));
    gh_status status = change(op, &feed);
    store_feed_free(&feed);
    return status;
}
