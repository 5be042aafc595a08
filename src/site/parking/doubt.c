#include "site/parking/doubt.h"

#include "base/base.h"
#include "store/clock.h"

int64_t doubt_best_time(const struct db *db, int64_t now)
{
    struct clock_verdict clock = store_clock(db);
    if (!clock_state_is_doubt(clock.state))
        return now;
    return clock.devices_time ? clock.devices_time : clock.reckoned;
}

int64_t doubt_stay_time(const struct db *db, const struct stay *stay, int64_t now)
{
    /* A stay that began on the wrong clock is best measured on the same one. */
    return stay->clock_mark == store_clock(db).mark ? now : doubt_best_time(db, now);
}

bool doubt_is_covered(const struct db *db, const struct stay *stay, int64_t now)
{
    return stay->covered_until > MAX(now, doubt_best_time(db, now));
}

enum stay_doubt doubt_about_stay(const struct db *db, const struct stay *stay, int64_t until)
{
    struct clock_verdict clock = store_clock(db);
    /* The fee does not depend on the length if the stay has no entry, or if a pass covers it. */
    if (!stay->entered || doubt_is_covered(db, stay, until))
        return DOUBT_NONE;
    if (stay->doubt)
        return stay->doubt;
    if (stay->vouched)
        return stay->vouched_mark == clock.mark ? DOUBT_NONE : DOUBT_CLOCK;
    if (clock_marks_span_doubt(stay->clock_mark, clock.mark) || stay_is_ahead_of(stay, until))
        return DOUBT_CLOCK;
    return DOUBT_NONE;
}

enum stay_doubt doubt_about_running_stay(const struct db *db, const struct stay *stay, int64_t now)
{
    if (!stay->fixed_fee)
        return doubt_about_stay(db, stay, now);
    /* A fixed fee does not depend on the clock. But after a restore, the car may already have
     * left. */
    return stay->doubt == DOUBT_RESTORE ? DOUBT_RESTORE : DOUBT_NONE;
}

void doubt_vouch(const struct db *db, struct stay *stay, int64_t now)
{
    /* An entry time in the future would make all the time until then free. */
    stay->entered = MIN(stay->entered, now);
    stay->doubt = DOUBT_NONE;
    stay->vouched = true;
    stay->vouched_mark = store_clock(db).mark;
}

gh_status doubt_check_date(struct db *db)
{
    if (clock_state_is_doubt(store_clock(db).state))
        return FAIL(db_error(db), GH_CONFLICT,
                    "the server's clock is in doubt, so a renewal could buy the wrong days: have "
                    "the clock mended first");
    return GH_OK;
}
