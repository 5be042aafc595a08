/*
 * Time zones. An instant is seconds since 1970 UTC, in an int64_t.
 *
 * A loaded zone is a table that never changes and is never freed, so a look-up is pure and takes
 * no lock. It covers 1970 to 2120; outside that, the nearest offset holds.
 */
#ifndef UTIL_ZONE_H
#define UTIL_ZONE_H

#include <gatehouse/datetime.h>

struct zone;

#define INSTANT_TEXT_SIZE 40

/*
 * Loads an IANA zone such as "Asia/Shanghai", by an old name too, or a POSIX rule such as "CST-8".
 * NULL is the machine's own, and fails if that cannot be told.
 */
gh_status zone_load(const char *name, const struct zone **zone, gh_error *err);
const char *zone_name(const struct zone *zone);

/* Seconds east of UTC at an instant, and the next instant at which that changes (or INT64_MAX). */
int32_t zone_offset(const struct zone *zone, int64_t instant);
int64_t zone_next_change(const struct zone *zone, int64_t instant);

gh_datetime zone_wall_time(const struct zone *zone, int64_t instant);

/*
 * Returns the instant of a wall-clock time. In a repeated hour, zone_instant gives the first
 * instant and zone_instant_near the one nearer to `hint`. A time that the clocks skipped is read
 * with the earlier offset.
 */
int64_t zone_instant(const struct zone *zone, gh_datetime wall);
int64_t zone_instant_near(const struct zone *zone, gh_datetime wall, int64_t hint);

/* RFC 3339 with the zone's offset. Returns `text`. */
const char *zone_format(const struct zone *zone, int64_t instant, char text[INSTANT_TEXT_SIZE]);

/* Reads RFC 3339; a time without an offset, as the zone's wall clock; or a date, as its start. */
gh_status zone_parse(const struct zone *zone, const char *text, int64_t *instant, gh_error *err);

#endif
