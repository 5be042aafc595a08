/* Each webhook has a thread of its own, so a dead receiver holds up only its own events. */
#include <stdatomic.h>
#include <stdlib.h>

#include "api/webhooks/post.h"
#include "base/base.h"
#include "base/text.h"
#include "site/integrations/delivery.h"
#include "site/overview/status.h"
#include "util/clock.h"
#include "util/log.h"
#include "util/thread.h"

enum {
    LONGEST_PAUSE_MS = 5 * SECONDS_PER_MINUTE * 1000,
    RESTART_PAUSE_MS = 10000,
};

struct sender {
    struct sender *next;
    int64_t id;
    pthread_t thread;
    atomic_bool ended;
    char site_name[SITE_NAME_SIZE];
    struct delivery delivery;
    struct poster poster;
};

static gh_status read_settings(struct sender *sender, struct db *db)
{
    struct feed feed;
    TRY(site_name_get(db, sender->site_name));
    TRY(store_feed_get(db, sender->id, &feed));
    if (feed.revision != sender->delivery.feed.revision)
        poster_close(&sender->poster);
    delivery_follow(&sender->delivery, &feed);
    return GH_OK;
}

static bool is_wanted(const struct feed *feed, const json_t *event)
{
    const json_t *kinds = json_object_get(feed->settings, "kinds");
    for (size_t i = 0; i < json_array_size(kinds); i++)
        if (json_equal(json_array_get(kinds, i), json_object_get(event, "kind")))
            return true;
    return json_array_size(kinds) == 0 ||
           json_integer_value(json_object_get(event, "id")) == feed->gap_id;
}

static gh_status send_event(struct sender *sender, json_t *event, gh_error *err)
{
    if (!is_wanted(&sender->delivery.feed, event))
        return GH_OK;
    if (json_object_set_new(event, "site", json_string(sender->site_name)) != 0)
        return FAIL_MEMORY(err);
    TRY(poster_send(&sender->poster, event, err));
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
    sender->poster.called_off = false;
    TRY(store_read(site_store(delivery->site), &db, err));
    TRY(store_finish(db, read_settings(sender, db)));
    *due_ms = feed_flag(&delivery->feed, "enabled") ? delivery->retry_at_ms : NEVER;
    if (clock_steady_ms() < *due_ms)
        return GH_OK;
    TRY(send_batch(sender, &more, err));
    *due_ms = more ? 0 : NEVER;
    return GH_OK;
}

static void *run_sender(void *argument)
{
    struct sender *sender = argument;
    struct delivery *delivery = &sender->delivery;
    struct site_watch watch = {TOPIC_EVENTS | TOPIC_SETTINGS};
    for (int64_t due_ms = NEVER; site_wait(delivery->site, &watch, due_ms);) {
        gh_error err;
        gh_status status = step(sender, &due_ms, &err);
        if (status == GH_NOT_FOUND)
            break;
        if (status != GH_OK && !sender->poster.called_off)
            delivery_fails(delivery, &err, LONGEST_PAUSE_MS);
        if (status != GH_OK)
            due_ms = delivery->retry_at_ms;
    }
    poster_close(&sender->poster);
    feed_free(&delivery->feed);
    sender->ended = true;
    return NULL;
}

static gh_status start_sender(struct site *site, int64_t id, struct sender **senders, gh_error *err)
{
    for (const struct sender *running = *senders; running; running = running->next)
        if (running->id == id)
            return GH_OK;
    struct sender *sender = malloc(sizeof *sender);
    if (!sender)
        return FAIL_MEMORY(err);
    *sender =
        (struct sender){*senders, id, .delivery = {site}, .poster = {site, &sender->delivery.feed}};
    gh_status status = thread_start(&sender->thread, run_sender, sender, err);
    if (status == GH_OK)
        *senders = sender;
    else
        free(sender);
    return status;
}

static gh_status start_senders(struct site *site, struct sender **senders, gh_error *err)
{
    struct db *db;
    json_t *webhooks = NULL;
    TRY(store_read(site_store(site), &db, err));
    gh_status status = store_finish(db, store_webhooks(db, &webhooks));
    for (size_t i = 0; status == GH_OK && i < json_array_size(webhooks); i++) {
        const json_t *id = json_object_get(json_array_get(webhooks, i), "id");
        status = start_sender(site, json_integer_value(id), senders, err);
    }
    json_decref(webhooks);
    return status;
}

static void join_senders(struct sender **link, bool all)
{
    while (*link) {
        struct sender *sender = *link;
        if (all || sender->ended) {
            *link = sender->next;
            pthread_join(sender->thread, NULL);
            free(sender);
        } else {
            link = &sender->next;
        }
    }
}

static void keep_senders(struct site *site)
{
    struct sender *senders = NULL;
    struct site_watch watch = {TOPIC_SETTINGS};
    for (int64_t due_ms = NEVER; site_wait(site, &watch, due_ms);) {
        gh_error err;
        join_senders(&senders, false);
        due_ms = NEVER;
        if (start_senders(site, &senders, &err) != GH_OK) {
            log_error("cannot start the webhooks: %s", err.message);
            due_ms = clock_steady_ms() + RESTART_PAUSE_MS;
        }
    }
    join_senders(&senders, true);
}

const struct service webhook_senders = {keep_senders};
