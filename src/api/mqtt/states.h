/* The site's retained states, and their announcement to Home Assistant. */
#ifndef API_MQTT_STATES_H
#define API_MQTT_STATES_H

#include "site/integrations/survey.h"
#include "site/integrations/topic.h"
#include "store/integrations/feeds.h"

#define STATUS_LEAF "status"
#define STATE_LEAF  "state"

/* Where a site is on the broker. */
struct site_address {
    struct mqtt_topic root;
    char id[32]; /* Made from the root, in the few characters that identifiers may have. */
};

/* Each adds payloads to `messages`, under their topics. False when out of memory. */
bool states_add(json_t *messages, const struct site_address *address, const struct survey *survey);
bool discovery_add(json_t *messages, const struct site_address *address,
                   const struct survey *survey, const struct feed *feed);

/* The topic of the Home Assistant entity that an event fires; NULL if it fires none. */
const char *discovery_event_topic(struct mqtt_topic *topic, const struct site_address *address,
                                  const json_t *event);

#endif
