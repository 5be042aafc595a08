/* Calls a running server's API over its data folder's Unix socket. Safe from any thread. */
#ifndef CLI_SITE_CLIENT_H
#define CLI_SITE_CLIENT_H

#include <jansson.h>

#include <gatehouse/error.h>

#include "util/buffer.h"

/* Takes the next piece of an answer that is not JSON. False ends the call, which is no failure. */
typedef bool site_receiver(void *context, const char *bytes, size_t size);

struct site_call {
    const char *method;
    const char *path;   /* Below /api/v1, encoded, with any query. */
    const json_t *body; /* Borrowed. A call has a body, an upload, or neither. */
    const void *upload;
    size_t upload_size;
    site_receiver *receive; /* If NULL, an answer that is not JSON is dropped. */
    void *context;
};

/*
 * Fails with the server's own status, field and message; or GH_LINK if no server answers, or after
 * Ctrl-C. `answer` may be NULL. Otherwise the caller owns it, whatever the status: it is the JSON
 * answer, or the "error" object, or NULL.
 */
gh_status site_client_call(const char *folder, const struct site_call *call, json_t **answer,
                           gh_error *err);

#endif
