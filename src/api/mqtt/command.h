/* Handles the command to open a door, when it arrives over MQTT. */
#ifndef API_MQTT_COMMAND_H
#define API_MQTT_COMMAND_H

#include "api/mqtt/broker.h"
#include "site/integrations/topic.h"
#include "site/site.h"

#define COMMAND_LEAF "open"

/* Opens the door or refuses to; either way it is audited, and answered on the door's "result". */
void command_obey(struct site *site, struct broker *broker, const struct mqtt_topic *root,
                  const struct mosquitto_message *message);

#endif
