/* The routes about the server itself. */
#include "api/answers/site.h"
#include "api/route.h"
#include "api/server/event_stream.h"
#include "api/server/openapi.h"

static const struct route routes[] = {
    {"GET", "/events/stream", FOR_EVERY_ROLE, NULL,
     "Follow events as they happen, as server-sent events. Resumes from Last-Event-ID.",
     FIELDS({"after", FIELD_INT, "Begin past this id; with the next event unless given.",
             .max = INT64_MAX}),
     .download = EVENT_STREAM_TYPE, .serve = event_stream_serve},
    {"GET", "/openapi.json", FOR_EVERY_ROLE, NULL, "Describe every route, in OpenAPI 3.",
     .serve = openapi_serve, .answer = &api_document_answer},
    {0},
};

const struct route_group service_routes = {"server", NULL, routes};
