/* Publishes messages in rounds. The cursor moves, and the next round begins, only when the
 * broker has answered the whole of the last round. */
#include "api/mqtt/publisher.h"

#include <sodium.h>
#include <string.h>

#include "api/mqtt/command.h"
#include "api/mqtt/home_assistant.h"
#include "base/base.h"
#include "base/text.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    /* Catches changes that raise no event, such as a presence that expires. */
    SURVEY_EVERY_MS = 30000,
    SURVEY_REST_MS = 100,
    SURVEY_REST_FACTOR = 20, /* On a large site, surveys take a twentieth of the time at most. */
    LEAVE_PATIENCE_MS = 1000,
    ID_BYTES = 6,
    CAREFUL_PACKETS = 1000,
    PROMPT_HANG_UP_MS = 2000,
};

void publisher_memory_free(struct publisher_memory *memory)
{
    retained_free(&memory->retained);
    refusals_free(&memory->refusals);
}

static void hear(void *context, const struct mosquitto_message *message)
{
    struct publisher *publisher = context;
    const struct feed *feed = &publisher->delivery->feed;
    if (!publisher->greeted)
        return;
    if (home_assistant_has_started(feed, message)) {
        /* The broker may have lost its retained messages in the same restart. */
        retained_doubt(&publisher->memory->retained, NULL);
        publisher->survey_due_ms = publisher->survey_allowed_ms;
    } else if (store_feed_flag(feed, "commands")) {
        command_obey(publisher->delivery->site, &publisher->broker, &publisher->address.root,
                     message);
    }
}

/* A refusal leaves the connection up, so the status does not flap and other topics go on. */
static void take_verdict(void *context, const char *topic, const char *refusal)
{
    struct publisher *publisher = context;
    struct publisher_memory *memory = publisher->memory;
    memory->careful -= memory->careful > 0;
    text_copy(publisher->refused.text, sizeof publisher->refused.text, refusal ? topic : "");
    if (!refusal) {
        refusals_clear(&memory->refusals, topic);
        return;
    }
    gh_error why;
    (void)FAIL(&why, GH_DENIED, "the broker refused the topic %s: %s", topic, refusal);
    /* The site works without withdrawals and without this subscription: an old topic merely
     * stays, and discovery is retained. */
    if (retained_is_withdrawing(&memory->retained, topic) ||
        home_assistant_is_birth_topic(&publisher->delivery->feed, topic)) {
        log_warning("MQTT: %s", why.message);
        return;
    }
    refusals_add(&memory->refusals, topic, &why);
    retained_doubt(&memory->retained, topic);
    publisher->events_refused |= text_equal(topic, publisher->events.text);
    publisher->subscribed &= !text_equal(topic, publisher->commands.text);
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
                         struct publisher_memory *memory, const struct mqtt_topic *root,
                         gh_error *err)
{
    if (memory->revision != delivery->feed.revision) {
        refusals_free(&memory->refusals);
        memory->careful = 0;
        memory->revision = delivery->feed.revision;
    }
    *publisher = (struct publisher){
        delivery,
        memory,
        .broker = {hear, take_verdict, publisher},
        .events_wait = true,
        .live_events_wait = true,
        .began_after = delivery->acknowledged,
        .sent = delivery->acknowledged,
    };
    make_address(&publisher->address, root);
    topic_below(&publisher->status, root, NULL, NULL, STATUS_LEAF);
    topic_below(&publisher->events, root, NULL, NULL, "events");
    topic_below(&publisher->commands, root, NULL, NULL, "doors/+/" COMMAND_LEAF);
    TRY(retained_load(&memory->retained, site_store(delivery->site), err));
    return broker_open(&publisher->broker, &delivery->feed, publisher->address.id,
                       publisher->status.text, err);
}

static gh_status want_states(struct publisher *publisher, const struct survey *survey,
                             gh_error *err)
{
    const struct delivery *delivery = publisher->delivery;
    if (!publisher->discovery) {
        publisher->discovery = json_object();
        if (store_feed_flag(&delivery->feed, "home_assistant") &&
            !discovery_add(publisher->discovery, &publisher->address, survey, &delivery->feed))
            return FAIL_MEMORY(err);
    }
    json_t *wanted = json_copy(publisher->discovery);
    gh_status status =
        states_add(wanted, &publisher->address, survey)
            ? retained_want(&publisher->memory->retained, site_store(delivery->site), wanted, err)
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

static gh_status send_event(struct publisher *publisher, const json_t *event, gh_error *err)
{
    TRY(broker_publish(&publisher->broker, publisher->events.text, event, false, err));
    publisher->sent = json_integer_value(json_object_get(event, "id"));
    return GH_OK;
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

/* If any event of the round was refused, the whole round is sent again later. */
static void settle(struct publisher *publisher)
{
    struct delivery *delivery = publisher->delivery;
    if (publisher->events_refused) {
        publisher->sent = delivery->acknowledged;
        publisher->events_wait = true;
        publisher->events_refused = false;
    }
    if (publisher->sent != delivery->acknowledged)
        delivery_advance(delivery, publisher->sent);
}

static bool may_send(const struct publisher *publisher, const struct mqtt_topic *topic)
{
    return !refusals_holding(&publisher->memory->refusals, topic->text);
}

static gh_status subscribe(struct publisher *publisher, gh_error *err)
{
    const struct feed *feed = &publisher->delivery->feed;
    if (!publisher->greeted && store_feed_flag(feed, "home_assistant"))
        TRY(home_assistant_subscribe(publisher, err));
    if (publisher->subscribed || !store_feed_flag(feed, "commands") ||
        !may_send(publisher, &publisher->commands))
        return GH_OK;
    publisher->subscribed = true;
    return broker_subscribe(&publisher->broker, publisher->commands.text, err);
}

static gh_status send_states(struct publisher *publisher, gh_error *err)
{
    struct publisher_memory *memory = publisher->memory;
    int64_t now_ms = clock_steady_ms();
    if (refusals_next_try(&memory->refusals, publisher->round_ms) <= now_ms)
        publisher->survey_due_ms = publisher->survey_allowed_ms;
    publisher->round_ms = now_ms;
    if (now_ms >= publisher->survey_due_ms)
        TRY(survey_site(publisher, err));
    return retained_send(&memory->retained, site_store(publisher->delivery->site),
                         &publisher->broker, &memory->refusals, err);
}

static gh_status send_round(struct publisher *publisher, gh_error *err)
{
    struct delivery *delivery = publisher->delivery;
    settle(publisher);
    if (publisher->greeted)
        delivery_connected(delivery, refusals_problem(&publisher->memory->refusals));
    publisher->broker.one_at_a_time = publisher->memory->careful > 0;
    TRY(subscribe(publisher, err));
    publisher->greeted = true;
    TRY(send_states(publisher, err));
    if (json_object_size(publisher->memory->retained.withdrawn) > 0)
        return GH_OK;
    if (publisher->live_events_wait && store_feed_flag(&delivery->feed, "home_assistant"))
        TRY(home_assistant_tell(publisher, err));
    if (publisher->events_wait && may_send(publisher, &publisher->events))
        TRY(send_events(publisher, err));
    return GH_OK;
}

static bool is_at_rest(const struct publisher *publisher)
{
    return publisher->broker.connected && !broker_awaited(&publisher->broker);
}

/* The broker's answer normally starts the next round, but a round that sent nothing gets none. */
static int64_t next_round_ms(const struct publisher *publisher)
{
    const struct publisher_memory *memory = publisher->memory;
    if (!is_at_rest(publisher))
        return NEVER;
    if (json_object_size(memory->retained.unsent) > 0 || publisher->events_refused ||
        (publisher->live_events_wait &&
         store_feed_flag(&publisher->delivery->feed, "home_assistant")))
        return 0;
    return MIN(publisher->survey_due_ms, refusals_next_try(&memory->refusals, publisher->round_ms));
}

gh_status publisher_step(struct publisher *publisher, unsigned changed, int bell, gh_error *err)
{
    if (changed & TOPIC_EVENTS)
        publisher->events_wait = publisher->live_events_wait = true;
    if (changed & PUBLISHER_TOPICS)
        publisher->survey_due_ms = publisher->survey_allowed_ms;
    if (changed & (TOPIC_DEVICES | TOPIC_PARKING)) {
        json_decref(publisher->discovery);
        publisher->discovery = NULL;
    }
    if (is_at_rest(publisher))
        TRY(send_round(publisher, err));
    return broker_work(&publisher->broker, bell, next_round_ms(publisher), err);
}

void publisher_disconnect(struct publisher *publisher)
{
    struct broker *broker = &publisher->broker;
    gh_error err;
    if (!broker->connected)
        return;
    /* Accept no more commands, since they may just have been turned off. */
    publisher->greeted = false;
    int64_t deadline_ms = clock_steady_ms() + LEAVE_PATIENCE_MS;
    json_t *offline = json_string(STATUS_OFFLINE);
    gh_status status = broker_publish(broker, publisher->status.text, offline, true, &err);
    json_decref(offline);
    while (status == GH_OK && !is_at_rest(publisher) && clock_steady_ms() < deadline_ms)
        status = broker_work(broker, -1, deadline_ms, &err);
    if (is_at_rest(publisher)) {
        settle(publisher);
        broker_say_goodbye(broker);
    }
}

/* A broker's rule is unlikely to single out one of Home Assistant's many discovery topics, so
 * they are held back together. */
static void hold_back(struct publisher *publisher, const char *topic, const gh_error *why)
{
    struct mqtt_topic prefix;
    text_format(prefix.text, sizeof prefix.text, "%s/",
                store_feed_text(&publisher->delivery->feed, "discovery_prefix"));
    bool is_discovery = json_object_get(publisher->discovery, topic) &&
                        !text_starts_with(publisher->status.text, prefix.text);
    refusals_add_drop(&publisher->memory->refusals, is_discovery ? prefix.text : topic,
                      is_discovery, why);
}

/* Under MQTT 3.1.1, a broker can refuse a message only by hanging up. The first hang-up may be
 * an outage, and several packets were in flight. So the next connection sends them one at a
 * time, and a prompt second hang-up identifies the refused packet. Some brokers name the packet
 * before they hang up. */
void publisher_blame(struct publisher *publisher, gh_error *err)
{
    const struct broker *broker = &publisher->broker;
    const char *topic = *publisher->refused.text ? publisher->refused.text : broker_awaited(broker);
    if (!topic || err->status != GH_LINK || clock_steady_ms() - broker->sent_ms > PROMPT_HANG_UP_MS)
        return;
    publisher->memory->careful = CAREFUL_PACKETS;
    bool is_sure = broker->one_at_a_time || *publisher->refused.text;
    if (!is_sure || retained_is_withdrawing(&publisher->memory->retained, topic))
        return;
    (void)FAIL(err, GH_DENIED, "the broker closes the connection at the topic %s", topic);
    hold_back(publisher, topic, err);
}

void publisher_close(struct publisher *publisher)
{
    broker_close(&publisher->broker);
    json_decref(publisher->discovery);
}
