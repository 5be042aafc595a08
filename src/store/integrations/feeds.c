#include "store/integrations/feeds.h"

#include "base/base.h"
#include "base/text.h"
#include "store/sql/db.h"
#include "util/clock.h"
#include "util/json.h"
#include "util/message_json.h"

#define SELECT_FEEDS "SELECT id, webhook, settings, secret, revision, cursor, gap_id FROM feeds "

void store_feed_free(struct feed *feed)
{
    json_decref(feed->settings);
    *feed = (struct feed){0};
}

const char *store_feed_text(const struct feed *feed, const char *setting)
{
    return member_text(feed->settings, setting);
}

bool store_feed_flag(const struct feed *feed, const char *setting)
{
    return json_is_true(json_object_get(feed->settings, setting));
}

bool store_feed_wants_kind(const struct feed *feed, const char *kind)
{
    const json_t *kinds = json_object_get(feed->settings, "kinds");
    for (size_t i = 0; i < json_array_size(kinds); i++)
        if (text_equal(json_string_value(json_array_get(kinds, i)), kind))
            return true;
    return json_array_size(kinds) == 0;
}

/* Leaves the id 0 if there is no row. */
static gh_status read_feed(struct db_rows rows, struct feed *feed)
{
    *feed = (struct feed){0};
    if (db_next(&rows)) {
        feed->id = db_column_int(&rows, 0);
        text_copy(feed->name, sizeof feed->name, db_column_text(&rows, 1));
        feed->settings = db_column_json(&rows, 2);
        text_copy(feed->secret, sizeof feed->secret, db_column_text(&rows, 3));
        feed->revision = db_column_int(&rows, 4);
        feed->started = !db_column_is_null(&rows, 5);
        feed->cursor = db_column_int(&rows, 5);
        feed->gap_id = db_column_int(&rows, 6);
    }
    gh_status status = db_close(&rows);
    if (status != GH_OK)
        store_feed_free(feed);
    return status;
}

gh_status store_feed_get(struct db *db, int64_t id, struct feed *feed)
{
    TRY(read_feed(db_select(db, SQL(SELECT_FEEDS "WHERE id = ?", db_int(id))), feed));
    return feed->id ? GH_OK : FAIL(db_error(db), GH_NOT_FOUND, "that webhook has been removed");
}

gh_status store_webhook_named(struct db *db, const char *name, struct feed *feed)
{
    TRY(read_feed(db_select(db, SQL(SELECT_FEEDS "WHERE webhook = ?", db_text(name))), feed));
    if (!feed->id)
        return FAIL(db_error(db), GH_NOT_FOUND, "there is no webhook called '%s'", name);
    return GH_OK;
}

gh_status store_feed_save(struct db *db, struct feed *feed)
{
    int64_t namesake;
    TRY(db_get_int(db, &namesake,
                   SQL("SELECT id FROM feeds WHERE webhook = ? AND id != ?", db_text(feed->name),
                       db_int(feed->id))));
    if (namesake)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name",
                          "there is already a webhook called '%s'", feed->name);
    TRY(db_exec(db, SQL("INSERT INTO feeds (id, webhook, settings, secret, cursor)"
                        " VALUES (?1, nullif(?2, ''), ?3, nullif(?4, ''), ?5)"
                        " ON CONFLICT (id) DO UPDATE SET webhook = excluded.webhook, settings = ?3,"
                        " secret = excluded.secret, cursor = ?5, revision = revision + 1,"
                        " working = 0, problem = NULL, failing_since = NULL",
                        db_id(feed->id), db_text(feed->name), db_json(feed->settings),
                        db_text(feed->secret), feed->started ? db_int(feed->cursor) : db_null())));
    if (!feed->id)
        feed->id = db_last_id(db);
    db_touch(db, TOPIC_SETTINGS);
    return GH_OK;
}

gh_status store_feed_delete(struct db *db, int64_t id)
{
    db_touch(db, TOPIC_SETTINGS);
    return db_exec(db, SQL("DELETE FROM feeds WHERE id = ?", db_int(id)));
}

gh_status store_feed_progress(struct db *db, int64_t id, json_t **progress)
{
    return db_get_object(
        db, progress,
        SQL("SELECT CASE WHEN json_extract(settings, '$.enabled') IS NOT 1 THEN 'off'"
            " WHEN problem IS NOT NULL THEN 'failing' WHEN working THEN 'working'"
            " ELSE 'starting' END AS state, problem AS 'problem:message',"
            " failing_since AS 'failing_since:time',"
            " cursor AS after, coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'events')"
            " - cursor, 0) AS waiting, missed FROM feeds WHERE id = ?",
            db_int(id)));
}

gh_status store_webhooks(struct db *db, json_t **webhooks)
{
    return db_get_objects(
        db, webhooks,
        SQL("SELECT id, webhook AS name FROM feeds WHERE webhook IS NOT NULL ORDER BY webhook"));
}

gh_status store_feed_advance(struct db *db, int64_t id, int64_t from, int64_t to)
{
    return db_exec(db, SQL("UPDATE feeds SET cursor = ? WHERE id = ? AND cursor = ?", db_int(to),
                           db_int(id), db_int(from)));
}

gh_status store_feed_set_problem(struct db *db, const struct feed *feed, const gh_error *problem)
{
    json_t *message = problem ? message_of_error(problem) : NULL;
    gh_status status = db_exec(
        db,
        SQL("UPDATE feeds SET working = ?1 IS NULL, problem = ?1,"
            " failing_since = iif(?1 IS NULL, NULL, coalesce(failing_since, ?2))"
            " WHERE id = ?3 AND revision = ?4 AND (problem IS NOT ?1 OR working != (?1 IS NULL))",
            db_json(message), db_int(clock_now()), db_int(feed->id), db_int(feed->revision)));
    json_decref(message);
    return status;
}

gh_status store_retained_topics(struct db *db, json_t **topics)
{
    return db_get_json(db, topics, SQL("SELECT json_group_object(topic, NULL) FROM mqtt_retained"));
}

gh_status store_retained_topics_change(struct db *db, const json_t *added, const json_t *removed)
{
    TRY(db_exec(db, SQL("DELETE FROM mqtt_retained WHERE topic IN (SELECT key FROM json_each(?))",
                        db_json(removed))));
    return db_exec(db, SQL("INSERT OR IGNORE INTO mqtt_retained SELECT key FROM json_each(?)",
                           db_json(added)));
}
