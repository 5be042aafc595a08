/* Publishes the site's states and events over one connection to the broker. */
#ifndef API_MQTT_PUBLISHER_H
#define API_MQTT_PUBLISHER_H

#include "api/mqtt/publisher_state.h"

#define PUBLISHER_TOPICS                                                                           \
    (TOPIC_EVENTS | TOPIC_DEVICES | TOPIC_ALARMS | TOPIC_PARKING | TOPIC_STAYS | TOPIC_STORAGE |   \
     TOPIC_HEALTH)

void publisher_memory_free(struct publisher_memory *memory);

/* Call publisher_close even if this fails. */
gh_status publisher_open(struct publisher *publisher, struct delivery *delivery,
                         struct publisher_memory *memory, const struct mqtt_topic *root,
                         gh_error *err);
/* Takes note of what has changed, sends what is due, and waits for the network or the bell. */
gh_status publisher_step(struct publisher *publisher, unsigned changed, int bell, gh_error *err);
/* Says "offline", and waits a moment for the last acknowledgements. */
void publisher_disconnect(struct publisher *publisher);
/* After a failure: finds out whether a topic makes the broker hang up, and if so says it in `err`.
 */
void publisher_blame(struct publisher *publisher, gh_error *err);
void publisher_close(struct publisher *publisher);

#endif
