/* What a door board keeps, and where. docs/protocols/door.md gives the evidence. */
#ifndef SIM_DOOR_MEMORY_H
#define SIM_DOOR_MEMORY_H

#include <gatehouse/datetime.h>

enum {
    DOORS = 4,
    READERS = 4,
    OUTPUTS = 4,
    GROUPS = 8,
    SUPER_PASSWORDS = 4, /* For each reader. */
    NETWORK_SIZE = 20,
    PROFILE_COUNT = 256,
    PROFILE_SIZE = 24,
    TASK_COUNT = 256,
    PERMISSION_LIMIT = 30000,
    PERMISSION_SIZE = 16,
    CLASSIC_RECORD_SIZE = 8,
    PAGE_SIZE = 512,
    PERMISSIONS_PER_PAGE = PAGE_SIZE / PERMISSION_SIZE,
    RECORDS_PER_PAGE = PAGE_SIZE / CLASSIC_RECORD_SIZE,
    FIRST_PERMISSION_PAGE = 0x0400,
    FIRST_RECORD_PAGE = 0x0800,
    UNWRITTEN = 0xFF,
    MS_PER_TENTH = 100,
    LOW_24_BITS = 0xFFFFFF,
};

/* The first address of each parameter. */
enum {
    PARAM_DELAY = 0x12,
    PARAM_MODE = 0x1A,
    PARAM_INTERLOCK = 0x1E,
    PARAM_KEYPAD = 0x26,
    PARAM_RECORD_BUTTONS = 0x2D,
    PARAM_RECORD_ALARMS = 0x2E,
    PARAM_ANTI_PASSBACK = 0x2F,
    PARAM_ALARMS = 0x30,
    PARAM_HELD_OPEN_LOW = 0x33,
    PARAM_MULTI_GAP = 0x35,
    PARAM_TASKS = 0x36,
    PARAM_DURESS_LOW = 0x5A,
    PARAM_SUPER_PASSWORD = 0x5C,
    PARAM_OUTPUT = 0x98,
    PARAM_TYPED_CARD = 0xB1,
    PARAM_HELD_OPEN_HIGH = 0xB2,
    PARAM_DURESS_HIGH = 0xB3,
    PARAM_FIRST_CARD = 0xB4,
    PARAM_MULTI_TOTAL = 0xB8,
    PARAM_MULTI_GROUP = 0xBC,
    PARAM_RECORD_SENSORS = 0xDC,
    PARAM_COUNT = 256,
};

/* The bytes of one expansion output's parameters. */
enum {
    OUTPUT_DOORS,
    OUTPUT_CONTROL,
    OUTPUT_EVENTS,
    OUTPUT_FOLLOWS,
    OUTPUT_DELAY,
    OUTPUT_SIZE = 6,
};

enum {
    MODE_OPEN = 1,
    MODE_CLOSED,
    MODE_CONTROLLED,
};

enum {
    FIRST_CARD_NONE = 0x00,
    FIRST_CARD_THEN = 0x10, /* Plus the mode that the door then takes. */
    FIRST_CARD_ONLY = 0x14,
};

enum alarm {
    ALARM_DURESS = 1 << 0,
    ALARM_HELD_OPEN = 1 << 1,
    ALARM_FORCED = 1 << 2,
    ALARM_LOCKED_DOWN = 1 << 3,
    ALARM_INVALID_CARD = 1 << 4,
    ALARM_FIRE = 1 << 5,
};

enum record_status {
    /* With a card, plus the reader. */
    STATUS_GRANTED = 0x00,
    STATUS_NO_PERMISSION = 0x90,
    STATUS_WRONG_PIN = 0xA0,
    STATUS_ANTI_PASSBACK = 0xC4,
    STATUS_MULTI_CARD = 0xC8,
    STATUS_FIRST_CARD = 0xCC,
    STATUS_DOOR_CLOSED = 0xD0,
    STATUS_INTERLOCK = 0xD4,
    STATUS_NOT_VALID_NOW = 0xE0,
    /* With one of the numbers below in place of a card. */
    STATUS_PLAIN = 0x00,
    STATUS_REMOTE_OPEN = 0x03,
    STATUS_DURESS = 0x81,
    STATUS_HELD_OPEN = 0x82,
    STATUS_FORCED = 0x84,
    STATUS_WHOLE_BOARD = 0xA0,
};

enum {
    NUMBER_FIRE = 4,
    NUMBER_SUPER_PASSWORD = 5,
    NUMBER_LOCKED_DOWN = 6,
    NUMBER_DOOR_OPENED = 8, /* Plus the door, as is the next. */
    NUMBER_DOOR_CLOSED = 12,
    LAST_NUMBER = 100,
};

struct record {
    uint32_t card;
    gh_datetime time;
    uint8_t status;
};

/* The bytes as they were sent, and what the board reads in them. Days are packed. */
struct permission {
    uint8_t bytes[PERMISSION_SIZE];
    uint32_t card, pin;
    uint16_t first_day, last_day;
    uint8_t door_number, profile, group;
    bool first_card;
};

struct permission permission_read(const uint8_t bytes[PERMISSION_SIZE], bool v80);

/* As the board packs them, which keeps their order. */
uint16_t pack_date(gh_date date);
uint16_t pack_time(gh_datetime time);

#endif
