#include "site/integrations/topic.h"

#include <mosquitto.h>
#include <string.h>

#include "base/text.h"

static bool continues_character(char byte)
{
    return ((uint8_t)byte & 0xC0) == 0x80;
}

static void append_name(struct mqtt_topic *topic, const char *name)
{
    for (int size; *name; name += size) {
        for (size = 1; continues_character(name[size]);)
            size++;
        if (!strchr("/+#%", *name) && mosquitto_validate_utf8(name, size) == MOSQ_ERR_SUCCESS) {
            text_append(topic->text, sizeof topic->text, "%.*s", size, name);
            continue;
        }
        for (int i = 0; i < size; i++)
            text_append(topic->text, sizeof topic->text, "%%%02X", (uint8_t)name[i]);
    }
}

const char *topic_root(struct mqtt_topic *topic, const char *prefix, const char *site)
{
    text_format(topic->text, sizeof topic->text, "%s/", prefix);
    append_name(topic, site);
    return topic->text;
}

const char *topic_below(struct mqtt_topic *topic, const struct mqtt_topic *root, const char *group,
                        const char *name, const char *leaf)
{
    text_copy(topic->text, sizeof topic->text, root->text);
    if (group) {
        text_append(topic->text, sizeof topic->text, "/%s/", group);
        append_name(topic, name);
    }
    text_append(topic->text, sizeof topic->text, "/%s", leaf);
    return topic->text;
}
