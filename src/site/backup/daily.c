#include "site/backup/daily.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/base.h"
#include "base/text.h"
#include "site/backup/backup.h"
#include "site/backup/backup_pictures.h"
#include "site/backup/destination.h"
#include "site/clock/clock.h"
#include "site/folder.h"
#include "store/settings.h"
#include "store/site_faults.h"
#include "util/clock.h"
#include "util/log.h"
#include "util/message_json.h"

enum {
    BETWEEN_LOOKS_MS = SECONDS_PER_MINUTE * MS_PER_SECOND,
    WHILE_CHECKING_MS = MS_PER_SECOND,
    BETWEEN_TRIES_SECONDS = SECONDS_PER_HOUR,
};

struct run {
    struct backup_schedule schedule;
    char identity[40];
    int64_t time;
    char file[PATH_MAX];
};

/* While the clock is in doubt this goes by the time seen to pass, so backups go on daily. */
static int64_t time_for_backups(const struct site *site)
{
    return clock_login_time(site_clock(site));
}

static int64_t size_of(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 ? facts.st_size : 0;
}

static gh_status read_run(struct db *db, struct run *run)
{
    json_t *identity;
    TRY(store_backup_schedule_get(db, &run->schedule));
    TRY(store_setting_get(db, "identity", &identity));
    text_copy(run->identity, sizeof run->identity,
              json_is_string(identity) ? json_string_value(identity) : "");
    json_decref(identity);
    return GH_OK;
}

/* No backup within `keep` is deleted until the new one has been checked. */
static gh_status make(struct site *site, struct run *run, gh_error *err)
{
    const struct backup_schedule *schedule = &run->schedule;
    const char *data = site_folder(site);
    char folder[PATH_MAX], database[PATH_MAX];
    struct db *db;
    unsigned highest;
    int64_t pictures;
    TRY(store_read(site_store(site), &db, err));
    TRY(store_finish(db, read_run(db, run)));
    TRY(backup_find_folder(schedule, data, folder, err));
    TRY(backup_rotate(folder, run->identity, schedule->keep, &highest, err));

    text_format(database, sizeof database, "%s/" SITE_DATABASE, data);
    TRY(backup_measure_pictures(data, schedule->car_pictures, &pictures, err));
    TRY(backup_check_room(schedule, data, folder, size_of(database) + pictures, err));
    backup_daily_path(folder, run->identity, highest + 1, run->time, run->file);
    TRY(backup_save(data, run->file,
                    BACKUP_CHECKED | (schedule->car_pictures ? BACKUP_CAR_PICTURES : 0), err));
    return backup_rotate(folder, run->identity, schedule->keep, &highest, err);
}

gh_status backup_end_failure(struct db *db)
{
    TRY(store_backup_set_problem(db, NULL));
    return store_fault_end(db, EVENT_BACKUP_FAILED, EVENT_BACKUP_RECOVERED);
}

static gh_status record_success(struct db *db, struct run *run)
{
    int64_t bytes = size_of(run->file);
    text_mend(run->file); /* The data folder's name need not be UTF-8. */
    TRY(store_backup_set_covered(db, run->time));
    TRY(store_backup_set_last(db, run->time, run->file, bytes));
    return backup_end_failure(db);
}

static gh_status record_failure(struct db *db, const gh_error *why)
{
    json_t *detail = json_pack("{so}", "why", message_of_error(why));
    gh_status status = detail ? store_backup_set_problem(db, json_object_get(detail, "why"))
                              : FAIL_MEMORY(db_error(db));
    if (status == GH_OK)
        status = store_fault_begin(db, &(struct event){EVENT_BACKUP_FAILED, .detail = detail});
    json_decref(detail);
    return status;
}

gh_status backup_run_daily(struct site *site, gh_error *err)
{
    static pthread_mutex_t running = PTHREAD_MUTEX_INITIALIZER;
    if (pthread_mutex_trylock(&running) != 0)
        return FAIL(err, GH_BUSY, "a backup is being made already");
    struct run run = {.time = time_for_backups(site)};
    gh_status status = make(site, &run, err);

    gh_error unrecorded;
    struct db *db;
    if (store_write(site_store(site), &db, &unrecorded) != GH_OK ||
        store_finish(db, status == GH_OK ? record_success(db, &run) : record_failure(db, err)) !=
            GH_OK)
        log_error("cannot record how the backup went: %s", unrecorded.message);
    pthread_mutex_unlock(&running);
    return status;
}

/* The latest instant, up to `now`, at which that hour of the site's day began. */
static int64_t last_occurrence(const struct zone *zone, unsigned hour, int64_t now)
{
    gh_datetime wall = {zone_wall_time(zone, now).date, (uint8_t)hour};
    if (zone_instant(zone, wall) > now)
        wall.date = gh_date_from_days(gh_date_to_days(wall.date) - 1);
    return zone_instant(zone, wall);
}

/* The service keeps this in memory, since a full disk may keep it out of the database. */
struct memory {
    int64_t made_at, failed_at;
};

static bool is_due(const struct site *site, const struct backup_schedule *schedule,
                   const struct memory *memory, int64_t now)
{
    if (!schedule->enabled || llabs(now - memory->failed_at) < BETWEEN_TRIES_SECONDS)
        return false;
    /* A clock that has been put back must not stop backups until it has caught up. */
    int64_t covered_at = schedule->covered_at, horizon = now + SECONDS_PER_DAY;
    covered_at =
        MAX(covered_at > horizon ? 0 : covered_at, memory->made_at > horizon ? 0 : memory->made_at);
    /* A backup that was due while the machine was off is therefore made as soon as it runs
     * again. */
    return covered_at < last_occurrence(site_zone(site), schedule->hour, now);
}

static gh_status look(struct site *site, struct memory *memory, gh_error *err)
{
    struct db *db;
    struct backup_schedule schedule = {0};
    int64_t now = time_for_backups(site);
    TRY(store_read_briefly(site_store(site), &db, err));
    TRY(store_finish(db, store_backup_schedule_get(db, &schedule)));
    if (!schedule.covered_at) {
        TRY(store_write(site_store(site), &db, err));
        return store_finish(db, store_backup_set_covered(db, now));
    }
    if (!is_due(site, &schedule, memory, now))
        return GH_OK;
    gh_status status = backup_run_daily(site, err);
    if (status == GH_BUSY)
        return GH_OK;
    *(status == GH_OK ? &memory->made_at : &memory->failed_at) = now;
    return status;
}

static void back_up_daily(struct site *site)
{
    struct site_watch watch = {TOPIC_SETTINGS};
    struct memory memory = {0};
    for (int64_t due_ms = 0; site_wait(site, &watch, due_ms);) {
        gh_error err;
        bool is_checking = site_clock(site).state == CLOCK_CHECKING;
        if (!is_checking && look(site, &memory, &err) != GH_OK)
            log_error("cannot make the daily backup: %s", err.message);
        due_ms = clock_steady_ms() + (is_checking ? WHILE_CHECKING_MS : BETWEEN_LOOKS_MS);
    }
}

const struct service backup_daily_service = {back_up_daily};
