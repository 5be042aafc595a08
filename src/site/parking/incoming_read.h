/* Processes a camera's read, inside the write transaction that stores it. */
#ifndef SITE_PARKING_INCOMING_READ_H
#define SITE_PARKING_INCOMING_READ_H

#include "site/parking/gate.h"
#include "site/parking/plate_read.h"

enum {
    REPEAT_SECONDS = 8,   /* For so long, a plate that is read again is the same car. */
    STANDS_SECONDS = 300, /* How long a car may stand at a barrier between two of its reads. */
};

struct incoming_read {
    const struct plate_read *read;
    struct read_row row;
    struct read_row original; /* Zeroed, unless the camera has sent this very read before. */
    bool stale;               /* It has waited too long to open anything. */
    bool open_again;          /* Set for a repeat whose reply is to open as the first did. */
};

/* plate_read.c */

/* Fills in `row` and `original`. */
gh_status incoming_read_begin(struct db *db, int64_t lane_id, int64_t now,
                              struct incoming_read *incoming);
/* Stores a read on which nothing is decided, with an event that says why. `lane` may be NULL. */
gh_status incoming_read_note(struct db *db, const struct lane_row *lane, const char *why,
                             struct incoming_read *incoming);
/* Lists the passage of the car of a read as unseen, by its stay if it has one. */
gh_status incoming_read_doubt_passage(struct db *db, const struct lane_row *lane, int64_t now,
                                      const struct read_row *read);
/* Handles a repeated read that comes too late to get the same answer as the first. */
gh_status incoming_read_doubt_reply(struct db *db, const struct lane_row *lane, int64_t now,
                                    const struct incoming_read *incoming);

/* live_read.c: a live, fake or turned-back read, on its lane's worker. */
gh_status live_read_decide(const struct gate *gate, const struct lane *machine,
                           struct incoming_read *incoming, struct lane_signal *signal);

/* stored_read.c */
gh_status stored_read_file(struct db *db, const struct lane_row *lane, int64_t now,
                           struct incoming_read *incoming);

#endif
