/*
 * A simulated 64-byte door board, which decides from what it was sent. docs/simulator.md lists what
 * it assumes where the sources are silent. Doors and readers count from 1, as in frames.
 */
#ifndef SIM_WG64_BOARD_H
#define SIM_WG64_BOARD_H

#include <gatehouse/wg64_proto.h>

#include "sim/model.h"
#include "util/array.h"

/* The optional functions, which not every board is known to have. */
enum wg64_shortcut {
    WG64_HAS_SEQUENCE = 1 << 0,
    WG64_HAS_BATCHES = 1 << 1,
    WG64_HAS_UPLOAD = 1 << 2,
    WG64_HAS_PARAMETERS = 1 << 3,
    WG64_HAS_KEEP_ALIVE = 1 << 4,
};

enum wg64_firmware {
    WG64_FIRMWARE_8_92,
    WG64_FIRMWARE_6_62,  /* Its pushed frames start with 19. */
    WG64_FIRMWARE_9_158, /* It says that it has deleted a card, and keeps it. */
};

/* The reason codes that the simulator gives. */
enum wg64_reason {
    WG64_SWIPE = 1,
    WG64_PC_CONTROL = 5,
    WG64_NO_RIGHT = 6,
    WG64_WRONG_PIN = 7,
    WG64_ANTI_PASSBACK = 8,
    WG64_MULTI_CARD = 9,
    WG64_FIRST_CARD = 10,
    WG64_DOOR_CLOSED = 11,
    WG64_INTERLOCK = 12,
    WG64_OUT_OF_TIME = 15,
    WG64_BUTTON = 20,
    WG64_OPENED = 23,
    WG64_SHUT = 24,
    WG64_PASSCODE = 25,
    WG64_BUTTON_DISABLED = 30,
    WG64_BUTTON_LOCKED_DOWN = 31,
    WG64_BUTTON_NOT_CONTROLLED = 32,
    WG64_BUTTON_INTERLOCK = 33,
    WG64_DURESS = 34,
    WG64_HELD_OPEN = 37,
    WG64_FORCED = 38,
    WG64_FIRE = 39,
    WG64_LOCKED_DOWN = 40,
    WG64_REMOTE = 44,
};

enum {
    WG64_PUSH_TIMER = 0, /* Each door has the timer of its own number, for being held open. */
    WG64_MOST_TOGETHER = 8,
};

struct wg64_door {
    int64_t unlocked_until_ms, pressed_until_ms;
    bool wired, open, alarm;
    bool profiles_off, button_off, first_cards_only;
    int32_t first_card_day; /* The last day on which a first card came in its period. */
    uint32_t passcodes[GH_WG64_PASSCODES];
    uint32_t party[WG64_MOST_TOGETHER]; /* The cards so far, where several are needed. */
    unsigned party_size;
    int64_t party_ms;
};

struct wg64_cards {
    ARRAY_OF(gh_wg64_card);
};

/* Where a card lies, and which side of each anti-passback boundary it is on. */
struct wg64_place {
    uint32_t number, slot;
    int8_t sides[2]; /* 1 inside, -1 outside, 0 unknown. */
};

struct wg64_tasks {
    ARRAY_OF(gh_wg64_task);
    gh_wg64_first_card first_cards[GH_DOOR_DOORS];
};

struct wg64_board {
    struct sim_device *device;
    uint32_t serial;
    unsigned door_count, card_bits, shortcuts;
    enum wg64_firmware firmware;
    uint32_t card_limit, event_limit;

    struct wg64_cards slots, upload;
    struct {
        ARRAY_OF(struct wg64_place);
    } places; /* By number. */
    gh_wg64_profile profiles[UINT8_MAX + 1];
    uint32_t profile_uses[UINT8_MAX + 1];
    uint64_t unsafe_writes; /* Writes after which a card or a link named a missing profile. */

    struct {
        ARRAY_OF(gh_wg64_event);
    } events;
    uint32_t newest, bookmark;

    uint8_t params[GH_WG64_PARAMETER_SPACE];
    gh_wg64_identity identity;
    gh_wg64_listener listener;
    uint8_t interlock, anti_passback;
    bool records_inputs, pc_control;
    int64_t asked_ms;

    struct wg64_tasks tasks, new_tasks;
    int64_t tasks_done_until; /* Minutes on the wall clock. */
    struct wg64_door doors[GH_DOOR_DOORS + 1];
    uint8_t inputs;
    bool clock_broken, unpowered;
};

/* family.c */
extern const struct sim_family sim_wg64_family;
void sim_wg64_reset(struct wg64_board *board);
gh_datetime sim_wg64_clock(const struct wg64_board *board);

/* tasks.c */
struct wg64_board *sim_wg64_of(struct sim_device *device); /* With its tasks brought up to now. */
void sim_wg64_skip_tasks(struct wg64_board *board);        /* Those due by now will not run. */
bool sim_wg64_commit_tasks(struct wg64_board *board);
bool sim_wg64_awaits_first_card(const struct wg64_board *board, unsigned door, gh_datetime time);
void sim_wg64_first_card_came(struct wg64_board *board, unsigned door);

/* cards.c */
struct wg64_place *sim_wg64_place(const struct wg64_board *board, uint32_t number); /* Or NULL. */
const gh_wg64_card *sim_wg64_card(const struct wg64_board *board, uint32_t number); /* Or NULL. */
bool sim_wg64_put(struct wg64_board *board, const gh_wg64_card *card);
bool sim_wg64_delete(struct wg64_board *board, uint32_t number);
void sim_wg64_clear_cards(struct wg64_board *board);
uint8_t sim_wg64_upload(struct wg64_board *board, const gh_wg64_message *request);
bool sim_wg64_holds_at(const struct wg64_board *board, const gh_wg64_card *card, unsigned door,
                       gh_datetime time);
/* After each write: notes a card or a link that names a missing profile. */
void sim_wg64_watch_profiles(struct wg64_board *board);
json_t *sim_wg64_card_json(const struct wg64_board *board, uint32_t number);

/* events.c */
bool sim_wg64_store(struct wg64_board *board, gh_wg64_event event);
/* Records an event now: stores it, notes it in the account, and pushes it. */
void sim_wg64_record(struct wg64_board *board, enum wg64_reason reason, unsigned door, bool leaving,
                     uint32_t number);
gh_wg64_event sim_wg64_event(const struct wg64_board *board, uint32_t index);
json_t *sim_wg64_describe(const struct wg64_board *board, const gh_wg64_event *event);
gh_wg64_status sim_wg64_status(const struct wg64_board *board);
void sim_wg64_push(struct wg64_board *board);
void sim_wg64_plan_push(struct wg64_board *board);

/* doors.c */
unsigned sim_wg64_mode(const struct wg64_board *board, unsigned door);
unsigned sim_wg64_tenths(const struct wg64_board *board, unsigned door);
bool sim_wg64_is_unlocked(const struct wg64_board *board, unsigned door);
bool sim_wg64_is_interlocked(const struct wg64_board *board, unsigned door);
void sim_wg64_unlock(struct wg64_board *board, unsigned door);
bool sim_wg64_press(struct wg64_board *board, unsigned door);
void sim_wg64_move(struct wg64_board *board, unsigned door, bool open);
void sim_wg64_alarm(struct wg64_board *board, unsigned door, unsigned alarm,
                    enum wg64_reason reason);
void sim_wg64_set_input(struct wg64_board *board, unsigned input, bool on);

/* swipe.c */
struct wg64_swipe {
    uint32_t number, pin;
    unsigned reader, door;
    bool leaving;
};

struct wg64_swipe sim_wg64_at_reader(const struct wg64_board *board, unsigned reader);
/* Judging changes nothing, and leaves out multi-card and PC control. */
enum wg64_reason sim_wg64_judge(const struct wg64_board *board, const struct wg64_swipe *swipe,
                                gh_datetime time);
enum wg64_reason sim_wg64_swipe(struct wg64_board *board, const struct wg64_swipe *swipe);
bool sim_wg64_passcode(struct wg64_board *board, const struct wg64_swipe *typed);

/* replies.c */
void sim_wg64_receive(struct sim_device *device, const uint8_t *frame, size_t size);

/* verbs.c */
extern const struct sim_verb sim_wg64_verbs[];

#endif
