/*
 * A simulated door board, which decides from what it was sent. docs/simulator.md lists what it
 * assumes where the documents are silent.
 *
 * Doors, readers and outputs count from 0 here, and from 1 in the codec's types.
 */
#ifndef SIM_DOOR_BOARD_H
#define SIM_DOOR_BOARD_H

#include <gatehouse/door_proto.h>

#include "sim/model.h"
#include "util/array.h"

enum {
    OUTPUTS = 4,
    MS_PER_TENTH = 100,
    LOW_24_BITS = 0xFFFFFF,
};

struct board_door {
    int64_t unlocked_until_ms, pressed_until_ms;
    bool wired, open; /* The contact. One that is not wired reads as open. */
    uint8_t alarms;   /* The alarms that stay on until they are reset. */
};

/* The cards that have been shown so far at a reader that wants several. */
struct board_party {
    ARRAY_OF(gh_door_permission);
    int64_t last_ms;
};

/* A card's last passage through one anti-passback boundary. */
struct board_passage {
    uint32_t card;
    uint8_t boundary;
    bool inward;
};

/* A ring of pages. Positions count records since the ring began, and never wrap. */
struct board_log {
    ARRAY_OF(gh_door_record);
    uint64_t first, next;
    uint32_t limit;
};

struct sim_board {
    struct sim_device *device;
    uint16_t serial;
    unsigned door_count;
    gh_door_layout layout;
    bool pages, acks_with_one, deletes_all_doors, wide_readers, keys_by_card, older_records;

    /* What survives a power cut. */
    uint8_t params[GH_DOOR_PARAMETER_SPACE];
    gh_door_network network;
    gh_door_profile profiles[GH_DOOR_LAST_PROFILE + 1];
    struct {
        ARRAY_OF(gh_door_permission);
    } permissions;
    struct board_log log;
    gh_door_task tasks[GH_DOOR_MAX_TASKS];
    unsigned task_count;
    bool tasks_started;
    bool clock_broken, unpowered;

    int64_t tasks_done_until; /* Seconds on the wall clock. */
    struct board_door doors[GH_DOOR_DOORS];
    struct board_party parties[GH_DOOR_READERS];
    struct {
        ARRAY_OF(struct board_passage);
    } passages;
    int64_t output_until_ms[OUTPUTS];
    bool fire, locked_down; /* The board's two inputs. */
};

/* board.c */
struct sim_board *
sim_board_of(struct sim_device *device); /* With its timed tasks brought up to now. */
void sim_board_format(struct sim_board *board);
void sim_board_reset(struct sim_board *board); /* The same, and in the account. */
void sim_board_set_param(struct sim_board *board, unsigned address, unsigned value);
void sim_board_restart(struct sim_board *board);
gh_datetime sim_board_clock(const struct sim_board *board);
unsigned sim_board_param16(const struct sim_board *board, unsigned address);
unsigned sim_board_door_of(const struct sim_board *board, unsigned reader);

/* permissions.c */
const gh_door_permission *sim_permission_find(const struct sim_board *board, uint32_t card,
                                              unsigned door);
/* Notes in the account that a card or a link names a profile which admits at any time. */
void sim_profile_check(struct sim_board *board, unsigned number, const char *named_by);
bool sim_permission_put(struct sim_board *board, const gh_door_permission *permission);
bool sim_permission_append(struct sim_board *board, size_t index,
                           const gh_door_permission *permission);
bool sim_permission_delete(struct sim_board *board, uint32_t card, unsigned door_number);
void sim_permissions_clear(struct sim_board *board);
bool sim_permission_holds_at(const struct sim_board *board, const gh_door_permission *permission,
                             unsigned door, gh_datetime time);

/* log.c. An index counts from 1; a record that is not there is NULL. */
void sim_log_start(struct sim_board *board);
uint32_t sim_log_count(const struct sim_board *board);
const gh_door_record *sim_log_record(const struct sim_board *board, uint32_t index);
gh_door_address sim_log_address(const struct sim_board *board, uint32_t index);
uint32_t sim_log_index_at(const struct sim_board *board, gh_door_address address); /* Or 0. */
const gh_door_record *sim_log_slot(const struct sim_board *board, unsigned page, unsigned slot);
bool sim_log_store(struct sim_board *board, gh_door_event event, gh_datetime time);
void sim_log_add(struct sim_board *board, gh_door_event event); /* Now, and in the account. */
void sim_log_at_door(struct sim_board *board, gh_door_kind kind, unsigned door);
void sim_log_delete(struct sim_board *board, uint32_t count, const char *by);
json_t *sim_log_describe(const struct sim_board *board, const gh_door_record *record);
json_t *sim_card_json(uint32_t card);
gh_status sim_card_from_text(const char *text, uint32_t *card, gh_error *err);

/* swipe.c */
struct swipe {
    uint32_t card;
    unsigned reader;
    uint32_t pin; /* 0 for none. */
    bool typed;   /* As *card*PIN#. */
};

/* Each returns the reason for a refusal, if any. Judging changes nothing, and ignores multi-card
 * rules. */
gh_door_reason sim_board_judge(const struct sim_board *board, const struct swipe *swipe,
                               gh_datetime time);
gh_door_reason sim_board_swipe(struct sim_board *board, const struct swipe *swipe);
bool sim_board_super_password(struct sim_board *board, unsigned reader, unsigned password);

/* doors.c */
bool sim_door_is_unlocked(const struct sim_board *board, unsigned door);
bool sim_door_is_pressed(const struct sim_board *board, unsigned door);
bool sim_door_is_interlocked(const struct sim_board *board, unsigned door);
void sim_door_unlock(struct sim_board *board, unsigned door);
bool sim_door_release(struct sim_board *board,
                      unsigned door); /* If its mode and interlock allow. */
bool sim_door_press(struct sim_board *board, unsigned door);
void sim_door_move(struct sim_board *board, unsigned door, bool open);
void sim_door_held_open(struct sim_board *board, unsigned door);
/* Raises an alarm if it is turned on. True if the board should also make a record of it. */
bool sim_door_alarm(struct sim_board *board, unsigned door, unsigned alarm);
void sim_board_set_fire(struct sim_board *board, bool on);
void sim_board_set_locked_down(struct sim_board *board, bool on);
bool sim_output_is_on(const struct sim_board *board, unsigned output);

/* replies.c */
void sim_board_receive(struct sim_device *device, const uint8_t *frame, size_t size);

/* verbs.c */
extern const struct sim_verb sim_board_verbs[];

#endif
