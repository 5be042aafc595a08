/* Keeps the site connected to its broker. One thread cannot wait for both a socket and a commit,
 * so during a connection a second thread waits for commits and signals a descriptor, the bell. */
#include <errno.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "api/mqtt/publisher.h"
#include "base/base.h"
#include "base/text.h"
#include "site/integrations/ops.h"
#include "site/overview/status_ops.h"
#include "util/clock.h"
#include "util/thread.h"

enum {
    LONGEST_PAUSE_MS = 30000,
    STEADY_CONNECTION_MS = 10000,
};

#define WATCHED_TOPICS (PUBLISHER_TOPICS | TOPIC_SETTINGS)

struct bell {
    struct site *site;
    int fd;
    pthread_t thread;
    atomic_bool silenced;
};

static void *ring_at_changes(void *argument)
{
    struct bell *bell = argument;
    struct site_watch watch = {WATCHED_TOPICS};
    while (site_wait(bell->site, &watch, NEVER) && !bell->silenced)
        eventfd_write(bell->fd, 1);
    eventfd_write(bell->fd, 1);
    return NULL;
}

static gh_status bell_start(struct bell *bell, gh_error *err)
{
    bell->fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (bell->fd < 0)
        return FAIL(err, GH_SYSTEM, "cannot start a thread: %s", strerror(errno));
    gh_status status = thread_start(&bell->thread, ring_at_changes, bell, err);
    if (status != GH_OK)
        close(bell->fd);
    return status;
}

static void bell_stop(struct bell *bell)
{
    bell->silenced = true;
    site_announce(bell->site, TOPIC_HEALTH);
    pthread_join(bell->thread, NULL);
    close(bell->fd);
}

/* Leaves `feed` empty after a failure. */
static gh_status read_settings(struct site *site, struct feed *feed, struct mqtt_topic *root,
                               gh_error *err)
{
    char name[SITE_NAME_SIZE];
    struct db *db;
    *feed = (struct feed){0};
    TRY(store_read(site_store(site), &db, err));
    gh_status status = site_name_get(db, name);
    if (status == GH_OK)
        status = mqtt_feed_get(db, feed);
    if (status == GH_OK)
        topic_root(root, store_feed_text(feed, "prefix"), name);
    return store_finish(db, status);
}

static bool is_outdated(const struct publisher *publisher)
{
    struct feed feed;
    struct mqtt_topic root;
    gh_error err;
    bool same = read_settings(publisher->delivery->site, &feed, &root, &err) == GH_OK &&
                feed.revision == publisher->delivery->feed.revision &&
                text_equal(root.text, publisher->address.root.text);
    store_feed_free(&feed);
    return !same;
}

/* GH_OK when the settings have changed or the site is stopping. */
static gh_status publish(struct publisher *publisher, const struct bell *bell, gh_error *err)
{
    struct site_watch watch = {WATCHED_TOPICS};
    while (site_wait(bell->site, &watch, 0) &&
           !(watch.changed & TOPIC_SETTINGS && is_outdated(publisher))) {
        TRY(publisher_step(publisher, watch.changed, bell->fd, err));
        eventfd_read(bell->fd, &(eventfd_t){0});
    }
    publisher_disconnect(publisher);
    return GH_OK;
}

static gh_status connect_once(struct delivery *delivery, struct publisher_memory *memory,
                              const struct mqtt_topic *root, gh_error *err)
{
    struct bell bell = {delivery->site};
    struct publisher publisher;
    int64_t pause_ms = delivery->pause_ms, began_ms = clock_steady_ms();
    TRY(bell_start(&bell, err));
    gh_status status = publisher_open(&publisher, delivery, memory, root, err);
    if (status == GH_OK)
        status = publish(&publisher, &bell, err);
    if (status != GH_OK)
        publisher_blame(&publisher, err);
    publisher_close(&publisher);
    bell_stop(&bell);
    /* Two sites with one name keep disconnecting each other, so a short-lived connection must
     * back off too. */
    if (clock_steady_ms() - began_ms < STEADY_CONNECTION_MS)
        delivery->pause_ms = pause_ms;
    return status;
}

static gh_status step(struct delivery *delivery, struct publisher_memory *memory, int64_t *due_ms,
                      gh_error *err)
{
    struct feed feed;
    struct mqtt_topic root;
    TRY(read_settings(delivery->site, &feed, &root, err));
    delivery_follow(delivery, &feed);
    *due_ms = store_feed_flag(&delivery->feed, "enabled") ? delivery->retry_at_ms : NEVER;
    return clock_steady_ms() < *due_ms ? GH_OK : connect_once(delivery, memory, &root, err);
}

static void keep_connected(struct site *site)
{
    struct delivery delivery = {site};
    struct publisher_memory memory = {0};
    struct site_watch watch = {TOPIC_SETTINGS};
    mosquitto_lib_init();
    for (int64_t due_ms = NEVER; site_wait(site, &watch, due_ms);) {
        gh_error err;
        if (step(&delivery, &memory, &due_ms, &err) != GH_OK) {
            delivery_fails(&delivery, &err, LONGEST_PAUSE_MS);
            due_ms = delivery.retry_at_ms;
        }
    }
    publisher_memory_free(&memory);
    store_feed_free(&delivery.feed);
    mosquitto_lib_cleanup();
}

const struct service mqtt_connection = {keep_connected};
