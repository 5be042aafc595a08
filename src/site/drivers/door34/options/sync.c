/*
 * Brings a board's options into line with the plan. Only the options that the site manages are read
 * or written, so a board with no options set costs nothing.
 */
#include "site/drivers/door34/options/sync.h"

#include "base/base.h"
#include "store/settings.h"

enum {
    NO_ADDRESS = GH_DOOR_PARAMETER_SPACE,
    EXCHANGES_PER_CHANGE = 2,
    FACTORY_DELAY = 30,
    READS_BEFORE_GIVING_UP = 2,
};

struct options_sync *options_sync_of(struct device *device)
{
    return device_duty_state(device, &door_plan_duty);
}

bool options_accept(const struct options_sync *sync, unsigned address, unsigned value)
{
    const struct planned_param *param = &sync->wanted.params[address];
    return (value & param->mask) == param->value || (value & param->mask) == param->or_else;
}

bool options_param_in_step(const struct options_sync *sync, unsigned address)
{
    return sync->wanted.params[address].mask == 0 ||
           (sync->knowledge[address] == PARAM_SEEN &&
            options_accept(sync, address, sync->seen[address]));
}

static bool is_among(unsigned address, unsigned first, unsigned count)
{
    return address >= first && address < first + count;
}

/* Parameters that decide whether a door is locked are written first. */
static bool is_urgent(const struct options_sync *sync, unsigned address)
{
    return is_among(address, GH_DOOR_AT_MODE, GH_DOOR_DOORS) ||
           is_among(address, GH_DOOR_AT_FIRST_CARD, GH_DOOR_DOORS) ||
           (address == GH_DOOR_AT_TASKS && sync->plan.tasks.count == 0);
}

static unsigned first_out_of_step(const struct options_sync *sync, bool urgent)
{
    unsigned address = 0;
    while (address < NO_ADDRESS &&
           (options_param_in_step(sync, address) || is_urgent(sync, address) != urgent))
        address++;
    return address;
}

static bool tasks_are_stale(const struct options_sync *sync)
{
    bool turned_off = sync->plan.tasks.count > 0 &&
                      sync->knowledge[GH_DOOR_AT_TASKS] == PARAM_SEEN &&
                      !options_param_in_step(sync, GH_DOOR_AT_TASKS);
    return sync->plan.own_tasks &&
           (turned_off || !json_equal(sync->wanted_tasks, sync->loaded_tasks));
}

void options_dispatch(struct device *device)
{
    const struct options_sync *sync = options_sync_of(device);
    int64_t pending = tasks_are_stale(sync) ? (int64_t)sync->plan.tasks.count + 1 : 0;
    for (unsigned address = 0; address < NO_ADDRESS; address++)
        pending += !options_param_in_step(sync, address);
    pending += sync->plan.tasks_needed > 0;
    unsigned exchange_ms = gh_link_wire_ms(device->link, 2 * (size_t)GH_DOOR_FRAME_SIZE);
    device_set_pending(device, &door_plan_duty, pending,
                       pending * EXCHANGES_PER_CHANGE * exchange_ms);

    bool held = first_out_of_step(sync, true) == NO_ADDRESS;
    board_confirm_lockdown(device, sync->plan.lockdown, held);
    if (pending > 0)
        device_wake(device, held ? &door_options_duty : &door_modes_duty);
}

gh_status options_read(struct device *device, unsigned address,
                       uint8_t values[GH_DOOR_PARAMETERS_PER_READ], unsigned *count, gh_error *err)
{
    gh_door *client = door34_of(device)->client;
    *count = MIN(gh_door_parameters_per_read(client), NO_ADDRESS - address);
    return gh_door_read_parameters(client, address, values, err);
}

static void remember(struct options_sync *sync, unsigned address, unsigned value)
{
    sync->seen[address] = (uint8_t)value;
    sync->knowledge[address] = PARAM_SEEN;
}

/* A board that answers polls but not reads must still lock down, even at the cost of its delays. */
static void go_without_reading(struct options_sync *sync)
{
    for (unsigned address = GH_DOOR_AT_DELAY; address < GH_DOOR_AT_MODE + GH_DOOR_DOORS; address++)
        if (sync->knowledge[address] == PARAM_UNKNOWN)
            sync->knowledge[address] = PARAM_TO_RESTATE;
}

static gh_status learn(struct device *device, struct options_sync *sync, unsigned address,
                       gh_error *err)
{
    uint8_t values[GH_DOOR_PARAMETERS_PER_READ];
    unsigned count;
    gh_status status = options_read(device, address, values, &count, err);
    sync->unanswered_reads = status == GH_TIMEOUT ? sync->unanswered_reads + 1 : 0;
    if (sync->plan.lockdown && sync->unanswered_reads >= READS_BEFORE_GIVING_UP)
        go_without_reading(sync);
    TRY(status);
    for (unsigned i = 0; i < count; i++)
        if (sync->knowledge[address + i] == PARAM_UNKNOWN)
            remember(sync, address + i, values[i]);
    return GH_OK;
}

static unsigned value_to_write(const struct options_sync *sync, unsigned address)
{
    const struct planned_param *param = &sync->wanted.params[address];
    if (options_param_in_step(sync, address))
        return sync->seen[address];
    return (sync->seen[address] & ~(unsigned)param->mask) | param->value;
}

/* One command sets a door's mode and delay, so the one that is not changing must be known. */
static gh_status write_control(struct device *device, struct options_sync *sync, unsigned index,
                               gh_error *err)
{
    unsigned delay_at = GH_DOOR_AT_DELAY + 2 * index, mode_at = GH_DOOR_AT_MODE + index;
    const unsigned addresses[] = {delay_at, delay_at + 1, mode_at};
    for (size_t i = 0; i < COUNT_OF(addresses); i++)
        if (sync->knowledge[addresses[i]] == PARAM_UNKNOWN)
            return learn(device, sync, addresses[i], err);
    unsigned delay = value_to_write(sync, delay_at) | value_to_write(sync, delay_at + 1) << 8;
    unsigned mode = value_to_write(sync, mode_at);
    if (mode < GH_DOOR_UNLOCKED || mode > GH_DOOR_CONTROLLED)
        mode = GH_DOOR_CONTROLLED;
    if (delay == 0)
        delay = FACTORY_DELAY;
    TRY(gh_door_set_control(door34_of(device)->client, index + 1, (gh_door_mode)mode, delay, err));
    remember(sync, delay_at, delay);
    remember(sync, delay_at + 1, delay >> 8);
    remember(sync, mode_at, mode);
    return GH_OK;
}

static gh_status mend(struct device *device, struct options_sync *sync, unsigned address,
                      gh_error *err)
{
    if (sync->knowledge[address] == PARAM_UNKNOWN)
        return learn(device, sync, address, err);
    if (is_among(address, GH_DOOR_AT_MODE, GH_DOOR_DOORS))
        return write_control(device, sync, address - GH_DOOR_AT_MODE, err);
    if (is_among(address, GH_DOOR_AT_DELAY, 2 * GH_DOOR_DOORS))
        return write_control(device, sync, (address - GH_DOOR_AT_DELAY) / 2, err);
    unsigned value = value_to_write(sync, address);
    TRY(gh_door_write_parameter(door34_of(device)->client, address, (uint8_t)value, err));
    remember(sync, address, value);
    return GH_OK;
}

static gh_status note_tasks(struct device *device, struct options_sync *sync, json_t *tasks,
                            gh_error *err)
{
    struct db *db;
    TRY(store_write(device->store, &db, err));
    TRY(store_finish(db, store_note_set(db, device->row.id, TASKS_NOTE, tasks)));
    json_decref(sync->loaded_tasks);
    sync->loaded_tasks = json_incref(tasks);
    return GH_OK;
}

/* A task acts only at its set time, so the host must start a period that has already begun. */
static gh_status begin_loading(struct device *device, struct options_sync *sync, gh_error *err)
{
    if (sync->loaded_tasks)
        TRY(note_tasks(device, sync, NULL, err));
    for (unsigned address = 0; address < NO_ADDRESS; address++)
        if (sync->wanted.params[address].value != sync->wanted.params[address].or_else)
            sync->knowledge[address] = PARAM_TO_RESTATE;
    sync->load = (gh_door_task_load){0};
    sync->loading = true;
    return GH_OK;
}

static gh_status load_tasks(struct device *device, struct options_sync *sync, gh_error *err)
{
    if (!sync->loading)
        return begin_loading(device, sync, err);
    sync->load.tasks = sync->wanted.tasks;
    sync->load.count = sync->plan.tasks.count;
    if (!sync->load.done)
        return gh_door_task_load_step(door34_of(device)->client, &sync->load, err);
    TRY(note_tasks(device, sync, sync->wanted_tasks, err));
    sync->loading = false;
    /* The old tasks were running until a moment ago. */
    for (unsigned address = 0; address < NO_ADDRESS; address++)
        if (sync->knowledge[address] == PARAM_SEEN && is_urgent(sync, address))
            sync->knowledge[address] = PARAM_UNKNOWN;
    sync->knowledge[GH_DOOR_AT_TASKS] = PARAM_UNKNOWN;
    return GH_OK;
}

static gh_status take_step(struct device *device, bool urgent, gh_error *err)
{
    struct options_sync *sync = options_sync_of(device);
    unsigned address = first_out_of_step(sync, urgent);
    gh_status status = GH_OK;
    if (!sync->planned || board_plan_is_stale(device))
        return GH_OK;
    if (!urgent && tasks_are_stale(sync))
        status = load_tasks(device, sync, err);
    else if (address != NO_ADDRESS)
        status = mend(device, sync, address, err);
    else if (!urgent)
        status = options_plan_check(&sync->plan, err);
    options_dispatch(device);
    return status;
}

static gh_status step_modes(struct device *device, void *state, gh_error *err)
{
    (void)state;
    return take_step(device, true, err);
}

static gh_status step_options(struct device *device, void *state, gh_error *err)
{
    (void)state;
    return take_step(device, false, err);
}

/* The note includes the serial number, since a replacement board has none of these tasks. */
static json_t *describe_tasks(const struct device *device, const gh_door_task *tasks, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; list && i < count; i++) {
        const gh_door_task *task = &tasks[i];
        if (json_array_append_new(list, json_pack("[iiii]", (int)task->time, task->weekdays,
                                                  task->target, task->value)) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return json_pack("{si so}", "serial", (int)device->row.address, "tasks", list);
}

/* An unanswered write, a task or a first card may have changed a parameter since it was read. */
static void forget_what_changes(struct options_sync *sync, const struct param_plan *plan)
{
    for (unsigned address = 0; address < NO_ADDRESS; address++) {
        const struct planned_param *was = &sync->wanted.params[address],
                                   *is = &plan->params[address];
        if (sync->knowledge[address] == PARAM_SEEN &&
            (is->mask != was->mask || is->value != was->value || is->or_else != was->or_else))
            sync->knowledge[address] = PARAM_UNKNOWN;
    }
}

static gh_status adopt_plan(struct device *device, struct options_sync *sync, struct db *db,
                            struct options_plan *plan)
{
    TRY(board_plan_load(device, db, plan));
    if (!sync->planned && !sync->loaded_tasks)
        TRY(store_note_get(db, device->row.id, TASKS_NOTE, &sync->loaded_tasks));
    struct param_plan wanted;
    door34_plan_params(plan, &wanted);
    json_t *tasks = describe_tasks(device, wanted.tasks, plan->tasks.count);
    if (!tasks)
        return FAIL_MEMORY(db_error(db));
    sync->loading &= json_equal(tasks, sync->wanted_tasks);
    json_decref(sync->wanted_tasks);
    sync->wanted_tasks = tasks;

    forget_what_changes(sync, &wanted);
    sync->wanted = wanted;
    options_plan_free(&sync->plan);
    sync->plan = *plan;
    *plan = (struct options_plan){0};
    sync->planned = true;
    return GH_OK;
}

static gh_status step_plan(struct device *device, void *state, gh_error *err)
{
    struct options_plan plan = {0};
    struct db *db;
    TRY(store_read_briefly(device->store, &db, err));
    gh_status status = store_finish(db, adopt_plan(device, state, db, &plan));
    options_plan_free(&plan);
    if (status == GH_OK) {
        options_dispatch(device);
        options_audit_begin(device);
    }
    return status;
}

static void release(void *state)
{
    struct options_sync *sync = state;
    options_plan_free(&sync->plan);
    json_decref(sync->wanted_tasks);
    json_decref(sync->loaded_tasks);
}

const struct duty door_plan_duty = {
    "option plan",
    PRIORITY_REVOKE,
    .topics = TOPIC_OPTIONS | TOPIC_DEVICES | TOPIC_ACCESS | TOPIC_SETTINGS,
    .offline_too = true,
    .syncs = true,
    .state_size = sizeof(struct options_sync),
    .step = step_plan,
    .release = release,
};

const struct duty door_modes_duty = {"modes", PRIORITY_REVOKE, .step = step_modes};

const struct duty door_options_duty = {"options", PRIORITY_CHANGE, .step = step_options};
