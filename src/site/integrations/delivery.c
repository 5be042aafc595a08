#include "site/integrations/delivery.h"

#include "base/base.h"
#include "base/text.h"
#include "store/events.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    FIRST_PAUSE_MS = 500
};

void delivery_follow(struct delivery *delivery, struct feed *feed)
{
    if (feed->revision == delivery->feed.revision) {
        delivery->feed.gap_id = feed->gap_id;
        store_feed_free(feed);
        return;
    }
    store_feed_free(&delivery->feed);
    *delivery = (struct delivery){delivery->site, *feed, .acknowledged = feed->cursor};
}

gh_status delivery_next(struct delivery *delivery, json_t **events, gh_error *err)
{
    struct db *db;
    struct event_filter filter = {.after = delivery->acknowledged, .limit = DELIVERY_BATCH};
    TRY(store_read(site_store(delivery->site), &db, err));
    return store_finish(db, store_events(db, &filter, events));
}

void delivery_advance(struct delivery *delivery, int64_t id)
{
    struct feed *feed = &delivery->feed;
    struct db *db;
    gh_error err;
    delivery->acknowledged = id;
    if (id == feed->cursor)
        return;
    if (store_write(site_store(delivery->site), &db, &err) == GH_OK &&
        store_finish(db, store_feed_advance(db, feed->id, feed->cursor, id)) == GH_OK)
        feed->cursor = id;
    else
        log_debug("cannot store a feed's cursor: %s", err.message);
}

static void report(struct delivery *delivery, const gh_error *problem)
{
    const struct feed *feed = &delivery->feed;
    const char *named = store_feed_text(feed, "via") ? "channel " : "webhook ";
    const char *sort = feed->id == MQTT_FEED ? "MQTT" : named;
    struct db *db;
    gh_error err;
    if (problem)
        log_warning("%s%s: %s", sort, feed->name, problem->message);
    else
        log_info("%s%s: working", sort, feed->name);
    delivery->reported = store_write(site_store(delivery->site), &db, &err) == GH_OK &&
                         store_finish(db, store_feed_set_problem(db, feed, problem)) == GH_OK;
}

void delivery_works(struct delivery *delivery)
{
    if (!delivery->reported || delivery->problem.status != GH_OK)
        report(delivery, NULL);
    delivery->problem = (gh_error){0};
    delivery->pause_ms = 0;
}

void delivery_fails(struct delivery *delivery, const gh_error *why, int64_t longest_ms)
{
    if (!delivery->reported || !text_equal(delivery->problem.message, why->message))
        report(delivery, why);
    delivery->problem = *why;
    delivery->pause_ms = MIN(MAX(2 * delivery->pause_ms, FIRST_PAUSE_MS), longest_ms);
    delivery->retry_at_ms = clock_steady_ms() + delivery->pause_ms;
}

void delivery_connected(struct delivery *delivery, const gh_error *problem)
{
    if (problem)
        delivery_fails(delivery, problem, 0);
    else
        delivery_works(delivery);
}
