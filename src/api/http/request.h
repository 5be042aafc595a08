/* One HTTP request, from its first line to its answer. Each has a thread to itself. */
#ifndef API_HTTP_REQUEST_H
#define API_HTTP_REQUEST_H

#include <microhttpd.h>
#include <semaphore.h>
#include <stdatomic.h>

#include "api/http/config.h"
#include "api/http/proxy.h"
#include "api/http/throttle.h"
#include "api/language/language.h"
#include "store/credentials.h"
#include "store/operators.h"
#include "util/buffer.h"

/* One of the server's two listeners, TCP or Unix. Each has its own limits, so that neither can
 * starve the other. */
struct endpoint {
    struct site *site;
    const struct server_config *config;
    bool local; /* The Unix socket. */
    int64_t clock_origin;
    const struct proxy *proxy;
    const char *cookie_name;
    struct MHD_Daemon *daemon;
    struct timeouts *timeouts;
    /* These limit the requests that use the store at once, so that a lane or a poll never queues
     * behind a crowd of clients. */
    sem_t readers, writers;
    sem_t transfers;   /* Imports, exports and backups. */
    sem_t brief_reads; /* Reads that are always brief: of a credential, or of new events. */
    sem_t guesses;     /* Its one turn guards the throttle. */
    struct throttle throttle;
    atomic_int streams;
    atomic_size_t upload_bytes; /* In memory now. */
    atomic_bool stopping;
};

struct request {
    struct endpoint *endpoint;
    struct MHD_Connection *connection;
    const char *method, *path; /* The path lacks the base path, and is percent-encoded. */

    const struct route *route;
    struct actor actor;
    struct credential credential; /* The id is 0 on the Unix socket, and before a login. */
    struct buffer body;
    size_t received, upload_bytes;
    json_t *seen;       /* What op.seen borrows. */
    json_t *cut;        /* The checked values of route_cutting_fields, or NULL. */
    const char *format; /* That of ?format=, or NULL. */
    struct op op;       /* op.in has been checked before a route's `serve` is called. */

    gh_status status; /* A failure that is yet to be answered. */
    gh_error err;
    unsigned http_status;          /* If set, overrides the HTTP status that `status` implies. */
    struct MHD_Response *response; /* If set, is sent instead of the operation's answer. */
    json_t *headers;               /* Extra headers for the answer, each as an array of values. */
};

/* input.c */
const char *request_header(const struct request *request, const char *name); /* Or NULL. */
/* Checks the path, the query and the body, and makes op.in of them. */
gh_status request_read_input(struct request *request);

/* deadline.c */
int64_t request_clock_origin(void);
void request_tell_clock(struct request *request);
gh_status request_read_deadline(struct request *request); /* Sets op.deadline_ms. */

/* dispatch.c: runs the route, or another operation with the route's mode and auditing. */
gh_status request_dispatch(struct request *request);
gh_status request_run(struct request *request, operation *run);
void request_take_turn(sem_t *turns);

/* export.c: answers with every page of the route's list, as a spreadsheet. */
gh_status request_export(struct request *request);

/* assets.c: answers a request from outside the API. */
gh_status request_serve_asset(struct request *request);

/* respond.c */
enum language request_language(const struct request *request);
void request_set_header(struct request *request, const char *name, const char *value);
void request_add_header(struct request *request, const char *name, const char *value);
enum MHD_Result request_respond(struct request *request);

#endif
