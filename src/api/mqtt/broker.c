/* Drives libmosquitto with poll(). The library's own loop uses select(), which fails on a site
 * with a thousand links. */
#include "api/mqtt/broker.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "api/language/language.h"
#include "base/base.h"
#include "base/text.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    PACKET_KEY_SIZE = 16,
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

/* OpenSSL reports a protocol error even when a working connection was merely cut. */
static gh_status check_traffic(const struct broker *broker, int result, gh_error *err)
{
    return check(broker->connected && result == MOSQ_ERR_ERRNO ? MOSQ_ERR_CONN_LOST : result, err);
}

/* Returns where a callback should record a failure, or NULL if one is already recorded. */
static gh_error *first_fault(struct broker *broker)
{
    return broker->fault.status == GH_OK ? &broker->fault : NULL;
}

/* A broker too old for MQTT 5 shows up as one of these errors. */
static bool is_about_protocol(int reason)
{
    return reason < MQTT_RC_UNSPECIFIED || reason == MQTT_RC_MALFORMED_PACKET ||
           reason == MQTT_RC_PROTOCOL_ERROR || reason == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION;
}

static void on_connect(struct mosquitto *client, void *context, int reason)
{
    (void)client;
    struct broker *broker = context;
    bool older = broker->dial.older_protocol;
    broker->reached = true;
    broker->connected = reason == MQTT_RC_SUCCESS;
    if (!broker->connected)
        (void)FAIL(first_fault(broker),
                   !older && is_about_protocol(reason) ? GH_UNSUPPORTED : GH_DENIED,
                   "the broker refused the connection: %s",
                   older ? mosquitto_connack_string(reason) : mosquitto_reason_string(reason));
    else if (older)
        log_info("MQTT: connected by version 3.1.1, since the broker did not take version 5");
}

static const char *packet_key(int id, char key[PACKET_KEY_SIZE])
{
    text_format(key, PACKET_KEY_SIZE, "%d", id);
    return key;
}

static void take_answer(struct broker *broker, int id, int reason)
{
    char key[PACKET_KEY_SIZE];
    const char *topic = json_string_value(json_object_get(broker->unanswered, packet_key(id, key)));
    if (!topic)
        return;
    broker->verdict(broker->context, topic,
                    reason < MQTT_RC_UNSPECIFIED ? NULL : mosquitto_reason_string(reason));
    json_object_del(broker->unanswered, key);
}

static void on_publish(struct mosquitto *client, void *context, int id, int reason,
                       const mosquitto_property *properties)
{
    (void)client, (void)properties;
    take_answer(context, id, reason);
}

static void on_subscribe(struct mosquitto *client, void *context, int id, int count,
                         const int *reasons)
{
    (void)client;
    take_answer(context, id, count > 0 ? reasons[0] : MQTT_RC_UNSPECIFIED);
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
    const char *authorities = store_feed_text(feed, "ca_file");
    if (!authorities)
        TRY(check(mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1), err));
    /* The library takes a client certificate only along with a file or a folder of authorities. */
    if (mosquitto_tls_set(client, authorities, authorities ? NULL : "/etc/ssl/certs",
                          store_feed_text(feed, "cert_file"), store_feed_text(feed, "key_file"),
                          no_passphrase) != MOSQ_ERR_SUCCESS)
        return FAIL(err, GH_INVALID, "cannot read the certificate files");
    return GH_OK;
}

static gh_status make_client(struct broker *broker, gh_error *err)
{
    const struct feed *feed = broker->dial.feed;
    mosquitto_destroy(broker->client);
    struct mosquitto *client = broker->client = mosquitto_new(broker->client_id, true, broker);
    if (!client)
        return FAIL_MEMORY(err);
    mosquitto_connect_callback_set(client, on_connect);
    mosquitto_publish_v5_callback_set(client, on_publish);
    mosquitto_subscribe_callback_set(client, on_subscribe);
    mosquitto_message_callback_set(client, on_message);
    mosquitto_log_callback_set(client, on_log);
    TRY(check(mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1), err));
    TRY(check(mosquitto_will_set(client, broker->status, sizeof STATUS_OFFLINE - 1, STATUS_OFFLINE,
                                 AT_LEAST_ONCE, true),
              err));
    TRY(check(mosquitto_username_pw_set(client, store_feed_text(feed, "username"),
                                        *feed->secret ? feed->secret : NULL),
              err));
    return store_feed_flag(feed, "tls") ? set_up_tls(client, feed, err) : GH_OK;
}

/* Records why an attempt to connect failed. Returns false if nothing is left to try, or if the
 * broker refused us. */
static bool has_another_way(struct broker *broker, const gh_error *why)
{
    if (broker->reached || broker->dial_failure.status == GH_OK)
        broker->dial_failure = *why;
    return why->status != GH_DENIED &&
           dial_next(&broker->dial, why->status == GH_TIMEOUT && !broker->reached);
}

static gh_status dial_failure(const struct broker *broker, gh_error *err)
{
    *err = broker->dial_failure;
    return err->status;
}

static gh_status begin_to_connect(struct broker *broker, gh_error *err)
{
    gh_error why;
    do {
        TRY(make_client(broker, err));
        broker->fault = (gh_error){0};
        broker->reached = broker->has_more = false;
        broker->give_up_at_ms = clock_steady_ms() + CONNECT_PATIENCE_MS;
        if (check(dial_connect(&broker->dial, broker->client), &why) == GH_OK)
            return GH_OK;
    } while (has_another_way(broker, &why));
    return dial_failure(broker, err);
}

gh_status broker_open(struct broker *broker, const struct feed *feed, const char *client_id,
                      const char *status, gh_error *err)
{
    broker->client_id = client_id;
    broker->status = status;
    broker->unanswered = json_object();
    broker->queued = json_array();
    if (!broker->unanswered || !broker->queued)
        return FAIL_MEMORY(err);
    TRY(dial_start(&broker->dial, feed, err));
    return begin_to_connect(broker, err);
}

const char *broker_awaited(const struct broker *broker)
{
    return json_string_value(json_object_iter_value(json_object_iter(broker->unanswered)));
}

void broker_say_goodbye(struct broker *broker)
{
    mosquitto_disconnect(broker->client);
}

void broker_close(struct broker *broker)
{
    mosquitto_destroy(broker->client);
    json_decref(broker->unanswered);
    json_decref(broker->queued);
    *broker = (struct broker){0};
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

static bool has_peer(const struct broker *broker)
{
    struct sockaddr_storage peer;
    socklen_t size = sizeof peer;
    return getpeername(mosquitto_socket(broker->client), (struct sockaddr *)&peer, &size) == 0;
}

static gh_status move_traffic(struct broker *broker, int bell, int64_t deadline_ms, gh_error *err)
{
    broker->reached = broker->reached || has_peer(broker);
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

/* The library itself refuses a packet that exceeds the limits which the broker announced. */
static gh_status await_answer(struct broker *broker, const char *topic, int id, int result,
                              gh_error *err)
{
    char key[PACKET_KEY_SIZE];
    if (result == MOSQ_ERR_OVERSIZE_PACKET || result == MOSQ_ERR_QOS_NOT_SUPPORTED) {
        broker->verdict(broker->context, topic, mosquitto_strerror(result));
        return GH_OK;
    }
    TRY(check_traffic(broker, result, err));
    if (json_object_set_new(broker->unanswered, packet_key(id, key), json_string(topic)) != 0)
        return FAIL_MEMORY(err);
    return GH_OK;
}

static gh_status send_packet(struct broker *broker, const json_t *packet, gh_error *err)
{
    const char *topic = json_string_value(json_array_get(packet, 0));
    const json_t *text = json_array_get(packet, 1);
    int id = 0, options = broker->dial.older_protocol ? 0 : MQTT_SUB_OPT_RETAIN_AS_PUBLISHED;
    int result =
        text ? mosquitto_publish(broker->client, &id, topic, (int)json_string_length(text),
                                 json_string_value(text), AT_LEAST_ONCE,
                                 json_is_true(json_array_get(packet, 2)))
             : mosquitto_subscribe_v5(broker->client, &id, topic, AT_MOST_ONCE, options, NULL);
    broker->sent_ms = clock_steady_ms();
    return await_answer(broker, topic, id, result, err);
}

static gh_status send_queued(struct broker *broker, gh_error *err)
{
    while (json_array_size(broker->queued) > 0 &&
           !(broker->one_at_a_time && broker_awaited(broker))) {
        TRY(send_packet(broker, json_array_get(broker->queued, 0), err));
        json_array_remove(broker->queued, 0);
    }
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
    if (status == GH_OK)
        return send_queued(broker, err);
    if (broker->connected)
        return status;
    return has_another_way(broker, err) ? begin_to_connect(broker, err) : dial_failure(broker, err);
}

/* Takes ownership of the packet. */
static gh_status enqueue(struct broker *broker, json_t *packet, gh_error *err)
{
    if (json_array_append_new(broker->queued, packet) != 0)
        return FAIL_MEMORY(err);
    return send_queued(broker, err);
}

gh_status broker_publish(struct broker *broker, const char *topic, const json_t *payload,
                         bool retained, gh_error *err)
{
    char *dumped = json_is_object(payload) ? language_dump(LANGUAGE_ENGLISH, payload) : NULL;
    if (json_is_object(payload) && !dumped)
        return FAIL_MEMORY(err);
    const char *text = dumped ? dumped : json_string_value(payload);
    json_t *packet = json_pack("[ssb]", topic, text ? text : "", retained);
    free(dumped);
    return enqueue(broker, packet, err);
}

gh_status broker_subscribe(struct broker *broker, const char *pattern, gh_error *err)
{
    return enqueue(broker, json_pack("[s]", pattern), err);
}
