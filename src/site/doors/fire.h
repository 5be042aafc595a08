/*
 * Whether a board's fire input is holding its doors released, which a lock-down must not undo.
 *
 * Some boards report the input itself. The rest report only the moment at which it comes on, and
 * only if that alarm is turned on, so the input is read from their relays: a door that is in
 * controlled mode, and stays unlocked with no record to say why, is being held by something.
 */
#ifndef SITE_DOORS_FIRE_H
#define SITE_DOORS_FIRE_H

#include "site/doors/family.h"

/* In each set of doors, bit 0 is door 1. */
struct fire_input {
    /*
     * These come from the plan. The relay of a door that is held open or closed says nothing about
     * the fire input.
     */
    uint8_t all_doors, open_doors, closed_doors;
    bool relays_held; /* A lock-down has closed the doors, or may have. */

    bool on;
    bool raised;      /* The board has raised its fire alarm, and the relays are not yet checked. */
    bool explained;   /* Records account for the doors that were last unlocked. */
    uint8_t released; /* The doors that the input is thought to be holding unlocked. */
};

/* The board has raised its fire alarm. The input counts as on until a poll shows otherwise. */
void fire_input_raise(struct fire_input *input);

/* Updates the input from a poll. `before` is the previous poll, or NULL. */
void fire_input_poll(struct fire_input *input, const struct board_status *before,
                     const struct board_status *status);

#endif
