/* Whether the disk has room for pictures, which must never take what the database will need. */
#ifndef SITE_PICTURES_ROOM_H
#define SITE_PICTURES_ROOM_H

#include <stdbool.h>
#include <stdint.h>

enum {
    PICTURE_MEGABYTE = 1000 * 1000,
    PICTURE_USUAL_RESERVE_MB = 500,
    PICTURE_NONE_TRIED = -1,
};

/* The free bytes on the folder's disk, or -1 if it will not say. */
int64_t picture_room_free(const char *folder);

/* Whether `size` more would still leave the reserve, and room for a copy of the database. */
bool picture_room_for(const char *folder, int64_t size);

/* The setting is held in memory, so that saving a picture need not use the database. */
void picture_room_set_reserve(int64_t megabytes);
int64_t picture_room_reserve(void); /* In bytes. */

/* Records how saving a car's picture ended: 0, or an errno. Returns true if that is a change. */
bool picture_room_note_outcome(int fault);
/* Returns the last outcome recorded, or PICTURE_NONE_TRIED. */
int picture_room_last_outcome(void);

#endif
