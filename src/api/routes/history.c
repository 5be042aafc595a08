/* The routes for the site's history: its events and its audit trail. */
#include "site/overview/history_ops.h"

#include "api/answers/site.h"
#include "api/http/request.h"
#include "api/route.h"
#include "site/doors/door_ops.h"
#include "site/overview/audit_word_ops.h"

/* An export has the entries as they were written, without the words for people. */
static gh_status serve_audit(struct request *request)
{
    return request->format ? request_export(request) : request_run(request, audit_words_list);
}

/* clang-format off */
#define ALARM_FIELD {"id", FIELD_INT, "The alarm's event id.", .min = 1, .max = INT64_MAX}
#define NOTE_FIELD  {"note", FIELD_TEXT, "What was found or done.", .max = 500}
/* clang-format on */

static const struct route routes[] = {
    {"GET", "/events", FOR_EVERY_ROLE, events_list, "List events.",
     FIELDS(
         PAGE_FIELDS, PERIOD_FIELDS,
         {"order", FIELD_CHOICE, "By rising id, unless \"newest\": then by falling time.",
          .choices = CHOICES("oldest", "newest")},
         {"kind", FIELD_TEXT, "Only this kind, such as denied.", .max = 64},
         {"device", FIELD_NAME, "Only this device's."}, {"door", FIELD_NAME, "Only this door's."},
         {"person", FIELD_INT, "Only those of the person with this id.", .min = 1,
          .max = INT64_MAX},
         {"card", FIELD_CARD, "Only this card's."},
         {"any_card", FIELD_TEXT,
          "Only those of the cards that this number can stand for, in whatever form it is written.",
          .max = 40}),
     .columns =
         "id time kind device door card person reason cause direction detail.by acknowledged_by",
     .answer = &event_answer, .command = "events list",
     .example = "--door Front --from 2027-01-04 --kind denied"},
    {"GET", "/events/counts", FOR_EVERY_ROLE, events_count,
     "Count granted and denied swipes over equal spans of time.",
     FIELDS({"from", FIELD_TIME, "When the first span starts; today's midnight unless given."},
            {"minutes", FIELD_INT, "The length of a span; 60 unless given.", .min = 1, .max = 1440},
            {"spans", FIELD_INT, "How many; 24 unless given.", .min = 1, .max = 400}),
     .columns = "time granted denied", .answer = &event_count_answer, .command = "events counts",
     .example = "--minutes 30"},
    {"GET", "/alarms", FOR_EVERY_ROLE, alarms_list, "List the open alarms, newest first.",
     FIELDS(PAGE_FIELDS, {"acknowledged", FIELD_BOOL, "Those that were acknowledged too."},
            {"standing", FIELD_BOOL, "Only those whose cause lasts, acknowledged or not."},
            {"door", FIELD_NAME, "Only this door's."}),
     .columns = "id time kind device door acknowledged_by note", .answer = &alarm_answer,
     .command = "alarms list", .example = ""},
    {"GET", "/alarms/coverage", FOR_EVERY_ROLE, doors_alarm_coverage,
     "List which alarms each door board is set to report.",
     .columns = "device fire forced held_open openings", .answer = &coverage_answer,
     .command = "alarms coverage", .example = ""},
    {"POST", "/alarms/{id}/acknowledge", FOR_GUARDS, alarm_acknowledge, "Acknowledge an alarm.",
     FIELDS(ALARM_FIELD, NOTE_FIELD), .snapshot = alarm_show, .answer = &alarm_answer,
     .command = "alarms acknowledge", .example = "412 --note 'Delivery; door was propped open'"},
    {"POST", "/alarms/acknowledge", FOR_GUARDS, alarms_acknowledge_all,
     "Acknowledge every open alarm.", FIELDS(NOTE_FIELD), .answer = &acknowledged_answer,
     .command = "alarms acknowledge-all", .example = "--note 'Fire drill'"},
    {"GET", "/audit", FOR_ADMINS, audit_list,
     "List who changed what, newest first, with before and after.",
     FIELDS(PAGE_FIELDS, PERIOD_FIELDS, {"who", FIELD_NAME, "Only this operator's."}),
     .columns = "id time who action request failure", .table = "id time who action summary failure",
     .serve = serve_audit, .answer = &audit_answer, .command = "audit",
     .example = "--from 2027-01-04"},
    {0},
};

const struct route_group history_routes = {
    "history",
    HEADINGS({"events", "List, watch and export what happened."},
             {"alarms", "See and acknowledge alarms."}),
    routes};
