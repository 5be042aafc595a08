/* What setting up MQTT, a webhook and a channel of notices have in common. */
#include <curl/curl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "link/host.h"
#include "site/integrations/ops.h"
#include "store/events.h"
#include "util/json.h"

#define HOST_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_"
#define IPV6_CHARACTERS "abcdefABCDEF0123456789:."

/* By default, a feed begins with the events that follow its first being turned on. */
static gh_status place_cursor(struct op *op, struct feed *feed)
{
    int64_t newest;
    if (!op_value(op, "after") && (feed->started || !store_feed_flag(feed, "enabled")))
        return GH_OK;
    TRY(store_last_event_id(op->db, &newest));
    feed->started = true;
    feed->cursor = op_int(op, "after", newest);
    if (feed->cursor > newest)
        return FAIL_FIELD(op->err, GH_INVALID, "after", "the newest event is number %" PRId64,
                          newest);
    return GH_OK;
}

gh_status feed_take_settings(struct op *op, const char *const *settings, struct feed *feed)
{
    for (const char *const *name = settings; *name; name++) {
        if (!op_has(op, *name))
            continue;
        json_t *value = text_equal(op_text(op, *name), "") ? NULL : op_value(op, *name);
        if (json_object_set(feed->settings, *name, value ? value : json_null()) != 0)
            return FAIL_MEMORY(op->err);
    }
    return GH_OK;
}

gh_status feed_take_input(struct op *op, const char *const *settings, struct feed *feed)
{
    TRY(feed_take_settings(op, settings, feed));
    return place_cursor(op, feed);
}

gh_status feed_check_host(struct op *op, const struct feed *feed)
{
    const char *host = store_feed_text(feed, "host");
    if (op_text(op, "host"))
        TRY(link_check_host(host, "host", op->err));
    if (!host || !host[strspn(host, HOST_CHARACTERS)] ||
        (!host[strspn(host, IPV6_CHARACTERS)] && strchr(host, ':') != strrchr(host, ':')))
        return GH_OK;
    return FAIL_FIELD(op->err, GH_INVALID, "host",
                      "the host is a name or an address alone, with no scheme or port");
}

/* Checks the host as it was typed, since libcurl reads 127.0.0.010 as 127.0.0.8. */
static gh_status check_typed_host(struct op *op, const char *url)
{
    char host[256];
    const char *start = url + strcspn(url, "/");
    start += strspn(start, "/");
    text_format(host, sizeof host, "%.*s", (int)strcspn(start, ":/?#"), start);
    return link_check_host(host, "url", op->err);
}

gh_status feed_check_url(struct op *op, const char *text)
{
    char *scheme = NULL, *user = NULL;
    CURLU *url = curl_url();
    if (!url)
        return FAIL_MEMORY(op->err);
    if (text && curl_url_set(url, CURLUPART_URL, text, 0) == CURLUE_OK) {
        curl_url_get(url, CURLUPART_SCHEME, &scheme, 0);
        curl_url_get(url, CURLUPART_USER, &user, 0);
    }
    gh_status status = GH_OK;
    if (!text_equal(scheme, "http") && !text_equal(scheme, "https"))
        status = FAIL_FIELD(op->err, GH_INVALID, "url", "give a whole http:// or https:// URL");
    else if (user)
        status = FAIL_FIELD(op->err, GH_INVALID, "url",
                            "a password in the URL would be listed: check the signature instead");
    else if (text && op_text(op, "url"))
        status = check_typed_host(op, text);
    curl_free(scheme);
    curl_free(user);
    curl_url_cleanup(url);
    return status;
}

gh_status feed_check_file(struct op *op, const struct feed *feed, const char *setting)
{
    const char *path = store_feed_text(feed, setting);
    struct stat facts;
    if (!path || !store_feed_flag(feed, "enabled") ||
        (*path == '/' && stat(path, &facts) == 0 && S_ISREG(facts.st_mode) &&
         access(path, R_OK) == 0))
        return GH_OK;
    return FAIL_FIELD(op->err, GH_INVALID, setting,
                      "%s is not the full path of a file that the server can read", path);
}

gh_status feed_describe(struct op *op, const struct feed *feed, json_t *shown)
{
    json_t *progress;
    if (json_object_update(shown, feed->settings) != 0)
        return FAIL_MEMORY(op->err);
    TRY(store_feed_progress(op->db, feed->id, &progress));
    return json_object_update_new(shown, progress) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

gh_status feed_reply_list(struct op *op, json_t *feeds, feed_describer *describe)
{
    json_t *feed;
    size_t index;
    TRY(op_reply_list(op, feeds));
    json_array_foreach (feeds, index, feed) {
        json_object_del(feed, "id");
        TRY(describe(op, member_text(feed, "name"), feed));
    }
    return GH_OK;
}

gh_status feed_reply_one(struct op *op, const char *field, feed_describer *describe)
{
    const char *name = op_text(op, field), *new_name = op_text(op, "name");
    TRY(op_reply(op, json_object()));
    gh_status status = name ? describe(op, name, op->out) : GH_NOT_FOUND;
    return status == GH_NOT_FOUND && new_name ? describe(op, new_name, op->out) : status;
}
