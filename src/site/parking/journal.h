/* Writes the car park's events, and the exceptions that a manager should look into. */
#ifndef SITE_PARKING_JOURNAL_H
#define SITE_PARKING_JOURNAL_H

#include "store/event_kinds.h"
#include "store/parking/lanes.h"
#include "store/parking/lots.h"
#include "store/parking/plate_reads.h"

/* Leave out what does not apply. */
struct journal_entry {
    enum event_kind kind; /* An exception needs none. */
    int64_t time;
    const struct lane_row *lane;
    const struct stay *stay;
    uint32_t card;               /* The stay's, unless given. */
    const struct read_row *read; /* What a camera saw. */
    int64_t device_id;
    const char *cause; /* A code. */
    int64_t amount;
    const char *who, *reason; /* An operator, and their own words. */
    bool alarm;
    const uint8_t *raw;
    size_t raw_size;
};

gh_status journal_event(struct db *db, struct journal_entry entry);
/* A row in the report of exceptions, whose kind is `cause`; and an event with that reason. */
gh_status journal_exception(struct db *db, struct journal_entry entry);

#endif
