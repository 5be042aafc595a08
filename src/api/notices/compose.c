#include "api/notices/compose.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>

#include "api/language/catalogue.h"
#include "base/base.h"
#include "base/text.h"
#include "site/notices/alarm_kinds.h"
#include "site/overview/status_ops.h"
#include "util/clock.h"
#include "util/message_json.h"

enum {
    MOST_LINES = 20,
    /* Each kind has its own limit, so that the first cannot crowd out the others. */
    LINES_FOR_EACH_KIND = 2,
};

#define BETWEEN " · "

/* Takes ownership of the message. */
static void say(const struct channel *channel, struct buffer *out, json_t *message)
{
    bool is_chinese = text_equal(store_feed_text(&channel->feed, "language"), "zh");
    if (message)
        message_render(message, is_chinese ? catalogue_lookup : NULL, out);
    else
        out->failed = true;
    json_decref(message);
}

static void say_kind(const struct channel *channel, struct buffer *out,
                     const struct notice_group *group)
{
    const struct alarm_kind *row = alarm_kind_find(group->kind, group->reason);
    const char *name = row ? row->name : store_event_kind_name(group->kind);
    bool is_chinese = text_equal(store_feed_text(&channel->feed, "language"), "zh");
    buffer_append_text(out, is_chinese ? catalogue_lookup(name) : name);
}

static void append_name(struct buffer *out, const char *before, const char *name)
{
    char line[NOTICE_NAME_SIZE];
    text_copy(line, sizeof line, name);
    text_make_safe(line);
    if (*line)
        buffer_printf(out, "%s%s", before, line);
}

static void append_time(struct buffer *out, const struct zone *zone, int64_t instant)
{
    char time[GH_DATETIME_TEXT_SIZE];
    gh_datetime_format(zone_wall_time(zone, instant), time);
    text_replace(time, 'T', ' ');
    buffer_append_text(out, time);
}

static gh_status begin_title(struct db *db, struct notice_text *text)
{
    char site[SITE_NAME_SIZE];
    TRY(site_name_get(db, site));
    append_name(&text->title, "", site);
    buffer_append_text(&text->title, BETWEEN);
    return GH_OK;
}

static gh_status finish(struct db *db, const struct notice_text *text)
{
    return text->title.failed || text->body.failed ? FAIL_MEMORY(db_error(db)) : GH_OK;
}

static ptrdiff_t rank_of(const struct notice_group *group)
{
    const struct alarm_kind *row = alarm_kind_find(group->kind, group->reason);
    return row ? row - alarm_kinds : PTRDIFF_MAX;
}

static int compare_groups(const void *a, const void *b)
{
    return COMPARE(rank_of(a), rank_of(b));
}

/* A heading with the count, and under it the time and place of the newest. */
static void write_group(const struct channel *channel, const struct zone *zone,
                        const struct notice_group *group, const struct notices *notices,
                        struct buffer *body)
{
    say_kind(channel, body, group);
    if (group->count > 1)
        buffer_printf(body, " × %" PRId64, group->count);
    buffer_append_text(body, "\n");
    for (const struct notice *at = notices->items; at && at < notices->items + notices->count;
         at++) {
        buffer_append_text(body, "  ");
        append_time(body, zone, at->time);
        append_name(body, BETWEEN, at->place);
        append_name(body, BETWEEN, at->who);
        if (at->acknowledged) {
            buffer_append_text(body, BETWEEN);
            say(channel, body, message_new(TEXT("already acknowledged")));
        }
        buffer_append_text(body, "\n");
    }
    int64_t unlisted = group->count - (int64_t)notices->count;
    if (unlisted > 0) {
        buffer_append_text(body, "  ");
        say(channel, body, message_new(TEXT("and %" PRId64 " more in the console"), unlisted));
        buffer_append_text(body, "\n");
    }
}

/* A phone's lock screen shows little more than this, so it has the gravest alarm. */
static void write_title(const struct channel *channel, const struct notice_groups *groups,
                        const struct notice *gravest, struct buffer *title)
{
    say_kind(channel, title, &groups->items[0]);
    append_name(title, BETWEEN, gravest->place);
    if (groups->total > 1) {
        buffer_append_text(title, BETWEEN);
        say(channel, title, message_new(TEXT("%" PRId64 " alarms in all"), groups->total));
    }
}

gh_status notice_compose(struct db *db, const struct channel *channel, int64_t after,
                         struct notice_groups *groups, struct notice_text *text)
{
    assert(groups->count > 0);
    TRY(begin_title(db, text));
    qsort(groups->items, groups->count, sizeof *groups->items, compare_groups);
    unsigned lines = (unsigned)MAX(MOST_LINES / groups->count, LINES_FOR_EACH_KIND);
    gh_status status = GH_OK;
    for (size_t i = 0; status == GH_OK && i < groups->count; i++) {
        struct notices notices = {0};
        status = store_notices_of(db, channel->feed.id, after, &groups->items[i], lines, &notices);
        if (i == 0 && notices.count > 0)
            write_title(channel, groups, &notices.items[0], &text->title);
        write_group(channel, db_zone(db), &groups->items[i], &notices, &text->body);
        ARRAY_FREE(&notices);
    }
    return status == GH_OK ? finish(db, text) : status;
}

/* Takes ownership of both messages. */
static gh_status compose_news(struct db *db, const struct channel *channel, json_t *title,
                              json_t *sentence, struct notice_text *text)
{
    gh_status status = begin_title(db, text);
    say(channel, &text->title, title);
    append_time(&text->body, db_zone(db), clock_now());
    buffer_append_text(&text->body, "\n");
    say(channel, &text->body, sentence);
    buffer_append_text(&text->body, "\n");
    return status == GH_OK ? finish(db, text) : status;
}

gh_status notice_compose_test(struct db *db, const struct channel *channel,
                              struct notice_text *text)
{
    return compose_news(db, channel, message_new(TEXT("Test message")),
                        message_new(TEXT("This is a test. Alarms will come this way.")), text);
}

gh_status notice_compose_storage_failure(struct db *db, const struct channel *channel,
                                         struct notice_text *text)
{
    return compose_news(db, channel, message_new(TEXT("Storage failed")),
                        message_new(TEXT("The server's disk is full or failing. No other alarm "
                                         "can be sent until it has room.")),
                        text);
}

void notice_text_free(struct notice_text *text)
{
    buffer_free(&text->title);
    buffer_free(&text->body);
}
