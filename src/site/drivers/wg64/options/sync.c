/*
 * Brings a board's options into line with the plan. Only the options that the site manages are read
 * or written. An option that cannot be read is written again whenever the board may have lost it.
 */
#include "site/drivers/wg64/options/sync.h"

#include <string.h>

#include "store/settings.h"

#define DOOR_ITEMS (WG64_ITEM_BIT(WG64_ITEM_PASSCODES) - 1)
/* These items could open a door during a lock-down. */
#define LOCKING_ITEMS (WG64_ITEM_BIT(WG64_ITEM_TASKS + 1) - 1)

struct wg64_options *wg64_options_of(struct device *device)
{
    return device_duty_state(device, &wg64_plan_duty);
}

static uint32_t urgent_items(const struct wg64_options *options)
{
    return options->lockdown ? LOCKING_ITEMS : DOOR_ITEMS;
}

static void dispatch(struct device *device)
{
    const struct wg64_options *options = wg64_options_of(device);
    bool faulty = options->wanted.fault.status != GH_OK;
    bool held = !(options->stale & urgent_items(options));
    if (!options->planned)
        return;
    device_set_pending(device, &wg64_plan_duty, __builtin_popcount(options->stale) + faulty, 0);
    board_confirm_lockdown(device, options->lockdown, held);
    if (options->stale)
        device_wake(device, held ? &wg64_options_duty : &wg64_modes_duty);
}

void wg64_restate_options(struct device *device)
{
    struct wg64_options *options = wg64_options_of(device);
    options->stale |= options->wanted.items;
    options->load = (gh_wg64_task_load){0};
    dispatch(device);
}

void wg64_end_pc_control(struct device *device)
{
    wg64_options_of(device)->stale |= WG64_ITEM_BIT(WG64_ITEM_PC_CONTROL);
    dispatch(device);
}

static gh_status note_tasks(struct device *device, json_t *tasks, gh_error *err)
{
    struct wg64_options *options = wg64_options_of(device);
    struct db *db;
    TRY(store_write(device->store, &db, err));
    TRY(store_finish(db, store_note_set(db, device->row.id, TASKS_NOTE, tasks)));
    json_decref(options->loaded_tasks);
    options->loaded_tasks = json_incref(tasks);
    return GH_OK;
}

static gh_status load_tasks(struct device *device, struct wg64_options *options, gh_error *err)
{
    const struct wg64_wanted *wanted = &options->wanted;
    gh_wg64_task_load *load = &options->load;
    if (options->loaded_tasks)
        return note_tasks(device, NULL, err);
    if (!load->tasks)
        *load = (gh_wg64_task_load){wanted->tasks, wanted->task_count, wanted->first_cards,
                                    wanted->first_card_count};
    if (!load->done) {
        gh_status status = gh_wg64_task_load_step(wg64_of(device)->client, load, err);
        /*
         * The board may have restarted during the silence, and lost the tasks that were not
         * committed.
         */
        load->steps = status == GH_OK ? load->steps : 0;
        return status;
    }
    TRY(note_tasks(device, options->wanted_tasks, err));
    *load = (gh_wg64_task_load){0};
    /* The old tasks were running until a moment ago, and the new ones act only at their times. */
    options->stale =
        (options->stale & ~WG64_ITEM_BIT(WG64_ITEM_TASKS)) | (wanted->items & DOOR_ITEMS);
    return GH_OK;
}

static gh_status take_step(struct device *device, uint32_t items, gh_error *err)
{
    struct wg64_options *options = wg64_options_of(device);
    if (!(options->stale & items) || board_plan_is_stale(device))
        return GH_OK;
    if (!(options->stale & items & ~options->failed))
        options->failed &= ~items;
    enum wg64_item item = (enum wg64_item)__builtin_ctz(options->stale & items & ~options->failed);
    gh_status status = item == WG64_ITEM_TASKS ? load_tasks(device, options, err)
                                               : wg64_item_mend(device, item, err);
    if (status == GH_OK && item != WG64_ITEM_TASKS)
        options->stale &= ~WG64_ITEM_BIT(item);
    if (status != GH_OK)
        options->failed |= WG64_ITEM_BIT(item);
    dispatch(device);
    return status;
}

static gh_status step_modes(struct device *device, void *state, gh_error *err)
{
    (void)state;
    return take_step(device, urgent_items(wg64_options_of(device)), err);
}

/* Parameters wait for their own duty, since the board must first prove that it has them. */
static gh_status step_options(struct device *device, void *state, gh_error *err)
{
    (void)state;
    const struct wg64_options *options = wg64_options_of(device);
    uint32_t parameters = WG64_ITEM_BIT(WG64_ITEM_PARAMETERS);
    if (options->stale == parameters &&
        gh_wg64_proof_of(wg64_of(device)->client, GH_WG64_PARAMETERS) != GH_WG64_PROVEN) {
        device_wake(device, &wg64_parameters_duty);
        return GH_OK;
    }
    return take_step(device, ~urgent_items(options), err);
}

/* The note includes the serial number, since a replacement board has none of these tasks. */
static json_t *describe_tasks(const struct device *device, const struct wg64_wanted *wanted)
{
    json_t *list = json_array();
    bool made = list != NULL;
    for (const gh_wg64_task *task = wanted->tasks; task < wanted->tasks + wanted->task_count;
         task++)
        made &= json_array_append_new(list, json_pack("[iiii]", task->time, task->weekdays,
                                                      task->door, task->type)) == 0;
    for (size_t i = 0; i < wanted->first_card_count; i++) {
        const gh_wg64_first_card *rule = &wanted->first_cards[i];
        made &= json_array_append_new(list, json_pack("[iiiiii]", rule->period.start,
                                                      rule->period.end, rule->weekdays, rule->door,
                                                      rule->mode, rule->mode_after)) == 0;
    }
    if (made)
        return json_pack("{sI so}", "serial", (json_int_t)device->row.address, "tasks", list);
    json_decref(list);
    return NULL;
}

static uint32_t changed_items(const struct wg64_wanted *was, const struct wg64_wanted *is)
{
    uint32_t changed = is->items & ~was->items;
    for (unsigned i = 0; i < BOARD_DOORS; i++) {
        const struct wg64_wanted_door *a = &was->doors[i], *b = &is->doors[i];
        if (a->mode != b->mode || a->mode_after_first_card != b->mode_after_first_card ||
            a->seconds != b->seconds)
            changed |= WG64_ITEM_BIT(WG64_ITEM_DOOR + i);
        if (memcmp(was->passcodes[i], is->passcodes[i], sizeof is->passcodes[i]) != 0)
            changed |= WG64_ITEM_BIT(WG64_ITEM_PASSCODES + i);
    }
    for (unsigned item = 0; item < WG64_ITEM_COUNT; item++)
        changed |= was->values[item] != is->values[item] ? WG64_ITEM_BIT(item) : 0;
    if (memcmp(was->masks, is->masks, sizeof is->masks) != 0 ||
        memcmp(was->parameters, is->parameters, sizeof is->parameters) != 0)
        changed |= WG64_ITEM_BIT(WG64_ITEM_PARAMETERS);
    return changed & ~WG64_ITEM_BIT(WG64_ITEM_TASKS);
}

static gh_status adopt_plan(struct device *device, struct wg64_options *options, struct db *db,
                            struct options_plan *plan)
{
    struct wg64_wanted wanted;
    TRY(board_plan_load(device, db, plan));
    if (!options->planned && !options->loaded_tasks)
        TRY(store_note_get(db, device->row.id, TASKS_NOTE, &options->loaded_tasks));
    wg64_want(plan, &wanted);
    if (wanted.fault.status == GH_OK)
        wanted.fault.status = options_plan_check(plan, &wanted.fault);
    json_t *tasks = describe_tasks(device, &wanted);
    if (!tasks)
        return FAIL_MEMORY(db_error(db));
    if (!json_equal(tasks, options->wanted_tasks))
        options->load = (gh_wg64_task_load){0};
    if (!json_equal(tasks, options->loaded_tasks))
        options->stale |= WG64_ITEM_BIT(WG64_ITEM_TASKS);
    json_decref(options->wanted_tasks);
    options->wanted_tasks = tasks;

    options->stale |= changed_items(&options->wanted, &wanted);
    options->stale &= wanted.items | WG64_ITEM_BIT(WG64_ITEM_PC_CONTROL);
    options->wanted = wanted;
    options->lockdown = plan->lockdown;
    options->unable = plan->unable;
    options->planned = true;
    return GH_OK;
}

static gh_status step_plan(struct device *device, void *state, gh_error *err)
{
    struct options_plan plan = {0};
    struct db *db;
    TRY(store_read_briefly(device->store, &db, err));
    gh_status status = store_finish(db, adopt_plan(device, state, db, &plan));
    options_plan_free(&plan);
    TRY(status);
    dispatch(device);
    device_wake(device, &wg64_audit_duty);
    device_wake(device, &wg64_fault_duty);
    return GH_OK;
}

/* This is a separate duty, so that its failure delays nothing else. */
static gh_status show_fault(struct device *device, void *state, gh_error *err)
{
    (void)state;
    const gh_error *fault = &wg64_options_of(device)->wanted.fault;
    if (fault->status != GH_OK)
        *err = *fault;
    return fault->status;
}

static void release(void *state)
{
    struct wg64_options *options = state;
    json_decref(options->wanted_tasks);
    json_decref(options->loaded_tasks);
}

const struct duty wg64_plan_duty = {
    "option plan",
    PRIORITY_REVOKE,
    .topics = TOPIC_OPTIONS | TOPIC_DEVICES | TOPIC_ACCESS | TOPIC_SETTINGS,
    .offline_too = true,
    .syncs = true,
    .state_size = sizeof(struct wg64_options),
    .step = step_plan,
    .release = release,
};

const struct duty wg64_modes_duty = {"modes", PRIORITY_REVOKE, .step = step_modes};
const struct duty wg64_options_duty = {"options", PRIORITY_CHANGE, .step = step_options};
const struct duty wg64_fault_duty = {"options", PRIORITY_AUDIT, .offline_too = true,
                                     .step = show_fault};
