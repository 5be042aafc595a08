/* Tries the ways to reach a broker in turn: each address of its host, by MQTT 5 and then 3.1.1. */
#ifndef API_MQTT_DIAL_H
#define API_MQTT_DIAL_H

#include <mosquitto.h>
#include <netdb.h>

#include "store/integrations/feeds.h"

enum {
    DIAL_MOST_ADDRESSES = 8
};

struct dial {
    const struct feed *feed;
    struct dial_address {
        char text[80];
        int family;
        bool silent; /* The address neither accepted the connection nor refused it. */
    } addresses[DIAL_MOST_ADDRESSES];
    size_t count, at;
    bool older_protocol;
};

/* Resolves the host, and selects the first address and version. The feed is borrowed. */
gh_status dial_start(struct dial *dial, const struct feed *feed, gh_error *err);
/* Begins to connect with the selected address and version. Returns libmosquitto's result. */
int dial_connect(const struct dial *dial, struct mosquitto *client);
/* Selects the next address or version after a failure. Returns false if none is left. */
bool dial_next(struct dial *dial, bool silent);

#endif
