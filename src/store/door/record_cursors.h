/* How far each door board's records have been stored. */
#ifndef STORE_DOOR_RECORD_CURSORS_H
#define STORE_DOOR_RECORD_CURSORS_H

#include "store/store.h"

enum {
    CURSOR_TAIL_SIZE = 64
};

/*
 * Every record up to `top` is stored, except those in the hole. A zeroed cursor covers no records.
 */
struct record_cursor {
    uint32_t top;
    /* The last few records, as the driver packs them. The driver finds its place again by these. */
    uint8_t tail[CURSOR_TAIL_SIZE];
    size_t tail_size;
    uint32_t hole_first, hole_last;
    uint32_t purge;
    int64_t last_time;
};

struct record_source {
    int64_t device_id;
    uint32_t serial;
    const char *layout;
};

/* A cursor that was kept for another serial number or layout reads as zeroed. */
gh_status store_cursor_get(struct db *db, struct record_source source,
                           struct record_cursor *cursor);
gh_status store_cursor_set(struct db *db, struct record_source source,
                           const struct record_cursor *cursor);

#endif
