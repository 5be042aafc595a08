/* One signed POST to a webhook's receiver. */
#ifndef API_WEBHOOKS_POST_H
#define API_WEBHOOKS_POST_H

#include "api/feeds/transfer.h"
#include "site/op.h"

/* GH_OK only for a 2xx answer. */
gh_status webhook_post(struct transfer *transfer, const json_t *event, gh_error *err);

/* OP_FREE: sends an event of the kind "test" to the webhook that the path names. */
operation webhook_test;

#endif
