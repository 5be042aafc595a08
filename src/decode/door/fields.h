/* Names the fields of one part of a door frame's data. */
#ifndef DECODE_DOOR_FIELDS_H
#define DECODE_DOOR_FIELDS_H

#include <gatehouse/door_proto.h>

#include "decode/decoder.h"

struct door_walk {
    struct decoding *frame;
    size_t at;
    gh_door_layout layout;
    gh_door_message message;
    /* The request that a reply answers. Its function is 0 if it is not known. */
    gh_door_message request;
};

/* Fields follow one another, so each says only how long it is. */
GH_PRINTF(4, 5)
void door_field(struct door_walk *walk, size_t size, const char *name, const char *format, ...);
void door_part_fields(struct door_walk *walk, gh_door_part part);

#endif
