#include "store/notices/channels.h"

#include "base/base.h"
#include "base/text.h"
#include "store/sql/db.h"

gh_status store_channel_get(struct db *db, int64_t id, struct channel *channel)
{
    char name[FEED_NAME_SIZE];
    TRY(db_get_text(db, name, sizeof name,
                    SQL("SELECT name FROM notice_channels WHERE feed_id = ?", db_int(id))));
    if (!*name)
        return FAIL(db_error(db), GH_NOT_FOUND, "that channel has been removed");
    TRY(db_get_text(db, channel->url, sizeof channel->url,
                    SQL("SELECT url FROM notice_channels WHERE feed_id = ?", db_int(id))));
    TRY(store_feed_get(db, id, &channel->feed));
    text_copy(channel->feed.name, sizeof channel->feed.name, name);
    return GH_OK;
}

static gh_status find(struct db *db, const char *name, int64_t *id)
{
    return db_get_int(db, id,
                      SQL("SELECT feed_id FROM notice_channels WHERE name = ?", db_text(name)));
}

gh_status store_channel_named(struct db *db, const char *name, struct channel *channel)
{
    int64_t id;
    TRY(find(db, name, &id));
    if (!id)
        return FAIL(db_error(db), GH_NOT_FOUND, "there is no channel called '%s'", name);
    return store_channel_get(db, id, channel);
}

gh_status store_channel_save(struct db *db, struct channel *channel)
{
    int64_t namesake;
    TRY(find(db, channel->feed.name, &namesake));
    if (namesake && namesake != channel->feed.id)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "name",
                          "there is already a channel called '%s'", channel->feed.name);
    /* A feed that is stored with a name is a webhook. */
    struct feed nameless = channel->feed;
    nameless.name[0] = '\0';
    TRY(store_feed_save(db, &nameless));
    channel->feed.id = nameless.id;
    return db_exec(db,
                   SQL("INSERT INTO notice_channels VALUES (?1, ?2, ?3)"
                       " ON CONFLICT (feed_id) DO UPDATE SET name = ?2, url = ?3",
                       db_int(nameless.id), db_text(channel->feed.name), db_text(channel->url)));
}

gh_status store_channels(struct db *db, json_t **channels)
{
    return db_get_objects(db, channels,
                          SQL("SELECT feed_id AS id, name FROM notice_channels ORDER BY name"));
}
