/*
 * A reply to a read by index does not say which index it answers. On a serial line or TCP, one that
 * comes very late, or a second time, could pass for the record or permission being read. Any such
 * stray repeats something heard lately, unless its request was never answered at all.
 */
#ifndef CLIENT_DOOR_STRAYS_H
#define CLIENT_DOOR_STRAYS_H

#include <gatehouse/door.h>

struct door_strays;

struct door_strays *door_strays_new(void); /* For free(). NULL when out of memory. */

/* Takes in how an exchange ended. `reply` is NULL if it failed. */
void door_strays_note(gh_door *board, const gh_door_message *request, const gh_door_message *reply);

/* As gh_door_call, but an answer that may be a stray stands only once it is given twice running. */
gh_status door_read_surely(gh_door *board, const gh_door_message *request, gh_door_message *reply,
                           gh_error *err);

#endif
