/* Answers about operators, their logins and tokens. */
#ifndef API_ANSWERS_OPERATORS_H
#define API_ANSWERS_OPERATORS_H

#include "api/answers.h"

extern const struct answer account_answer, operator_answer, login_link_answer, totp_key_answer,
    wall_answer, token_answer, new_token_answer;

#endif
