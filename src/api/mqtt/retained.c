#include "api/mqtt/retained.h"

#include <string.h>

#include "base/base.h"
#include "util/log.h"

enum {
    BATCH = 200,
    MOST_STRIKES = 2,
};

void retained_free(struct retained *retained)
{
    json_decref(retained->held);
    json_decref(retained->unsent);
    json_decref(retained->withdrawn);
    *retained = (struct retained){0};
}

/* A full disk must not stop states from being published. At worst, a topic outlives its door. */
static void write_down(struct store *store, const json_t *added, const json_t *removed)
{
    struct db *db;
    gh_error err;
    if (json_object_size(added) + json_object_size(removed) > 0 &&
        (store_write(store, &db, &err) != GH_OK ||
         store_finish(db, store_retained_topics_change(db, added, removed)) != GH_OK))
        log_warning("MQTT: cannot store the list of retained topics: %s", err.message);
}

/* An old topic that the broker no longer lets us write must not stop everything else for ever. */
gh_status retained_load(struct retained *retained, struct store *store, gh_error *err)
{
    struct db *db;
    unsigned strikes = retained->strikes + (json_object_size(retained->withdrawn) > 0);
    if (strikes == MOST_STRIKES) {
        log_warning("MQTT: the broker will not let old topics be withdrawn, so they stay on it");
        write_down(store, NULL, retained->withdrawn);
    }
    retained_free(retained);
    *retained = (struct retained){NULL, json_object(), json_object(), strikes % MOST_STRIKES};
    if (!retained->unsent || !retained->withdrawn)
        return FAIL_MEMORY(err);
    TRY(store_read(store, &db, err));
    return store_finish(db, store_retained_topics(db, &retained->held));
}

gh_status retained_want(struct retained *retained, struct store *store, json_t *wanted,
                        gh_error *err)
{
    const char *topic;
    json_t *payload, *added = json_object();
    int failed = json_object_clear(retained->unsent);
    json_object_foreach (retained->held, topic, payload)
        if (!json_object_get(wanted, topic))
            failed |= json_object_set(retained->unsent, topic, json_null());
    json_object_foreach (wanted, topic, payload) {
        const json_t *held = json_object_get(retained->held, topic);
        json_object_del(retained->withdrawn, topic);
        if (!held)
            failed |= json_object_set(added, topic, json_null());
        if (!json_equal(held, payload))
            failed |= json_object_set(retained->unsent, topic, payload);
    }
    failed |= json_object_update(retained->held, added);
    write_down(store, added, NULL);
    json_decref(added);
    return failed ? FAIL_MEMORY(err) : GH_OK;
}

/* Withdrawals are batched apart from other messages, and by the first level of their topic, so
 * that one refusal does not hold up the rest. */
static bool joins_batch(const struct retained *retained, const char *topic, const json_t *payload)
{
    const char *first = json_object_iter_key(json_object_iter(retained->withdrawn));
    return !first || (json_is_null(payload) && strncmp(first, topic, strcspn(first, "/") + 1) == 0);
}

gh_status retained_send(struct retained *retained, struct store *store, struct broker *broker,
                        const struct refusals *refusals, gh_error *err)
{
    if (json_object_size(retained->withdrawn) > 0) {
        retained->strikes = 0;
        write_down(store, NULL, retained->withdrawn);
        json_object_clear(retained->withdrawn);
    }
    for (int i = 0; i < BATCH && json_object_size(retained->unsent) > 0; i++) {
        void *first = json_object_iter(retained->unsent);
        const char *topic = json_object_iter_key(first);
        json_t *payload = json_object_iter_value(first);
        if (!json_is_null(payload) && refusals_holding(refusals, topic)) {
            json_object_del(retained->unsent, topic);
            continue;
        }
        if (!joins_batch(retained, topic, payload))
            break;
        json_object_del(retained->held, topic);
        if (json_object_set(json_is_null(payload) ? retained->withdrawn : retained->held, topic,
                            payload) != 0)
            return FAIL_MEMORY(err);
        TRY(broker_publish(broker, topic, payload, true, err));
        json_object_del(retained->unsent, topic);
    }
    return GH_OK;
}

void retained_doubt(struct retained *retained, const char *topic)
{
    void *held =
        topic ? json_object_iter_at(retained->held, topic) : json_object_iter(retained->held);
    for (; held; held = topic ? NULL : json_object_iter_next(retained->held, held))
        json_object_iter_set(retained->held, held, json_null());
}

bool retained_is_withdrawing(const struct retained *retained, const char *topic)
{
    return json_object_get(retained->withdrawn, topic) != NULL;
}
