#include "api/answers/attendance.h"

#include "site/attendance/ops.h"
#include "util/weekdays.h"

/* clang-format off */

#define RECORD_MEMBERS                                                                             \
    {"corrections", FIELD_INT, "Swipes that a manager entered or voided."},                        \
    {"late_records", FIELD_INT, "Swipes that came after the closing, and are not counted."},       \
    {"closed", FIELD_BOOL}

static const struct answer attendee = {"Attendee", MEMBERS(
    {"person_id", FIELD_INT}, {"key", FIELD_TEXT, "The ID in a roster.", OR_NULL},
    {"name", FIELD_TEXT}, {"department", FIELD_TEXT, NULL, OR_NULL})};

const struct answer person_inside_answer = {"PersonInside", MEMBERS(
    {"visitor", FIELD_BOOL}, {"since", FIELD_TIME}, {"door", FIELD_NAME, NULL, OR_NULL}),
    &attendee, .beside_items = MEMBERS({"total", FIELD_INT, "On all pages together."})};

const struct answer attendance_day_answer = {"AttendanceDay", MEMBERS(
    {"date", FIELD_DATE}, {"shift", FIELD_TEXT, "Several are joined by ' + '.", OR_NULL},
    {"status", FIELD_CHOICE, .choices = attendance_status_names},
    {"first_in", FIELD_TIME, NULL, OR_NULL}, {"last_out", FIELD_TIME, NULL, OR_NULL},
    {"hours", FIELD_INT, NULL, FRACTIONAL}, {"late_minutes", FIELD_INT},
    {"early_minutes", FIELD_INT}, {"day_type", FIELD_CHOICE, .choices = day_type_names},
    {"overtime_minutes", FIELD_INT, "They are among the hours."}, {"away_minutes", FIELD_INT},
    {"leave_minutes", FIELD_INT},
    {"leave_kinds", FIELD_CHOICE, NULL, LIST_OF, .choices = leave_kind_names}, RECORD_MEMBERS),
    &attendee};

const struct answer attendance_month_answer = {"AttendanceMonth", MEMBERS(
    {"month", FIELD_TEXT, "Such as 2027-01."}, {"expected", FIELD_INT, "In days."},
    {"present", FIELD_INT}, {"absent", FIELD_INT}, {"incomplete", FIELD_INT},
    {"hours", FIELD_INT, NULL, FRACTIONAL}, {"late", FIELD_INT}, {"late_minutes", FIELD_INT},
    {"left_early", FIELD_INT}, {"early_minutes", FIELD_INT},
    {"overtime_minutes", FIELD_INT, "With those of days off and holidays."},
    {"rest_day_overtime_minutes", FIELD_INT}, {"holiday_overtime_minutes", FIELD_INT},
    {"away_minutes", FIELD_INT}, {"leave", FIELD_INT, "Whole days."}, {"leave_minutes", FIELD_INT},
    {"leave_minutes_by_kind", FIELD_INT, NULL, MAP_OF}, RECORD_MEMBERS),
    &attendee};

const struct answer work_shift_answer = {"WorkShift", MEMBERS(
    {"name", FIELD_NAME}, {"start", FIELD_TEXT, "Such as 22:00."}, {"end", FIELD_TEXT},
    {"days", FIELD_CHOICE, NULL, LIST_OF, .choices = weekday_names},
    {"break_minutes", FIELD_INT}, {"grace_minutes", FIELD_INT}, {"ignore_holidays", FIELD_BOOL},
    {"overtime_after_minutes", FIELD_INT}, {"deduct_away", FIELD_BOOL},
    {"last_changed_from", FIELD_DATE, "Earlier days have an earlier version.", OR_NULL})};

const struct answer work_rota_answer = {"WorkRota", MEMBERS(
    {"name", FIELD_NAME}, {"days", FIELD_NAME, "A work shift, or - for a day off.", LIST_OF})};

const struct answer closed_month_answer = {"ClosedMonth", MEMBERS(
    {"month", FIELD_TEXT, "Such as 2027-01."}, {"closed_by", FIELD_TEXT}, {"closed_at", FIELD_TIME},
    {"finished", FIELD_BOOL, "False if the closing was cut short: close the month again."})};

static const struct answer entry = {"AttendanceEntry", MEMBERS(
    {"id", FIELD_INT}, {"person_id", FIELD_INT}, {"key", FIELD_TEXT, NULL, OR_NULL},
    {"name", FIELD_TEXT}, {"reason", FIELD_TEXT}, {"entered_by", FIELD_TEXT},
    {"entered_at", FIELD_TIME})};

const struct answer correction_answer = {"SwipeCorrection", MEMBERS(
    {"date", FIELD_DATE, "The day's work that it belongs to."}, {"time", FIELD_TIME},
    {"direction", FIELD_CHOICE, .choices = CHOICES("in", "out", "void")}),
    &entry};

const struct answer leave_answer = {"Leave", MEMBERS(
    {"kind", FIELD_CHOICE, .choices = leave_kind_names}, {"from", FIELD_DATE}, {"to", FIELD_DATE},
    {"start", FIELD_TEXT, "Such as 13:00.", OR_NULL}, {"end", FIELD_TEXT, NULL, OR_NULL}),
    &entry};

const struct answer assignment_answer = {"WorkAssignment", MEMBERS(
    {"id", FIELD_INT}, {"shift", FIELD_NAME, "Or the rota's name."},
    {"person_id", FIELD_INT, NULL, OR_NULL},
    {"person", FIELD_TEXT, NULL, OR_NULL}, {"department", FIELD_NAME, NULL, OR_NULL},
    {"from", FIELD_DATE, NULL, OR_NULL}, {"to", FIELD_DATE, NULL, OR_NULL},
    {"rota", FIELD_NAME, NULL, OR_NULL}, {"rota_day", FIELD_INT, NULL, OR_NULL},
    {"holds_from", FIELD_DATE, "With no first day: it leaves earlier days alone.", OR_NULL})};

const struct answer counted_door_answer = {"CountedDoor", MEMBERS(
    {"door", FIELD_NAME}, {"device", FIELD_NAME},
    {"counts_as", FIELD_CHOICE,
     .choices = CHOICES("readers", "reversed", "in", "out", "clock", "none")})};

/* clang-format on */
