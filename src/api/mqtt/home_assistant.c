/* Home Assistant treats every event as happening now, and sets off automations. So its events
 * have their own cursor, which moves before they are sent, and old events are skipped. */
#include "api/mqtt/home_assistant.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "site/clock/clock.h"
#include "store/events.h"
#include "store/integrations/home_assistant.h"
#include "util/json.h"
#include "util/log.h"

#define USUAL_BIRTH_TOPIC "homeassistant/status"

enum {
    LIVE_SECONDS = 5 * SECONDS_PER_MINUTE
};

/* Home Assistant's birth topic is a separate setting, which people may or may not change along
 * with the discovery prefix. */
static const char *prefixed_birth_topic(struct mqtt_topic *topic, const struct feed *feed)
{
    text_format(topic->text, sizeof topic->text, "%s/status",
                store_feed_text(feed, "discovery_prefix"));
    return topic->text;
}

gh_status home_assistant_subscribe(struct publisher *publisher, gh_error *err)
{
    struct mqtt_topic prefixed;
    const char *topics[] = {USUAL_BIRTH_TOPIC,
                            prefixed_birth_topic(&prefixed, &publisher->delivery->feed)};
    size_t count = text_equal(topics[0], topics[1]) ? 1 : COUNT_OF(topics);
    for (size_t i = 0; i < count; i++)
        if (!refusals_holding(&publisher->memory->refusals, topics[i]))
            TRY(broker_subscribe(&publisher->broker, topics[i], err));
    return GH_OK;
}

bool home_assistant_is_birth_topic(const struct feed *feed, const char *topic)
{
    struct mqtt_topic prefixed;
    return text_equal(topic, USUAL_BIRTH_TOPIC) ||
           text_equal(topic, prefixed_birth_topic(&prefixed, feed));
}

bool home_assistant_has_started(const struct feed *feed, const struct mosquitto_message *message)
{
    return home_assistant_is_birth_topic(feed, message->topic) &&
           message->payloadlen == sizeof STATUS_ONLINE - 1 &&
           memcmp(message->payload, STATUS_ONLINE, sizeof STATUS_ONLINE - 1) == 0;
}

/* Events that the feed has already sent are skipped too: they may have gone out while Home
 * Assistant was turned off. */
static gh_status read_untold(struct db *db, struct publisher *publisher, json_t **events)
{
    int64_t stored, *told = &publisher->memory->told;
    TRY(store_home_assistant_cursor(db, &stored));
    *told = MAX(MAX(*told, stored), publisher->began_after);
    return store_events(db, &(struct event_filter){.after = *told, .limit = DELIVERY_BATCH},
                        events);
}

/* If the machine's clock has run ahead, a fire alarm from a board with the right time must not
 * be skipped as old. */
static int64_t earliest_now(const struct site *site)
{
    struct clock_verdict clock = site_clock(site);
    if (clock.state == CLOCK_TRUSTED)
        return clock.now;
    return MIN(clock.now, clock.devices_time ? clock.devices_time : clock.reckoned);
}

static bool is_live(const struct publisher *publisher, const json_t *event)
{
    int64_t time;
    return zone_parse(site_zone(publisher->delivery->site), member_text(event, "time"), &time,
                      NULL) == GH_OK &&
           time >= earliest_now(publisher->delivery->site) - LIVE_SECONDS;
}

/* A full disk must not keep back an alarm. The cursor in memory then serves until a restart. */
static void store_cursor(const struct publisher *publisher)
{
    struct db *db;
    gh_error err;
    if (store_write(site_store(publisher->delivery->site), &db, &err) != GH_OK ||
        store_finish(db, store_home_assistant_advance(db, publisher->memory->told)) != GH_OK)
        log_debug("cannot store Home Assistant's cursor: %s", err.message);
}

static gh_status send_live(struct publisher *publisher, const json_t *events, gh_error *err)
{
    bool stored = false;
    for (size_t i = 0; i < json_array_size(events); i++) {
        json_t *event = json_array_get(events, i);
        struct mqtt_topic topic;
        if (!is_live(publisher, event) ||
            !discovery_event_topic(&topic, &publisher->address, event))
            continue;
        if (!stored)
            store_cursor(publisher);
        stored = true;
        /* An event is never sent twice, so it is held back only if it would cut the connection. */
        const struct refusal *refusal = refusals_holding(&publisher->memory->refusals, topic.text);
        if (refusal && refusal->drops)
            continue;
        if (json_object_set(event, "event_type", json_object_get(event, "kind")) != 0)
            return FAIL_MEMORY(err);
        TRY(broker_publish(&publisher->broker, topic.text, event, false, err));
    }
    return GH_OK;
}

gh_status home_assistant_tell(struct publisher *publisher, gh_error *err)
{
    struct db *db;
    json_t *events = NULL;
    TRY(store_read(site_store(publisher->delivery->site), &db, err));
    gh_status status = store_finish(db, read_untold(db, publisher, &events));
    size_t count = json_array_size(events);
    publisher->live_events_wait = count == DELIVERY_BATCH;
    if (status == GH_OK && count > 0) {
        publisher->memory->told =
            json_integer_value(json_object_get(json_array_get(events, count - 1), "id"));
        status = send_live(publisher, events, err);
    }
    json_decref(events);
    return status;
}
