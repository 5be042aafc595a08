/* The topics that the broker will not take. Each is left alone for a while, and the rest go on. */
#ifndef API_MQTT_REFUSALS_H
#define API_MQTT_REFUSALS_H

#include <gatehouse/error.h>

#include "util/array.h"

struct refusal {
    char *topic;
    gh_error why;
    bool drops;     /* The broker closes the connection, so every try makes the status flap. */
    bool is_prefix; /* The refusal covers every topic with this prefix. */
    int64_t pause_ms, retry_at_ms;
};

/* It starts zeroed. */
struct refusals {
    ARRAY_OF(struct refusal);
};

/* `why` names the topic. Each refusal of a topic doubles its pause. */
void refusals_add(struct refusals *refusals, const char *topic, const gh_error *why);
/* The broker closes the connection at these topics, which are then left alone for longer. */
void refusals_add_drop(struct refusals *refusals, const char *topic, bool is_prefix,
                       const gh_error *why);
/* Forgets a refusal, once the broker has accepted the topic. */
void refusals_clear(struct refusals *refusals, const char *topic);
void refusals_free(struct refusals *refusals);

/* The refusal that holds a topic back at present, or NULL. */
const struct refusal *refusals_holding(const struct refusals *refusals, const char *topic);
/* The first steady time after `after_ms` at which a topic may be tried again, or NEVER. */
int64_t refusals_next_try(const struct refusals *refusals, int64_t after_ms);
/* Returns the oldest refusal that still stands, or NULL. A refusal expires if its topic is never
 * tried again. */
const gh_error *refusals_problem(struct refusals *refusals);

#endif
