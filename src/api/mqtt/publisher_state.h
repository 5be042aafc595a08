/* The state of the site's connection to the broker. */
#ifndef API_MQTT_PUBLISHER_STATE_H
#define API_MQTT_PUBLISHER_STATE_H

#include "api/mqtt/retained.h"
#include "api/mqtt/states.h"
#include "site/integrations/delivery.h"

/* What outlasts a connection. It starts zeroed. */
struct publisher_memory {
    struct retained retained;
    struct refusals refusals;
    int64_t revision; /* Of the settings under which those topics were refused. */
    unsigned careful; /* So many more packets go singly, to show at which the broker hangs up. */
    int64_t told;     /* The last event that Home Assistant may have had. */
};

/* It must not move while it is open. */
struct publisher {
    struct delivery *delivery; /* This outlasts the connection too. */
    struct publisher_memory *memory;
    struct site_address address;
    struct mqtt_topic status, events, commands;
    struct mqtt_topic refused; /* If the broker's last answer was a refusal, its topic. */
    struct broker broker;
    json_t *discovery; /* NULL when it is to be made again. */
    bool greeted, subscribed;
    bool events_wait, live_events_wait, events_refused;
    int64_t began_after, sent; /* The feed's cursor at the start, and the last event sent. */
    int64_t survey_due_ms, survey_allowed_ms, round_ms;
};

#endif
