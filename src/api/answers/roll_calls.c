#include "api/answers/roll_calls.h"

/* clang-format off */

const struct answer roll_call_summary_answer = {"RollCallSummary", MEMBERS(
    {"id", FIELD_INT}, {"started_at", FIELD_TIME}, {"started_by", FIELD_TEXT},
    {"fire", FIELD_BOOL, "A fire alarm was open or standing when it began."},
    {"hours", FIELD_INT, "It lists those who came in within so many hours."},
    {"left_out", FIELD_INT, "Those who came in before that, and have not swiped out."},
    {"ended_at", FIELD_TIME, NULL, OR_NULL},
    {"ended_by", FIELD_TEXT, "Null too if a newer roll-call ended it.", OR_NULL},
    {"people", FIELD_INT}, {"missing", FIELD_INT}),
    .beside_items = MEMBERS({"fire", FIELD_BOOL, "A fire alarm is open or standing now."})};

static const struct answer board = {"RollCallBoard", MEMBERS(
    {"device", FIELD_NAME}, {"doors", FIELD_NAME, NULL, LIST_OF}, {"offline", FIELD_BOOL},
    {"last_seen", FIELD_TIME, NULL, OR_NULL},
    {"unread", FIELD_INT, "Records that it held, and that had not been read."},
    {"doubtful", FIELD_INT, "Swipes that did not count, because its clock was wrong."})};

const struct answer roll_call_answer = {"RollCall", MEMBERS(
    {"boards", FIELD_OBJECT, "Door boards whose swipes the list may lack.", LIST_OF, &board}),
    &roll_call_summary_answer};

const struct answer started_roll_call_answer = {"StartedRollCall", MEMBERS(
    {"joined", FIELD_BOOL, "It was under way already."}),
    &roll_call_answer};

const struct answer roll_call_person_answer = {"RollCallPerson", MEMBERS(
    {"person_id", FIELD_INT}, {"key", FIELD_TEXT, NULL, OR_NULL},
    {"name", FIELD_TEXT, NULL, OR_NULL}, {"phone", FIELD_TEXT, NULL, OR_NULL},
    {"department", FIELD_TEXT, NULL, OR_NULL}, {"visitor", FIELD_BOOL},
    {"since", FIELD_TIME, "Their last swipe in."}, {"door", FIELD_TEXT, NULL, OR_NULL},
    {"safe", FIELD_BOOL}, {"marked_at", FIELD_TIME, NULL, OR_NULL},
    {"marked_by", FIELD_TEXT, NULL, OR_NULL}),
    .beside_items = MEMBERS(
        {"version", FIELD_INT, "Give it as \"since\" to get only later changes."},
        {"ended", FIELD_BOOL},
        {"outdated", FIELD_BOOL, "A new fire alarm has been raised since it began."})};

const struct answer roll_call_marks_answer = {"RollCallMarks", MEMBERS(
    {"version", FIELD_INT, "The roll-call's, with these marks."},
    {"overtaken", FIELD_INT, "People left as they were, whom somebody else has marked since.",
     LIST_OF})};

/* clang-format on */
