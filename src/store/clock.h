/*
 * Whether the site trusts the machine's clock. site/clock/ decides, and the store keeps the
 * verdict.
 */
#ifndef STORE_CLOCK_H
#define STORE_CLOCK_H

#include "store/store.h"

/* The numbers are stored. */
enum clock_state {
    CLOCK_TRUSTED = 0,
    CLOCK_CHECKING = 1, /* Waiting a few seconds for the devices' clocks. This is not a doubt. */
    CLOCK_BEHIND = 2,   /* The clock reads earlier than a time already seen. */
    CLOCK_AHEAD = 3,    /* The clock jumped forward, and nothing confirms it. */
    CLOCK_OUTVOTED = 4, /* The devices agree on another time. */
};

struct clock_verdict {
    enum clock_state state;
    /*
     * Counts the starts and ends of doubts, across restarts; 0 before the first. Store it beside a
     * time, and the two functions below can tell later whether that time may be relied on.
     */
    int64_t mark;

    /* The machine's time. The next two equal it, unless the clock is in doubt or being checked. */
    int64_t now;
    int64_t dates_at; /* The instant by which dates are judged. It stands still during a doubt. */
    int64_t reckoned; /* The last trusted time plus the time seen to pass since. */
    int64_t devices_time; /* What the devices that outvote the machine read, or 0. */
    bool may_delete;      /* The clock is sure enough for deleting old data. */

    /* The cause of the present doubt, or else of the last. */
    enum clock_state cause;
    int64_t error; /* About how many seconds ahead the clock seemed to be. */
    bool ended_by_admin;
};

static inline bool clock_state_is_doubt(enum clock_state state)
{
    return state >= CLOCK_BEHIND;
}

const char *store_clock_state_name(enum clock_state state); /* "behind" */

/* The time by which logins and tokens begin and end. A wrong clock neither revives nor ends one. */
static inline int64_t clock_login_time(struct clock_verdict verdict)
{
    return clock_state_is_doubt(verdict.state) ? verdict.reckoned : verdict.now;
}

/* Two clocks agree if they are this close. A cheap clock drifts this far in a few months. */
#define CLOCK_AGREEMENT_SECONDS 300

/* Whether a device's reading is to be believed, although the machine's clock differs from it. */
bool store_clock_believes_device(struct clock_verdict verdict, int64_t reading);

/* Whether the clock was in doubt when this mark was taken. */
static inline bool clock_mark_is_doubtful(int64_t mark)
{
    return mark % 2 != 0;
}

/* Whether it was in doubt at any moment from the first mark to the second. */
static inline bool clock_marks_span_doubt(int64_t first, int64_t second)
{
    return first != second || clock_mark_is_doubtful(first);
}

/*
 * Returns the current verdict without running SQL. In a store with no site, the clock is trusted.
 */
struct clock_verdict store_clock(const struct db *db);

/* The instant by which to judge dates: `now`, unless the clock that gave it is not trusted. */
int64_t store_clock_for_dates(const struct db *db, int64_t now);

/* Sets the function that supplies the verdict. Call this before the store is used. */
typedef struct clock_verdict store_clock_source(void *context);
void store_use_clock(struct store *store, store_clock_source *source, void *context);

/* The verdict as it was last saved: state, mark, dates_at, reckoned, cause and error. */
gh_status store_clock_load(struct db *db, struct clock_verdict *verdict);
gh_status store_clock_save(struct db *db, const struct clock_verdict *verdict);

/* The offset from UTC at which each device's clock was last seen right. */
typedef bool store_clock_offset_taker(void *context, int64_t device_id, int32_t offset);
gh_status store_clock_offsets(struct db *db, store_clock_offset_taker *take, void *context);
gh_status store_clock_offset_save(struct db *db, int64_t device_id, int32_t offset);

#endif
