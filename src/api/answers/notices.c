#include "api/answers/notices.h"

#include "site/notices/channel_ops.h"
#include "store/event_kinds.h"

/* clang-format off */

const struct answer channel_answer = {"NoticeChannel", MEMBERS(
    {"name", FIELD_NAME}, {"via", FIELD_CHOICE, .choices = channel_vias}, {"enabled", FIELD_BOOL},
    {"kinds", FIELD_CHOICE, "It tells of every alarm, if there are none.", LIST_OF,
     .choices = store_event_kinds},
    {"language", FIELD_CHOICE, .choices = channel_languages}, {"pause_seconds", FIELD_INT},
    {"state", FIELD_CHOICE, .choices = CHOICES("off", "starting", "working", "failing")},
    {"problem", FIELD_TEXT, NULL, OR_NULL}, {"failing_since", FIELD_TIME, NULL, OR_NULL},
    {"waiting", FIELD_INT, "Alarms that it has yet to tell of."},
    {"has_secret", FIELD_BOOL, "It has an SMTP password, or a robot's signing secret."},
    {"keyword", FIELD_TEXT, NULL, OR_NULL}, {"host", FIELD_TEXT, NULL, OR_NULL},
    {"port", FIELD_INT, NULL, OR_NULL},
    {"security", FIELD_CHOICE, NULL, OR_NULL, .choices = channel_securities},
    {"username", FIELD_TEXT, NULL, OR_NULL}, {"from", FIELD_TEXT, NULL, OR_NULL},
    {"to", FIELD_TEXT, NULL, LIST_OF}, {"ca_file", FIELD_TEXT, NULL, OR_NULL})};

const struct answer alarm_kind_answer = {"AlarmKind", MEMBERS(
    {"kind", FIELD_CHOICE, .choices = store_event_kinds})};

/* clang-format on */
