/* The names that a site gives to its boards' doors. */
#ifndef STORE_DOORS_H
#define STORE_DOORS_H

#include "store/devices.h"

struct door_row {
    int64_t id, device_id;
    unsigned number;
    char name[DEVICE_NAME_SIZE];
    char device[DEVICE_NAME_SIZE]; /* The device's name. Read only. */
    char sensor[16];               /* "none", "normal" (1 is open) or "inverted". */
    char area[DEVICE_NAME_SIZE];   /* Or empty. Read only: see store/door/areas.h. */
};

struct door_rows {
    ARRAY_OF(struct door_row);
};

/* GH_NOT_FOUND if there is none. */
gh_status store_door_named(struct db *db, const char *name, struct door_row *row);
/* A door that the site does not use has id 0, and no names. */
gh_status store_door_at(struct db *db, int64_t device_id, unsigned number, struct door_row *row);
/* Lists one device's doors, or all for 0, in order of device and number. */
gh_status store_doors(struct db *db, int64_t device_id, struct door_rows *doors);
/*
 * Lists the doors in an area that have the text in their own, their area's or their board's name.
 * NULL leaves either filter out.
 */
gh_status store_doors_matching(struct db *db, const char *area, const char *text,
                               struct door_rows *doors);

/* Adds or updates the door at that device and number, which keeps its id. */
gh_status store_door_save(struct db *db, const struct door_row *row);
/* Makes `names` a device's doors, from 1 up. A null leaves that door unused. */
gh_status store_doors_name(struct db *db, int64_t device_id, const json_t *names);

#endif
