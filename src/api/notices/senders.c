/* A thread for each channel: it gathers the waiting alarms, and sends them as one message. */
#include "api/feeds/threads.h"
#include "api/notices/pacing.h"
#include "api/notices/rate.h"
#include "api/notices/send.h"
#include "base/base.h"
#include "site/integrations/delivery.h"
#include "store/events.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    LONGEST_RETRY_MS = SECONDS_PER_MINUTE * MS_PER_SECOND,
    /* A channel that fails for this long raises an alarm. */
    FAILING_SECONDS = 2 * SECONDS_PER_MINUTE,
};

struct sender {
    int64_t id;
    struct delivery delivery;
    struct pacing pacing;
    /* The last queued alarm that was sent. It is kept here because a full disk cannot delete
     * rows. */
    int64_t sent_id;
    int64_t told_storage_failure; /* When the last reported storage failure began. */
    int64_t failing_since;
    int64_t not_before_ms; /* What the robot asked for with its last refusal. */
    bool raised_alarm;
};

/* What one step read from the store. The text is empty unless a message is due. */
struct round {
    struct channel channel;
    struct notice_groups waiting;
    struct notice_text text;
    int64_t storage_failure;
    int64_t due_ms;
};

static gh_status follow_settings(struct sender *sender, struct db *db, struct round *round)
{
    TRY(store_channel_get(db, sender->id, &round->channel));
    struct feed feed = round->channel.feed;
    json_incref(feed.settings);
    delivery_follow(&sender->delivery, &feed);
    return GH_OK;
}

static gh_status read_round(struct sender *sender, struct db *db, struct round *round)
{
    const struct feed *feed = &round->channel.feed;
    TRY(follow_settings(sender, db, round));
    if (!store_feed_flag(feed, "enabled"))
        return GH_OK;
    int64_t now_ms = clock_steady_ms();
    if (now_ms < sender->delivery.retry_at_ms) {
        round->due_ms = sender->delivery.retry_at_ms;
        return GH_OK;
    }
    int64_t failure = store_failing_since(site_store(sender->delivery.site));
    if (failure && failure != sender->told_storage_failure &&
        store_feed_wants_kind(feed, store_event_kind_name(EVENT_STORAGE_FAILED))) {
        round->storage_failure = failure;
        return notice_compose_storage_failure(db, &round->channel, &round->text);
    }
    TRY(store_notice_groups(db, sender->id, sender->sent_id, &round->waiting));
    if (round->waiting.total == 0)
        return GH_OK;
    if (!sender->pacing.waiting_since_ms)
        sender->pacing.waiting_since_ms = now_ms;
    int64_t pause_seconds = json_integer_value(json_object_get(feed->settings, "pause_seconds"));
    round->due_ms = pacing_due_ms(&sender->pacing, &round->waiting, pause_seconds);
    if (now_ms < round->due_ms)
        return GH_OK;
    return notice_compose(db, &round->channel, sender->sent_id, &round->waiting, &round->text);
}

static void note_success(struct sender *sender, const struct round *round, const gh_error *partly)
{
    struct db *db;
    gh_error err;
    sender->failing_since = 0;
    sender->raised_alarm = false;
    sender->pacing = (struct pacing){.sent_ms = clock_steady_ms()};
    sender->sent_id = MAX(sender->sent_id, round->waiting.last_id);
    if (round->storage_failure)
        sender->told_storage_failure = round->storage_failure;
    /* The test button may have stored another state since this thread last did. */
    sender->delivery.reported = false;
    delivery_connected(&sender->delivery, partly->status == GH_OK ? NULL : partly);
    if (store_write(site_store(sender->delivery.site), &db, &err) != GH_OK ||
        store_finish(db, store_notices_sent(db, sender->id, sender->sent_id)) != GH_OK)
        log_debug("cannot store that a notice was sent: %s", err.message);
}

/* Nobody watches the list of channels, so one that stays down raises an alarm, once. */
static void note_failure(struct sender *sender, const gh_error *why)
{
    delivery_fails(&sender->delivery, why, LONGEST_RETRY_MS);
    sender->delivery.retry_at_ms = MAX(sender->delivery.retry_at_ms, sender->not_before_ms);
    if (!sender->failing_since)
        sender->failing_since = clock_now();
    if (sender->raised_alarm || clock_now() - sender->failing_since < FAILING_SECONDS)
        return;
    json_t *detail = json_pack("{ss}", "channel", sender->delivery.feed.name);
    site_report(sender->delivery.site,
                &(struct event){EVENT_NOTICES_FAILED, .detail = detail, .alarm = true});
    json_decref(detail);
    sender->raised_alarm = true;
}

static gh_status send_round(struct sender *sender, struct round *round, gh_error *err)
{
    struct transfer transfer = {sender->delivery.site, &round->channel.feed};
    gh_error partly;
    int64_t wait_ms = notice_take_turn(&round->channel, RATE_FOR_ALARMS);
    round->due_ms = clock_steady_ms() + wait_ms;
    if (wait_ms > 0)
        return GH_OK;
    gh_status status = notice_send(&transfer, &round->channel, &round->text, &partly, err);
    sender->not_before_ms = transfer.not_before_ms;
    if (status == GH_OK)
        note_success(sender, round, &partly);
    return transfer.called_off ? GH_OK : status;
}

/* Does what is due, and says when more will be. GH_NOT_FOUND once the channel has been removed. */
static gh_status step(struct sender *sender, int64_t *due_ms, gh_error *err)
{
    struct round round = {.due_ms = NEVER};
    struct db *db;
    TRY(store_read_briefly(site_store(sender->delivery.site), &db, err));
    gh_status status = store_finish(db, read_round(sender, db, &round));
    if (status == GH_OK && round.text.title.size > 0)
        status = send_round(sender, &round, err);
    *due_ms = round.due_ms;
    notice_text_free(&round.text);
    ARRAY_FREE(&round.waiting);
    store_feed_free(&round.channel.feed);
    return status;
}

static void run_sender(struct site *site, int64_t id)
{
    struct sender sender = {id, .delivery = {site}};
    struct site_watch watch = {TOPIC_EVENTS | TOPIC_ALARMS | TOPIC_SETTINGS | TOPIC_STORAGE};
    for (int64_t due_ms = NEVER; site_wait(site, &watch, due_ms);) {
        gh_error err;
        gh_status status = step(&sender, &due_ms, &err);
        if (status == GH_NOT_FOUND)
            break;
        if (status != GH_OK) {
            note_failure(&sender, &err);
            due_ms = sender.delivery.retry_at_ms;
        }
    }
    store_feed_free(&sender.delivery.feed);
}

static void keep_senders(struct site *site)
{
    feed_threads_keep(site, &(const struct feed_sort){"notices", store_channels, run_sender});
}

const struct service notice_senders = {keep_senders};
