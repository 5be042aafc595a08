/* What the site says over one connection to the broker. */
#ifndef API_MQTT_PUBLISHER_H
#define API_MQTT_PUBLISHER_H

#include "api/mqtt/retained.h"
#include "api/mqtt/states.h"
#include "site/integrations/delivery.h"

#define PUBLISHER_TOPICS                                                                           \
    (TOPIC_EVENTS | TOPIC_DEVICES | TOPIC_ALARMS | TOPIC_PARKING | TOPIC_STAYS | TOPIC_STORAGE |   \
     TOPIC_HEALTH)

/* It must not move while it is open. */
struct publisher {
    struct delivery *delivery; /* This and the next outlast the connection. */
    struct retained *retained;
    struct site_address address;
    struct broker broker;
    json_t *discovery; /* NULL when it is to be made again. */
    bool greeted, events_wait;
    int64_t sent; /* The last event that went out. */
    int64_t survey_due_ms, survey_allowed_ms;
};

/* Close it after a failure too. */
gh_status publisher_open(struct publisher *publisher, struct delivery *delivery,
                         struct retained *retained, const struct mqtt_topic *root, gh_error *err);
/* Takes note of what has changed, sends what is due, and waits for the network or the bell. */
gh_status publisher_step(struct publisher *publisher, unsigned changed, int bell, gh_error *err);
/* Says "offline", and waits a moment for the last acknowledgements. */
void publisher_take_leave(struct publisher *publisher);
void publisher_close(struct publisher *publisher);

#endif
