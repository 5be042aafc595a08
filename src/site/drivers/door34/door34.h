/* The driver of the 34-byte door boards. Everything here is for the board's worker. */
#ifndef SITE_DRIVERS_DOOR34_DOOR34_H
#define SITE_DRIVERS_DOOR34_DOOR34_H

#include <gatehouse/door.h>

#include "site/doors/board.h"

/* These numbers are stored. */
enum door34_variant {
    DOOR34_CLASSIC,
    DOOR34_V80,
    DOOR34_V80_BY_CARD, /* A put replaces the card's entry, whatever its door. */
};

struct door34 {
    struct board board;
    gh_door *client;
    gh_door_status status; /* From the last poll, with the layout and the newest record. */

    bool keying_loaded, keys_by_card;
    bool keying_checked;  /* The keying has been tested since the board came online. */
    bool put_shared_card; /* A card that has several doors has been written. */
    bool told_older_records;
};

static inline struct door34 *door34_of(const struct device *device)
{
    return device->state;
}

/* cards.c: these are as struct door_family describes them. */
const struct board_limits *door34_limits(unsigned variant);
double door34_usual_write_ms(struct device *device);
gh_status door34_count_entries(struct device *device, int64_t *count, gh_error *err);
gh_status door34_put_entry(struct device *device, const struct permission *entry, gh_error *err);
gh_status door34_delete_entry(struct device *device, struct entry_key key, gh_error *err);
gh_status door34_read_entries(struct device *device, struct entry_reading *reading, gh_error *err);
gh_status door34_clear_entries(struct device *device, gh_error *err);
gh_status door34_append_entry(struct device *device, int64_t slot, const struct permission *entry,
                              gh_error *err);
gh_status door34_read_key(struct device *device, int64_t slot, struct entry_key *key,
                          gh_error *err);
gh_status door34_put_profile(struct device *device, unsigned number, const struct profile *profile,
                             gh_error *err);
gh_status door34_read_profile(struct device *device, unsigned number, struct profile *profile,
                              gh_error *err);

/* keying.c: the variant of a board that has just been polled. */
gh_status door34_variant(struct device *device, unsigned *variant, gh_error *err);
/* Tests whether the board keys its entries by card, if there is reason to suspect it. */
gh_status door34_check_keying(struct device *device, gh_error *err);

/* records/duties.c: looks at the poll's count of records, and the newest of them. */
void door34_check_records(struct device *device);

#endif
