/*
 * One connection to a broker, driven by one thread. It is never reconnected: a new one starts with
 * a clean session, so nothing that was queued for the old one can arrive late.
 */
#ifndef API_MQTT_BROKER_H
#define API_MQTT_BROKER_H

#include "api/mqtt/dial.h"
#include "util/array.h"

#define STATUS_ONLINE  "online"
#define STATUS_OFFLINE "offline"

/* Called by broker_work, with none of the library's locks held: it may block, and publish. */
typedef void broker_listener(void *context, const struct mosquitto_message *message);

/* Receives the broker's answer to a message or a subscription, which is NULL if the broker
 * accepted it. The callback must not publish. */
typedef void broker_verdict(void *context, const char *topic, const char *refusal);

/* The caller sets the first three members. The struct must not move while it is open. */
struct broker {
    broker_listener *listener;
    broker_verdict *verdict;
    void *context;

    /* While this is set, each packet waits until the last is answered. Change it only when idle. */
    bool one_at_a_time;
    json_t *queued; /* [topic, text, retained] for a message, and [pattern] for a subscription. */
    int64_t sent_ms;

    const char *client_id, *status;
    struct dial dial;
    struct mosquitto *client;
    int64_t give_up_at_ms;
    bool reached; /* The current attempt got as far as a TCP connection. */
    bool connected, has_more;
    json_t *unanswered; /* Topics by the numbers of their packets, oldest first. */
    struct {
        ARRAY_OF(struct mosquitto_message);
    } heard;
    gh_error fault;        /* The first thing that went wrong with this client. */
    gh_error dial_failure; /* The error of the attempt that got furthest. */
};

/* Begins to connect, with "offline" on `status` as the last will. The arguments are borrowed.
 * Call broker_close even if this fails. */
gh_status broker_open(struct broker *broker, const struct feed *feed, const char *client_id,
                      const char *status, gh_error *err);
/* The topic of the oldest message or subscription that has had no answer; or NULL. */
const char *broker_awaited(const struct broker *broker);
/* Disconnects cleanly. Without this call before broker_close, the broker publishes the will. */
void broker_say_goodbye(struct broker *broker);
void broker_close(struct broker *broker);

/* Waits for the network, for `bell` (or -1) to be readable, or for a steady deadline. */
gh_status broker_work(struct broker *broker, int bell, int64_t deadline_ms, gh_error *err);

/* Publishes at QoS 1. A JSON string is sent as its bare text, and null as an empty message. */
gh_status broker_publish(struct broker *broker, const char *topic, const json_t *payload,
                         bool retained, gh_error *err);
/* Subscribes at QoS 0, so that nothing arrives twice. A retained message is marked as such, but
 * under MQTT 3.1.1 only if it was there before the subscription. */
gh_status broker_subscribe(struct broker *broker, const char *pattern, gh_error *err);

#endif
