/* A board's locks, buttons and contacts, the alarms that come of them, and its extra outputs. */
#include "sim/door/board.h"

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
    PRESS_MS = 300,
    INTERLOCK_GROUP_SHIFT = 4,
    /* An output's events are the alarms' bits, with this in place of GH_DOOR_ALARM_LOCKED_DOWN. */
    EVENT_UNLOCKED = 1 << 3,
    HOLD_FORCED = 1 << 0,
    HOLD_HELD_OPEN = 1 << 1,
    HOLD_HELD_OPEN_ONLY = 1 << 2,
    FOLLOW_RELAY = 1 << 0,
    FOLLOW_SENSOR = 1 << 1,
    FOLLOW_BUTTON = 1 << 2,
};

static int64_t after_tenths(const struct sim_board *board, unsigned address)
{
    return sim_elapsed_ms(board->device) + sim_board_param16(board, address) * MS_PER_TENTH;
}

static void trigger_outputs(struct sim_board *board, unsigned door, unsigned event)
{
    for (unsigned i = 0; i < OUTPUTS; i++) {
        unsigned address = GH_DOOR_AT_OUTPUT + i * OUTPUT_SIZE;
        const uint8_t *output = &board->params[address];
        bool untimed =
            event == GH_DOOR_ALARM_HELD_OPEN && output[OUTPUT_CONTROL] & HOLD_HELD_OPEN_ONLY;
        if (output[OUTPUT_DOORS] >> door & 1 && output[OUTPUT_EVENTS] & event && !untimed)
            board->output_until_ms[i] = after_tenths(board, address + OUTPUT_DELAY);
    }
}

static bool door_drives(const struct sim_board *board, unsigned door, const uint8_t *output)
{
    const struct board_door *state = &board->doors[door];
    unsigned follows = output[OUTPUT_FOLLOWS], control = output[OUTPUT_CONTROL];
    unsigned standing = state->alarms & output[OUTPUT_EVENTS];
    return (follows & FOLLOW_RELAY && sim_door_is_unlocked(board, door)) ||
           (follows & FOLLOW_SENSOR && state->open) ||
           (follows & FOLLOW_BUTTON && sim_door_is_pressed(board, door)) ||
           (control & HOLD_FORCED && standing & GH_DOOR_ALARM_FORCED) ||
           (control & (HOLD_HELD_OPEN | HOLD_HELD_OPEN_ONLY) && standing & GH_DOOR_ALARM_HELD_OPEN);
}

bool sim_output_is_on(const struct sim_board *board, unsigned output)
{
    const uint8_t *params = &board->params[GH_DOOR_AT_OUTPUT + output * OUTPUT_SIZE];
    bool on = sim_elapsed_ms(board->device) < board->output_until_ms[output];
    for (unsigned door = 0; door < board->door_count; door++)
        on |= params[OUTPUT_DOORS] >> door & 1 && door_drives(board, door, params);
    return on && !board->unpowered;
}

bool sim_door_is_pressed(const struct sim_board *board, unsigned door)
{
    return sim_elapsed_ms(board->device) < board->doors[door].pressed_until_ms;
}

bool sim_door_is_unlocked(const struct sim_board *board, unsigned door)
{
    unsigned mode = board->params[GH_DOOR_AT_MODE + door];
    if (board->unpowered || board->locked_down || mode == GH_DOOR_LOCKED)
        return false;
    return board->fire || mode == GH_DOOR_UNLOCKED ||
           sim_elapsed_ms(board->device) < board->doors[door].unlocked_until_ms;
}

bool sim_door_is_interlocked(const struct sim_board *board, unsigned door)
{
    unsigned group = board->params[GH_DOOR_AT_INTERLOCK + door] >> INTERLOCK_GROUP_SHIFT;
    for (unsigned other = 0; other < board->door_count; other++)
        if (other != door && group >> other & 1 &&
            (board->doors[other].open || sim_door_is_unlocked(board, other)))
            return true;
    return false;
}

void sim_door_unlock(struct sim_board *board, unsigned door)
{
    board->doors[door].unlocked_until_ms = after_tenths(board, GH_DOOR_AT_DELAY + 2 * door);
    trigger_outputs(board, door, EVENT_UNLOCKED);
    sim_note(board->device, "unlocked", json_pack("{si}", "door", (int)door + 1));
}

bool sim_door_release(struct sim_board *board, unsigned door)
{
    if (door >= board->door_count || board->params[GH_DOOR_AT_MODE + door] != GH_DOOR_CONTROLLED ||
        board->locked_down || sim_door_is_interlocked(board, door))
        return false;
    sim_door_unlock(board, door);
    return true;
}

bool sim_door_press(struct sim_board *board, unsigned door)
{
    board->doors[door].pressed_until_ms = sim_elapsed_ms(board->device) + PRESS_MS;
    if (board->params[GH_DOOR_AT_RECORD_BUTTONS])
        sim_log_at_door(board, GH_DOOR_BUTTON, door);
    return sim_door_release(board, door);
}

bool sim_door_alarm(struct sim_board *board, unsigned door, unsigned alarm)
{
    if (!(board->params[GH_DOOR_AT_ALARMS] & alarm))
        return false;
    board->doors[door].alarms |= (uint8_t)alarm;
    if (alarm != GH_DOOR_ALARM_LOCKED_DOWN)
        trigger_outputs(board, door, alarm);
    return board->params[GH_DOOR_AT_RECORD_ALARMS];
}

/* Each door has the timer of its own number, for being held open. */
void sim_door_move(struct sim_board *board, unsigned door, bool open)
{
    struct board_door *state = &board->doors[door];
    state->wired = true;
    if (open == state->open)
        return;
    state->open = open;
    if (board->params[GH_DOOR_AT_RECORD_SENSORS])
        sim_log_at_door(board, open ? GH_DOOR_OPENED : GH_DOOR_CLOSED, door);
    if (!open) {
        sim_timer_stop(board->device, door);
        state->alarms &= (uint8_t)~GH_DOOR_ALARM_HELD_OPEN;
        return;
    }
    unsigned tenths = (unsigned)board->params[GH_DOOR_AT_HELD_OPEN_HIGH] << 8 |
                      board->params[GH_DOOR_AT_HELD_OPEN_LOW];
    sim_timer_start(board->device, door, tenths * MS_PER_TENTH);
    if (!sim_door_is_unlocked(board, door) && sim_door_alarm(board, door, GH_DOOR_ALARM_FORCED))
        sim_log_at_door(board, GH_DOOR_FORCED, door);
}

void sim_door_held_open(struct sim_board *board, unsigned door)
{
    if (board->params[GH_DOOR_AT_MODE + door] != GH_DOOR_UNLOCKED &&
        sim_door_alarm(board, door, GH_DOOR_ALARM_HELD_OPEN))
        sim_log_at_door(board, GH_DOOR_HELD_OPEN, door);
}

static void set_input(struct sim_board *board, bool *input, bool on, unsigned alarm,
                      gh_door_kind kind)
{
    bool recorded = false;
    for (unsigned door = 0; on && !*input && door < board->door_count; door++)
        recorded = sim_door_alarm(board, door, alarm);
    *input = on;
    if (recorded)
        sim_log_add(board, (gh_door_event){kind});
}

void sim_board_set_fire(struct sim_board *board, bool on)
{
    set_input(board, &board->fire, on, GH_DOOR_ALARM_FIRE, GH_DOOR_FIRE);
}

void sim_board_set_locked_down(struct sim_board *board, bool on)
{
    set_input(board, &board->locked_down, on, GH_DOOR_ALARM_LOCKED_DOWN, GH_DOOR_LOCKED_DOWN);
}
