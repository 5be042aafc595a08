/*
 * A simulated door board. Like the real one it keeps the bytes that it was sent, and decides from
 * those. docs/simulator.md lists what it assumes where the documents are silent.
 *
 * Doors, readers and outputs count from 0 here, and from 1 on the wire and for people.
 */
#ifndef SIM_DOOR_BOARD_H
#define SIM_DOOR_BOARD_H

#include "sim/door/memory.h"
#include "sim/model.h"
#include "util/array.h"

struct board_door {
    int64_t unlocked_until_ms, pressed_until_ms;
    bool wired, open; /* The contact. One that is not wired reads as open. */
    uint8_t alarms;   /* ALARM bits that stand until they are reset. */
};

/* The cards that have been shown so far at a reader that wants several. */
struct board_party {
    ARRAY_OF(struct permission);
    int64_t last_ms;
};

/* A card's last passage through one anti-passback boundary. */
struct board_passage {
    uint32_t card;
    uint8_t boundary;
    bool inward;
};

struct board_task {
    unsigned number;
    int32_t second; /* Of the day. */
    uint8_t weekdays, target, value;
};

/* A ring of pages. Positions count records since the ring began, and never wrap. */
struct board_log {
    ARRAY_OF(struct record);
    uint64_t first, next;
    uint32_t limit;
};

struct board {
    struct sim_device *device;
    uint16_t serial;
    unsigned door_count;
    bool v80, pages, acks_with_one, deletes_all_doors, wide_readers;

    /* What survives a power cut. */
    uint8_t params[PARAM_COUNT];
    uint8_t network[NETWORK_SIZE];
    uint8_t profiles[PROFILE_COUNT][PROFILE_SIZE];
    struct {
        ARRAY_OF(struct permission);
    } permissions;
    struct board_log log;
    struct board_task tasks[TASK_COUNT];
    unsigned task_count;
    bool tasks_started;
    bool clock_broken, unpowered;

    int64_t tasks_done_until; /* Seconds on the wall clock. */
    struct board_door doors[DOORS];
    struct board_party parties[READERS];
    struct {
        ARRAY_OF(struct board_passage);
    } passages;
    int64_t output_until_ms[OUTPUTS];
    bool fire, locked_down; /* The board's two inputs. */
};

/* board.c */
struct board *board_of(struct sim_device *device); /* With its timed tasks brought up to now. */
void board_format(struct board *board);
void board_reset(struct board *board); /* The same, and in the account. */
void board_set_param(struct board *board, unsigned address, unsigned value);
void board_restart(struct board *board);
gh_datetime board_clock(const struct board *board);
unsigned board_param16(const struct board *board, unsigned address);
unsigned board_door_of(const struct board *board, unsigned reader);

/* permissions.c */
const struct permission *permission_find(const struct board *board, uint32_t card, unsigned door);
bool permission_put(struct board *board, const struct permission *permission);
bool permission_append(struct board *board, size_t index, const struct permission *permission);
bool permission_delete(struct board *board, uint32_t card, unsigned door_number);
void permissions_clear(struct board *board);
bool permission_holds_at(const struct board *board, const struct permission *permission,
                         gh_datetime time);

/* log.c. An index counts from 1; a record that is not there is NULL. */
void log_start(struct board *board);
uint32_t log_count(const struct board *board);
const struct record *log_record(const struct board *board, uint32_t index);
uint32_t log_address(const struct board *board, uint32_t index);
uint32_t log_index_at(const struct board *board, uint32_t address); /* Or 0. */
const struct record *log_slot(const struct board *board, unsigned page, unsigned slot);
bool log_store(struct board *board, struct record record);
void log_add(struct board *board, uint32_t card, unsigned status); /* Now, and in the account. */
void log_delete(struct board *board, uint32_t count, const char *by);
json_t *log_describe(const struct board *board, const struct record *record);
const char *log_reason(unsigned status);
json_t *card_json(uint32_t card);
gh_status card_from_text(const char *text, uint32_t *card, gh_error *err);

/* swipe.c */
struct swipe {
    uint32_t card;
    unsigned reader;
    uint32_t pin; /* 0 for none. */
    bool typed;   /* As *card*PIN#. */
};

/* Each gives STATUS_GRANTED or a reason. Judging changes nothing, and leaves out multi-card. */
enum record_status board_judge(const struct board *board, const struct swipe *swipe,
                               gh_datetime time);
enum record_status board_swipe(struct board *board, const struct swipe *swipe);
bool board_super_password(struct board *board, unsigned reader, unsigned password);

/* doors.c */
bool door_is_unlocked(const struct board *board, unsigned door);
bool door_is_pressed(const struct board *board, unsigned door);
bool door_is_interlocked(const struct board *board, unsigned door);
void door_unlock(struct board *board, unsigned door);
bool door_release(struct board *board, unsigned door); /* If its mode and interlock allow. */
bool door_press(struct board *board, unsigned door);
void door_move(struct board *board, unsigned door, bool open);
void door_held_open(struct board *board, unsigned door);
/* Raises an alarm if it is turned on. True if the board should also make a record of it. */
bool door_alarm(struct board *board, unsigned door, enum alarm alarm);
void board_set_fire(struct board *board, bool on);
void board_set_locked_down(struct board *board, bool on);
bool output_is_on(const struct board *board, unsigned output);

/* replies.c */
gh_scanner board_scan;
bool board_is_addressed(struct sim_device *device, const uint8_t *frame, size_t size);
void board_receive(struct sim_device *device, const uint8_t *frame, size_t size);

/* verbs.c */
extern const struct sim_verb board_verbs[];

#endif
