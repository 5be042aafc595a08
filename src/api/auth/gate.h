/* Decides who is asking, and whether they may. */
#ifndef API_AUTH_GATE_H
#define API_AUTH_GATE_H

#include "api/http/request.h"

/* Sets the request's actor, and refuses one whose role the route does not allow. */
gh_status gate_admit(struct request *request);

#endif
