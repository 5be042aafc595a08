/* The state of the site's connection to the broker. */
#ifndef API_MQTT_PUBLISHER_STATE_H
#define API_MQTT_PUBLISHER_STATE_H

#include "api/mqtt/retained.h"
#include "api/mqtt/states.h"
#include "site/integrations/delivery.h"

/* What is kept from one connection to the next. It starts zeroed. */
struct publisher_memory {
    struct retained retained;
    struct refusals refusals;
    int64_t revision; /* The revision of the settings under which the topics were refused. */
    unsigned careful; /* How many more packets to send singly, to find the one that is refused. */
    int64_t told;     /* The last event that Home Assistant may have had. */
};

/* A publisher must not move in memory while it is open. */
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
