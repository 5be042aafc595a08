/* GET /openapi.json, made from the route table. */
#ifndef API_SERVER_OPENAPI_H
#define API_SERVER_OPENAPI_H

#include "api/route.h"

gh_status openapi_serve(struct request *request);

#endif
