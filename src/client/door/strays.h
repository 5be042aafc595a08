/*
 * A reply to a read by index does not say which index it answers. On a serial line or TCP, one that
 * comes very late, or a second time, could pass for the record or permission being read. Any such
 * stray repeats something heard lately, unless its request was never answered at all.
 */
#ifndef CLIENT_DOOR_STRAYS_H
#define CLIENT_DOOR_STRAYS_H

#include <gatehouse/door.h>

struct door_strays;

/* Returns NULL when out of memory. Release the result with free(). */
struct door_strays *door_strays_new(void);

/* Records how an exchange ended. `reply` is NULL if the exchange failed. */
void door_strays_note(gh_door *board, const gh_door_message *request, const gh_door_message *reply);

/*
 * Works like gh_door_call, but accepts an answer that may be a stray only after the board gives it
 * twice in a row.
 */
gh_status door_read_surely(gh_door *board, const gh_door_message *request, gh_door_message *reply,
                           gh_error *err);

#endif
