/* Answers about roll-calls. */
#ifndef API_ANSWERS_ROLL_CALLS_H
#define API_ANSWERS_ROLL_CALLS_H

#include "api/answers.h"

extern const struct answer roll_call_summary_answer, roll_call_answer, started_roll_call_answer,
    roll_call_person_answer, roll_call_marks_answer;

#endif
