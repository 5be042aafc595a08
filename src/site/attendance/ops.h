/* Who is inside, and who came to work. See docs/reports.md and docs/attendance.md. */
#ifndef SITE_ATTENDANCE_OPS_H
#define SITE_ATTENDANCE_OPS_H

#include "rules/attendance.h"
#include "rules/week.h"
#include "site/op.h"

operation work_shifts_list, work_shift_show, work_shift_add, work_shift_change, work_shift_remove;
operation work_rotas_list, work_rota_show, work_rota_add, work_rota_remove;
operation assignments_list, assignment_show, assignment_add, assignment_change, assignment_remove;
operation counted_doors_list, counted_door_show, counted_door_set;
operation corrections_list, correction_show, correction_add, correction_remove;
operation leave_list, leave_show, leave_add, leave_remove;
operation closed_months_list, closed_month_add;
operation report_inside, report_days, report_month;

/* The monthly sheet. Its input has "words", which are report_sheet_words in the reader's
 * language. */
operation report_sheet;
json_t *report_sheet_words(void); /* A list of messages. NULL when out of memory. */

#endif
