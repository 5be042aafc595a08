/* MQTT topics that hold users' names. */
#ifndef SITE_INTEGRATIONS_TOPIC_H
#define SITE_INTEGRATIONS_TOPIC_H

/* Room for a prefix and two names of 64 characters, even if every byte of the names is escaped. */
struct mqtt_topic {
    char text[2048];
};

/*
 * A name is one level. What a topic cannot hold there (/ + # and some code points), and % itself,
 * is written as in a URL, so two names never share a topic. Each returns the topic's text.
 */
const char *topic_root(struct mqtt_topic *topic, const char *prefix, const char *site);
/* ROOT/GROUP/NAME/LEAF; or ROOT/LEAF, if the group is NULL. */
const char *topic_below(struct mqtt_topic *topic, const struct mqtt_topic *root, const char *group,
                        const char *name, const char *leaf);

#endif
