#include "api/auth/session.h"

#include <inttypes.h>
#include <strings.h>

#include "api/auth/cookie.h"
#include "api/auth/gate.h"
#include "api/auth/wall.h"
#include "api/router.h"
#include "base/base.h"
#include "base/text.h"
#include "site/operators/login.h"
#include "site/operators/operator_ops.h"
#include "store/credentials.h"
#include "util/clock.h"

/* Some proxies add a line of their own to a header, where others add to its last line. */
static enum MHD_Result join_forwarded_for(void *context, enum MHD_ValueKind kind, const char *name,
                                          const char *value)
{
    (void)kind;
    struct buffer *list = context;
    if (strcasecmp(name, "X-Forwarded-For") == 0)
        buffer_printf(list, "%s%s", list->size ? "," : "", value ? value : "");
    return MHD_YES;
}

static const char *client_address(const struct request *request, char text[INET6_ADDRSTRLEN])
{
    const union MHD_ConnectionInfo *info =
        MHD_get_connection_info(request->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS);
    if (request->endpoint->local || !info)
        return LOCAL_ACTOR;
    struct buffer list = {0};
    MHD_get_connection_values(request->connection, MHD_HEADER_KIND, join_forwarded_for, &list);
    const char *address = proxy_client(request->endpoint->proxy, info->client_addr,
                                       list.failed ? NULL : buffer_text(&list), text);
    buffer_free(&list);
    return address;
}

static gh_status refuse_for_now(struct request *request, int64_t seconds)
{
    char text[24];
    text_format(text, sizeof text, "%" PRId64, seconds);
    request_set_header(request, MHD_HTTP_HEADER_RETRY_AFTER, text);
    request->http_status = MHD_HTTP_TOO_MANY_REQUESTS;
    return FAIL(&request->err, GH_BUSY, "too many wrong attempts: try again in %s seconds", text);
}

/* Tries a login, or else the route's operation. Attempts run one at a time, so that a burst of
 * them cannot get ahead of the throttle's count. */
static gh_status guess_once(struct request *request, const char *name, struct login *login)
{
    struct endpoint *endpoint = request->endpoint;
    char address[INET6_ADDRSTRLEN];
    request_take_turn(&endpoint->guesses);
    struct guess guess = {name, client_address(request, address), clock_now()};
    int64_t wait = endpoint->stopping ? 1 : throttle_wait(&endpoint->throttle, &guess);
    gh_status status;
    if (wait > 0)
        status = refuse_for_now(request, wait);
    else if (login)
        status = login_begin(&request->op, guess.address, login);
    else
        status = request_run(request, request->route->run);

    if (status == GH_OK)
        throttle_passed(&endpoint->throttle, &guess);
    else if (status == GH_DENIED && !(login && login->needs_code))
        throttle_failed(&endpoint->throttle, &guess);
    sem_post(&endpoint->guesses);
    return status;
}

gh_status session_serve_throttled(struct request *request)
{
    return guess_once(request, request->actor.name, NULL);
}

/* Lists routes such as "POST /doors/{name}/open", so that a client can show a role only what
 * that role may do. */
static json_t *routes_allowed(const struct request *request)
{
    json_t *routes = json_array();
    struct route_walk walk = {request->endpoint->config->extra};
    for (const struct route *route; (route = route_next(&walk));)
        if (wall_or_role_allows(request, route))
            json_array_append_new(routes, json_sprintf("%s %s", route->method, route->path));
    return routes;
}

/* `secret` is the session's, or NULL for a caller who has none. */
static gh_status describe_account(struct request *request, const char *secret)
{
    struct op *op = &request->op;
    const struct credential *credential = &request->credential;
    struct operator_row row;
    char csrf[CSRF_TOKEN_SIZE], time[INSTANT_TEXT_SIZE];
    TRY(op_read(op));
    TRY(op_finish(op, store_operator_find(op->db, NULL, request->actor.id, &row)));
    const char *expires = zone_format(site_zone(op->site), credential->expires_at, time);
    return op_reply(op, json_pack("{sssssbsbss?ss?soss?}", "name", request->actor.name, "role",
                                  credential->id ? credential->role : "admin", "has_password",
                                  *row.password_hash != '\0', "totp", row.totp_on, "expires",
                                  credential->expires_at ? expires : NULL, "csrf",
                                  secret ? gate_csrf_token(secret, csrf) : NULL, "routes",
                                  routes_allowed(request), "wall",
                                  *credential->wall ? credential->wall : NULL));
}

gh_status session_serve_account(struct request *request)
{
    return describe_account(request, request->actor.id ? cookie_secret(request) : NULL);
}

gh_status session_serve_login(struct request *request)
{
    const char *name = op_text(&request->op, op_has(&request->op, "link") ? "link" : "name");
    struct login login = {0};
    gh_status status = guess_once(request, name ? name : "", &login);
    if (status == GH_DENIED)
        request->http_status = MHD_HTTP_UNAUTHORIZED;
    TRY(status);
    request->credential = login.session;
    request->actor =
        (struct actor){login.session.operator_id, .role = role_named(login.session.role)};
    text_copy(request->actor.name, sizeof request->actor.name, login.session.name);
    cookie_set(request, login.secret, SESSION_SECONDS);
    return describe_account(request, login.secret);
}

gh_status session_serve_logout(struct request *request)
{
    if (!request->actor.id)
        return FAIL(&request->err, GH_CONFLICT, "there is no session to end");
    cookie_set(request, "", 0);
    return login_end(&request->op, &request->credential);
}
