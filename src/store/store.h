/*
 * The site's one SQLite file. Safe from any thread.
 *
 *     struct db *db;
 *     TRY(store_write(store, &db, err));
 *     return store_finish(db, do_the_work(db));
 *
 * Any number may read, each from a snapshot, while one writes. Writers take their turns in order,
 * so never wait for a device while you hold a db, and never begin a write inside another.
 */
#ifndef STORE_STORE_H
#define STORE_STORE_H

#include <gatehouse/error.h>

#include "util/zone.h"

struct store;
struct db; /* A connection, inside a transaction. */

/* What a commit changed, for those who keep something in step with it. */
enum topic {
    TOPIC_EVENTS = 1 << 0,
    TOPIC_DEVICES = 1 << 1, /* Devices and doors. */
    TOPIC_ACCESS = 1 << 2,  /* People, cards, groups, schedules, holidays. */
    TOPIC_OPTIONS = 1 << 3, /* Board options and lock-down. */
    TOPIC_ALARMS = 1 << 4,  /* An alarm was acknowledged. */
    TOPIC_PARKING = 1 << 5, /* Lots, lanes, tariffs, passes. */
    TOPIC_STAYS = 1 << 6,   /* Stays and payments. */
    TOPIC_WALLET = 1 << 7,
    TOPIC_OPERATORS = 1 << 8, /* Operators, logins, tokens. */
    TOPIC_SETTINGS = 1 << 9,  /* The site's own settings, and integrations. */
    TOPIC_STORAGE = 1 << 10,  /* Sent without a commit: the disk has begun to refuse writes. */
    TOPIC_HEALTH = 1 << 11,   /* Sent without a commit: a device's presence or state has changed. */
};

enum {
    TOPIC_COUNT = 12
};

/*
 * Creates the file if need be, and migrates it. A file from a newer version is refused unchanged.
 */
gh_status store_open(const char *path, struct store **store, gh_error *err);
void store_close(struct store *store);

/*
 * Both begin a transaction. Every later failure on that db is reported in `err`, which must not be
 * NULL.
 */
gh_status store_read(struct store *store, struct db **db, gh_error *err);
gh_status store_write(struct store *store, struct db **db, gh_error *err);
/*
 * Begins a read for a door board. A thousand boards may read at once, so they share a few
 * connections.
 */
gh_status store_read_briefly(struct store *store, struct db **db, gh_error *err);
/*
 * Begins the second write of one action. It queues as usual, but interrupts a long write at once,
 * since the action has already waited.
 */
gh_status store_write_overdue(struct store *store, struct db **db, gh_error *err);
/*
 * Begins a write for a car at a barrier. It goes ahead of other writers, and interrupts a write
 * that gives way.
 */
gh_status store_write_urgently(struct store *store, struct db **db, gh_error *err);
/* Whether bulk work should hold back its next write, so that the queue stays short for the rest. */
bool store_is_crowded(const struct store *store);
/* Commits durably if `status` is GH_OK, and rolls back if not. Returns how it ended. */
gh_status store_finish(struct db *db, gh_status status);

/* The error that the transaction began with, and the site's zone. */
gh_error *db_error(const struct db *db);
const struct zone *db_zone(const struct db *db);

/* Lets this transaction cache far more than usual, for bulk work. The memory goes when it ends. */
gh_status db_widen_cache(struct db *db);

/*
 * Makes a long, restartable write interruptible until the transaction ends. An urgent writer then
 * makes its statements fail with GH_BUSY, and it must be rolled back. Any writer that has waited 35
 * ms does the same, up to eight times in a row.
 */
void db_give_way(struct db *db, bool on);

/* Announces topics when this transaction commits. */
void db_touch(struct db *db, unsigned topics);

/*
 * Sets the store's one listener, before the store is used. The committing thread calls it after
 * releasing the writer.
 */
typedef void store_listener(void *context, unsigned topics);
void store_listen(struct store *store, store_listener *listener, void *context);

const struct zone *store_zone(const struct store *store);
/* The store takes this zone when the transaction commits. */
void db_set_zone(struct db *db, const struct zone *zone);

/*
 * Returns when the disk began to refuse writes because it is full or failing, or 0. The value stays
 * until it is explicitly ended.
 */
int64_t store_failing_since(const struct store *store);
void store_end_failure(struct store *store);

#endif
