/* Runs the route of a request that has been received in full. */
#include <errno.h>

#include "api/fields.h"
#include "api/http/request.h"
#include "api/router.h"
#include "base/base.h"
#include "base/text.h"

void take_turn(sem_t *turns)
{
    while (sem_wait(turns) != 0 && errno == EINTR)
        continue;
}

/* NULL for one that waits for a device: an open must not queue behind an import. */
static sem_t *turns_for(const struct request *request, enum op_mode mode)
{
    struct entrance *entrance = request->entrance;
    if (mode != OP_FREE)
        return mode == OP_READ ? &entrance->readers : &entrance->writers;
    bool is_transfer = request->route->upload_limit || request->route->download;
    return is_transfer && !request->format ? &entrance->transfers : NULL;
}

static gh_status run_in_turn(struct request *request, const struct op_plan *plan)
{
    const atomic_bool *stopping = &request->entrance->stopping;
    sem_t *turns = turns_for(request, plan->mode);
    if (turns)
        take_turn(turns);
    gh_status status = *stopping ? FAIL(&request->err, GH_BUSY, "the server is stopping")
                                 : op_run(&request->op, plan);
    if (turns)
        sem_post(turns);
    return status;
}

gh_status request_run(struct request *request, operation *run)
{
    const struct route *route = request->route;
    struct op_plan plan = {run, route_mode(route), .snapshot = route->snapshot};
    if (plan.mode == OP_READ)
        return run_in_turn(request, &plan);

    char action[128];
    text_format(action, sizeof action, "%s %s", route->method, route->path);
    plan.action = route->command ? route->command : action;
    json_t *input = fields_for_audit(route->fields, request->op.in, site_zone(request->op.site));
    plan.request = input;
    gh_status status = input ? run_in_turn(request, &plan) : FAIL_MEMORY(&request->err);
    json_decref(input);
    return status;
}

gh_status request_dispatch(struct request *request)
{
    TRY(request_read_input(request));
    if (request->route->serve)
        return request->route->serve(request);
    return request->format ? request_export(request) : request_run(request, request->route->run);
}
