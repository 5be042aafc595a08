/* Operations that set up MQTT, webhooks (which a path names as "webhook") and retention. */
#ifndef SITE_INTEGRATIONS_OPS_H
#define SITE_INTEGRATIONS_OPS_H

#include "site/op.h"
#include "store/integrations/feeds.h"

enum {
    MOST_WEBHOOKS = 32
};

operation mqtt_show, mqtt_change;
operation webhooks_list, webhook_show, webhook_add, webhook_change, webhook_remove;
operation retention_show, retention_change;

/* The MQTT feed, with the usual value for each setting that was never given. */
gh_status mqtt_feed_get(struct db *db, struct feed *feed);
/* The port that was set, or else the usual one. */
int mqtt_port(const struct feed *feed);

/* Takes the listed settings from the input. Null or "" clears a setting. */
gh_status feed_take_settings(struct op *op, const char *const *settings, struct feed *feed);
/* As feed_take_settings, and also places the cursor. */
gh_status feed_take_input(struct op *op, const char *const *settings, struct feed *feed);
/* Each refuses what is not a bare host, or a whole HTTP URL. No error repeats the URL. */
gh_status feed_check_host(struct op *op, const struct feed *feed);
gh_status feed_check_url(struct op *op, const char *text);
/* Refuses a setting that names a file which the server cannot read. */
gh_status feed_check_file(struct op *op, const struct feed *feed, const char *setting);
/* Adds its settings and its progress, and never its secret, to an object. */
gh_status feed_describe(struct op *op, const struct feed *feed, json_t *shown);

/* Adds the settings and progress of the feed with that name to an object. */
typedef gh_status feed_describer(struct op *op, const char *name, json_t *shown);
/* Answers with a list of feeds as the store gave it, each described. Takes ownership of `feeds`. */
gh_status feed_reply_list(struct op *op, json_t *feeds, feed_describer *describe);
/* Answers with the feed that `field` names. This is also the audit trail's snapshot, so after a
 * rename it looks under the new name. */
gh_status feed_reply_one(struct op *op, const char *field, feed_describer *describe);

#endif
