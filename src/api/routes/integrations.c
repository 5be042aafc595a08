/* The routes for integrations, such as MQTT and webhooks. */
#include "api/answers/integrations.h"
#include "api/answers/site.h"
#include "api/route.h"
#include "api/server/monitoring.h"
#include "api/webhooks/post.h"
#include "site/integrations/ops.h"
#include "store/events.h"

/* clang-format off */
#define WEBHOOK_FIELD {"webhook", FIELD_NAME, "The webhook's name."}
#define AFTER_FIELD                                                                                \
    {"after", FIELD_INT, "Moves the cursor: send the events past this id.", .max = INT64_MAX}
#define FILE_FIELD(name, help) {name, FIELD_TEXT, help, .nullable = true, .max = 1000}
#define CA_FIELD                                                                                   \
    FILE_FIELD("ca_file", "A PEM file on the server: authorities to trust in place of the system's.")
#define WEBHOOK_SETTINGS(is_new)                                                                   \
    {"name", FIELD_NAME, "What to call it.", .required = (is_new)},                                \
    {"url", FIELD_TEXT, "Where to POST each event: http or https.", .required = (is_new),          \
     .max = 2000},                                                                                 \
    {"secret", FIELD_TEXT, "The key that signs. A new webhook gets a random one unless given.",    \
     .secret = true, .min = 16, .max = 256},                                                       \
    {"kinds", FIELD_LIST, "Send only events of these kinds; all, if there are none.", .max = 100,  \
     .item = ITEM(FIELD_CHOICE, .choices = store_event_kinds)},                                          \
    {"enabled", FIELD_BOOL, "While it is off, its events wait."}, CA_FIELD, AFTER_FIELD
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/mqtt", FOR_ADMINS, mqtt_show, "Show MQTT's settings, and how it is doing.",
     .answer = &mqtt_answer, .command = "mqtt show", .example = ""},
    {"PATCH", "/mqtt", FOR_ADMINS, mqtt_change, "Set up MQTT, or turn it on or off.",
     FIELDS({"enabled", FIELD_BOOL, "Connect to the broker. While it is off, events wait."},
            {"host", FIELD_TEXT, "The broker's name or address.", .nullable = true, .max = 253},
            {"port", FIELD_INT, "1883 unless given; with TLS, 8883.", .nullable = true, .min = 1,
             .max = 65535},
            {"username", FIELD_TEXT, "The user name at the broker.", .nullable = true},
            {"password", FIELD_TEXT, "Its password.", .nullable = true, .secret = true, .max = 256},
            {"tls", FIELD_BOOL, "Encrypt, and check the broker's certificate."}, CA_FIELD,
            FILE_FIELD("cert_file", "A PEM file on the server: a client certificate."),
            FILE_FIELD("key_file", "A PEM file on the server: that certificate's key."),
            {"prefix", FIELD_NAME, "What comes before the site's name in each topic."},
            {"commands", FIELD_BOOL, "Let whoever can publish on the broker open doors."},
            {"home_assistant", FIELD_BOOL, "Announce the site to Home Assistant."},
            {"discovery_prefix", FIELD_NAME, "Home Assistant's discovery prefix."}, AFTER_FIELD),
     .snapshot = mqtt_show, .answer = &mqtt_answer, .command = "mqtt change",
     .example = "--enabled --host broker.example --tls --username north --password -"},

    {"GET", "/webhooks", FOR_ADMINS, webhooks_list, "List the webhooks, and how each is doing.",
     .columns = "name url state waiting missed problem", .answer = &webhook_answer,
     .command = "webhooks list", .example = ""},
    {"POST", "/webhooks", FOR_ADMINS, webhook_add,
     "Add a webhook. A secret that is made for it is shown only this once.",
     FIELDS(WEBHOOK_SETTINGS(true)), .snapshot = webhook_show, .answer = &saved_webhook_answer,
     .command = "webhooks add",
     .example = "--name alarms --url https://hooks.example/door --kinds forced --kinds fire"},
    {"GET", "/webhooks/{webhook}", FOR_ADMINS, webhook_show, "Show a webhook.",
     FIELDS(WEBHOOK_FIELD), .answer = &webhook_answer, .command = "webhooks show",
     .example = "alarms"},
    {"PATCH", "/webhooks/{webhook}", FOR_ADMINS, webhook_change,
     "Change a webhook. If it was failing, it is tried again at once.",
     FIELDS(WEBHOOK_FIELD, WEBHOOK_SETTINGS(false),
            {"new_secret", FIELD_BOOL, "Make a new secret, and show it this once."}),
     .snapshot = webhook_show, .answer = &saved_webhook_answer, .command = "webhooks change",
     .example = "alarms --new-secret"},
    {"DELETE", "/webhooks/{webhook}", FOR_ADMINS, webhook_remove, "Remove a webhook.",
     FIELDS(WEBHOOK_FIELD), .snapshot = webhook_show, .answer = &empty_answer,
     .command = "webhooks remove", .example = "alarms", .confirm = "Remove the webhook?"},
    {"POST", "/webhooks/{webhook}/test", FOR_ADMINS, webhook_test,
     "Send a test event now. It succeeds only if the receiver takes it.", FIELDS(WEBHOOK_FIELD),
     .mode = OP_FREE, .answer = &webhook_test_answer, .command = "webhooks test",
     .example = "alarms"},

    {"GET", "/retention", FOR_EVERY_ROLE, retention_show, "Show how long events are kept.",
     .answer = &retention_answer, .command = "retention show", .example = ""},
    {"PUT", "/retention", FOR_ADMINS, retention_change,
     "Say how long events are kept. Older ones are deleted, but never an open alarm.",
     FIELDS({"days", FIELD_INT, "0 keeps them for ever.", .required = true, .max = 36500}),
     .snapshot = retention_show, .answer = &retention_answer, .command = "retention set",
     .example = "--days 730", .confirm = "Events older than that will be deleted for good. Go on?"},

    {"GET", METRICS_PATH, FOR_EVERY_ROLE, NULL,
     "Show the metrics for Prometheus. They are at /metrics too.", .download = METRICS_TYPE,
     .serve = monitoring_serve_metrics, .command = "metrics", .example = ""},
    {"GET", HEALTH_PATH, FOR_ANYBODY, NULL,
     "Say whether the server is well: 200, or 503. It is at /healthz too.",
     .serve = monitoring_serve_health, .answer = &health_answer, .command = "health",
     .example = ""},
    {0},
};

const struct route_group integration_routes = {
    "integrations",
    HEADINGS({"mqtt", "Publish the site on an MQTT broker, and to Home Assistant."},
             {"webhooks", "Send events to other programs over HTTP."},
             {"retention", "How long events are kept."}),
    routes};
