/* Counts a request's deadline from the moment when the person made it. No time of day is used,
 * since the client's and the server's can both be wrong, and can jump. Each answer carries the
 * server's steady clock, and the client adds the time that has passed since. That omits the
 * answer's travel time, so the estimate can only be too early. */
#include <inttypes.h>
#include <sodium.h>

#include "api/http/request.h"
#include "api/router.h"
#include "base/base.h"
#include "base/text.h"
#include "util/clock.h"

enum {
    ORIGIN_BITS = 50, /* JavaScript's numbers are exact up to 53 bits. */
    DRIFT_MS = 1000,  /* How far a client's clock may have run fast since its last answer. */
};

/* The origin is random, so that a reading from before a restart is not valid after it. */
int64_t request_clock_origin(void)
{
    uint64_t random;
    randombytes_buf(&random, sizeof random);
    return (int64_t)(random >> (64 - ORIGIN_BITS));
}

void request_tell_clock(struct request *request)
{
    char text[24];
    text_format(text, sizeof text, "%" PRId64, request->endpoint->clock_origin + clock_steady_ms());
    request_set_header(request, API_CLOCK_HEADER, text);
}

gh_status request_read_deadline(struct request *request)
{
    const char *text = request_header(request, API_GIVEN_HEADER);
    int64_t given, patience = route_patience_ms(request->route), now = clock_steady_ms();
    if (!text || !patience)
        return GH_OK;
    if (!text_to_int(text, &given) || given < 0)
        return FAIL(&request->err, GH_INVALID, "%s must be a time by the clock in %s",
                    API_GIVEN_HEADER, API_CLOCK_HEADER);
    given -= request->endpoint->clock_origin;
    /* A time in the future must come from another clock, so the request's age is unknown. */
    bool expired = given > now + DRIFT_MS || given + patience <= now;
    request->op.deadline_ms = expired ? now : MIN(given, now) + patience;
    return GH_OK;
}
