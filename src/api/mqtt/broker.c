/* libmosquitto's own loop uses select(), which fails on a site with a thousand links. */
#include "api/mqtt/broker.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "site/integrations/ops.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    KEEP_ALIVE_SECONDS = 30,
    KEEP_ALIVE_CHECK_MS = 5000,
    CONNECT_PATIENCE_MS = 10000,
    HANDSHAKE_STEP_MS = 50,
    READS_AT_ONCE = 64,
    AT_MOST_ONCE = 0,
    AT_LEAST_ONCE = 1,
};

static gh_status check(int result, gh_error *err)
{
    if (result == MOSQ_ERR_SUCCESS)
        return GH_OK;
    if (result == MOSQ_ERR_TLS || (result == MOSQ_ERR_ERRNO && errno == EPROTO))
        return FAIL(err, GH_LINK,
                    "TLS with the broker failed: check its port, its name and the certificates");
    return FAIL(err, GH_LINK, "no connection to the broker: %s", mosquitto_strerror(result));
}

/* OpenSSL calls it a fault of the protocol when a working connection is merely cut. */
static gh_status check_traffic(const struct broker *broker, int result, gh_error *err)
{
    return check(broker->connected && result == MOSQ_ERR_ERRNO ? MOSQ_ERR_CONN_LOST : result, err);
}

/* Where a callback puts a failure; NULL if there has been one already. */
static gh_error *first_fault(struct broker *broker)
{
    return broker->fault.status == GH_OK ? &broker->fault : NULL;
}

static void on_connect(struct mosquitto *client, void *context, int reason)
{
    (void)client;
    struct broker *broker = context;
    broker->connected = reason == MQTT_RC_SUCCESS;
    if (!broker->connected)
        (void)FAIL(first_fault(broker), GH_DENIED, "the broker refused the connection: %s",
                   mosquitto_reason_string(reason));
}

static void on_publish(struct mosquitto *client, void *context, int id, int reason,
                       const mosquitto_property *properties)
{
    (void)client, (void)id, (void)properties;
    struct broker *broker = context;
    if (reason < MQTT_RC_UNSPECIFIED)
        broker->unacknowledged--;
    else
        (void)FAIL(first_fault(broker), GH_DENIED, "the broker refused a message: %s",
                   mosquitto_reason_string(reason));
}

static void on_subscribe(struct mosquitto *client, void *context, int id, int count,
                         const int *reasons)
{
    (void)client, (void)id;
    if (count > 0 && reasons[0] >= MQTT_RC_UNSPECIFIED)
        (void)FAIL(first_fault(context), GH_DENIED, "the broker will not pass on commands: %s",
                   mosquitto_reason_string(reasons[0]));
}

static void on_message(struct mosquitto *client, void *context,
                       const struct mosquitto_message *message)
{
    (void)client;
    struct broker *broker = context;
    struct mosquitto_message copy = {0};
    if (mosquitto_message_copy(&copy, message) == MOSQ_ERR_SUCCESS &&
        ARRAY_PUSH(&broker->heard, copy))
        return;
    mosquitto_message_free_contents(&copy);
    (void)FAIL_MEMORY(first_fault(broker));
}

static void on_log(struct mosquitto *client, void *context, int level, const char *line)
{
    (void)client, (void)context;
    if (level == MOSQ_LOG_ERR)
        log_debug("MQTT: %s", line);
}

/* Without this, OpenSSL would ask for a key's passphrase at the terminal. */
/* NOLINTNEXTLINE(readability-non-const-parameter): OpenSSL's signature */
static int no_passphrase(char *text, int size, int writing, void *context)
{
    (void)text, (void)size, (void)writing, (void)context;
    return 0;
}

static gh_status set_up_tls(struct mosquitto *client, const struct feed *feed, gh_error *err)
{
    const char *authorities = feed_text(feed, "ca_file");
    if (!authorities)
        TRY(check(mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1), err));
    /* The library takes a client certificate only along with a file or a folder of authorities. */
    if (mosquitto_tls_set(client, authorities, authorities ? NULL : "/etc/ssl/certs",
                          feed_text(feed, "cert_file"), feed_text(feed, "key_file"),
                          no_passphrase) != MOSQ_ERR_SUCCESS)
        return FAIL(err, GH_INVALID, "cannot read the certificate files");
    return GH_OK;
}

gh_status broker_open(struct broker *broker, const struct feed *feed, const char *client_id,
                      const char *status, gh_error *err)
{
    struct mosquitto *client = broker->client = mosquitto_new(client_id, true, broker);
    if (!client)
        return FAIL_MEMORY(err);
    mosquitto_connect_callback_set(client, on_connect);
    mosquitto_publish_v5_callback_set(client, on_publish);
    mosquitto_subscribe_callback_set(client, on_subscribe);
    mosquitto_message_callback_set(client, on_message);
    mosquitto_log_callback_set(client, on_log);
    TRY(check(mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5), err));
    TRY(check(mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1), err));
    TRY(check(mosquitto_will_set(client, status, sizeof STATUS_OFFLINE - 1, STATUS_OFFLINE,
                                 AT_LEAST_ONCE, true),
              err));
    TRY(check(mosquitto_username_pw_set(client, feed_text(feed, "username"),
                                        *feed->secret ? feed->secret : NULL),
              err));
    if (feed_flag(feed, "tls"))
        TRY(set_up_tls(client, feed, err));
    broker->give_up_at_ms = clock_steady_ms() + CONNECT_PATIENCE_MS;
    return check(mosquitto_connect_async(client, feed_text(feed, "host"), mqtt_port(feed),
                                         KEEP_ALIVE_SECONDS),
                 err);
}

void broker_say_goodbye(struct broker *broker)
{
    mosquitto_disconnect(broker->client);
}

void broker_close(struct broker *broker)
{
    mosquitto_destroy(broker->client);
    *broker = (struct broker){broker->listener, broker->context};
}

/* TLS may hold more packets than poll() can see, so this reads until a read would block. */
static int read_packets(struct broker *broker)
{
    int result = MOSQ_ERR_SUCCESS;
    broker->has_more = true;
    for (int i = 0; i < READS_AT_ONCE && broker->has_more && result == MOSQ_ERR_SUCCESS; i++) {
        errno = 0;
        result = mosquitto_loop_read(broker->client, 1);
        broker->has_more = errno != EAGAIN && broker->connected;
    }
    return result;
}

/* Returns whether the other end has gone. During a handshake the library always wants to write. */
static bool await_network(const struct broker *broker, int bell, int64_t deadline_ms)
{
    bool writes = broker->connected && mosquitto_want_write(broker->client);
    struct pollfd watched[] = {
        {mosquitto_socket(broker->client), (short)(POLLIN | POLLRDHUP | (writes ? POLLOUT : 0))},
        {bell, POLLIN},
    };
    int64_t longest_ms = broker->connected ? KEEP_ALIVE_CHECK_MS : HANDSHAKE_STEP_MS;
    int64_t wait_ms = broker->has_more ? 0 : MIN(deadline_ms - clock_steady_ms(), longest_ms);
    return poll(watched, COUNT_OF(watched), (int)MAX(wait_ms, 0)) > 0 &&
           watched[0].revents & (POLLERR | POLLHUP | POLLRDHUP);
}

static gh_status move_traffic(struct broker *broker, int bell, int64_t deadline_ms, gh_error *err)
{
    bool gone = await_network(broker, bell, deadline_ms);
    int result = read_packets(broker);
    if (result == MOSQ_ERR_SUCCESS)
        result = mosquitto_loop_write(broker->client, 1);
    if (result == MOSQ_ERR_SUCCESS)
        result = mosquitto_loop_misc(broker->client);
    if (result == MOSQ_ERR_SUCCESS && (gone || mosquitto_socket(broker->client) < 0))
        result = MOSQ_ERR_CONN_LOST;
    if (broker->fault.status != GH_OK) {
        *err = broker->fault;
        return err->status;
    }
    TRY(check_traffic(broker, result, err));
    if (!broker->connected && clock_steady_ms() >= broker->give_up_at_ms)
        return FAIL(err, GH_TIMEOUT, "the broker does not answer");
    return GH_OK;
}

gh_status broker_work(struct broker *broker, int bell, int64_t deadline_ms, gh_error *err)
{
    gh_status status = move_traffic(broker, bell, deadline_ms, err);
    for (size_t i = 0; i < broker->heard.count; i++) {
        broker->listener(broker->context, &broker->heard.items[i]);
        mosquitto_message_free_contents(&broker->heard.items[i]);
    }
    ARRAY_FREE(&broker->heard);
    return status;
}

gh_status broker_publish(struct broker *broker, const char *topic, const json_t *payload,
                         bool retained, gh_error *err)
{
    char *dumped = json_is_object(payload) ? json_dumps(payload, JSON_COMPACT) : NULL;
    if (json_is_object(payload) && !dumped)
        return FAIL_MEMORY(err);
    const char *text = dumped ? dumped : json_string_value(payload);
    broker->unacknowledged++;
    int result = mosquitto_publish(broker->client, NULL, topic, text ? (int)strlen(text) : 0, text,
                                   AT_LEAST_ONCE, retained);
    free(dumped);
    return check_traffic(broker, result, err);
}

gh_status broker_subscribe(struct broker *broker, const char *pattern, gh_error *err)
{
    return check(mosquitto_subscribe_v5(broker->client, NULL, pattern, AT_MOST_ONCE,
                                        MQTT_SUB_OPT_RETAIN_AS_PUBLISHED, NULL),
                 err);
}
