/*
 * The session's cookie. A browser keeps one cookie of a name for all ports of a host, so each site
 * has a name of its own. The plain name is set and accepted too, for programs that look for it.
 */
#ifndef API_AUTH_COOKIE_H
#define API_AUTH_COOKIE_H

#include "api/http/request.h"

#define SESSION_COOKIE "gatehouse_session"

enum {
    COOKIE_NAME_SIZE = 40
};

gh_status cookie_name_for(struct site *site, char name[COOKIE_NAME_SIZE], gh_error *err);

/* Returns the secret in the request's cookie, or NULL. */
const char *cookie_secret(const struct request *request);
/* Sets the cookie for a session of the given length. An empty secret removes the cookie. */
void cookie_set(struct request *request, const char *secret, int64_t seconds);

#endif
