/* Adds, changes, lists and removes webhooks. */
#include <sodium.h>

#include "base/base.h"
#include "base/text.h"
#include "site/integrations/ops.h"

enum {
    SECRET_BYTES = 32
};

static const char *const settings[] = {"url", "enabled", "kinds", "ca_file", NULL};

static gh_status describe(struct op *op, const char *name, json_t *shown)
{
    struct feed feed;
    TRY(store_webhook_named(op->db, name, &feed));
    gh_status status = json_object_set_new(shown, "name", json_string(feed.name)) == 0
                           ? feed_describe(op, &feed, shown)
                           : FAIL_MEMORY(op->err);
    store_feed_free(&feed);
    return status;
}

gh_status webhooks_list(struct op *op)
{
    json_t *webhooks;
    TRY(store_webhooks(op->db, &webhooks));
    return feed_reply_list(op, webhooks, describe);
}

gh_status webhook_show(struct op *op)
{
    return feed_reply_one(op, "webhook", describe);
}

static void make_secret(struct feed *feed)
{
    uint8_t bytes[SECRET_BYTES];
    randombytes_buf(bytes, sizeof bytes);
    sodium_bin2hex(feed->secret, sizeof feed->secret, bytes, sizeof bytes);
}

/* A secret that is generated here appears in this answer only. */
static gh_status save(struct op *op, struct feed *feed)
{
    const char *secret = op_text(op, "secret");
    bool makes_secret = !secret && (!feed->id || op_bool(op, "new_secret"));
    op_take_text(op, "name", feed->name, sizeof feed->name);
    if (secret)
        text_copy(feed->secret, sizeof feed->secret, secret);
    if (makes_secret)
        make_secret(feed);
    TRY(feed_take_input(op, settings, feed));
    TRY(feed_check_url(op, store_feed_text(feed, "url")));
    TRY(feed_check_file(op, feed, "ca_file"));
    TRY(store_feed_save(op->db, feed));
    TRY(op_reply(op, json_pack("{ss ss*}", "name", feed->name, "secret",
                               makes_secret ? feed->secret : NULL)));
    return feed_describe(op, feed, op->out);
}

gh_status webhook_add(struct op *op)
{
    json_t *webhooks;
    TRY(store_webhooks(op->db, &webhooks));
    size_t count = json_array_size(webhooks);
    json_decref(webhooks);
    if (count >= MOST_WEBHOOKS)
        return FAIL(op->err, GH_LIMIT, "a site can have %d webhooks", MOST_WEBHOOKS);
    struct feed feed = {
        .settings = json_pack("{sn sb s[] sn}", "url", "enabled", true, "kinds", "ca_file")};
    gh_status status = feed.settings ? save(op, &feed) : FAIL_MEMORY(op->err);
    store_feed_free(&feed);
    return status;
}

gh_status webhook_change(struct op *op)
{
    struct feed feed;
    TRY(store_webhook_named(op->db, op_text(op, "webhook"), &feed));
    gh_status status = save(op, &feed);
    store_feed_free(&feed);
    return status;
}

gh_status webhook_remove(struct op *op)
{
    struct feed feed;
    TRY(store_webhook_named(op->db, op_text(op, "webhook"), &feed));
    gh_status status = store_feed_delete(op->db, feed.id);
    store_feed_free(&feed);
    return status;
}
