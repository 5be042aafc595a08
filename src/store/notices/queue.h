/* The alarms that each channel has yet to tell of. */
#ifndef STORE_NOTICES_QUEUE_H
#define STORE_NOTICES_QUEUE_H

#include "store/event_kinds.h"
#include "store/store.h"
#include "util/array.h"

enum {
    NOTICE_REASON_SIZE = 48,
    NOTICE_NAME_SIZE = 257,
};

/* In the transaction that raises an alarm: queues it for each channel that is on and wants it. */
gh_status store_notices_queue(struct db *db, int64_t event_id);

/* The waiting alarms of one kind and reason. */
struct notice_group {
    enum event_kind kind;
    char reason[NOTICE_REASON_SIZE];
    int64_t count;
    int64_t least_age; /* Seconds from an alarm's own time to its being raised. */
};

struct notice_groups {
    ARRAY_OF(struct notice_group);
    int64_t total;
    int64_t last_id; /* The last place in the queue that they cover. */
};

struct notice {
    int64_t time;
    char place[NOTICE_NAME_SIZE], who[NOTICE_NAME_SIZE]; /* Either may be empty. */
    bool acknowledged;
};

struct notices {
    ARRAY_OF(struct notice);
};

/*
 * These append what is in a channel's queue past the position `after`. Free the list even after a
 * failure.
 */
gh_status store_notice_groups(struct db *db, int64_t feed_id, int64_t after,
                              struct notice_groups *groups);
/* A group's newest alarms, newest first. */
gh_status store_notices_of(struct db *db, int64_t feed_id, int64_t after,
                           const struct notice_group *group, unsigned limit,
                           struct notices *notices);

gh_status store_notices_waiting(struct db *db, int64_t feed_id, int64_t *count);
gh_status store_notices_sent(struct db *db, int64_t feed_id, int64_t last_id);

#endif
