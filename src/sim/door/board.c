/* A board's factory state, its clock and its timed tasks. */
#include "sim/door/board.h"

#include <string.h>

#include "base/base.h"
#include "base/cursor.h"

enum {
    FACTORY_DELAY = 30, /* In tenths of a second, as are the next three. */
    FACTORY_HELD_OPEN = 250,
    FACTORY_MULTI_GAP = 100,
    FACTORY_OUTPUT_DELAY = 100,
    FACTORY_OUTPUT_EVENTS = 0x27,
    FACTORY_DURESS_PIN = 889988,
    TARGET_MODE = 0x01, /* Of a task; plus the door. */
    TARGET_FIRST_CARD = 0x9B,
    DAYS_PER_WEEK = 7,
};

static void set_factory_params(uint8_t params[PARAM_COUNT])
{
    memset(params, 0, PARAM_COUNT);
    for (unsigned i = 0; i < DOORS; i++) {
        uint8_t *output = &params[PARAM_OUTPUT + i * OUTPUT_SIZE];
        params[PARAM_DELAY + 2 * i] = FACTORY_DELAY;
        params[PARAM_MODE + i] = MODE_CONTROLLED;
        output[OUTPUT_DOORS] = (uint8_t)(1U << i);
        output[OUTPUT_EVENTS] = FACTORY_OUTPUT_EVENTS;
        output[OUTPUT_DELAY] = FACTORY_OUTPUT_DELAY;
    }
    params[PARAM_HELD_OPEN_LOW] = FACTORY_HELD_OPEN;
    params[PARAM_MULTI_GAP] = FACTORY_MULTI_GAP;
    params[PARAM_DURESS_LOW] = FACTORY_DURESS_PIN & 0xFF;
    params[PARAM_DURESS_LOW + 1] = FACTORY_DURESS_PIN >> 8 & 0xFF;
    params[PARAM_DURESS_HIGH] = FACTORY_DURESS_PIN >> 16;
    memset(&params[PARAM_SUPER_PASSWORD], UNWRITTEN, sizeof(uint16_t) * READERS * SUPER_PASSWORDS);
}

void board_restart(struct board *board)
{
    for (unsigned i = 0; i < DOORS; i++) {
        struct board_door *door = &board->doors[i];
        *door = (struct board_door){.wired = door->wired, .open = door->open};
        ARRAY_FREE(&board->parties[i]);
        board->output_until_ms[i] = 0;
    }
    ARRAY_FREE(&board->passages);
    board->tasks_done_until = gh_datetime_to_seconds(sim_clock(board->device));
}

void board_format(struct board *board)
{
    set_factory_params(board->params);
    memset(board->profiles, 0, sizeof board->profiles);
    for (unsigned i = 0; i < PROFILE_COUNT; i++)
        board->profiles[i][0] = UNWRITTEN; /* Any day, at any time. */
    ARRAY_FREE(&board->permissions);
    log_start(board);
    board->task_count = 0;
    board->tasks_started = false;
    board_restart(board);
}

void board_reset(struct board *board)
{
    sim_note(board->device, "reset", json_pack("{sI}", "records", (json_int_t)log_count(board)));
    board_format(board);
}

/* The account leaves out the value, which may be part of a password. */
void board_set_param(struct board *board, unsigned address, unsigned value)
{
    board->params[address] = (uint8_t)value;
    sim_note(board->device, "param_set", json_pack("{si}", "address", (int)address));
}

gh_datetime board_clock(const struct board *board)
{
    gh_datetime time = sim_clock(board->device);
    if (board->clock_broken)
        time.date = (gh_date){2000};
    return time;
}

unsigned board_param16(const struct board *board, unsigned address)
{
    struct reader in = reader_of(&board->params[address], PARAM_COUNT - address);
    return read_le16(&in);
}

unsigned board_door_of(const struct board *board, unsigned reader)
{
    return board->door_count == DOORS ? reader : reader / 2;
}

static void run_task(struct board *board, const struct board_task *task)
{
    if (task->target >= TARGET_MODE && task->target < TARGET_MODE + DOORS)
        board->params[PARAM_MODE + task->target - TARGET_MODE] = task->value;
    if (task->target >= TARGET_FIRST_CARD && task->target < TARGET_FIRST_CARD + DOORS)
        board->params[PARAM_FIRST_CARD + task->target - TARGET_FIRST_CARD] = task->value;
}

/* Tasks are weekly, so only the last week of any longer time matters. They are in order of time. */
static void run_tasks(struct board *board, int64_t after, int64_t until)
{
    after = MAX(after, until - DAYS_PER_WEEK * SECONDS_PER_DAY);
    for (int64_t day = after / SECONDS_PER_DAY; day <= until / SECONDS_PER_DAY; day++) {
        unsigned weekday = gh_date_weekday(gh_date_from_days((int32_t)day));
        for (unsigned i = 0; i < board->task_count; i++) {
            const struct board_task *task = &board->tasks[i];
            int64_t moment = day * SECONDS_PER_DAY + task->second;
            if (task->weekdays >> (weekday - 1) & 1 && moment > after && moment <= until)
                run_task(board, task);
        }
    }
}

struct board *board_of(struct sim_device *device)
{
    struct board *board = sim_state(device);
    int64_t now = gh_datetime_to_seconds(sim_clock(device));
    if (board->tasks_started && board->params[PARAM_TASKS] && !board->unpowered)
        run_tasks(board, board->tasks_done_until, now);
    board->tasks_done_until = now;
    return board;
}
