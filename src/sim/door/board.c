/* A board's factory state, its clock and its timed tasks. */
#include "sim/door/board.h"

#include "base/base.h"
#include "base/cursor.h"

enum {
    FIRST_YEAR = 2000, /* What a date of all zeros reads as. */
};

void sim_board_restart(struct sim_board *board)
{
    for (unsigned i = 0; i < GH_DOOR_DOORS; i++) {
        struct board_door *door = &board->doors[i];
        *door = (struct board_door){.wired = door->wired, .open = door->open};
        ARRAY_FREE(&board->parties[i]);
        board->output_until_ms[i] = 0;
    }
    ARRAY_FREE(&board->passages);
    board->tasks_done_until = gh_datetime_to_seconds(sim_clock(board->device));
}

void sim_board_format(struct sim_board *board)
{
    gh_door_factory_image(board->params);
    for (size_t i = 0; i < COUNT_OF(board->profiles); i++)
        board->profiles[i] = (gh_door_profile){GH_DOOR_EVERY_DAY, true, .first_day = {FIRST_YEAR},
                                               .last_day = {FIRST_YEAR}};
    ARRAY_FREE(&board->permissions);
    sim_log_start(board);
    board->task_count = 0;
    board->tasks_started = false;
    sim_board_restart(board);
}

void sim_board_reset(struct sim_board *board)
{
    sim_note(board->device, "reset",
             json_pack("{sI}", "records", (json_int_t)sim_log_count(board)));
    sim_board_format(board);
}

/* The account leaves out the value, which may be part of a password. */
void sim_board_set_param(struct sim_board *board, unsigned address, unsigned value)
{
    board->params[address] = (uint8_t)value;
    sim_note(board->device, "param_set", json_pack("{si}", "address", (int)address));
}

gh_datetime sim_board_clock(const struct sim_board *board)
{
    gh_datetime time = sim_clock(board->device);
    if (board->clock_broken)
        time.date = (gh_date){FIRST_YEAR};
    return time;
}

unsigned sim_board_param16(const struct sim_board *board, unsigned address)
{
    struct reader in = reader_of(&board->params[address], GH_DOOR_PARAMETER_SPACE - address);
    return read_le16(&in);
}

unsigned sim_board_door_of(const struct sim_board *board, unsigned reader)
{
    return board->door_count == GH_DOOR_DOORS ? reader : reader / 2;
}

/* The parameter that a task sets, or 0. */
static unsigned target_of(const gh_door_task *task)
{
    unsigned mode = task->target - (unsigned)GH_DOOR_TASK_MODE;
    unsigned first_card = task->target - (unsigned)GH_DOOR_TASK_FIRST_CARD;
    if (mode < GH_DOOR_DOORS)
        return GH_DOOR_AT_MODE + mode;
    return first_card < GH_DOOR_DOORS ? GH_DOOR_AT_FIRST_CARD + first_card : 0;
}

/* When a task last fell due; or 0 for one with no weekdays. */
static int64_t last_due(const gh_door_task *task, int64_t now)
{
    int64_t day = (now - task->time) / SECONDS_PER_DAY;
    for (int64_t back = 0; back < DAYS_PER_WEEK; back++)
        if (task->weekdays >> (gh_date_weekday(gh_date_from_days((int32_t)(day - back))) - 1) & 1)
            return (day - back) * SECONDS_PER_DAY + task->time;
    return 0;
}

/* However long it has been, only the latest task for each parameter matters. */
static void run_tasks(struct sim_board *board, int64_t after, int64_t now)
{
    int64_t set_at[GH_DOOR_PARAMETER_SPACE] = {0};
    for (unsigned i = 0; i < board->task_count; i++) {
        unsigned address = target_of(&board->tasks[i]);
        int64_t due = last_due(&board->tasks[i], now);
        if (address != 0 && due > after && due >= set_at[address]) {
            board->params[address] = board->tasks[i].value;
            set_at[address] = due;
        }
    }
}

struct sim_board *sim_board_of(struct sim_device *device)
{
    struct sim_board *board = sim_state(device);
    int64_t now = gh_datetime_to_seconds(sim_clock(device));
    if (board->tasks_started && board->params[GH_DOOR_AT_TASKS] && !board->unpowered)
        run_tasks(board, board->tasks_done_until, now);
    board->tasks_done_until = now;
    return board;
}
