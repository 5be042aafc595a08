/* Runs the route of a request that has been received in full, and whose input has been checked. */
#include <errno.h>
#include <stdlib.h>

#include "api/answers.h"
#include "api/fields.h"
#include "api/http/request.h"
#include "api/router.h"
#include "base/base.h"
#include "base/text.h"
#include "util/clock.h"

void request_take_turn(sem_t *turns)
{
    while (sem_wait(turns) != 0 && errno == EINTR)
        continue;
}

static gh_status take_turn_in_time(struct op *op, sem_t *turns)
{
    do
        TRY(op_check_deadline(op));
    while (!clock_sem_wait(turns, op->deadline_ms ? op->deadline_ms : NEVER));
    return GH_OK;
}

static gh_status run_after_waiting(struct request *request, const struct op_plan *plan,
                                   sem_t *turns)
{
    TRY(take_turn_in_time(&request->op, turns));
    gh_status status = request->endpoint->stopping
                           ? FAIL(&request->err, GH_BUSY, "the server is stopping")
                           : op_run(&request->op, plan);
    sem_post(turns);
    return status;
}

static gh_status run_in_turn(struct request *request, const struct op_plan *plan)
{
    struct endpoint *endpoint = request->endpoint;
    if (plan->mode != OP_FREE)
        return run_after_waiting(request, plan,
                                 plan->mode == OP_READ ? &endpoint->readers : &endpoint->writers);
    /* An export already holds its turn at the store. */
    if ((request->route->upload_limit || request->route->download) && !request->format)
        return run_after_waiting(request, plan, &endpoint->transfers);
    /* Other operations wait for devices and take no turn, so that opening a door never queues
     * behind an import. */
    return op_run(&request->op, plan);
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

/* Cuts a whole list down to one page. The page's "next" is the number of items so far. */
static gh_status cut_page(struct op *op, const json_t *cut)
{
    const json_t *items = json_object_get(op->out, "items"), *limit = json_object_get(cut, "limit");
    size_t first = (size_t)json_integer_value(json_object_get(cut, "after"));
    size_t count = json_array_size(items);
    size_t end = limit ? MIN(first + (size_t)json_integer_value(limit), count) : count;
    json_t *page = json_array();
    for (size_t i = first; i < end; i++) {
        if (json_array_append(page, json_array_get(items, i)) != 0) {
            json_decref(page);
            return FAIL_MEMORY(op->err);
        }
    }
    TRY(op_add_member(op, "items", page));
    return end < count ? op_add_member(op, "next", json_integer((json_int_t)end)) : GH_OK;
}

static gh_status answer(struct request *request)
{
    TRY(request_read_deadline(request));
    if (request->route->serve)
        return request->route->serve(request);
    if (request->format)
        return request_export(request);
    TRY(request_run(request, request->route->run));
    return json_object_size(request->cut) > 0 ? cut_page(&request->op, request->cut) : GH_OK;
}

gh_status request_dispatch(struct request *request)
{
    TRY(answer(request));
    /* Only the tests turn this check on: on a real site, the change has already been made by the
     * time that its answer is found not to fit. */
    bool is_json = !request->response && !request->op.file.type && !request->route->download;
    if (is_json && getenv("GATEHOUSE_CHECK_ANSWERS"))
        return answer_check(request->route, request->op.out, &request->err);
    return GH_OK;
}
