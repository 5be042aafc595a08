/* Channels tell people of alarms: by email, or through a chat robot. */
#ifndef STORE_NOTICES_CHANNELS_H
#define STORE_NOTICES_CHANNELS_H

#include "store/integrations/feeds.h"

enum {
    CHANNEL_URL_CHARACTERS = 500
};

struct channel {
    struct feed feed; /* Its secret is the SMTP password, or the key that signs for a robot. */
    char url[4 * CHANNEL_URL_CHARACTERS + 1]; /* A robot's URL, which is also a secret. */
};

/* GH_NOT_FOUND if there is none. Otherwise the caller frees the feed. */
gh_status store_channel_get(struct db *db, int64_t id, struct channel *channel);
gh_status store_channel_named(struct db *db, const char *name, struct channel *channel);
/* Adds a channel and sets its feed's id if that is 0. To remove a channel, delete its feed. */
gh_status store_channel_save(struct db *db, struct channel *channel);
/* [{"id","name"}], by name. */
gh_status store_channels(struct db *db, json_t **channels);

#endif
