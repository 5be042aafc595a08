/* Sends live events to Home Assistant, and listens for its restarts. */
#ifndef API_MQTT_HOME_ASSISTANT_H
#define API_MQTT_HOME_ASSISTANT_H

#include "api/mqtt/publisher_state.h"

gh_status home_assistant_subscribe(struct publisher *publisher, gh_error *err);
bool home_assistant_is_birth_topic(const struct feed *feed, const char *topic);
bool home_assistant_has_started(const struct feed *feed, const struct mosquitto_message *message);

/* Sends a batch of the events that Home Assistant has not had, each at most once. */
gh_status home_assistant_tell(struct publisher *publisher, gh_error *err);

#endif
