/* Authenticates a request, and decides whether the caller may use its route. */
#ifndef API_AUTH_GATE_H
#define API_AUTH_GATE_H

#include "api/http/request.h"

#define CSRF_HEADER "X-CSRF-Token"

enum {
    CSRF_TOKEN_SIZE = 65
};

/* Sets the request's actor and credential, and refuses what the route's roles do not allow. */
gh_status gate_admit(struct request *request);

/* Makes the CSRF token that a session must send with each change. The token cannot be made
 * without the session's secret. */
const char *gate_csrf_token(const char *session_secret, char token[CSRF_TOKEN_SIZE]);

#endif
