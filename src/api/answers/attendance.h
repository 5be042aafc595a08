/* Answers about who is inside, and who came to work. */
#ifndef API_ANSWERS_ATTENDANCE_H
#define API_ANSWERS_ATTENDANCE_H

#include "api/answers.h"

extern const struct answer person_inside_answer, attendance_day_answer, attendance_month_answer,
    work_shift_answer, assignment_answer, counted_door_answer, work_rota_answer,
    closed_month_answer, correction_answer, leave_answer;

#endif
