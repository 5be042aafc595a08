/* Stores a board's records as events, at the instants that its clock's readings stand for. */
#ifndef SITE_DOORS_EVENTS_H
#define SITE_DOORS_EVENTS_H

#include "site/driver.h"

/* Describes a period in which the board's clock differed from the site's. */
struct clock_fault {
    uint32_t through; /* The last record affected. A driver lowers this if records move down. */
    bool lasting;
    int64_t reading; /* The board's last reading, in wall-clock seconds; 0 if it was invalid. */
    bool only_zone;  /* The clock was right except for a change of the zone's offset. */
    int32_t offset;
    int64_t lead; /* How many seconds the board is ahead, while it is trusted over the machine. */
};

/*
 * Stores the record at that index. The driver gives its kind, reason, door, reader, direction, card
 * (the plain value, or 0), device_time, raw bytes and whether it is an alarm. `last_time` is the
 * instant of the record before, or 0, and becomes this one's: keep it with the cursor.
 *
 * Before storing a backlog, see board_yields_store().
 */
gh_status board_event_add(struct device *device, struct db *db, struct event event, uint32_t index,
                          int64_t *last_time);

/* The poll calls this after it has judged the board's clock. */
void board_watch_clock_fault(struct device *device);

#endif
