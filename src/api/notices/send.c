#include "api/notices/send.h"

#include <inttypes.h>

#include "api/notices/mail.h"
#include "api/notices/rate.h"
#include "api/notices/robots.h"
#include "base/base.h"
#include "site/notices/channel_ops.h"
#include "util/clock.h"
#include "util/log.h"

int64_t notice_take_turn(const struct channel *channel, unsigned most_in_a_minute)
{
    return channel_is_email(channel) ? 0 : robot_take_turn(channel, most_in_a_minute);
}

gh_status notice_send(struct transfer *transfer, const struct channel *channel,
                      const struct notice_text *text, gh_error *partly, gh_error *err)
{
    *partly = (gh_error){0};
    return channel_is_email(channel) ? mail_send(transfer, channel, text, partly, err)
                                     : robot_send(transfer, channel, text, err);
}

static gh_status wait_for_turn(struct op *op, const struct channel *channel)
{
    struct site_watch nothing = {0};
    for (int64_t wait_ms; (wait_ms = notice_take_turn(channel, RATE_FOR_TESTS)) > 0;)
        if (wait_ms > MS_PER_SECOND || !site_wait(op->site, &nothing, clock_steady_ms() + wait_ms))
            return FAIL(op->err, GH_BUSY,
                        "this robot takes only so many messages in a minute: try again in %" PRId64
                        " seconds",
                        wait_ms / MS_PER_SECOND + 1);
    return GH_OK;
}

static gh_status prepare_test(struct op *op, struct channel *channel, struct notice_text *text)
{
    TRY(store_channel_named(op->db, op_text(op, "channel"), channel));
    return notice_compose_test(op->db, channel, text);
}

static gh_status send_test(struct op *op, const struct channel *channel,
                           const struct notice_text *text)
{
    struct transfer transfer = {op->site, &channel->feed};
    gh_error partly;
    TRY(wait_for_turn(op, channel));
    TRY(notice_send(&transfer, channel, text, &partly, op->err));
    if (partly.status != GH_OK)
        *op->err = partly;
    return partly.status;
}

/* So that the list of channels agrees with what the test has just shown. */
static gh_status record_outcome(struct op *op, const struct feed *feed, gh_status outcome)
{
    struct db *db;
    gh_error err;
    if (outcome == GH_BUSY || store_write(site_store(op->site), &db, &err) != GH_OK)
        return outcome;
    gh_status stored = store_feed_set_problem(db, feed, outcome == GH_OK ? NULL : op->err);
    if (store_finish(db, stored) != GH_OK)
        log_debug("cannot store how a test went: %s", err.message);
    return outcome;
}

gh_status notice_test(struct op *op)
{
    struct channel channel = {0};
    struct notice_text text = {0};
    TRY(op_read(op));
    gh_status status = op_finish(op, prepare_test(op, &channel, &text));
    if (status == GH_OK)
        status = record_outcome(op, &channel.feed, send_test(op, &channel, &text));
    notice_text_free(&text);
    store_feed_free(&channel.feed);
    return status;
}
