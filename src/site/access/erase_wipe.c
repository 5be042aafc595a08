#include "site/access/erase_wipe.h"

#include "base/base.h"
#include "site/pictures/room.h"
#include "store/backup_schedule.h"
#include "store/wipe.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    /* The last stage of a rebuild cannot be interrupted, and must be too short for a car to notice.
     */
    LARGEST_AT_ANY_HOUR = 4 * PICTURE_MEGABYTE,
    BETWEEN_TRIES_MS = SECONDS_PER_MINUTE * MS_PER_SECOND,
    TRIES_IN_A_ROW = 4, /* A reader or a car is seldom in the way for longer. */
};

static gh_status read_need(struct db *db, int64_t *bytes, struct backup_schedule *schedule)
{
    TRY(store_wipe_waiting(db, bytes));
    return store_backup_schedule_get(db, schedule);
}

static gh_status try_to_wipe(struct site *site, bool *done, gh_error *err)
{
    struct store *store = site_store(site);
    struct backup_schedule schedule = {0};
    struct db *db;
    int64_t bytes = 0;
    TRY(store_read_briefly(store, &db, err));
    TRY(store_finish(db, read_need(db, &bytes, &schedule)));
    *done = bytes == 0;
    if (*done)
        return GH_OK;

    /*
     * A large database waits for the hour of the daily backup, which the site chose as a quiet
     * time.
     */
    if (bytes > LARGEST_AT_ANY_HOUR &&
        zone_wall_time(site_zone(site), clock_now()).hour != schedule.hour)
        return store_empty_log(store, err);
    /*
     * A rebuild needs room for a temporary copy of the database, and for another copy in the log.
     */
    if (picture_room_free(site_folder(site)) < 2 * bytes + picture_room_reserve() / 2) {
        TRY(store_empty_log(store, err));
        return FAIL(err, GH_STORAGE, "the disk has no room to rebuild the database");
    }
    TRY(store_wipe(store, err));
    *done = true;
    return GH_OK;
}

bool erase_wipe_if_possible(struct site *site)
{
    gh_error err;
    bool done = false;
    gh_status status = GH_BUSY;
    for (unsigned tries = 0; status == GH_BUSY && tries < TRIES_IN_A_ROW; tries++)
        status = try_to_wipe(site, &done, &err);
    if (status != GH_OK && status != GH_BUSY)
        log_error("cannot wipe the database after an erasure: %s", err.message);
    return done;
}

static void finish_wipes(struct site *site)
{
    struct site_watch pause = {0};
    do
        erase_wipe_if_possible(site);
    while (site_wait(site, &pause, clock_steady_ms() + BETWEEN_TRIES_MS));
}

const struct service erase_wipe_service = {finish_wipes};
