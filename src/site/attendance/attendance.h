/* Work shifts, and the reports on who is inside and who came to work. See docs/reports.md. */
#ifndef SITE_ATTENDANCE_ATTENDANCE_H
#define SITE_ATTENDANCE_ATTENDANCE_H

#include "rules/attendance.h"
#include "rules/week.h"
#include "site/op.h"

operation work_shifts_list, work_shift_show, work_shift_add, work_shift_change, work_shift_remove;
operation assignments_list, assignment_show, assignment_add, assignment_change, assignment_remove;
operation counted_doors_list, counted_door_show, counted_door_set;
operation report_inside, report_days, report_month;

#endif
