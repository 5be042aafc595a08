/* GET /events/stream. It reads the store, so a slow client costs no memory and misses nothing. */
#ifndef API_SERVER_EVENT_STREAM_H
#define API_SERVER_EVENT_STREAM_H

#include "api/route.h"

#define EVENT_STREAM_TYPE "text/event-stream"

gh_status event_stream_serve(struct request *request);

#endif
