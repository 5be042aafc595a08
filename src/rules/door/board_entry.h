/*
 * What a door board holds, in the site's terms and for any family: permissions, and the time
 * profiles that they point to. Packed, each is what the store keeps and compares.
 */
#ifndef RULES_DOOR_BOARD_ENTRY_H
#define RULES_DOOR_BOARD_ENTRY_H

#include "rules/card.h"

enum {
    BOARD_DOORS = 4,
    BOARD_FIRST_DAY = 10957, /* 2000-01-01 */

    PROFILE_NEVER = 0,
    PROFILE_ALWAYS = 1,
    PROFILE_FIRST = 2, /* The lowest number that holds a profile. */
    PROFILE_COUNT = 256,
    PROFILE_UNLINKABLE = 255, /* A link to 255 means no link, so it can only begin a chain. */
    PROFILE_SPANS = 3,
    PROFILE_TICK_SECONDS = 2,
    PROFILE_EVERY_DAY = 0x7F,
    PROFILE_UNRESTRICTED = 0x80, /* What a board makes of a profile that it does not hold. */

    PACKED_SIZE = 18,
};

enum entry_form {
    ENTRY_PER_DOOR, /* One for each card and door, with that door's profile. */
    /* The same, but each entry repeats the profiles of the card's other doors. */
    ENTRY_PER_DOOR_FOR_ALL,
    ENTRY_PER_CARD, /* One for all of a card's doors. Its key's door is 0. */
};

enum group_form {
    GROUP_OWN_FIELD,
    GROUP_ONE_IS_FIRST_CARD, /* One field holds both the multi-card group and the first card. */
    GROUP_NONE,
};

/* What a board can hold. The plan stays within it, so an entry reads back as it was planned. */
struct board_limits {
    unsigned card_bits; /* How much of a card's number an entry holds: 24 or 32. */
    int64_t entries;
    enum entry_form entry_form;
    enum group_form group_form;
    unsigned last_profile;
    int32_t first_day, last_day; /* The earliest and the latest date. They stand for no bound. */
    bool has_first_day;          /* If not, a card is withheld until its first day. */
    /* Optional. A card number that this function refuses is never sent. */
    bool (*holds_card)(uint32_t card);

    /* A deletion may remove all of a card's doors, so its other entries are written again. */
    bool delete_takes_all_doors;
    bool has_holes;            /* A deleted entry leaves its slot empty, and no others move. */
    unsigned entries_per_read; /* How many entries can be read in the time of one write. */
};

struct entry_key {
    uint32_t card; /* As the board sees it. */
    unsigned door; /* From 1; or 0 for ENTRY_PER_CARD. */
};

int entry_key_compare(const void *a, const void *b); /* For qsort: by card, then door. */

struct permission {
    struct entry_key key;
    int32_t first_day, last_day;
    uint32_t pin;
    uint8_t profiles[BOARD_DOORS]; /* By door, from door 1. */
    bool first_card;
    uint8_t multi_group;
};

/* The profile by which an entry opens a door, which counts from 1; or PROFILE_NEVER. */
unsigned permission_profile(const struct permission *permission, unsigned door);

struct time_span {
    int32_t first, last; /* Seconds of the day, both included. */
};

struct profile {
    uint8_t days; /* DAY_BITs of the weekdays, or PROFILE_UNRESTRICTED. */
    uint8_t next; /* The profile to try if this one does not admit, or 0. */
    struct time_span spans[PROFILE_SPANS];
    int32_t first_day, last_day;
};

/* Whether this profile admits at a wall-clock time. Linked profiles are not considered. */
bool profile_admits(const struct profile *profile, gh_datetime time);

/* An entry or a profile in its stored form. A zeroed one means that there is none. */
struct packed {
    bool present;
    uint8_t bytes[PACKED_SIZE];
};

bool packed_equal(const struct packed *a, const struct packed *b);

/* An entry and its key. It is not `present` if the board has, or should have, nothing there. */
struct held_entry {
    struct entry_key key;
    struct packed have;
};

struct packed permission_pack(const struct permission *permission);
struct permission permission_unpack(struct entry_key key, const struct packed *packed);
struct packed profile_pack(const struct profile *profile);
struct profile profile_unpack(const struct packed *packed);

#endif
