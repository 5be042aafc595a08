/* Answers about pictures, erasure and backups. */
#ifndef API_ANSWERS_PICTURES_H
#define API_ANSWERS_PICTURES_H

#include "api/answers.h"

extern const struct answer picture_limits_answer, backup_schedule_answer, erasure_answer;

#endif
