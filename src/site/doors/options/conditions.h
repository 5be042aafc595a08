/* The extra conditions that a door's options put on a card that has the door. */
#ifndef SITE_DOORS_OPTIONS_CONDITIONS_H
#define SITE_DOORS_OPTIONS_CONDITIONS_H

#include "store/doors.h"

/* Appends {"code","message"} for each condition that only the board can judge, at the swipe. */
gh_status door_conditions(struct db *db, const struct door_row *door, bool has_pin,
                          json_t *conditions);

#endif
