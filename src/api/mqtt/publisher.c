/* Messages go out in rounds. One begins, and the cursor moves, once the last is acknowledged. */
#include "api/mqtt/publisher.h"

#include <sodium.h>
#include <string.h>

#include "api/mqtt/command.h"
#include "base/base.h"
#include "base/text.h"
#include "util/clock.h"
#include "util/json.h"

enum {
    SURVEY_EVERY_MS = 30000, /* For what nothing announces, such as a presence that runs out. */
    SURVEY_REST_MS = 100,
    SURVEY_REST_FACTOR = 20, /* On a large site, surveys take a twentieth of the time at most. */
    LEAVE_PATIENCE_MS = 1000,
    LIVE_SECONDS = 5 * SECONDS_PER_MINUTE,
    ID_BYTES = 6,
};

static void hear(void *context, const struct mosquitto_message *message)
{
    struct publisher *publisher = context;
    if (publisher->greeted && feed_flag(&publisher->delivery->feed, "commands"))
        command_obey(publisher->delivery->site, &publisher->broker, &publisher->address.root,
                     message);
}

static void make_address(struct site_address *address, const struct mqtt_topic *root)
{
    uint8_t digest[crypto_hash_sha256_BYTES];
    char hex[2 * ID_BYTES + 1];
    address->root = *root;
    crypto_hash_sha256(digest, (const uint8_t *)root->text, strlen(root->text));
    text_format(address->id, sizeof address->id, "gatehouse%s",
                sodium_bin2hex(hex, sizeof hex, digest, ID_BYTES));
}

gh_status publisher_open(struct publisher *publisher, struct delivery *delivery,
                         struct retained *retained, const struct mqtt_topic *root, gh_error *err)
{
    struct mqtt_topic status;
    *publisher = (struct publisher){delivery, retained, .broker = {hear, publisher},
                                    .events_wait = true, .sent = delivery->acknowledged};
    make_address(&publisher->address, root);
    TRY(retained_load(publisher->retained, site_store(delivery->site), err));
    return broker_open(&publisher->broker, &delivery->feed, publisher->address.id,
                       topic_below(&status, root, NULL, NULL, STATUS_LEAF), err);
}

static gh_status want_states(struct publisher *publisher, const struct survey *survey,
                             gh_error *err)
{
    const struct delivery *delivery = publisher->delivery;
    if (!publisher->discovery) {
        publisher->discovery = json_object();
        if (feed_flag(&delivery->feed, "home_assistant") &&
            !discovery_add(publisher->discovery, &publisher->address, survey, &delivery->feed))
            return FAIL_MEMORY(err);
    }
    json_t *wanted = json_copy(publisher->discovery);
    gh_status status =
        states_add(wanted, &publisher->address, survey)
            ? retained_want(publisher->retained, site_store(delivery->site), wanted, err)
            : FAIL_MEMORY(err);
    json_decref(wanted);
    return status;
}

static gh_status survey_site(struct publisher *publisher, gh_error *err)
{
    struct site *site = publisher->delivery->site;
    struct survey survey;
    struct db *db;
    int64_t began_ms = clock_steady_ms();
    TRY(store_read(site_store(site), &db, err));
    gh_status status = store_finish(db, survey_take(site, db, &survey));
    int64_t now_ms = clock_steady_ms();
    if (status == GH_OK)
        status = want_states(publisher, &survey, err);
    survey_free(&survey);
    publisher->survey_allowed_ms =
        now_ms + MAX(SURVEY_REST_MS, (now_ms - began_ms) * SURVEY_REST_FACTOR);
    publisher->survey_due_ms = now_ms + SURVEY_EVERY_MS;
    return status;
}

/* Home Assistant takes an event as happening now, so a backlog must not set off automations. */
static gh_status tell_home_assistant(struct publisher *publisher, json_t *event, gh_error *err)
{
    struct mqtt_topic topic;
    int64_t time;
    TRY(zone_parse(site_zone(publisher->delivery->site), member_text(event, "time"), &time, err));
    if (time < clock_now() - LIVE_SECONDS ||
        !discovery_event_topic(&topic, &publisher->address, event))
        return GH_OK;
    if (json_object_set(event, "event_type", json_object_get(event, "kind")) != 0)
        return FAIL_MEMORY(err);
    return broker_publish(&publisher->broker, topic.text, event, false, err);
}

static gh_status send_event(struct publisher *publisher, json_t *event, gh_error *err)
{
    struct mqtt_topic topic;
    topic_below(&topic, &publisher->address.root, NULL, NULL, "events");
    TRY(broker_publish(&publisher->broker, topic.text, event, false, err));
    publisher->sent = json_integer_value(json_object_get(event, "id"));
    if (!feed_flag(&publisher->delivery->feed, "home_assistant"))
        return GH_OK;
    return tell_home_assistant(publisher, event, err);
}

static gh_status send_events(struct publisher *publisher, gh_error *err)
{
    json_t *events;
    TRY(delivery_next(publisher->delivery, &events, err));
    gh_status status = GH_OK;
    for (size_t i = 0; status == GH_OK && i < json_array_size(events); i++)
        status = send_event(publisher, json_array_get(events, i), err);
    publisher->events_wait = json_array_size(events) == DELIVERY_BATCH;
    json_decref(events);
    return status;
}

static void settle(struct publisher *publisher)
{
    if (publisher->sent != publisher->delivery->acknowledged)
        delivery_advance(publisher->delivery, publisher->sent);
}

static gh_status send_round(struct publisher *publisher, gh_error *err)
{
    struct delivery *delivery = publisher->delivery;
    settle(publisher);
    if (publisher->greeted)
        delivery_works(delivery);
    else if (feed_flag(&delivery->feed, "commands"))
        TRY(commands_subscribe(&publisher->broker, &publisher->address.root, err));
    publisher->greeted = true;
    if (clock_steady_ms() >= publisher->survey_due_ms)
        TRY(survey_site(publisher, err));
    TRY(retained_send(publisher->retained, site_store(delivery->site), &publisher->broker, err));
    bool withdrawing = json_object_size(publisher->retained->withdrawn) > 0;
    return publisher->events_wait && !withdrawing ? send_events(publisher, err) : GH_OK;
}

static bool is_at_rest(const struct publisher *publisher)
{
    return publisher->broker.connected && publisher->broker.unacknowledged == 0;
}

gh_status publisher_step(struct publisher *publisher, unsigned changed, int bell, gh_error *err)
{
    if (changed & TOPIC_EVENTS)
        publisher->events_wait = true;
    if (changed & PUBLISHER_TOPICS)
        publisher->survey_due_ms = publisher->survey_allowed_ms;
    if (changed & (TOPIC_DEVICES | TOPIC_PARKING)) {
        json_decref(publisher->discovery);
        publisher->discovery = NULL;
    }
    if (is_at_rest(publisher))
        TRY(send_round(publisher, err));
    return broker_work(&publisher->broker, bell,
                       is_at_rest(publisher) ? publisher->survey_due_ms : NEVER, err);
}

void publisher_take_leave(struct publisher *publisher)
{
    struct broker *broker = &publisher->broker;
    struct mqtt_topic topic;
    gh_error err;
    if (!broker->connected)
        return;
    publisher->greeted = false; /* No more commands: they may just have been turned off. */
    int64_t deadline_ms = clock_steady_ms() + LEAVE_PATIENCE_MS;
    json_t *offline = json_string(STATUS_OFFLINE);
    topic_below(&topic, &publisher->address.root, NULL, NULL, STATUS_LEAF);
    gh_status status = broker_publish(broker, topic.text, offline, true, &err);
    json_decref(offline);
    while (status == GH_OK && !is_at_rest(publisher) && clock_steady_ms() < deadline_ms)
        status = broker_work(broker, -1, deadline_ms, &err);
    if (is_at_rest(publisher)) {
        settle(publisher);
        broker_say_goodbye(broker);
    }
}

void publisher_close(struct publisher *publisher)
{
    broker_close(&publisher->broker);
    json_decref(publisher->discovery);
}
