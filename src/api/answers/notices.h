/* Answers about the channels that tell people of alarms. */
#ifndef API_ANSWERS_NOTICES_H
#define API_ANSWERS_NOTICES_H

#include "api/answers.h"

extern const struct answer channel_answer, alarm_kind_answer;

#endif
