/* The HTTP side of logging in: cookies, and the throttle on guesses. Each is a route's `serve`. */
#ifndef API_AUTH_SESSION_H
#define API_AUTH_SESSION_H

#include "api/route.h"

gh_status session_serve_login(struct request *request);
gh_status session_serve_logout(struct request *request);
gh_status session_serve_account(struct request *request);
/* Runs the route's operation, which checks a password, under the same throttle as logins. */
gh_status session_serve_throttled(struct request *request);

#endif
