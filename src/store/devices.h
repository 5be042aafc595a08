/* The site's devices. */
#ifndef STORE_DEVICES_H
#define STORE_DEVICES_H

#include <jansson.h>

#include "store/store.h"
#include "util/array.h"

enum {
    DEVICE_NAME_SIZE = 257, /* 64 characters */
    DEVICE_LINK_SIZE = 320,
};

struct device_row {
    int64_t id;
    char name[DEVICE_NAME_SIZE];
    char kind[16];
    char link[DEVICE_LINK_SIZE];
    char bus[DEVICE_LINK_SIZE];
    uint32_t address;
    json_t *settings; /* An object, which the row owns. */
    int64_t revision;
};

struct device_rows {
    ARRAY_OF(struct device_row);
};

void store_device_row_free(struct device_row *row);
void store_device_rows_free(struct device_rows *rows);

/* GH_NOT_FOUND if there is none. */
gh_status store_device_named(struct db *db, const char *name, struct device_row *row);
gh_status store_device_get(struct db *db, int64_t id, struct device_row *row);
/* In order of id: those of one kind, or all for NULL. Free the rows after a failure too. */
gh_status store_devices(struct db *db, const char *kind, struct device_rows *devices);

/*
 * Inserts the row and sets its id if that is 0, or else updates it. Refuses a clash with another
 * device.
 */
gh_status store_device_save(struct db *db, struct device_row *row);
/* Copies this device's link to the other devices on its bus, as when the bus changes speed. */
gh_status store_device_share_link(struct db *db, const struct device_row *row);
/* Stores how many bits of a card the device can tell apart. `before` is the old value, or 0. */
gh_status store_device_set_card_bits(struct db *db, int64_t id, unsigned bits, unsigned *before);
gh_status store_device_delete(struct db *db, int64_t id);

#endif
