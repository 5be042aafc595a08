#include "api/server/monitoring.h"

#include <string.h>

#include "api/http/request.h"
#include "base/base.h"
#include "base/text.h"
#include "site/clock/clock.h"
#include "site/integrations/survey.h"
#include "store/events.h"
#include "store/integrations/feeds.h"
#include "util/columns.h"
#include "util/json.h"

enum {
    RECENT_SECONDS = 5 * SECONDS_PER_MINUTE
};

/* A name that ends in _total is a counter's. An item with no number under the key has no sample. */
struct metric {
    const char *name, *key, *help;
};

static const struct metric site_metrics[] = {
    {"alarms_open", "open_alarms", "Alarms that nobody has acknowledged."},
    {"people_inside", "people_inside", "People whose last passage was in."},
    {"storage_failing", "storage_failing", "Whether the disk is refusing writes."},
    {"clock_in_doubt", "clock_in_doubt", "Whether the server's clock is in doubt."},
    {"events_total", "events", "Events ever stored."},
    {"recent_swipes_granted", "recent.granted", "Swipes granted in the last five minutes."},
    {"recent_swipes_denied", "recent.denied", "Swipes denied in the last five minutes."},
    {0},
};

static const struct metric device_metrics[] = {
    {"device_online", "online", "Whether the device answers."},
    {"device_pending_changes", "pending", "Changes that the device has yet to confirm."},
    {"device_records", "state.records", "Records that a door board holds."},
    {"device_permissions", "state.permissions", "Permissions that a door board holds."},
    {0},
};

static const struct metric link_metrics[] = {
    {"link_sent_frames_total", "link_counts.frames_sent", "Frames sent."},
    {"link_received_frames_total", "link_counts.frames_received", "Frames received."},
    {"link_sent_bytes_total", "link_counts.bytes_sent", "Bytes sent."},
    {"link_received_bytes_total", "link_counts.bytes_received", "Bytes received."},
    {"link_timeouts_total", "link_counts.timeouts", "Replies that did not come in time."},
    {"link_retries_total", "link_counts.retries", "Requests that were sent again."},
    {"link_bad_frames_total", "link_counts.bad_frames", "Frames that were damaged."},
    {"link_stale_frames_total", "link_counts.stale_frames", "Frames that came late or twice."},
    {"link_noise_bytes_total", "link_counts.noise_bytes", "Bytes outside any frame."},
    {"link_reopenings_total", "link_counts.reopenings", "Times that the link was opened again."},
    {0},
};

static const struct metric door_metrics[] = {
    {"door_open", "open", "Whether the door's sensor says that it is open."},
    {"door_unlocked", "unlocked", "Whether the door's lock is released."},
    {0},
};

static const struct metric lot_metrics[] = {
    {"lot_spaces", "capacity", "The lot's capacity."},
    {"lot_cars", "inside", "Cars in the lot."},
    {0},
};

static const struct metric feed_metrics[] = {
    {"feed_failing", "failing", "Whether the last try at the broker or the receiver failed."},
    {"feed_waiting_events", "waiting", "Events past the feed's cursor."},
    {"feed_missed_events_total", "missed", "Events that were deleted before they were sent."},
    {0},
};

static void write_label(struct buffer *page, const char *label, const char *value)
{
    buffer_printf(page, "{%s=\"", label);
    for (; *value; value++) {
        if (strchr("\\\"\n", *value))
            buffer_append_text(page, "\\");
        buffer_append(page, *value == '\n' ? "n" : value, 1);
    }
    buffer_append_text(page, "\"}");
}

static void write_heading(struct buffer *page, const struct metric *metric)
{
    bool counts = text_equal(strrchr(metric->name, '_'), "_total");
    buffer_printf(page, "# HELP gatehouse_%s %s\n# TYPE gatehouse_%s %s\n", metric->name,
                  metric->help, metric->name, counts ? "counter" : "gauge");
}

static void write_sample(struct buffer *page, const struct metric *metric, json_t *item,
                         const char *label, const char *name)
{
    const json_t *value = column_value(item, metric->key);
    if (!json_is_integer(value) && !json_is_boolean(value))
        return;
    buffer_printf(page, "gatehouse_%s", metric->name);
    if (label)
        write_label(page, label, name);
    buffer_printf(page, " %" JSON_INTEGER_FORMAT "\n",
                  json_is_true(value) ? 1 : json_integer_value(value));
}

/* Items that have the same text under `key`, such as the devices of one bus, are one series. */
static void write_items(struct buffer *page, const struct metric *metrics, const json_t *items,
                        const char *label, const char *key)
{
    json_t *series = json_object(), *item;
    const char *name;
    size_t index;
    json_array_foreach (items, index, item)
        if (json_object_set(series, member_text(item, key), item) != 0)
            page->failed = true;
    for (const struct metric *metric = metrics; metric->name; metric++) {
        write_heading(page, metric);
        json_object_foreach (series, name, item)
            write_sample(page, metric, item, label, name);
    }
    json_decref(series);
}

static gh_status add_event_counts(struct op *op, json_t *site)
{
    int64_t newest;
    json_t *counts;
    TRY(store_last_event_id(op->db, &newest));
    TRY(store_event_counts(op->db, op->now + 1 - RECENT_SECONDS, RECENT_SECONDS, 1, &counts));
    json_t *more =
        json_pack("{sI sO sb}", "events", (json_int_t)newest, "recent", json_array_get(counts, 0),
                  "clock_in_doubt", site_clock_in_doubt(op->site));
    json_decref(counts);
    return json_object_update_new(site, more) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

static gh_status add_feed(struct op *op, int64_t id, const char *webhook, json_t *feeds)
{
    json_t *feed;
    TRY(store_feed_progress(op->db, id, &feed));
    const char *state = member_text(feed, "state");
    json_t *name = webhook ? json_sprintf("webhook:%s", webhook) : json_string("mqtt");
    json_t *more = json_pack("{so sb}", "name", name, "failing", text_equal(state, "failing"));
    bool added = json_object_update_new(feed, more) == 0 &&
                 (text_equal(state, "off") || json_array_append(feeds, feed) == 0);
    json_decref(feed);
    return added ? GH_OK : FAIL_MEMORY(op->err);
}

static gh_status write_feeds(struct op *op, struct buffer *page)
{
    json_t *webhooks;
    TRY(store_webhooks(op->db, &webhooks));
    json_t *feeds = json_array();
    gh_status status = add_feed(op, MQTT_FEED, NULL, feeds);
    for (size_t i = 0; status == GH_OK && i < json_array_size(webhooks); i++) {
        const json_t *webhook = json_array_get(webhooks, i);
        status = add_feed(op, json_integer_value(json_object_get(webhook, "id")),
                          member_text(webhook, "name"), feeds);
    }
    write_items(page, feed_metrics, feeds, "feed", "name");
    json_decref(feeds);
    json_decref(webhooks);
    return status;
}

static gh_status write_page(struct op *op, struct survey *survey, struct buffer *page)
{
    TRY(survey_take(op->site, op->db, survey));
    TRY(add_event_counts(op, survey->site));
    write_heading(page, &(struct metric){"build_info", .help = "The program's version."});
    buffer_printf(page, "gatehouse_build_info{version=\"%s\"} 1\n", gh_version());
    for (const struct metric *metric = site_metrics; metric->name; metric++) {
        write_heading(page, metric);
        write_sample(page, metric, survey->site, NULL, NULL);
    }
    write_items(page, device_metrics, survey->devices, "device", "name");
    write_items(page, link_metrics, survey->devices, "link", "bus");
    write_items(page, door_metrics, survey->doors, "door", "name");
    write_items(page, lot_metrics, survey->lots, "lot", "name");
    TRY(write_feeds(op, page));
    return op_reply(op, page->failed ? NULL : json_stringn(page->bytes, page->size));
}

/* Answers with the page as one JSON string. A file would mean a write to disk at each scrape. */
static gh_status gather_metrics(struct op *op)
{
    struct survey survey;
    struct buffer page = {0};
    gh_status status = write_page(op, &survey, &page);
    survey_free(&survey);
    buffer_free(&page);
    return status;
}

gh_status monitoring_serve_metrics(struct request *request)
{
    TRY(request_run(request, gather_metrics));
    const json_t *page = request->op.out;
    request_set_header(request, MHD_HTTP_HEADER_CONTENT_TYPE, METRICS_TYPE);
    request->response = MHD_create_response_from_buffer(
        json_string_length(page), (void *)json_string_value(page), MHD_RESPMEM_MUST_COPY);
    return request->response ? GH_OK : FAIL_MEMORY(&request->err);
}

/* The health check takes no turn at the store, so that anonymous callers cannot delay others. */
gh_status monitoring_serve_health(struct request *request)
{
    if (!store_failing_since(site_store(request->endpoint->site)))
        return op_reply(&request->op, json_pack("{ss}", "status", "ok"));
    request->http_status = MHD_HTTP_SERVICE_UNAVAILABLE;
    return FAIL(&request->err, GH_STORAGE, "the server cannot store anything");
}
