/* What a wall screen may ask for. Anybody who walks past one can use its browser. */
#ifndef API_AUTH_WALL_H
#define API_AUTH_WALL_H

#include "api/http/request.h"

/* By the caller's role; and for a wall, by the short list of what it shows. */
bool wall_or_role_allows(const struct request *request, const struct route *route);

/* The time of the oldest event that the caller may see, or 0 for any. */
int64_t wall_oldest_event(const struct request *request);
/* Once the input has been read: keeps a wall to the present, and refuses it an export. */
gh_status wall_limit_input(struct request *request);

gh_status wall_serve_start(struct request *request);

#endif
