/*
 * One connection to a broker, driven by one thread. It is never reconnected: a new one starts with
 * a clean session, so nothing that was queued for the old one can arrive late.
 */
#ifndef API_MQTT_BROKER_H
#define API_MQTT_BROKER_H

#include <mosquitto.h>

#include "store/integrations/feeds.h"
#include "util/array.h"

#define STATUS_ONLINE  "online"
#define STATUS_OFFLINE "offline"

/* Called by broker_work, with none of the library's locks held: it may block, and publish. */
typedef void broker_listener(void *context, const struct mosquitto_message *message);

/* Set the first two members. It must not move while it is open. */
struct broker {
    broker_listener *listener;
    void *context;
    struct mosquitto *client;
    int64_t give_up_at_ms;
    bool connected, has_more;
    size_t unacknowledged;
    struct {
        ARRAY_OF(struct mosquitto_message);
    } heard;
    gh_error fault; /* The first thing that went wrong. */
};

/* Begins to connect, with "offline" on `status` as the last will. Close it after a failure too. */
gh_status broker_open(struct broker *broker, const struct feed *feed, const char *client_id,
                      const char *status, gh_error *err);
/* Unless it is told goodbye before the close, the broker publishes the will. */
void broker_say_goodbye(struct broker *broker);
void broker_close(struct broker *broker);

/* Waits for the network, for `bell` (or -1) to be readable, or for a steady deadline. */
gh_status broker_work(struct broker *broker, int bell, int64_t deadline_ms, gh_error *err);

/* At QoS 1. A JSON string goes as its bare text, and null as the empty message. */
gh_status broker_publish(struct broker *broker, const char *topic, const json_t *payload,
                         bool retained, gh_error *err);
/* At QoS 0, so that nothing comes twice; and whatever was sent as retained is marked so. */
gh_status broker_subscribe(struct broker *broker, const char *pattern, gh_error *err);

#endif
