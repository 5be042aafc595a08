/* Makes an alarm of a long outage, and notices when the cause of a standing alarm has passed. */
#include <stdlib.h>

#include "base/base.h"
#include "site/doors/board.h"
#include "site/fleet.h"
#include "store/standing_alarms.h"
#include "util/clock.h"
#include "util/log.h"

enum {
    LOOK_EVERY_MS = 500,
    OUTAGE_SECONDS = 3 * SECONDS_PER_MINUTE, /* Longer than a switch takes to restart. */
};

struct findings {
    struct id_list to_raise, to_end;
    bool must_look_again; /* The state may change without a commit to announce it. */
};

/*
 * Only a report from the board ends the alarm. An offline board may be offline because of the fire.
 */
static bool has_passed(struct site *site, const struct standing_alarm *alarm)
{
    struct board_state board;
    if (!alarm->device_id)
        return true;
    if (!fleet_shared(site, alarm->device_id, &board, sizeof board))
        return false;
    if (!alarm->door)
        return board.fire_known && !board.fire;
    /* An input with no contact on it reads 1 for ever, so one that has never read 0 is not used. */
    bool is_wired = alarm->has_sensor || board.sensors_wired >> (alarm->door - 1) & 1;
    bool reads_one = board.sensors >> (alarm->door - 1) & 1;
    return board.polled && (!is_wired || reads_one == alarm->inverted);
}

static gh_status find_passed(struct site *site, struct db *db, struct findings *found)
{
    struct standing_alarms alarms = {0};
    gh_status status = store_standing_alarms(db, &alarms);
    found->must_look_again |= alarms.count > 0;
    for (size_t i = 0; status == GH_OK && i < alarms.count; i++)
        if (has_passed(site, &alarms.items[i]) && !ARRAY_PUSH(&found->to_end, alarms.items[i].id))
            status = FAIL_MEMORY(db_error(db));
    ARRAY_FREE(&alarms);
    return status;
}

static gh_status find_long_outages(struct site *site, struct db *db, struct findings *found)
{
    struct id_list devices = {0};
    gh_status status = fleet_list_offline(site, &devices) ? GH_OK : FAIL_MEMORY(db_error(db));
    for (size_t i = 0; status == GH_OK && i < devices.count; i++) {
        int64_t id = 0, since = 0;
        status = store_outage_without_alarm(db, devices.items[i], &id, &since);
        found->must_look_again |= id != 0;
        /*
         * After a step of the clock, the outage's length is unknown, and an early alarm is the
         * safer error.
         */
        if (id && llabs(clock_now() - since) >= OUTAGE_SECONDS && !ARRAY_PUSH(&found->to_raise, id))
            status = FAIL_MEMORY(db_error(db));
    }
    ARRAY_FREE(&devices);
    return status;
}

static gh_status find(struct site *site, struct db *db, struct findings *found)
{
    TRY(find_passed(site, db, found));
    return find_long_outages(site, db, found);
}

static gh_status apply(struct db *db, const struct findings *found)
{
    db_touch(db, TOPIC_ALARMS);
    for (size_t i = 0; i < found->to_raise.count; i++)
        TRY(store_alarm_raise(db, found->to_raise.items[i]));
    for (size_t i = 0; i < found->to_end.count; i++)
        TRY(store_alarm_end_standing(db, found->to_end.items[i]));
    return GH_OK;
}

static gh_status look(struct site *site, struct findings *found, gh_error *err)
{
    struct db *db;
    TRY(store_read_briefly(site_store(site), &db, err));
    TRY(store_finish(db, find(site, db, found)));
    if (found->to_raise.count + found->to_end.count == 0)
        return GH_OK;
    TRY(store_write(site_store(site), &db, err));
    return store_finish(db, apply(db, found));
}

static void watch_alarms(struct site *site)
{
    struct site_watch news = {TOPIC_EVENTS | TOPIC_HEALTH}, pause = {0};
    bool must_look_again = false;
    while (site_wait(site, &news, must_look_again ? 0 : NEVER)) {
        gh_error err;
        struct findings found = {0};
        gh_status status = look(site, &found, &err);
        if (status != GH_OK && !store_failing_since(site_store(site)))
            log_error("cannot follow the alarms: %s", err.message);
        must_look_again = found.must_look_again || status != GH_OK;
        ARRAY_FREE(&found.to_raise);
        ARRAY_FREE(&found.to_end);
        site_wait(site, &pause, clock_steady_ms() + LOOK_EVERY_MS);
    }
}

const struct service alarm_watch = {watch_alarms};
