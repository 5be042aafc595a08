/* Who told a board to open a door, kept until the board's own record of it is collected. */
#ifndef STORE_DOOR_REMOTE_OPENINGS_H
#define STORE_DOOR_REMOTE_OPENINGS_H

#include "store/events.h"

struct remote_opening {
    int64_t device_id;
    unsigned door;
    const char *who;
    int64_t earliest, latest; /* The instants between which the board can have obeyed. */
    int64_t board_offset;     /* The board's wall-clock seconds minus the instant. */
    bool answered;
};

gh_status store_remote_opening_add(struct db *db, const struct remote_opening *opening);
/* Removes the order that the event records, and gives who gave it; or "" if there is none. */
gh_status store_remote_opening_take(struct db *db, const struct event *event, char *who,
                                    size_t size);

#endif
