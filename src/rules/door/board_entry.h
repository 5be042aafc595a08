/*
 * What a door board holds, in the site's terms and for either layout: permissions, and the time
 * profiles that they point to. Packed, each is what the store keeps and compares.
 */
#ifndef RULES_DOOR_BOARD_ENTRY_H
#define RULES_DOOR_BOARD_ENTRY_H

#include <gatehouse/door_proto.h>

#include "rules/card.h"

enum {
    PROFILE_COUNT = GH_DOOR_LAST_PROFILE + 1,
    PROFILE_LIMIT = PROFILE_COUNT - GH_DOOR_FIRST_PROFILE,
    PROFILE_UNLINKABLE = 255, /* As a link it means none, so it can only begin a chain. */
    PROFILE_TICK_SECONDS = 2,
    PROFILE_UNRESTRICTED = 0x80,

    BOARD_FIRST_DAY = 10957, /* 2000-01-01 */
    PACKED_SIZE = 18,
};

struct board_shape {
    bool v80;
    unsigned card_bits;
};

int32_t board_last_day(struct board_shape shape);

struct entry_key {
    uint32_t card; /* As the board sees it. */
    unsigned door;
};

int entry_key_compare(const void *a, const void *b); /* For qsort: by card, then door. */

struct permission {
    struct entry_key key;
    int32_t first_day, last_day;
    uint32_t pin;
    uint8_t profiles[GH_DOOR_DOORS]; /* A classic entry has only its own door's. */
    bool first_card;
    uint8_t multi_group;
};

struct time_span {
    int32_t first, last; /* Seconds of the day, both included. */
};

struct profile {
    uint8_t days; /* DAY_BITs of the weekdays, or PROFILE_UNRESTRICTED. */
    uint8_t next; /* The profile to try if this one does not admit, or 0. */
    struct time_span spans[GH_DOOR_PERIODS];
    int32_t first_day, last_day;
};

/* Whether this profile itself admits at a wall-clock time, whatever it links to. */
bool profile_admits(const struct profile *profile, gh_datetime time);

/* A zeroed one stands for no entry. */
struct packed {
    bool present;
    uint8_t bytes[PACKED_SIZE];
};

bool packed_equal(const struct packed *a, const struct packed *b);

struct packed permission_pack(const struct permission *permission);
struct permission permission_unpack(struct entry_key key, const struct packed *packed);
struct packed profile_pack(const struct profile *profile);
struct profile profile_unpack(const struct packed *packed);

#endif
