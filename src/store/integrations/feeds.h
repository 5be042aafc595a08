/* Feeds carry the events elsewhere, each from a stored cursor: MQTT, and the webhooks. */
#ifndef STORE_INTEGRATIONS_FEEDS_H
#define STORE_INTEGRATIONS_FEEDS_H

#include <jansson.h>

#include "store/store.h"

enum {
    MQTT_FEED = 1, /* It always exists. */
    FEED_NAME_SIZE = 257,
    FEED_SECRET_SIZE = 1025,
};

struct feed {
    int64_t id;
    char name[FEED_NAME_SIZE]; /* A webhook's, or a channel's. */
    json_t *settings;          /* An object, which the feed owns. */
    char secret[FEED_SECRET_SIZE];
    int64_t revision; /* Rises at each save. */
    bool started;     /* The feed has a cursor. */
    int64_t cursor;
    int64_t gap_id; /* The event that tells this feed of events that it missed, or 0. */
};

void store_feed_free(struct feed *feed);
const char *store_feed_text(const struct feed *feed,
                            const char *setting); /* NULL if it is not set. */
bool store_feed_flag(const struct feed *feed, const char *setting);
/* Whether the kind is among the feed's "kinds". A feed that lists none wants every kind. */
bool store_feed_wants_kind(const struct feed *feed, const char *kind);

/* GH_NOT_FOUND if there is none. */
gh_status store_feed_get(struct db *db, int64_t id, struct feed *feed);
gh_status store_webhook_named(struct db *db, const char *name, struct feed *feed);
/* Saves the feed and clears its problem. If `id` is 0, adds a webhook and sets `id`. */
gh_status store_feed_save(struct db *db, struct feed *feed);
gh_status store_feed_delete(struct db *db, int64_t id);

/* {"state","problem","failing_since","after","waiting","missed"} */
gh_status store_feed_progress(struct db *db, int64_t id, json_t **progress);
/* [{"id","name"}], by name. */
gh_status store_webhooks(struct db *db, json_t **webhooks);

/* Does nothing if somebody has moved the cursor away from `from`. */
gh_status store_feed_advance(struct db *db, int64_t id, int64_t from, int64_t to);
/*
 * NULL means that the feed works. Does nothing if the feed has been saved since it was read, or if
 * the problem is unchanged.
 */
gh_status store_feed_set_problem(struct db *db, const struct feed *feed, const gh_error *problem);

/* Topics that the broker may be retaining, as the keys of an object. */
gh_status store_retained_topics(struct db *db, json_t **topics);
gh_status store_retained_topics_change(struct db *db, const json_t *added, const json_t *removed);

#endif
