/* Tracks the delivery of one feed: its cursor, its pauses after failures, and its reported
 * state. */
#ifndef SITE_INTEGRATIONS_DELIVERY_H
#define SITE_INTEGRATIONS_DELIVERY_H

#include "site/site.h"
#include "store/integrations/feeds.h"

enum {
    DELIVERY_BATCH = 100
};

struct delivery {
    struct site *site;
    struct feed feed; /* Its cursor is the stored one. */
    /* The same as the stored cursor, or ahead of it while the disk is full. */
    int64_t acknowledged;
    int64_t pause_ms, retry_at_ms;
    bool reported;
    gh_error problem; /* The one that was reported last. */
};

/* Takes ownership of a feed that was just read. If its revision has changed, delivery starts
 * afresh. */
void delivery_follow(struct delivery *delivery, struct feed *feed);

/* The next batch of events, which the caller owns. */
gh_status delivery_next(struct delivery *delivery, json_t **events, gh_error *err);
/* The other end has acknowledged every event up to this one. */
void delivery_advance(struct delivery *delivery, int64_t id);

/* Each logs and stores only a change. A failure doubles the pause, up to `longest_ms`. */
void delivery_works(struct delivery *delivery);
/* Reports that the other end is connected. The problem says what it refuses, or is NULL. */
void delivery_connected(struct delivery *delivery, const gh_error *problem);
void delivery_fails(struct delivery *delivery, const gh_error *why, int64_t longest_ms);

#endif
