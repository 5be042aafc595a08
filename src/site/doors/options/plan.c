#include "site/doors/options/plan.h"

#include "site/doors/stored.h"
#include "store/access/calendar.h"
#include "store/door/door_options.h"
#include "store/doors.h"
#include "store/settings.h"

#define UNABLE_NOTE "unable"

/* A board's clock is never quite the server's, so it runs a task a little early or late. */
enum {
    CLOCK_SLACK_SECONDS = 60
};

struct planning {
    struct db *db;
    int64_t now;
    struct calendar calendar; /* Loaded when a door needs it. */
};

static gh_status load_door(struct planning *planning, const struct door_row *row,
                           struct door_values *values, struct door_timetable *timetable)
{
    struct door_options door;
    TRY(store_door_options_get(planning->db, row->id, &door));
    *values = door_values_read(door.options);
    json_decref(door.options);
    values->given |= (door.unlock_schedule_id ? OPTION_BIT(OPTION_UNLOCK_SCHEDULE) : 0) |
                     (door.first_card_schedule_id ? OPTION_BIT(OPTION_FIRST_CARD_SCHEDULE) : 0);
    if ((door.unlock_schedule_id || door.first_card_schedule_id) &&
        planning->calendar.schedules.count == 0)
        TRY(store_calendar_load(planning->db, &planning->calendar));
    *timetable = (struct door_timetable){
        row->number,
        values->mode,
        calendar_schedule(&planning->calendar, door.unlock_schedule_id),
        calendar_schedule(&planning->calendar, door.first_card_schedule_id),
        values->first_card_during,
        values->first_card_outside,
    };
    return GH_OK;
}

static struct door_state state_at(const struct planning *planning,
                                  const struct door_timetable *timetable, int64_t offset)
{
    gh_datetime time = zone_wall_time(db_zone(planning->db), planning->now + offset);
    return timetable_state(&planning->calendar, timetable, time);
}

static gh_status plan_door(struct planning *planning, const struct door_row *row,
                           struct options_plan *plan)
{
    struct door_plan *door = &plan->doors[row->number - 1];
    struct door_timetable timetable;
    TRY(load_door(planning, row, &door->values, &timetable));
    if (plan->lockdown || !door->own_mode)
        return GH_OK;

    door->state = state_at(planning, &timetable, 0);
    for (int side = -1; side <= 1; side += 2) {
        struct door_state near = state_at(planning, &timetable, side * CLOCK_SLACK_SECONDS);
        door->changing |=
            near.mode != door->state.mode || near.first_card != door->state.first_card;
    }
    plan->has_timetable |= timetable.unlock || timetable.first_card;
    gh_date today = zone_wall_time(db_zone(planning->db), planning->now).date;
    return timetable_add_tasks(&planning->calendar, &timetable, today, &plan->tasks)
               ? GH_OK
               : FAIL_MEMORY(db_error(planning->db));
}

/* Plans the board's own options, and gives each door the state that it has with no door options. */
static gh_status plan_board(struct db *db, int64_t device_id, struct options_plan *plan)
{
    struct board_options board;
    TRY(store_lockdown_mode(db, &plan->lockdown));
    TRY(store_board_options_get(db, device_id, &board));
    plan->values = board_values_read(board.options);
    json_decref(board.options);
    plan->own_tasks = board.own_tasks || plan->lockdown;
    for (unsigned i = 0; i < plan->door_count; i++) {
        plan->doors[i].own_mode = plan->lockdown || board.own_modes >> i & 1;
        plan->doors[i].state.mode = plan->lockdown ? plan->lockdown : DOOR_CONTROLLED;
    }
    return GH_OK;
}

/* The note includes the serial number, so that it does not apply to a replacement board. */
gh_status options_note_unable(struct db *db, const struct device_row *board, uint32_t options)
{
    json_t *note = json_pack("[II]", (json_int_t)board->address, (json_int_t)options);
    gh_status status =
        note ? store_note_set(db, board->id, UNABLE_NOTE, note) : FAIL_MEMORY(db_error(db));
    json_decref(note);
    return status;
}

static gh_status load_unable(struct db *db, const struct device_row *board, uint32_t *options)
{
    json_t *note;
    TRY(store_note_get(db, board->id, UNABLE_NOTE, &note));
    if (json_integer_value(json_array_get(note, 0)) == board->address)
        *options = (uint32_t)json_integer_value(json_array_get(note, 1));
    json_decref(note);
    return GH_OK;
}

gh_status options_plan_load(struct db *db, const struct device_row *board, int64_t now,
                            struct options_plan *plan)
{
    const struct door_family *family = board_family(board->address);
    struct planning planning = {db, now};
    struct door_rows doors = {0};
    *plan = (struct options_plan){.door_count = family->count_doors(board->address),
                                  .most_tasks = family->most_tasks};
    gh_status status = plan_board(db, board->id, plan);
    if (status == GH_OK)
        status = load_unable(db, board, &plan->unable);
    if (status == GH_OK)
        status = store_doors(db, board->id, &doors);
    for (size_t i = 0; status == GH_OK && i < doors.count; i++)
        status = plan_door(&planning, &doors.items[i], plan);
    ARRAY_FREE(&doors);
    calendar_free(&planning.calendar);
    if (plan->tasks.count > plan->most_tasks) {
        plan->tasks_needed = plan->tasks.count;
        plan->tasks.count = 0;
    }
    return status;
}

gh_status options_plan_check(const struct options_plan *plan, gh_error *err)
{
    if (plan->tasks_needed == 0)
        return GH_OK;
    return FAIL(err, GH_LIMIT,
                "the doors' timetables need %zu timed tasks, and a board holds %d; use schedules "
                "with fewer different times",
                plan->tasks_needed, (int)plan->most_tasks);
}

static gh_status check_board(struct db *db, int64_t device_id, int64_t now)
{
    struct device_row board;
    struct options_plan plan;
    TRY(store_device_get(db, device_id, &board));
    gh_status status = options_plan_load(db, &board, now, &plan);
    if (status == GH_OK)
        status = options_plan_check(&plan, db_error(db));
    if (status == GH_LIMIT)
        gh_error_prefix(db_error(db), "%s", board.name);
    options_plan_free(&plan);
    store_device_row_free(&board);
    return status;
}

gh_status options_check_schedule(struct db *db, int64_t schedule_id, int64_t now)
{
    struct id_list boards = {0};
    gh_status status = store_boards_following(db, schedule_id, &boards);
    for (size_t i = 0; status == GH_OK && i < boards.count; i++)
        status = check_board(db, boards.items[i], now);
    ARRAY_FREE(&boards);
    return status;
}

void options_plan_free(struct options_plan *plan)
{
    ARRAY_FREE(&plan->tasks);
}

gh_status door_state_load(struct db *db, const struct door_row *door, int64_t instant,
                          struct door_state *state)
{
    struct planning planning = {db, instant};
    struct door_values values;
    struct door_timetable timetable;
    *state = (struct door_state){0};
    TRY(store_lockdown_mode(db, &state->mode));
    if (state->mode != DOOR_MODE_NONE)
        return GH_OK;
    gh_status status = load_door(&planning, door, &values, &timetable);
    if (status == GH_OK)
        *state = state_at(&planning, &timetable, 0);
    calendar_free(&planning.calendar);
    return status;
}
