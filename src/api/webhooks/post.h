/* One signed POST to a webhook's receiver. */
#ifndef API_WEBHOOKS_POST_H
#define API_WEBHOOKS_POST_H

#include <curl/curl.h>

#include "site/op.h"
#include "store/integrations/feeds.h"

/* Set the first two members. It keeps its connection from one post to the next. */
struct poster {
    struct site *site;
    const struct feed *feed;
    CURL *curl;
    struct site_watch watch;
    bool called_off; /* The last post was cut short: the site stops, or the webhook has changed. */
};

/* GH_OK only for a 2xx answer. */
gh_status poster_send(struct poster *poster, const json_t *event, gh_error *err);
void poster_close(struct poster *poster);

/* OP_FREE: sends an event of the kind "test" to the webhook that the path names. */
operation webhook_test;

#endif
