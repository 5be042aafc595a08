/* The pictures' service, which deletes expired and unused pictures, and reports a full disk. */
#include <errno.h>
#include <string.h>

#include "base/base.h"
#include "site/clock/clock.h"
#include "site/pictures/expiry.h"
#include "site/pictures/room.h"
#include "store/pictures.h"
#include "store/site_faults.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    BETWEEN_LOOKS_MS = SECONDS_PER_MINUTE * MS_PER_SECOND,
    WHILE_UNSURE_MS = MS_PER_SECOND,
    /* The alarm ends only with this much to spare, so that a nearly full disk raises it once. */
    ROOM_TO_RESUME = 50 * PICTURE_MEGABYTE,
};

static gh_status drop_photo(struct site *site, struct db *db, const char *id)
{
    bool in_use;
    TRY(store_photo_is_in_use(db, id, &in_use));
    if (in_use)
        return GH_OK;
    TRY(picture_remove(site, id, db_error(db)));
    return store_photo_forget(db, id);
}

/* An upload saves its file inside its transaction, so only a writer can tell that one is unused. */
static gh_status delete_if_unused(struct site *site, const char *id, gh_error *err)
{
    struct db *db;
    TRY(store_write(site_store(site), &db, err));
    return store_finish(db, drop_photo(site, db, id));
}

static gh_status delete_dropped_photos(struct site *site, gh_error *err)
{
    for (;;) {
        char id[PICTURE_ID_SIZE];
        struct db *db;
        TRY(store_read_briefly(site_store(site), &db, err));
        TRY(store_finish(db, store_photo_find_dropped(db, id, sizeof id)));
        if (!*id)
            return GH_OK;
        TRY(delete_if_unused(site, id, err));
    }
}

static gh_status delete_if_stray(struct site *site, const char *id, gh_error *err)
{
    struct db *db;
    bool in_use = true;
    TRY(store_read_briefly(site_store(site), &db, err));
    TRY(store_finish(db, store_photo_is_in_use(db, id, &in_use)));
    return in_use ? GH_OK : delete_if_unused(site, id, err);
}

/* A crash during an upload, or a restore, leaves files that the database does not know. */
static gh_status delete_stray_photos(struct site *site, gh_error *err)
{
    struct picture_names ids = {0};
    gh_status status = picture_list_photos(site_folder(site), &ids, err);
    for (size_t i = 0; status == GH_OK && i < ids.count; i++)
        status = delete_if_stray(site, ids.items[i].text, err);
    ARRAY_FREE(&ids);
    return status;
}

static gh_status follow_outcome(struct site *site, gh_error *err)
{
    struct db *db;
    bool stopped = false;
    int fault = picture_room_last_outcome();
    if (fault == PICTURE_NONE_TRIED)
        return GH_OK;
    TRY(store_read_briefly(site_store(site), &db, err));
    TRY(store_finish(db, store_fault_lasts(db, EVENT_PICTURES_STOPPED, &stopped)));
    if (fault && !stopped) {
        bool is_full = fault == ENOSPC || fault == EDQUOT;
        struct event alarm = {EVENT_PICTURES_STOPPED, is_full ? "disk_full" : "cannot_write"};
        log_warning("cars' pictures are not being saved: %s", strerror(fault));
        TRY(store_write(site_store(site), &db, err));
        return store_finish(db, store_fault_begin(db, &alarm));
    }
    if (fault || !stopped || !picture_room_for(site_folder(site), ROOM_TO_RESUME))
        return GH_OK;
    TRY(store_write(site_store(site), &db, err));
    return store_finish(db, store_fault_end(db, EVENT_PICTURES_STOPPED, EVENT_PICTURES_RESUMED));
}

/* Space needs no clock, so that limit holds even while the clock is in doubt. */
static gh_status expire(struct site *site, struct picture_census *census, int64_t *pause_ms,
                        gh_error *err)
{
    struct db *db;
    struct picture_limits limits = {0};
    bool more;
    TRY(store_read_briefly(site_store(site), &db, err));
    TRY(store_finish(db, store_picture_limits_get(db, &limits)));
    picture_room_set_reserve(limits.keep_free_mb);

    struct clock_verdict clock = site_clock(site);
    int64_t before =
        limits.days && clock.may_delete ? clock.now - limits.days * SECONDS_PER_DAY : 0;
    TRY(picture_expire(site_folder(site), census, before, limits.space_mb * PICTURE_MEGABYTE, &more,
                       err));
    if (more)
        *pause_ms = 0;
    else if (!clock.may_delete && !clock_state_is_doubt(clock.state))
        *pause_ms = WHILE_UNSURE_MS;
    return GH_OK;
}

static void keep_pictures(struct site *site)
{
    struct site_watch watch = {TOPIC_ACCESS | TOPIC_SETTINGS | TOPIC_STORAGE};
    struct picture_census census = {0};
    gh_error err;
    bool is_first = true;
    for (int64_t due_ms = 0; site_wait(site, &watch, due_ms); is_first = false) {
        if (watch.changed & TOPIC_SETTINGS || clock_steady_ms() >= due_ms) {
            int64_t pause_ms = BETWEEN_LOOKS_MS;
            if (expire(site, &census, &pause_ms, &err) != GH_OK)
                log_error("cannot delete old pictures: %s", err.message);
            due_ms = clock_steady_ms() + pause_ms;
        }
        if (delete_dropped_photos(site, &err) != GH_OK ||
            (is_first && delete_stray_photos(site, &err) != GH_OK))
            log_error("cannot delete unused photos: %s", err.message);
        if (follow_outcome(site, &err) != GH_OK && !store_failing_since(site_store(site)))
            log_error("cannot follow the pictures' alarm: %s", err.message);
    }
    ARRAY_FREE(&census);
}

const struct service picture_upkeep = {keep_pictures};
