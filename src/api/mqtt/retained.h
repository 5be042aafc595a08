/* Keeps the broker's retained messages in step with those that it should have. */
#ifndef API_MQTT_RETAINED_H
#define API_MQTT_RETAINED_H

#include "api/mqtt/broker.h"
#include "api/mqtt/refusals.h"

/* It starts zeroed. The objects' keys are topics. */
struct retained {
    json_t *held;      /* What the broker has; null where that is not known. */
    json_t *unsent;    /* What is still to be sent; null withdraws the topic. */
    json_t *withdrawn; /* Withdrawals that are on their way. */
    unsigned strikes;  /* Connections in a row that ended amid withdrawals. */
};

/* Begins anew, for a new connection. */
gh_status retained_load(struct retained *retained, struct store *store, gh_error *err);
void retained_free(struct retained *retained);

/* `wanted` is all that the broker should hold. New topics are written down before they are sent. */
gh_status retained_want(struct retained *retained, struct store *store, json_t *wanted,
                        gh_error *err);
/* Sends a batch of what is unsent. Call it only when all that went before has been answered. */
gh_status retained_send(struct retained *retained, struct store *store, struct broker *broker,
                        const struct refusals *refusals, gh_error *err);

/* Marks a topic (or all, for NULL) as possibly lost, so that the next retained_want resends it. */
void retained_doubt(struct retained *retained, const char *topic);
bool retained_is_withdrawing(const struct retained *retained, const char *topic);

#endif
