/* Answers about people, their cards, and where and when they may go. */
#ifndef API_ANSWERS_ACCESS_H
#define API_ANSWERS_ACCESS_H

#include "api/answers.h"

extern const struct answer card_answer, person_answer, department_answer, group_answer,
    schedule_answer, holiday_answer, holiday_import_answer, explanation_answer,
    people_change_answer, listed_people_answer;

#endif
