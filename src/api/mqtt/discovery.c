/* Home Assistant's MQTT discovery. The site, and each device, door and lot, is a device there. */
#include "api/mqtt/command.h"
#include "api/mqtt/states.h"
#include "base/text.h"
#include "util/json.h"

#define EVENT_LEAF "event"

/* "None" is the payload that makes a binary sensor unknown. */
#define ON_OFF(key)                                                                                \
    "{{ 'None' if value_json." key " is none else 'ON' if value_json." key " else 'OFF' }}"
#define VALUE(key) "{{ value_json." key " }}"

/* The command carries the time at which the button was pressed. */
#define COMMAND_TEMPLATE "{\"time\": {{ now().timestamp() | int }}, \"by\": \"Home Assistant\"}"

/* Home Assistant refuses an event of a type that it was not told about. */
static const char *const door_events[] = {
    "granted", "denied", "button",    "remote_open", "super_password", "door_opened", "door_closed",
    "duress",  "forced", "held_open", "fire",        "locked_down",    NULL,
};
static const char *const site_events[] = {
    "fire",     "duress",   "locked_down", "lockdown_started", "lockdown_released",
    "online",   "offline",  "gap",         "storage_failed",   "car_entered",
    "car_left", "lot_full", "car_refused", "car_waiting",      "barrier_stuck",
    NULL,
};

enum condition {
    ALWAYS,
    WITH_SENSOR,
    WITH_COMMANDS,
};

/* An entity with no template and no events is a button. */
struct entity {
    const char *component, *key, *name, *template;
    const char *device_class, *category;
    const char *const *events;
    enum condition condition;
};

static const struct entity site_entities[] = {
    {"sensor", "people_inside", "People inside", VALUE("people_inside")},
    {"sensor", "open_alarms", "Open alarms", VALUE("open_alarms")},
    {"binary_sensor", "alarm", "Alarm", ON_OFF("open_alarms"), "problem"},
    {"binary_sensor", "storage", "Storage", ON_OFF("storage_failing"), "problem", "diagnostic"},
    {"event", "event", "Event", .events = site_events},
    {0},
};

static const struct entity device_entities[] = {
    {"binary_sensor", "online", "Connection", ON_OFF("online"), "connectivity", "diagnostic"},
    {"binary_sensor", "problem", "Problem", "{{ 'ON' if value_json.problem else 'OFF' }}",
     "problem", "diagnostic"},
    {"sensor", "pending", "Pending changes", VALUE("pending"), NULL, "diagnostic"},
    {0},
};

static const struct entity door_entities[] = {
    {"binary_sensor", "lock", "Lock", ON_OFF("unlocked"), "lock"},
    {"binary_sensor", "door", "Door", ON_OFF("open"), "door", .condition = WITH_SENSOR},
    {"event", "event", "Event", .events = door_events},
    {"button", "open", "Open", .condition = WITH_COMMANDS},
    {0},
};

static const struct entity lot_entities[] = {
    {"sensor", "inside", "Cars inside", VALUE("inside")},
    {"sensor", "free", "Free spaces", VALUE("free")},
    {"binary_sensor", "full", "Full", ON_OFF("full")},
    {0},
};

struct sort {
    const char *group; /* The group's name in topics; NULL for the site itself. */
    const char *model;
    const struct entity *entities;
    bool can_be_away; /* Its entities are unavailable while its state says that it is offline. */
};

/* The thing that is being announced. */
struct subject {
    const struct site_address *address;
    const struct feed *feed;
    const struct sort *sort;
    const json_t *item;
    const char *name;
    char id[96];
};

static const char *topic_of(struct mqtt_topic *topic, const struct subject *subject,
                            const char *leaf)
{
    return topic_below(topic, &subject->address->root, subject->sort->group, subject->name, leaf);
}

static json_t *availability(const struct subject *subject)
{
    struct mqtt_topic status, state;
    topic_below(&status, &subject->address->root, NULL, NULL, STATUS_LEAF);
    if (!subject->sort->can_be_away)
        return json_pack("[{ss}]", "topic", status.text);
    return json_pack("[{ss} {ss ss}]", "topic", status.text, "topic",
                     topic_of(&state, subject, STATE_LEAF), "value_template",
                     "{{ 'online' if value_json.online else 'offline' }}");
}

static json_t *words_json(const char *const *words)
{
    json_t *array = json_array();
    for (; *words; words++) {
        if (json_array_append_new(array, json_string(*words)) != 0) {
            json_decref(array);
            return NULL;
        }
    }
    return array;
}

static json_t *wiring(const struct subject *subject, const struct entity *entity)
{
    struct mqtt_topic topic;
    if (entity->events)
        return json_pack("{ss so}", "state_topic", topic_of(&topic, subject, EVENT_LEAF),
                         "event_types", words_json(entity->events));
    if (!entity->template)
        return json_pack("{ss ss sb}", "command_topic", topic_of(&topic, subject, COMMAND_LEAF),
                         "command_template", COMMAND_TEMPLATE, "retain", false);
    return json_pack("{ss ss ss*}", "state_topic", topic_of(&topic, subject, STATE_LEAF),
                     "value_template", entity->template, "state_class",
                     text_equal(entity->component, "sensor") ? "measurement" : NULL);
}

static bool add_entity(json_t *messages, const struct subject *subject, const struct entity *entity)
{
    char id[128];
    struct mqtt_topic topic;
    text_format(id, sizeof id, "%s_%s", subject->id, entity->key);
    text_format(topic.text, sizeof topic.text, "%s/%s/%s/config",
                store_feed_text(subject->feed, "discovery_prefix"), entity->component, id);
    json_t *device = json_pack("{s[s] ss ss ss*}", "identifiers", subject->id, "name",
                               subject->name, "model", subject->sort->model, "via_device",
                               subject->sort->group ? subject->address->id : NULL);
    json_t *config =
        json_pack("{ss ss ss* ss* so so ss s{ss ss}}", "name", entity->name, "unique_id", id,
                  "device_class", entity->device_class, "entity_category", entity->category,
                  "device", device, "availability", availability(subject), "availability_mode",
                  "all", "origin", "name", "Gatehouse", "sw_version", gh_version());
    return json_object_set_new(messages, topic.text, config) == 0 &&
           json_object_update_new(config, wiring(subject, entity)) == 0;
}

static bool applies(const struct subject *subject, const struct entity *entity)
{
    if (entity->condition == WITH_SENSOR)
        return !text_equal(member_text(subject->item, "sensor"), "none");
    return entity->condition == ALWAYS || store_feed_flag(subject->feed, "commands");
}

/* Identifiers hold the row's id and not its name, so a renamed door keeps its history. */
static bool add_item(json_t *messages, struct subject *subject, const json_t *item)
{
    subject->item = item;
    subject->name = member_text(item, "name");
    text_copy(subject->id, sizeof subject->id, subject->address->id);
    if (subject->sort->group)
        text_append(subject->id, sizeof subject->id, "_%s_%" JSON_INTEGER_FORMAT,
                    subject->sort->group, json_integer_value(json_object_get(item, "id")));
    for (const struct entity *entity = subject->sort->entities; entity->component; entity++)
        if (applies(subject, entity) && !add_entity(messages, subject, entity))
            return false;
    return true;
}

static bool add_items(json_t *messages, struct subject *subject, const struct sort *sort,
                      const json_t *items)
{
    subject->sort = sort;
    for (size_t i = 0; i < json_array_size(items); i++)
        if (!add_item(messages, subject, json_array_get(items, i)))
            return false;
    return true;
}

bool discovery_add(json_t *messages, const struct site_address *address,
                   const struct survey *survey, const struct feed *feed)
{
    static const struct sort site = {NULL, "Gatehouse site", site_entities},
                             devices = {"devices", "Controller", device_entities},
                             doors = {"doors", "Door", door_entities, .can_be_away = true},
                             lots = {"lots", "Car park", lot_entities};
    struct subject subject = {address, feed, &site};
    return add_item(messages, &subject, survey->site) &&
           add_items(messages, &subject, &devices, survey->devices) &&
           add_items(messages, &subject, &doors, survey->doors) &&
           add_items(messages, &subject, &lots, survey->lots);
}

const char *discovery_event_topic(struct mqtt_topic *topic, const struct site_address *address,
                                  const json_t *event)
{
    const char *kind = member_text(event, "kind");
    const char *door = member_text(event, "door");
    if (text_index(door ? door_events : site_events, kind) < 0)
        return NULL;
    return topic_below(topic, &address->root, door ? "doors" : NULL, door, EVENT_LEAF);
}
