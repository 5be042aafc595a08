/* Some v80 boards keep one entry for all of a card's doors, so a change at one door touches all. */
#ifndef CLI_DOOR_SHARED_ENTRY_H
#define CLI_DOOR_SHARED_ENTRY_H

#include <gatehouse/door.h>

#include "cli/command.h"

/*
 * `others` is the card's entry without this door, if the board is such a one and the card has other
 * doors there. Otherwise its card is 0.
 */
gh_status door_find_shared_entry(struct cli *cli, gh_door *board, uint32_t card, unsigned door,
                                 gh_door_permission *others);
/* Puts an entry, and keeps the card's other doors as they are; or refuses. */
gh_status door_put_keeping_others(struct cli *cli, gh_door *board, gh_door_permission entry);
/* Replaces all of the card's entries with this one. */
gh_status door_replace_shared_entry(gh_door *board, gh_door_permission entry, gh_error *err);

#endif
