/* What setting up MQTT and setting up a webhook have in common. */
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "site/integrations/ops.h"
#include "store/events.h"

/* A feed begins with the events that follow its first being turned on, unless told otherwise. */
static gh_status place_cursor(struct op *op, struct feed *feed)
{
    int64_t newest;
    if (!op_value(op, "after") && (feed->started || !feed_flag(feed, "enabled")))
        return GH_OK;
    TRY(store_last_event_id(op->db, &newest));
    feed->started = true;
    feed->cursor = op_int(op, "after", newest);
    if (feed->cursor > newest)
        return FAIL_FIELD(op->err, GH_INVALID, "after", "the newest event is number %" PRId64,
                          newest);
    return GH_OK;
}

gh_status feed_take_input(struct op *op, const char *const *settings, struct feed *feed)
{
    for (const char *const *name = settings; *name; name++) {
        if (!op_has(op, *name))
            continue;
        json_t *value = text_equal(op_text(op, *name), "") ? NULL : op_value(op, *name);
        if (json_object_set(feed->settings, *name, value ? value : json_null()) != 0)
            return FAIL_MEMORY(op->err);
    }
    return place_cursor(op, feed);
}

gh_status feed_check_file(struct op *op, const struct feed *feed, const char *setting)
{
    const char *path = feed_text(feed, setting);
    struct stat facts;
    if (!path || !feed_flag(feed, "enabled") ||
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
