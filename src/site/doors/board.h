/* A running door board of any family. Everything here is for the board's worker, unless marked. */
#ifndef SITE_DOORS_BOARD_H
#define SITE_DOORS_BOARD_H

#include "rules/door/timetable.h"
#include "site/doors/events.h"
#include "site/doors/family.h"
#include "site/doors/options/live_plan.h"
#include "site/doors/stored.h"

/* What other threads may know of a board, through fleet_shared(). */
struct board_state {
    bool polled, unlocked_known;
    uint8_t unlocked, sensors;
    uint8_t sensors_wired; /* The sensors that have ever been seen to read 0. */
    bool fire_known, fire; /* The fire input, which may be inferred: see site/doors/fire.h. */
    bool yields_to_fire;   /* The lock-down has left the doors released because of a fire. */
    /* The doors are as `lockdown` wants them, even when there is no lock-down. */
    bool lockdown_confirmed;
    enum door_mode lockdown;
};

/* The first member of a driver's state. By the time a duty uses the link, there has been a poll. */
struct board {
    const struct door_family *family;
    struct board_status status; /* The status from the last poll. */
    int64_t polled_at;          /* The instant of that poll. */
    /*
     * Whether the board's clock was within a minute of the site's at that poll, allowing for a
     * change of the zone's offset. If not, the board's records have doubtful times.
     */
    bool clock_is_sound;
    int32_t clock_offset; /* The zone's offset that a sound clock is keeping. */
    struct clock_fault clock_fault;
    struct live_plan live;
    struct board_state state;
    int64_t yielding_since_ms;
    /* A wide card has more bits than the board is thought to see. */
    bool saw_wide_card, told_wide_card;
};

static inline struct board *board_of(const struct device *device)
{
    return device->state;
}

extern const struct duty board_poll_duty, board_alarm_reset_duty, board_clock_duty,
    board_audit_duty, board_read_back_duty, board_revoke_duty, board_update_duty, board_sync_duty,
    board_plan_duty, board_card_bits_duty, board_fire_check_duty;

/* clang-format off */
#define BOARD_DUTIES                                                                               \
    &board_poll_duty, &board_alarm_reset_duty, &board_clock_duty, &board_audit_duty,               \
    &board_read_back_duty, &board_revoke_duty, &board_update_duty, &board_sync_duty,               \
    &board_plan_duty, &board_card_bits_duty, &board_fire_check_duty

#define BOARD_DRIVER_FIELDS                                                                        \
    .kind = DOOR_KIND, .address_field = "serial",                                                  \
    .other_fields = (const char *const[]){"doors", NULL},                                          \
    .saved = board_saved, .describe = board_describe

#define BOARD_POLL_SETTING                                                                         \
    {"poll_ms", SETTING_INT, "Door board: milliseconds from one poll to the next.",                \
     TEXT("Milliseconds between polls"), .min = 20, .max = 60000}
/* clang-format on */

/* Returns how many bits of a card the board sees. */
unsigned board_card_bits(const struct device *device);
/*
 * Notes a record with more bits than board_card_bits(). This raises an alarm, and shows as the
 * board's problem.
 */
void board_note_wide_card(struct device *device);

/*
 * Bulk work calls this before a step that writes to the store. It returns true if other writers are
 * waiting: the step should then end at once, and the duty will be due again shortly.
 */
bool board_yields_store(struct device *device);
/* Polls at once, for a duty that has seen a sign of a reset. */
gh_status board_poll(struct device *device, gh_error *err);

/* For the poll: judges the clock that it has just read, and wakes the duty that sets it. */
void board_check_clock(struct device *device);

#endif
