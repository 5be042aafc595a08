#include "api/mqtt/states.h"

#include "api/mqtt/broker.h"
#include "util/json.h"

/* Counters and times are left out: they would make a message of every poll. */
static const char *const device_keys[] = {"name", "kind", "online", "pending", "problem", NULL};
static const char *const door_keys[] = {"name", "device", "online", "unlocked", "open", NULL};
static const char *const lot_keys[] = {"name", "capacity", "inside", "free", "full", NULL};

static bool add_group(json_t *messages, const struct site_address *address, const char *group,
                      const json_t *items, const char *const *keys)
{
    json_t *item;
    size_t index;
    json_array_foreach (items, index, item) {
        struct mqtt_topic topic;
        json_t *state = json_object();
        topic_below(&topic, &address->root, group, member_text(item, "name"), STATE_LEAF);
        if (json_object_set_new(messages, topic.text, state) != 0)
            return false;
        for (const char *const *key = keys; *key; key++)
            if (json_object_set(state, *key, json_object_get(item, *key)) != 0)
                return false;
    }
    return true;
}

/* The status is last, so that nobody takes an old state for a live one. */
bool states_add(json_t *messages, const struct site_address *address, const struct survey *survey)
{
    struct mqtt_topic state, status;
    topic_below(&state, &address->root, NULL, NULL, STATE_LEAF);
    topic_below(&status, &address->root, NULL, NULL, STATUS_LEAF);
    return add_group(messages, address, "devices", survey->devices, device_keys) &&
           add_group(messages, address, "doors", survey->doors, door_keys) &&
           add_group(messages, address, "lots", survey->lots, lot_keys) &&
           json_object_set(messages, state.text, survey->site) == 0 &&
           json_object_set_new(messages, status.text, json_string(STATUS_ONLINE)) == 0;
}
