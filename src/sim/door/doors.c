/* A board's locks, buttons and contacts, the alarms that come of them, and its extra outputs. */
#include "sim/door/board.h"

enum {
    PRESS_MS = 300,
    INTERLOCK_GROUP_SHIFT = 4,
    /* Among an output's events, this takes the place of ALARM_LOCKED_DOWN. The rest are alike. */
    EVENT_UNLOCKED = 1 << 3,
    HOLD_FORCED = 1 << 0,
    HOLD_HELD_OPEN = 1 << 1,
    HOLD_HELD_OPEN_ONLY = 1 << 2,
    FOLLOW_RELAY = 1 << 0,
    FOLLOW_SENSOR = 1 << 1,
    FOLLOW_BUTTON = 1 << 2,
};

static int64_t after_tenths(const struct board *board, unsigned address)
{
    return sim_elapsed_ms(board->device) + board_param16(board, address) * MS_PER_TENTH;
}

static void trigger_outputs(struct board *board, unsigned door, unsigned event)
{
    for (unsigned i = 0; i < OUTPUTS; i++) {
        unsigned address = PARAM_OUTPUT + i * OUTPUT_SIZE;
        const uint8_t *output = &board->params[address];
        bool untimed = event == ALARM_HELD_OPEN && output[OUTPUT_CONTROL] & HOLD_HELD_OPEN_ONLY;
        if (output[OUTPUT_DOORS] >> door & 1 && output[OUTPUT_EVENTS] & event && !untimed)
            board->output_until_ms[i] = after_tenths(board, address + OUTPUT_DELAY);
    }
}

static bool door_drives(const struct board *board, unsigned door, const uint8_t *output)
{
    const struct board_door *state = &board->doors[door];
    unsigned follows = output[OUTPUT_FOLLOWS], control = output[OUTPUT_CONTROL];
    unsigned standing = state->alarms & output[OUTPUT_EVENTS];
    return (follows & FOLLOW_RELAY && door_is_unlocked(board, door)) ||
           (follows & FOLLOW_SENSOR && state->open) ||
           (follows & FOLLOW_BUTTON && door_is_pressed(board, door)) ||
           (control & HOLD_FORCED && standing & ALARM_FORCED) ||
           (control & (HOLD_HELD_OPEN | HOLD_HELD_OPEN_ONLY) && standing & ALARM_HELD_OPEN);
}

bool output_is_on(const struct board *board, unsigned output)
{
    const uint8_t *params = &board->params[PARAM_OUTPUT + output * OUTPUT_SIZE];
    bool on = sim_elapsed_ms(board->device) < board->output_until_ms[output];
    for (unsigned door = 0; door < board->door_count; door++)
        on |= params[OUTPUT_DOORS] >> door & 1 && door_drives(board, door, params);
    return on && !board->unpowered;
}

bool door_is_pressed(const struct board *board, unsigned door)
{
    return sim_elapsed_ms(board->device) < board->doors[door].pressed_until_ms;
}

bool door_is_unlocked(const struct board *board, unsigned door)
{
    unsigned mode = board->params[PARAM_MODE + door];
    if (board->unpowered || board->locked_down || mode == MODE_CLOSED)
        return false;
    return board->fire || mode == MODE_OPEN ||
           sim_elapsed_ms(board->device) < board->doors[door].unlocked_until_ms;
}

bool door_is_interlocked(const struct board *board, unsigned door)
{
    unsigned group = board->params[PARAM_INTERLOCK + door] >> INTERLOCK_GROUP_SHIFT;
    for (unsigned other = 0; other < board->door_count; other++)
        if (other != door && group >> other & 1 &&
            (board->doors[other].open || door_is_unlocked(board, other)))
            return true;
    return false;
}

void door_unlock(struct board *board, unsigned door)
{
    board->doors[door].unlocked_until_ms = after_tenths(board, PARAM_DELAY + 2 * door);
    trigger_outputs(board, door, EVENT_UNLOCKED);
    sim_note(board->device, "unlocked", json_pack("{si}", "door", (int)door + 1));
}

bool door_release(struct board *board, unsigned door)
{
    if (door >= board->door_count || board->params[PARAM_MODE + door] != MODE_CONTROLLED ||
        board->locked_down || door_is_interlocked(board, door))
        return false;
    door_unlock(board, door);
    return true;
}

bool door_press(struct board *board, unsigned door)
{
    board->doors[door].pressed_until_ms = sim_elapsed_ms(board->device) + PRESS_MS;
    if (board->params[PARAM_RECORD_BUTTONS])
        log_add(board, door, STATUS_PLAIN);
    return door_release(board, door);
}

bool door_alarm(struct board *board, unsigned door, enum alarm alarm)
{
    if (!(board->params[PARAM_ALARMS] & alarm))
        return false;
    board->doors[door].alarms |= (uint8_t)alarm;
    if (alarm != ALARM_LOCKED_DOWN)
        trigger_outputs(board, door, alarm);
    return board->params[PARAM_RECORD_ALARMS];
}

/* Each door has the timer of its own number, for being held open. */
void door_move(struct board *board, unsigned door, bool open)
{
    struct board_door *state = &board->doors[door];
    state->wired = true;
    if (open == state->open)
        return;
    state->open = open;
    if (board->params[PARAM_RECORD_SENSORS])
        log_add(board, (open ? NUMBER_DOOR_OPENED : NUMBER_DOOR_CLOSED) + door, STATUS_PLAIN);
    if (!open) {
        sim_timer_stop(board->device, door);
        state->alarms &= (uint8_t)~ALARM_HELD_OPEN;
        return;
    }
    unsigned tenths =
        (unsigned)board->params[PARAM_HELD_OPEN_HIGH] << 8 | board->params[PARAM_HELD_OPEN_LOW];
    sim_timer_start(board->device, door, tenths * MS_PER_TENTH);
    if (!door_is_unlocked(board, door) && door_alarm(board, door, ALARM_FORCED))
        log_add(board, door, STATUS_FORCED);
}

void door_held_open(struct board *board, unsigned door)
{
    if (board->params[PARAM_MODE + door] != MODE_OPEN && door_alarm(board, door, ALARM_HELD_OPEN))
        log_add(board, door, STATUS_HELD_OPEN);
}

static void set_input(struct board *board, bool *input, bool on, enum alarm alarm, unsigned number)
{
    bool recorded = false;
    for (unsigned door = 0; on && !*input && door < board->door_count; door++)
        recorded = door_alarm(board, door, alarm);
    *input = on;
    if (recorded)
        log_add(board, number, STATUS_WHOLE_BOARD);
}

void board_set_fire(struct board *board, bool on)
{
    set_input(board, &board->fire, on, ALARM_FIRE, NUMBER_FIRE);
}

void board_set_locked_down(struct board *board, bool on)
{
    set_input(board, &board->locked_down, on, ALARM_LOCKED_DOWN, NUMBER_LOCKED_DOWN);
}
