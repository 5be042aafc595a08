#include "api/answers/site.h"

#include "store/events.h"

/* clang-format off */

const struct answer status_answer = {"Status", MEMBERS(
    {"name", FIELD_TEXT}, {"zone", FIELD_TEXT}, {"version", FIELD_TEXT}, {"currency", FIELD_TEXT},
    {"decimals", FIELD_INT, "The digits of an amount that follow the point."},
    {"time", FIELD_TIME, "The server's clock."}, {"clock_in_doubt", FIELD_BOOL},
    {"devices", FIELD_INT}, {"online", FIELD_INT, "How many of the devices answer."},
    {"pending", FIELD_INT, "Changes that devices have yet to confirm."},
    {"standing_alarms", FIELD_INT, "Alarms whose cause lasts, acknowledged or not."},
    {"open_alarms", FIELD_INT}, {"last_event", FIELD_INT, "The newest event's id."},
    {"storage_failing_since", FIELD_TIME, "When the disk began to refuse writes.", OR_NULL})};

const struct answer settings_answer = {"Settings", MEMBERS({"name", FIELD_TEXT}, {"zone", FIELD_TEXT})};

const struct answer zone_answer = {"Zone", MEMBERS({"name", FIELD_TEXT})};

const struct answer clock_answer = {"Clock", MEMBERS(
    {"time", FIELD_TIME, "What the server's clock reads."}, {"in_doubt", FIELD_BOOL},
    {"state", FIELD_CHOICE, "See docs/clock.md.",
     .choices = CHOICES("trusted", "checking", "behind", "ahead", "outvoted")},
    {"last_trusted", FIELD_TIME, "In a doubt, the time by which dates are judged.", OR_NULL},
    {"devices_time", FIELD_TIME, "What the devices read, if they outvote the server.", OR_NULL},
    {"synchronized", FIELD_BOOL, "NTP is keeping the machine's time."})};

const struct answer health_answer = {"Health", MEMBERS(
    {"status", FIELD_CHOICE, .choices = CHOICES("ok")})};

static const struct answer api_info = {"ApiInfo", MEMBERS({"title", FIELD_TEXT}, {"version", FIELD_TEXT})};

static const struct answer api_server = {"ApiServer", MEMBERS({"url", FIELD_TEXT})};

const struct answer api_document_answer = {"ApiDocument", MEMBERS(
    {"openapi", FIELD_TEXT}, {"info", FIELD_OBJECT, .object = &api_info},
    {"servers", FIELD_OBJECT, NULL, LIST_OF, &api_server},
    {"security", FIELD_OBJECT, "As OpenAPI defines it.", LIST_OF},
    {"paths", FIELD_OBJECT, "As OpenAPI defines it."},
    {"components", FIELD_OBJECT, "As OpenAPI defines it."})};

const struct answer event_answer = {"Event", MEMBERS(
    {"id", FIELD_INT}, {"time", FIELD_TIME},
    {"kind", FIELD_CHOICE, "See docs/events.md.", .choices = store_event_kinds},
    {"reason", FIELD_TEXT, "See docs/events.md.", OR_NULL},
    {"card", FIELD_CARD, NULL, OR_NULL}, {"reader", FIELD_INT, NULL, OR_NULL},
    {"door", FIELD_NAME, NULL, OR_NULL}, {"device", FIELD_NAME, NULL, OR_NULL},
    {"person", FIELD_TEXT, "The holder's name at the time.", OR_NULL},
    {"person_id", FIELD_INT, NULL, OR_NULL},
    {"photo", FIELD_TEXT, "The id of the holder's present photo.", OR_NULL},
    {"device_time", FIELD_TEXT, "What the device's clock read. It may be no real time.", OR_NULL},
    {"direction", FIELD_TEXT, "in or out, for an event at a door's reader.", OR_NULL},
    {"cause", FIELD_TEXT, "What really lay behind a refusal's vague reason.", OR_NULL},
    {"alarm", FIELD_BOOL}, {"acknowledged_at", FIELD_TIME, NULL, OR_NULL},
    {"acknowledged_by", FIELD_TEXT, NULL, OR_NULL},
    {"note", FIELD_TEXT, "Of the acknowledgement.", OR_NULL},
    {"doubtful_time", FIELD_BOOL},
    {"detail", FIELD_OBJECT, "Depends on the kind.", OR_NULL}),
    .beside_items = MEMBERS(
    {"overtaken", FIELD_BOOL, "Events past \"after\" have expired.", MAY_LACK})};

const struct answer event_count_answer = {"EventCount", MEMBERS(
    {"time", FIELD_TIME, "When the span begins."}, {"granted", FIELD_INT}, {"denied", FIELD_INT})};

const struct answer alarm_answer = {"Alarm", MEMBERS(
    {"standing", FIELD_BOOL, "The fire input is still on, or the forced door is still open."}),
    &event_answer};

const struct answer acknowledged_answer = {"AlarmsAcknowledged", MEMBERS({"acknowledged", FIELD_INT})};

const struct answer coverage_answer = {"AlarmCoverage", MEMBERS(
    {"device", FIELD_NAME}, {"fire", FIELD_BOOL}, {"forced", FIELD_BOOL}, {"held_open", FIELD_BOOL},
    {"openings", FIELD_BOOL, "It records each opening and closing of a door."},
    {"settable", FIELD_BOOL, "The board has the option \"alarms\"."})};

static const struct answer audit_field_answer = {"AuditField", MEMBERS(
    {"field", FIELD_TEXT}, {"caption", FIELD_TEXT}, {"value", FIELD_TEXT})};

static const struct answer audit_change_answer = {"AuditChange", MEMBERS(
    {"field", FIELD_TEXT}, {"caption", FIELD_TEXT}, {"was", FIELD_TEXT}, {"now", FIELD_TEXT})};

const struct answer audit_answer = {"AuditEntry", MEMBERS(
    {"id", FIELD_INT}, {"time", FIELD_TIME}, {"who", FIELD_TEXT}, {"action", FIELD_TEXT},
    {"request", FIELD_OBJECT, "Depends on the action.", OR_NULL},
    {"before", FIELD_OBJECT, "Depends on the action.", OR_NULL},
    {"after", FIELD_OBJECT, "Depends on the action.", OR_NULL},
    {"failure", FIELD_TEXT, NULL, OR_NULL}, {"doubtful_time", FIELD_BOOL},
    {"summary", FIELD_TEXT, "The request in one line, for people to read."},
    {"fields", FIELD_OBJECT, "The request, for people to read.", LIST_OF, &audit_field_answer},
    {"changes", FIELD_OBJECT, "What differs between before and after.", LIST_OF, &audit_change_answer})};

/* clang-format on */
