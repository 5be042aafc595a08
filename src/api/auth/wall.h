/* What a wall screen may ask for. Anybody who walks past one can use its browser. */
#ifndef API_AUTH_WALL_H
#define API_AUTH_WALL_H

#include "api/http/request.h"

/* Checks the caller's role. A wall screen is checked against a short list of routes instead. */
bool wall_or_role_allows(const struct request *request, const struct route *route);

/* The time of the oldest event that the caller may see, or 0 for any. */
int64_t wall_oldest_event(const struct request *request);
/* Limits a wall screen to recent events, and refuses exports. Call it after the input is read. */
gh_status wall_limit_input(struct request *request);

gh_status wall_serve_start(struct request *request);

#endif
