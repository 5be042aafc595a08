/* A feed's libcurl handle, whose transfers are cut short when they are no longer wanted. */
#ifndef API_FEEDS_TRANSFER_H
#define API_FEEDS_TRANSFER_H

#include <curl/curl.h>

#include "site/site.h"
#include "store/integrations/feeds.h"

enum {
    TRANSFER_PATIENCE_SECONDS = 15
};

/* The caller sets the first two members. The connection is kept between transfers. */
struct transfer {
    struct site *site;
    const struct feed *feed;
    CURL *curl;
    struct site_watch watch;
    /* The last transfer was aborted, because the site is stopping or the feed changed. */
    bool called_off;
    char answer[1024]; /* The start of the body that came back. */
    size_t answer_size;
    int64_t not_before_ms; /* The steady time that the last POST's Retry-After asked for, or 0. */
};

/* Makes the handle, unless there is one. `protocols` is as libcurl lists them: "http,https". */
gh_status transfer_prepare(struct transfer *transfer, const char *url, const char *protocols,
                           gh_error *err);
/* POSTs JSON, with one more header unless that is NULL. */
CURLcode transfer_post(struct transfer *transfer, const char *body, const char *header);
void transfer_close(struct transfer *transfer);

#endif
