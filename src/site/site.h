/* The running site: its store, a worker for each link, and the services beside them. */
#ifndef SITE_SITE_H
#define SITE_SITE_H

#include "store/store.h"

struct site;

/*
 * Makes the folder and its database if need be, takes the folder's lock (GH_BUSY if another
 * server has it), and starts every worker and service. `zone` is kept; NULL leaves it as it is.
 */
gh_status site_open(const char *folder, const char *zone, struct site **site, gh_error *err);
/* Ends every site_wait, present and future, so that the API can stop before the site closes. */
void site_begin_stopping(struct site *site);
void site_close(struct site *site);

struct store *site_store(const struct site *site);
const char *site_folder(const struct site *site);
const struct zone *site_zone(const struct site *site);

#define SITE_ZONE_SETTING "zone"
/* Makes this the site's zone, from the commit on. */
gh_status site_keep_zone(struct db *db, const struct zone *zone);

/* A thread's interest in commits: `struct site_watch watch = {TOPIC_EVENTS};` */
struct site_watch {
    unsigned topics;
    unsigned changed; /* The topics that ended the last wait. At first, all of them. */
    uint64_t seen;
};

/* Waits for a commit since the last wait, or a steady deadline (or NEVER). False when stopping. */
bool site_wait(struct site *site, struct site_watch *watch, int64_t deadline_ms);

/* Ends the waits for topics that have changed with no commit. Safe under any lock. */
void site_announce(struct site *site, unsigned topics);

/* Work on a thread of its own. `run` loops until site_wait is false. */
struct service {
    void (*run)(struct site *site);
};

/*
 * Starts a service, which runs until the site closes. Call it from the thread that opened the site.
 */
gh_status site_start_service(struct site *site, const struct service *service, gh_error *err);

/* Stores one event in a transaction of its own. A failure is logged. */
struct event;
void site_report(struct site *site, const struct event *event);

#endif
