#include "api/auth/gate.h"

#include <assert.h>
#include <sodium.h>
#include <string.h>
#include <strings.h>

#include "api/auth/cookie.h"
#include "api/auth/wall.h"
#include "base/base.h"
#include "base/text.h"
#include "site/operators/login.h"
#include "site/operators/operator_ops.h"
#include "site/operators/secrets.h"
#include "store/credentials.h"

#define BEARER "Bearer "

const char *gate_csrf_token(const char *session_secret, char token[CSRF_TOKEN_SIZE])
{
    static const uint8_t purpose[] = "gatehouse csrf token";
    uint8_t digest[CSRF_TOKEN_SIZE / 2];
    crypto_generichash(digest, sizeof digest, (const uint8_t *)session_secret,
                       strlen(session_secret), purpose, sizeof purpose);
    return hex_format(digest, sizeof digest, token, CSRF_TOKEN_SIZE);
}

static gh_status look_up(struct request *request, enum credential_kind kind, const char *secret)
{
    struct db *db;
    request_take_turn(&request->endpoint->brief_reads);
    gh_status status = store_read(site_store(request->endpoint->site), &db, &request->err);
    if (status == GH_OK)
        status = store_finish(db, credential_check(db, kind, secret, &request->credential));
    sem_post(&request->endpoint->brief_reads);
    return status;
}

static gh_status refuse_ended_session(struct request *request)
{
    gh_error *err = &request->err;
    json_decref(request->op.details);
    request->op.details = json_pack("{sb}", "ended", true);
    switch (request->credential.end) {
    case SESSION_END_EXPIRED:
        return FAIL(err, GH_DENIED, "your login has ended, since it lasts %d hours: log in again",
                    SESSION_SECONDS / SECONDS_PER_HOUR);
    case SESSION_END_BY_ADMIN:
        return FAIL(err, GH_DENIED,
                    "your login has ended, since an admin logged you out: log in again");
    case SESSION_END_PASSWORD:
        return FAIL(err, GH_DENIED,
                    "your login has ended, since your password was changed: log in again");
    case SESSION_END_DISABLED:
        return FAIL(err, GH_DENIED, "your login has ended, since your account was disabled");
    case SESSION_END_REMOVED:
        return FAIL(err, GH_DENIED, "your login has ended, since your account was removed");
    case SESSION_END_WALL:
        return FAIL(err, GH_DENIED,
                    "this wall screen has expired, or was ended: log in to start it again");
    case SESSION_END_UNKNOWN:
        break;
    }
    return FAIL(err, GH_DENIED, "your login has ended: log in again");
}

static gh_status identify(struct request *request)
{
    const struct credential *credential = &request->credential;
    const char *authorization = request_header(request, MHD_HTTP_HEADER_AUTHORIZATION);
    bool has_token = authorization && strncasecmp(authorization, BEARER, strlen(BEARER)) == 0;
    const char *secret = has_token ? authorization + strlen(BEARER) : cookie_secret(request);
    if (secret)
        TRY(look_up(request, has_token ? CREDENTIAL_TOKEN : CREDENTIAL_SESSION, secret));
    if (credential->id) {
        request->actor =
            (struct actor){credential->operator_id, .role = role_named(credential->role)};
        text_format(request->actor.name, sizeof request->actor.name, "%s%s",
                    has_token ? TOKEN_ACTOR_PREFIX : "", credential->name);
        return GH_OK;
    }
    request->http_status = MHD_HTTP_UNAUTHORIZED;
    if (has_token)
        return FAIL(&request->err, GH_DENIED, "this token is unknown, expired or revoked");
    if (secret)
        return refuse_ended_session(request);
    return FAIL(&request->err, GH_DENIED, "log in first, or send an API token");
}

static bool has_csrf_token(struct request *request)
{
    char wanted[CSRF_TOKEN_SIZE];
    const char *given = request_header(request, CSRF_HEADER), *secret = cookie_secret(request);
    assert(secret); /* The session was found by this secret. */
    gate_csrf_token(secret, wanted);
    return given && strlen(given) == strlen(wanted) &&
           sodium_memcmp(given, wanted, sizeof wanted) == 0;
}

gh_status gate_admit(struct request *request)
{
    gh_error *err = &request->err;
    /* Whoever can open the Unix socket can already read and write the database beside it. */
    if (request->endpoint->local) {
        request->actor = (struct actor){0, LOCAL_ACTOR, ROLE_ADMIN};
        return GH_OK;
    }
    /* A caller with no session has no CSRF token. Requiring JSON protects an open route instead,
     * because a browser lets no other site's page send JSON here. */
    if (request->route->roles == FOR_ANYBODY) {
        const char *type = request_header(request, MHD_HTTP_HEADER_CONTENT_TYPE);
        bool is_json = type && text_starts_with(type, "application/json");
        if (request_header(request, MHD_HTTP_HEADER_ORIGIN) && !is_json)
            return FAIL(err, GH_DENIED, "a page must send this as application/json");
        return GH_OK;
    }
    TRY(identify(request));
    if (!wall_or_role_allows(request, request->route))
        return FAIL(err, GH_DENIED, "your role does not allow this");
    /* A browser sends the cookie with any page's request, but only our own page knows the CSRF
     * token. An API token needs no such proof, since no browser sends it unasked. */
    bool is_change = !text_equal(request->method, "GET");
    if (request->credential.kind == CREDENTIAL_SESSION && is_change && !has_csrf_token(request))
        return FAIL(err, GH_DENIED, "a change needs the session's token in the header %s",
                    CSRF_HEADER);
    return GH_OK;
}
