/* A thread for each webhook: it posts the events in order, and moves the cursor. */
#include "api/feeds/threads.h"
#include "api/webhooks/post.h"
#include "base/base.h"
#include "site/integrations/delivery.h"
#include "site/overview/status_ops.h"
#include "util/clock.h"
#include "util/json.h"

enum {
    LONGEST_PAUSE_MS = 5 * SECONDS_PER_MINUTE * 1000
};

struct sender {
    int64_t id;
    char site_name[SITE_NAME_SIZE];
    struct delivery delivery;
    struct transfer transfer;
};

static gh_status read_settings(struct sender *sender, struct db *db)
{
    struct feed feed;
    TRY(site_name_get(db, sender->site_name));
    TRY(store_feed_get(db, sender->id, &feed));
    if (feed.revision != sender->delivery.feed.revision)
        transfer_close(&sender->transfer);
    delivery_follow(&sender->delivery, &feed);
    return GH_OK;
}

static bool is_wanted(const struct feed *feed, const json_t *event)
{
    return store_feed_wants_kind(feed, member_text(event, "kind")) ||
           json_integer_value(json_object_get(event, "id")) == feed->gap_id;
}

static gh_status send_event(struct sender *sender, json_t *event, gh_error *err)
{
    if (!is_wanted(&sender->delivery.feed, event))
        return GH_OK;
    if (json_object_set_new(event, "site", json_string(sender->site_name)) != 0)
        return FAIL_MEMORY(err);
    TRY(webhook_post(&sender->transfer, event, err));
    delivery_works(&sender->delivery);
    return GH_OK;
}

static gh_status send_batch(struct sender *sender, bool *more, gh_error *err)
{
    json_t *events;
    int64_t done = sender->delivery.acknowledged;
    TRY(delivery_next(&sender->delivery, &events, err));
    gh_status status = GH_OK;
    for (size_t i = 0; status == GH_OK && i < json_array_size(events); i++) {
        status = send_event(sender, json_array_get(events, i), err);
        if (status == GH_OK)
            done = json_integer_value(json_object_get(json_array_get(events, i), "id"));
    }
    *more = json_array_size(events) == DELIVERY_BATCH;
    json_decref(events);
    delivery_advance(&sender->delivery, done);
    return status;
}

/* Does what is due, and says when more will be. GH_NOT_FOUND once the webhook has been removed. */
static gh_status step(struct sender *sender, int64_t *due_ms, gh_error *err)
{
    struct delivery *delivery = &sender->delivery;
    struct db *db;
    bool more = false;
    sender->transfer.called_off = false;
    TRY(store_read(site_store(delivery->site), &db, err));
    TRY(store_finish(db, read_settings(sender, db)));
    *due_ms = store_feed_flag(&delivery->feed, "enabled") ? delivery->retry_at_ms : NEVER;
    if (clock_steady_ms() < *due_ms)
        return GH_OK;
    TRY(send_batch(sender, &more, err));
    *due_ms = more ? 0 : NEVER;
    return GH_OK;
}

static void run_sender(struct site *site, int64_t id)
{
    struct sender sender = {id, .delivery = {site}, .transfer = {site, &sender.delivery.feed}};
    struct delivery *delivery = &sender.delivery;
    struct site_watch watch = {TOPIC_EVENTS | TOPIC_SETTINGS};
    for (int64_t due_ms = NEVER; site_wait(site, &watch, due_ms);) {
        gh_error err;
        gh_status status = step(&sender, &due_ms, &err);
        if (status == GH_NOT_FOUND)
            break;
        if (status != GH_OK && !sender.transfer.called_off) {
            delivery_fails(delivery, &err, LONGEST_PAUSE_MS);
            delivery->retry_at_ms = MAX(delivery->retry_at_ms, sender.transfer.not_before_ms);
        }
        if (status != GH_OK)
            due_ms = delivery->retry_at_ms;
    }
    transfer_close(&sender.transfer);
    store_feed_free(&delivery->feed);
}

static void keep_senders(struct site *site)
{
    feed_threads_keep(site, &(const struct feed_sort){"webhooks", store_webhooks, run_sender});
}

const struct service webhook_senders = {keep_senders};
