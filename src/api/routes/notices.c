/* The routes for the channels that tell people of alarms. */
#include "api/answers/notices.h"
#include "api/notices/send.h"
#include "api/route.h"
#include "site/notices/channel_ops.h"
#include "store/event_kinds.h"

/* clang-format off */
#define CHANNEL_FIELD {"channel", FIELD_NAME, "The channel's name."}
#define CHANNEL_SETTINGS(is_new)                                                                   \
    {"name", FIELD_NAME, "What to call it.", .required = (is_new)},                                \
    {"kinds", FIELD_LIST, "Tell only of alarms of these kinds; of all, if there are none.",        \
     .max = 100, .item = ITEM(FIELD_CHOICE, .choices = store_event_kinds)},                              \
    {"language", FIELD_CHOICE, "That of its messages; en at first.", .choices = channel_languages},\
    {"pause_seconds", FIELD_INT, "The least time between messages; 60 at first.", .max = 3600},    \
    {"enabled", FIELD_BOOL, "Alarms that are raised while it is off are not sent."},               \
    {"url", FIELD_TEXT, "Robot: its webhook URL. It is never shown again.", .secret = true,        \
     .max = CHANNEL_URL_CHARACTERS},                                                               \
    {"secret", FIELD_TEXT, "DingTalk, Feishu: the robot's signing secret.", .nullable = true,      \
     .secret = true, .max = 256},                                                                  \
    {"keyword", FIELD_NAME, "DingTalk, Feishu: a keyword that the robot requires.",                \
     .nullable = true},                                                                            \
    {"host", FIELD_TEXT, "Email: the SMTP server's name or address.", .max = 253},                 \
    {"port", FIELD_INT, "Email: unless given, 587, 465 or 25, by its security.", .nullable = true, \
     .min = 1, .max = 65535},                                                                      \
    {"security", FIELD_CHOICE, "Email: how it is encrypted; starttls at first.",                   \
     .choices = channel_securities},                                                               \
    {"username", FIELD_TEXT, "Email: the user name at the server.", .nullable = true},             \
    {"password", FIELD_TEXT, "Email: its password.", .nullable = true, .secret = true, .max = 256},\
    {"from", FIELD_TEXT, "Email: the sender's address."},                                          \
    {"to", FIELD_LIST, "Email: the recipients' addresses.", .max = 50, .item = ITEM(FIELD_TEXT)},  \
    {"ca_file", FIELD_TEXT,                                                                        \
     "A PEM file on the server: authorities to trust in place of the system's.", .nullable = true, \
     .max = 1000}
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/notices", FOR_ADMINS, channels_list,
     "List the channels that tell people of alarms, and how each is doing.",
     .columns = "name via language state waiting problem", .answer = &channel_answer,
     .command = "notices list", .example = ""},
    {"POST", "/notices", FOR_ADMINS, channel_add, "Add a channel: email, or a chat robot.",
     FIELDS(
         {"via", FIELD_CHOICE, "The way that it goes.", .required = true, .choices = channel_vias},
         CHANNEL_SETTINGS(true)),
     .snapshot = channel_show, .answer = &channel_answer, .command = "notices add",
     .example = "--name guards --via wecom --url - --language zh --kinds fire --kinds forced"},
    {"GET", "/notices/{channel}", FOR_ADMINS, channel_show, "Show a channel.",
     FIELDS(CHANNEL_FIELD), .answer = &channel_answer, .command = "notices show",
     .example = "guards"},
    {"PATCH", "/notices/{channel}", FOR_ADMINS, channel_change,
     "Change a channel. If it was failing, it is tried again at once.",
     FIELDS(CHANNEL_FIELD, CHANNEL_SETTINGS(false)), .snapshot = channel_show,
     .answer = &channel_answer, .command = "notices change",
     .example = "guards --pause-seconds 300"},
    {"DELETE", "/notices/{channel}", FOR_ADMINS, channel_remove, "Remove a channel.",
     FIELDS(CHANNEL_FIELD), .snapshot = channel_show, .answer = &empty_answer,
     .command = "notices remove", .example = "guards", .confirm = "Remove the channel?"},
    {"POST", "/notices/{channel}/test", FOR_ADMINS, notice_test,
     "Send a test message now. It succeeds only if the other end takes it.", FIELDS(CHANNEL_FIELD),
     .mode = OP_FREE, .answer = &empty_answer, .command = "notices test", .example = "guards"},
    {"GET", "/alarms/kinds", FOR_EVERY_ROLE, channel_kinds_list,
     "List the kinds of event that can be alarms, gravest first.", .columns = "kind",
     .answer = &alarm_kind_answer, .command = "alarms kinds", .example = ""},
    {0},
};

const struct route_group notice_routes = {
    "notices", HEADINGS({"notices", "Tell people of alarms, by email and by chat robots."}),
    routes};
