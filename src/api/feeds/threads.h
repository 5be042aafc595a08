/* Runs a thread for each feed of one kind, so that a dead receiver delays only its own feed. */
#ifndef API_FEEDS_THREADS_H
#define API_FEEDS_THREADS_H

#include <jansson.h>

#include "site/site.h"

struct feed_sort {
    const char *name;                                 /* For the log, in the plural. */
    gh_status (*list)(struct db *db, json_t **feeds); /* Objects that have an "id". */
    /* A feed's thread function, which returns when the site stops or the feed is removed. */
    void (*run)(struct site *site, int64_t id);
};

/* The body of a service: keeps a thread running for each feed until the site stops. */
void feed_threads_keep(struct site *site, const struct feed_sort *sort);

#endif
