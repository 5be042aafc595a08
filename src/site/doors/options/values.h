/* The options of doors and boards, read once from the JSON in which they are given and stored. */
#ifndef SITE_DOORS_OPTIONS_VALUES_H
#define SITE_DOORS_OPTIONS_VALUES_H

#include <jansson.h>

#include "rules/door/timetable.h"

enum option {
    /* A door's */
    OPTION_MODE,
    OPTION_OPEN_MS,
    OPTION_UNLOCK_SCHEDULE,
    OPTION_FIRST_CARD_SCHEDULE,
    OPTION_FIRST_CARD_THEN,
    OPTION_FIRST_CARD_ONLY_OUTSIDE,
    OPTION_KEYPAD,
    OPTION_TYPED_CARD,
    OPTION_MULTI_CARDS,
    OPTION_MULTI_GROUPS,
    OPTION_MULTI_READERS,
    OPTION_SUPER_PASSWORDS,
    /* A board's */
    OPTION_INTERLOCK,
    OPTION_ANTI_PASSBACK,
    OPTION_ALARMS,
    OPTION_HELD_OPEN_MS,
    OPTION_MULTI_CARD_GAP_MS,
    OPTION_DURESS_PIN,
    OPTION_RECORD_BUTTONS,
    OPTION_RECORD_ALARMS,
    OPTION_RECORD_SENSORS,
    OPTION_OUTPUTS,
    OPTION_COUNT,
};

#define OPTION_BIT(option) (UINT32_C(1) << (option))
#define EVERY_OPTION       (OPTION_BIT(OPTION_COUNT) - 1)

extern const char *const option_names[OPTION_COUNT];

enum {
    MULTI_GROUPS = 8,
    SUPER_PASSWORDS = 4,
    BOARD_OUTPUTS = 4,
    FACTORY_DURESS_PIN = 889988,
};

/*
 * `given` has the OPTION_BITs of the options that were ever set; leave the others as the board has
 * them. A word is stored as its index in its list (words.h), and a list of words as one bit for
 * each index.
 */
struct door_values {
    uint32_t given;
    enum door_mode mode;
    unsigned open_ms;
    enum first_card first_card_during, first_card_outside;
    unsigned keypad, typed_card, multi_readers; /* SIDE_IN and SIDE_OUT */
    unsigned multi_cards, multi_groups[MULTI_GROUPS];
    unsigned super_passwords[SUPER_PASSWORDS]; /* 0 for none. */
};

struct output_values {
    bool given;
    unsigned doors; /* Bit 0 is door 1. */
    unsigned events, holds;
    unsigned follows; /* Stored like a list that has one word or none. */
    unsigned on_ms;
};

struct board_values {
    uint32_t given;
    unsigned interlock, anti_passback, alarms;
    unsigned held_open_ms, multi_card_gap_ms, duress_pin;
    bool record_buttons, record_alarms, record_sensors;
    struct output_values outputs[BOARD_OUTPUTS];
};

/* The OPTION_BITs of an object's members that are not null. */
uint32_t options_given(const json_t *options);
struct door_values door_values_read(const json_t *options);
struct board_values board_values_read(const json_t *options);

#endif
