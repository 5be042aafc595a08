#include "api/mqtt/command.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "site/clock/clock.h"
#include "site/doors/door_ops.h"
#include "site/operators/operator_ops.h"
#include "store/doors.h"
#include "util/log.h"

enum {
    FRESH_SECONDS = 10,
    LARGEST_COMMAND = 512,
};

static bool is_near(double sent, int64_t now)
{
    return sent >= (double)(now - FRESH_SECONDS) && sent <= (double)(now + FRESH_SECONDS);
}

/* MQTT does not say when a message was sent, so the command must carry its own time. */
static gh_status open_if_fresh(struct op *op)
{
    const json_t *time = op_value(op, "time");
    int64_t instant = 0;
    if (op_bool(op, "retained"))
        return FAIL(op->err, GH_DENIED, "a retained command never opens a door");
    if (json_is_string(time))
        TRY(zone_parse(site_zone(op->site), json_string_value(time), &instant, op->err));
    else if (!json_is_number(time))
        return FAIL(op->err, GH_INVALID, "a command is a JSON object with the present \"time\"");
    double sent = json_is_string(time) ? (double)instant : json_number_value(time);
    /* While the machine's clock is in doubt, a time that matches the devices' is accepted too. */
    struct clock_verdict clock = site_clock(op->site);
    bool by_devices = clock_state_is_doubt(clock.state) && clock.devices_time;
    if (!is_near(sent, op->now) && !(by_devices && is_near(sent, clock.devices_time)))
        return FAIL(op->err, GH_DENIED,
                    "the command's time is more than %d seconds from the server's", FRESH_SECONDS);
    return door_open(op);
}

/* Leaves the name empty if the topic is no door's. */
static gh_status find_door(struct db *db, const struct mqtt_topic *root, const char *wanted,
                           char name[DEVICE_NAME_SIZE])
{
    struct door_rows doors = {0};
    struct mqtt_topic topic;
    gh_status status = store_doors(db, 0, &doors);
    for (size_t i = 0; status == GH_OK && i < doors.count && !*name; i++)
        if (text_equal(topic_below(&topic, root, "doors", doors.items[i].name, COMMAND_LEAF),
                       wanted))
            text_copy(name, DEVICE_NAME_SIZE, doors.items[i].name);
    ARRAY_FREE(&doors);
    return status;
}

static gh_status refuse_unknown_door(struct op *op)
{
    return FAIL(op->err, GH_NOT_FOUND, "no door has that topic");
}

static gh_status run(struct op *op, const struct mqtt_topic *root,
                     const struct mosquitto_message *message, const json_t *command)
{
    char door[DEVICE_NAME_SIZE] = "";
    TRY(op_read(op));
    TRY(op_finish(op, find_door(op->db, root, message->topic, door)));
    op->in = json_pack("{ss sO* sO* sb}", *door ? "name" : "topic", *door ? door : message->topic,
                       "time", json_object_get(command, "time"), "by",
                       json_object_get(command, "by"), "retained", message->retain);
    if (!op->in)
        return FAIL_MEMORY(op->err);
    return op_run(op, &(struct op_plan){*door ? open_if_fresh : refuse_unknown_door, OP_FREE,
                                        "doors open", op->in});
}

static void answer(struct broker *broker, const char *command_topic, const json_t *command,
                   const char *failure)
{
    struct mqtt_topic topic;
    gh_error err;
    text_format(topic.text, sizeof topic.text, "%.*sresult",
                (int)(strlen(command_topic) - strlen(COMMAND_LEAF)), command_topic);
    json_t *result = json_pack("{sO* sb ss*}", "id", json_object_get(command, "id"), "opened",
                               !failure, "error", failure);
    if (result && broker_publish(broker, topic.text, result, false, &err) != GH_OK)
        log_warning("MQTT: cannot answer a command: %s", err.message);
    json_decref(result);
}

void command_obey(struct site *site, struct broker *broker, const struct mqtt_topic *root,
                  const struct mosquitto_message *message)
{
    static const struct actor actor = {0, MQTT_ACTOR, ROLE_GUARD};
    /* An empty message is how somebody clears a retained one. */
    if (message->payloadlen == 0 || !text_equal(strrchr(message->topic, '/'), "/" COMMAND_LEAF))
        return;
    json_t *command = message->payloadlen <= LARGEST_COMMAND
                          ? json_loadb(message->payload, (size_t)message->payloadlen, 0, NULL)
                          : NULL;
    gh_error err;
    struct op op = {site, &actor, .err = &err};
    gh_status status = run(&op, root, message, command);
    answer(broker, message->topic, command, status == GH_OK ? NULL : err.message);
    op_release(&op);
    json_decref(op.in);
    json_decref(command);
}
