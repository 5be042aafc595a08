/* Polls a board, and wakes the duties that must act on its status. */
#include "site/doors/board.h"

#include "site/card_bits.h"
#include "site/doors/sync/sync.h"
#include "util/clock.h"
#include "util/json.h"

enum {
    USUAL_POLL_MS = 200,
    YIELD_MS = 25,
    LONGEST_YIELD_MS = 3000,
};

unsigned board_card_bits(const struct device *device)
{
    const struct board *board = board_of(device);
    return device_card_bits(&device->row, board->family->limits(board->status.variant)->card_bits);
}

/* On a busy site the writers' queue may never be short, so the wait is limited. */
bool board_yields_store(struct device *device)
{
    int64_t *since_ms = &board_of(device)->yielding_since_ms, now_ms = clock_steady_ms();
    if (!store_is_crowded(device->store) || (*since_ms && now_ms - *since_ms > LONGEST_YIELD_MS)) {
        *since_ms = 0;
        return false;
    }
    *since_ms = *since_ms ? *since_ms : now_ms;
    device_again(device, YIELD_MS);
    return true;
}

static bool looks_the_same(const struct board_status *a, const struct board_status *b)
{
    return a->variant == b->variant && a->records == b->records && a->entries == b->entries &&
           a->entries_known == b->entries_known && a->unlocked_known == b->unlocked_known &&
           a->unlocked == b->unlocked && a->sensors == b->sensors && a->faults == b->faults;
}

static void publish(struct device *device, const struct board_status *status)
{
    struct board *board = board_of(device);
    unsigned doors = board->family->count_doors(device->row.address);

    board->state.polled = true;
    board->state.unlocked_known = status->unlocked_known;
    board->state.unlocked = status->unlocked;
    board->state.sensors = status->sensors;
    board->state.sensors_wired |= (uint8_t)~status->sensors;
    device_share(device, &board->state, sizeof board->state);

    device_publish(device, "layout", json_string(board->family->layout_name(status->variant)));
    device_publish(device, "records", json_integer(status->records));
    if (status->entries_known)
        device_publish(device, "permissions", json_integer(status->entries));
    device_publish(device, "unlocked",
                   status->unlocked_known ? numbers_of_bits(status->unlocked, doors) : NULL);
    device_publish(device, "sensors", numbers_of_bits(status->sensors, doors));
    device_publish(device, "faults", json_integer(status->faults));
}

gh_status board_poll(struct device *device, gh_error *err)
{
    struct board *board = board_of(device);
    struct board_status status = {0}, before = board->status;
    bool is_first = !board->state.polled;

    TRY(board->family->poll(device, &status, err));
    if (is_first || !looks_the_same(&before, &status))
        publish(device, &status);
    board->status = status;
    board->polled_at = clock_now();
    board_check_clock(device);
    board_watch_clock_fault(device);
    board_plan_after_poll(device, is_first ? NULL : &before);
    if (board->family->polled)
        board->family->polled(device);
    sync_after_poll(device);
    return GH_OK;
}

static gh_status poll_board(struct device *device, void *state, gh_error *err)
{
    (void)state;
    int64_t next_ms =
        clock_steady_ms() + device_setting_int(&device->row, "poll_ms", USUAL_POLL_MS);
    TRY(board_poll(device, err));
    device_again(device, MAX(0, next_ms - clock_steady_ms()));
    return GH_OK;
}

const struct duty board_poll_duty = {
    "poll",
    PRIORITY_POLL,
    .probe = true,
    .step = poll_board,
};

static gh_status check_for_fire(struct device *device, void *state, gh_error *err)
{
    (void)state;
    return board_plan_needs_poll(device) ? board_poll(device, err) : GH_OK;
}

/* A poll that is as urgent as a lock-down. */
const struct duty board_fire_check_duty = {"fire check", PRIORITY_REVOKE, .step = check_for_fire};

void board_note_wide_card(struct device *device)
{
    if (!board_of(device)->saw_wide_card)
        device_wake(device, &board_card_bits_duty);
    board_of(device)->saw_wide_card = true;
}

/*
 * Only a poll shows what a board can hold, so a wrong setting cannot always be refused when it is
 * made.
 */
static gh_status check_card_bits(struct device *device, void *state, gh_error *err)
{
    struct board *board = board_of(device);
    (void)state;
    if (!board->saw_wide_card)
        return board_check_card_bits(&device->row, board->family, board->status.variant, err);
    if (!board->told_wide_card)
        device_report(device, (struct event){EVENT_DEVICE_FAULT, "card_bits", .alarm = true});
    board->told_wide_card = true;
    return FAIL(err, GH_CONFLICT,
                "its readers give more than 24 bits of a card, so it refuses the 24 that it is "
                "sent: set card_bits to 32");
}

const struct duty board_card_bits_duty = {"card bits", PRIORITY_CHANGE, .step = check_card_bits};
