#include "api/auth/wall.h"

#include "api/auth/cookie.h"
#include "api/router.h"
#include "base/base.h"
#include "base/text.h"
#include "site/operators/wall_ops.h"
#include "util/clock.h"

static bool is_wall(const struct request *request)
{
    return *request->credential.wall != '\0';
}

bool wall_or_role_allows(const struct request *request, const struct route *route)
{
    static const char *const shown[] = {
        "/account",
        "/status",
        "/lockdown",
        "/doors",
        "/lanes",
        "/lots",
        "/alarms",
        "/events",
        "/events/counts",
        "/events/stream",
        "/pictures/{picture}",
        NULL,
    };
    if (!route_allows(route, request->actor.role))
        return false;
    if (!is_wall(request) || text_equal(route->path, "/logout"))
        return true;
    return text_equal(route->method, "GET") && text_index(shown, route->path) >= 0;
}

int64_t wall_oldest_event(const struct request *request)
{
    return is_wall(request) ? clock_now() - SECONDS_PER_DAY : 0;
}

gh_status wall_limit_input(struct request *request)
{
    struct op *op = &request->op;
    if (!is_wall(request))
        return GH_OK;
    if (request->format || op_bool(op, "acknowledged"))
        return FAIL(op->err, GH_DENIED, "your role does not allow this");
    if (!text_equal(request->route->path, "/events"))
        return GH_OK;
    int64_t from = MAX(op_int(op, "from", 0), wall_oldest_event(request));
    return json_object_set_new(op->in, "from", json_integer(from)) == 0 ? GH_OK
                                                                        : FAIL_MEMORY(op->err);
}

gh_status wall_serve_start(struct request *request)
{
    struct login wall = {0};
    TRY(wall_start(&request->op, &request->credential, &wall));
    cookie_set(request, wall.secret,
               op_int(&request->op, "days", WALL_USUAL_DAYS) * SECONDS_PER_DAY);
    return GH_OK;
}
