/* Answers about doors, their options and the lock-down. */
#ifndef API_ANSWERS_DOORS_H
#define API_ANSWERS_DOORS_H

#include "api/answers.h"

extern const struct answer door_settings_answer, door_answer, door_details_answer, area_answer,
    door_areas_answer, door_access_answer, door_options_answer, board_options_answer,
    lockdown_answer;

#endif
