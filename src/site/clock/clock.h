/*
 * The site's clock: the machine's, and whether to believe it. Safe from any thread and under any
 * lock. It knows no subject and no driver, so that all of them can ask it.
 *
 * Code that holds a transaction gets the same verdict from store_clock(db). To learn later whether
 * a doubt touched something, store the verdict's `mark` with it: see store/clock.h.
 */
#ifndef SITE_CLOCK_CLOCK_H
#define SITE_CLOCK_CLOCK_H

#include "site/site.h"
#include "store/clock.h"

/* How soon a driver that may not set a clock yet should read it and ask again. */
#define SITE_CLOCK_ASK_AGAIN_MS 1000

struct clock_verdict site_clock(const struct site *site);
bool site_clock_in_doubt(const struct site *site);

/*
 * These give the instant, and the day since 1970, by which the site judges dates. Both stand still
 * while the clock is in doubt.
 */
gh_datetime site_clock_dates_at(const struct site *site);
int32_t site_clock_today(const struct site *site);

/*
 * A driver reports every reading of its device's clock at once, even a wrong or invalid one.
 * Returns whether the driver may set that clock now.
 */
bool site_clock_report(const struct site *site, int64_t device_id, gh_datetime reading);
/* Whether a driver may set its device's clock, for a device whose clock cannot be read. */
bool site_clock_may_set(const struct site *site);
/* The device has been removed or changed, and its readings no longer count. */
void site_clock_forget(const struct site *site, int64_t device_id);

/*
 * Ends a doubt because an admin says that the clock is right. It works even on a full disk. Call it
 * outside any transaction.
 */
void site_clock_confirm(struct site *site);

/* For site.c, which opens it before any device starts and runs its service. */
struct site_clock;
gh_status site_clock_open(struct store *store, struct site_clock **clock, gh_error *err);
void site_clock_close(struct site_clock *clock);
struct site_clock *site_clock_of(const struct site *site);
extern const struct service site_clock_service;

#endif
