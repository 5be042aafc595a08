#include "api/answers/integrations.h"

#include "store/events.h"

/* clang-format off */

static const struct answer feed = {"Feed", MEMBERS(
    {"enabled", FIELD_BOOL},
    {"state", FIELD_CHOICE, .choices = CHOICES("off", "starting", "working", "failing")},
    {"problem", FIELD_TEXT, NULL, OR_NULL}, {"failing_since", FIELD_TIME, NULL, OR_NULL},
    {"after", FIELD_INT, "It sends the events past this id. Null until it is first on.", OR_NULL},
    {"waiting", FIELD_INT, "Events that are yet to be sent."},
    {"missed", FIELD_INT, "Events that expired before they were sent."},
    {"ca_file", FIELD_TEXT, NULL, OR_NULL})};

const struct answer mqtt_answer = {"Mqtt", MEMBERS(
    {"host", FIELD_TEXT, NULL, OR_NULL}, {"port", FIELD_INT, NULL, OR_NULL}, {"tls", FIELD_BOOL},
    {"cert_file", FIELD_TEXT, NULL, OR_NULL}, {"key_file", FIELD_TEXT, NULL, OR_NULL},
    {"username", FIELD_TEXT, NULL, OR_NULL}, {"has_password", FIELD_BOOL}, {"prefix", FIELD_NAME},
    {"topic", FIELD_TEXT, "What each of the site's topics begins with."}, {"commands", FIELD_BOOL},
    {"home_assistant", FIELD_BOOL}, {"discovery_prefix", FIELD_NAME}),
    &feed};

const struct answer webhook_answer = {"Webhook", MEMBERS(
    {"name", FIELD_NAME}, {"url", FIELD_TEXT},
    {"kinds", FIELD_CHOICE, "It sends all, if there are none.", LIST_OF, .choices = store_event_kinds}),
    &feed};

const struct answer saved_webhook_answer = {"SavedWebhook", MEMBERS(
    {"secret", FIELD_TEXT, "One that has just been made, shown only this once.", MAY_LACK}),
    &webhook_answer};

const struct answer webhook_test_answer = {"WebhookTest", MEMBERS(
    {"id", FIELD_INT}, {"time", FIELD_TIME}, {"kind", FIELD_CHOICE, .choices = CHOICES("test")},
    {"site", FIELD_TEXT})};

const struct answer retention_answer = {"Retention", MEMBERS({"days", FIELD_INT})};

/* clang-format on */
