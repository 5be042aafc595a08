/* The pieces of a frame's data, read and written in one layout. */
#ifndef PROTO_DOOR_FIELDS_H
#define PROTO_DOOR_FIELDS_H

#include <gatehouse/door_proto.h>

#include "base/cursor.h"

enum {
    DOOR_FIRST_YEAR = 2000,
    DOOR_UNWRITTEN = 0xFF,
};

/* time.c: the packed forms of two bytes each, and the clock's seven bytes of BCD. */
gh_date door_read_date(struct reader *in);
void door_write_date(struct writer *out, gh_date date);
uint32_t door_read_time_of_day(struct reader *in);
void door_write_time_of_day(struct writer *out, uint32_t seconds);
gh_datetime door_read_clock(struct reader *in);
void door_write_clock(struct writer *out, gh_datetime time);

/* record.c */
bool door_is_blank(const uint8_t *bytes, size_t size);

/* parts.c */
void door_read_part(struct reader *in, gh_door_layout layout, gh_door_part part,
                    gh_door_message *message);
void door_write_part(struct writer *out, gh_door_layout layout, gh_door_part part,
                     const gh_door_message *message);

/* check.c */
gh_status door_check_request(gh_door_layout layout, const gh_door_message *request, gh_error *err);

#endif
