#include "site/drivers/wg64/options/wanted.h"

#include <string.h>

#include "base/base.h"
#include "site/doors/options/words.h"

enum {
    LAST_WEEKDAY = 6
};

static const uint8_t door_modes[] = {
    [DOOR_UNLOCKED] = GH_DOOR_UNLOCKED,
    [DOOR_LOCKED] = GH_DOOR_LOCKED,
    [DOOR_CONTROLLED] = GH_DOOR_CONTROLLED,
};

/* First-card rules number the three modes as tasks do. */
static const uint8_t task_types[] = {
    [DOOR_UNLOCKED] = GH_WG64_TASK_UNLOCKED,
    [DOOR_LOCKED] = GH_WG64_TASK_LOCKED,
    [DOOR_CONTROLLED] = GH_WG64_TASK_CONTROLLED,
};

static const uint8_t first_card_modes[] = {
    [FIRST_CARD_UNLOCKS] = GH_WG64_FIRST_CARD_UNLOCKS,
    [FIRST_CARD_LOCKS] = GH_WG64_FIRST_CARD_LOCKS,
    [FIRST_CARD_CONTROLS] = GH_WG64_FIRST_CARD_CONTROLS,
    [FIRST_CARD_ONLY] = GH_WG64_FIRST_CARD_ONLY,
};

/* Only the first fault is kept. */
#define NOTE_FAULT(wanted, ...)                                                                    \
    gh_error_set((wanted)->fault.status == GH_OK ? &(wanted)->fault : NULL, GH_INVALID, __VA_ARGS__)

static bool is_given(uint32_t given, enum option option)
{
    return given & OPTION_BIT(option);
}

static void want_value(struct wg64_wanted *wanted, enum wg64_item item, unsigned value)
{
    wanted->items |= WG64_ITEM_BIT(item);
    wanted->values[item] |= (uint8_t)value;
}

struct parameter {
    enum option option;
    unsigned address; /* Of its first byte. */
    uint32_t value, mask;
};

/* A board without parameters is assumed to have the factory values, and cannot be given others. */
static void want_parameter(struct wg64_wanted *wanted, const struct options_plan *plan,
                           struct parameter parameter)
{
    gh_door_setting setting = gh_door_setting_at(parameter.address);
    uint32_t mask = parameter.mask ? parameter.mask : UINT32_MAX;
    if (plan->unable & OPTION_BIT(parameter.option)) {
        if ((parameter.value ^ setting.parameter->factory) & mask)
            NOTE_FAULT(
                wanted, option_names[parameter.option],
                TEXT("this board does not let its parameters be read and checked, so it cannot "
                     "do '%s'"),
                option_names[parameter.option]);
        return;
    }
    wanted->items |= WG64_ITEM_BIT(WG64_ITEM_PARAMETERS);
    gh_door_setting_put(setting, gh_door_setting_get(setting, wanted->masks) | mask, wanted->masks);
    gh_door_setting_put(setting,
                        gh_door_setting_get(setting, wanted->parameters) | (parameter.value & mask),
                        wanted->parameters);
}

/* `reader` counts from 0. */
static void want_reader(struct wg64_wanted *wanted, const struct options_plan *plan,
                        unsigned reader, unsigned side, const struct door_values *door)
{
    if (is_given(door->given, OPTION_KEYPAD))
        want_value(wanted, WG64_ITEM_KEYPADS, door->keypad & side ? 1U << reader : 0);
    if (is_given(door->given, OPTION_TYPED_CARD))
        want_parameter(wanted, plan,
                       (struct parameter){OPTION_TYPED_CARD, GH_DOOR_AT_CARD_ENTRY,
                                          door->typed_card & side ? UINT8_MAX : 0, 1U << reader});
    if (is_given(door->given, OPTION_MULTI_CARDS))
        want_parameter(wanted, plan,
                       (struct parameter){OPTION_MULTI_CARDS, GH_DOOR_AT_MULTI_CARD + reader,
                                          door->multi_readers & side ? door->multi_cards : 0});
}

static void want_delay(struct wg64_wanted *wanted, unsigned index, unsigned open_ms)
{
    unsigned seconds = (open_ms + MS_PER_SECOND - 1) / MS_PER_SECOND;
    if (open_ms % MS_PER_SECOND != 0 || seconds > UINT8_MAX)
        NOTE_FAULT(wanted, "open_ms",
                   TEXT("a 64-byte board takes open_ms in whole seconds, up to 255000"));
    wanted->items |= WG64_ITEM_BIT(WG64_ITEM_DOOR + index);
    wanted->doors[index].seconds = (uint8_t)MIN(MAX(seconds, 1), UINT8_MAX);
}

static void want_door(struct wg64_wanted *wanted, const struct options_plan *plan, unsigned index)
{
    const struct door_plan *door = &plan->doors[index];
    const struct door_values *values = &door->values;
    if (door->own_mode) {
        wanted->items |= WG64_ITEM_BIT(WG64_ITEM_DOOR + index);
        wanted->doors[index] = (struct wg64_wanted_door){
            door_modes[door->state.mode], door_modes[door_state_after_first_card(door->state).mode],
            .changing = door->changing};
    }
    if (is_given(values->given, OPTION_OPEN_MS))
        want_delay(wanted, index, values->open_ms);
    /* A passcode opens even a closed door, so a lock-down withdraws them. */
    if (is_given(values->given, OPTION_SUPER_PASSWORDS))
        wanted->items |= WG64_ITEM_BIT(WG64_ITEM_PASSCODES + index);
    for (size_t i = 0; plan->lockdown != DOOR_LOCKED && i < GH_WG64_PASSCODES; i++)
        wanted->passcodes[index][i] = values->super_passwords[i];
    for (size_t i = 0; i < MULTI_GROUPS; i++)
        if (values->multi_groups[i] > 0)
            NOTE_FAULT(wanted, "multi_groups", TEXT("a 64-byte board cannot do 'multi_groups'"));
    if (plan->door_count == BOARD_DOORS) {
        want_reader(wanted, plan, index, SIDE_IN, values);
    } else {
        want_reader(wanted, plan, 2 * index, SIDE_IN, values);
        want_reader(wanted, plan, 2 * index + 1, SIDE_OUT, values);
    }
}

static void want_output(struct wg64_wanted *wanted, const struct options_plan *plan, unsigned index)
{
    const struct output_values *output = &plan->values.outputs[index];
    const unsigned values[] = {output->doors, output->holds, output->events, output->follows,
                               output->on_ms / MS_PER_TENTH};
    unsigned first = gh_door_setting_address(
        (gh_door_setting){gh_door_setting_at(GH_DOOR_AT_OUTPUT).parameter, index + 1}, 0);
    bool can_stay_off = plan->unable & OPTION_BIT(OPTION_OUTPUTS) && output->doors == 0;
    for (unsigned i = 0; output->given && !can_stay_off && i < COUNT_OF(values); i++)
        want_parameter(wanted, plan, (struct parameter){OPTION_OUTPUTS, first + i, values[i]});
}

static void want_board(struct wg64_wanted *wanted, const struct options_plan *plan)
{
    const struct board_values *board = &plan->values;
    const struct parameter parameters[] = {
        {OPTION_ALARMS, GH_DOOR_AT_ALARMS, board->alarms},
        {OPTION_RECORD_ALARMS, GH_DOOR_AT_RECORD_ALARMS, board->record_alarms},
        {OPTION_HELD_OPEN_MS, GH_DOOR_AT_HELD_OPEN_LOW, board->held_open_ms / MS_PER_TENTH},
        {OPTION_MULTI_CARD_GAP_MS, GH_DOOR_AT_MULTI_CARD_GAP,
         board->multi_card_gap_ms / MS_PER_TENTH},
        {OPTION_DURESS_PIN, GH_DOOR_AT_DURESS_LOW, board->duress_pin},
    };
    for (size_t i = 0; i < COUNT_OF(parameters); i++)
        if (is_given(board->given, parameters[i].option))
            want_parameter(wanted, plan, parameters[i]);
    for (unsigned i = 0; i < BOARD_OUTPUTS; i++)
        want_output(wanted, plan, i);
    if (is_given(board->given, OPTION_INTERLOCK))
        want_value(wanted, WG64_ITEM_INTERLOCK,
                   board->interlock > GH_WG64_INTERLOCK_1_2_3 ? GH_WG64_INTERLOCK_ALL
                                                              : board->interlock);
    if (is_given(board->given, OPTION_ANTI_PASSBACK))
        want_value(wanted, WG64_ITEM_ANTI_PASSBACK, board->anti_passback);

    bool buttons = is_given(board->given, OPTION_RECORD_BUTTONS),
         sensors = is_given(board->given, OPTION_RECORD_SENSORS);
    if (buttons || sensors)
        want_value(wanted, WG64_ITEM_RECORDING, board->record_buttons || board->record_sensors);
    if (buttons && sensors && board->record_buttons != board->record_sensors)
        NOTE_FAULT(
            wanted, "record_sensors",
            TEXT("a 64-byte board has one switch for record_buttons and record_sensors: give "
                 "both the same value"));
}

/* The site's tasks begin and end a first-card period. A board takes it as one rule a door. */
static void want_first_card(struct wg64_wanted *wanted, const struct options_plan *plan,
                            unsigned index)
{
    const struct door_values *values = &plan->doors[index].values;
    const struct door_task *start = NULL, *end = NULL;
    size_t count = 0;
    for (size_t i = 0; i < plan->tasks.count; i++) {
        const struct door_task *task = &plan->tasks.items[i];
        if (task->door == index + 1 && task->mode == DOOR_MODE_NONE) {
            *(task->first_card == values->first_card_during ? &start : &end) = task;
            count++;
        }
    }
    if (count == 0 && plan->doors[index].state.first_card == FIRST_CARD_OFF)
        return;
    unsigned days = start ? start->weekdays : 0;
    unsigned next_days = (days << 1 | days >> LAST_WEEKDAY) & GH_DOOR_EVERY_DAY;
    bool fits = count == 2 && start && end &&
                (end->time == 0 ? end->weekdays == next_days
                                : end->weekdays == days && end->time > start->time);
    if (!fits || is_given(values->given, OPTION_UNLOCK_SCHEDULE)) {
        NOTE_FAULT(wanted, "first_card_schedule",
                   TEXT("a 64-byte board takes a first_card_schedule of one period, with the same "
                        "hours on each of its days and not past midnight, at a door that has no "
                        "unlock_schedule"));
        return;
    }
    wanted->first_cards[wanted->first_card_count++] = (gh_wg64_first_card){
        (uint8_t)(index + 1),
        (uint8_t)days,
        {(uint16_t)(start->time / SECONDS_PER_MINUTE),
         end->time ? (uint16_t)(end->time / SECONDS_PER_MINUTE) : GH_WG64_LAST_MINUTE},
        first_card_modes[values->first_card_during],
        values->first_card_outside ? GH_WG64_FIRST_CARD_ONLY : task_types[values->mode],
    };
}

static void want_tasks(struct wg64_wanted *wanted, const struct options_plan *plan)
{
    wanted->items |= WG64_ITEM_BIT(WG64_ITEM_TASKS);
    for (unsigned i = 0; i < plan->door_count; i++)
        want_first_card(wanted, plan, i);
    for (size_t i = 0; i < MIN(plan->tasks.count, (size_t)WG64_MOST_TASKS); i++) {
        const struct door_task *task = &plan->tasks.items[i];
        /* Without an unlock schedule, a task only ends a first card's effect, as the rule does. */
        if (task->mode != DOOR_MODE_NONE &&
            is_given(plan->doors[task->door - 1].values.given, OPTION_UNLOCK_SCHEDULE))
            wanted->tasks[wanted->task_count++] =
                (gh_wg64_task){{GH_WG64_FIRST_YEAR, 1, 1},
                               {GH_WG64_LAST_YEAR, 12, 31},
                               task->weekdays,
                               (uint16_t)(task->time / SECONDS_PER_MINUTE),
                               (uint8_t)task->door,
                               task_types[task->mode]};
    }
}

void wg64_want(const struct options_plan *plan, struct wg64_wanted *wanted)
{
    memset(wanted, 0, sizeof *wanted);
    for (unsigned i = 0; i < plan->door_count; i++)
        want_door(wanted, plan, i);
    want_board(wanted, plan);
    if (plan->own_tasks)
        want_tasks(wanted, plan);
}

gh_status wg64_check_options(const struct options_plan *plan, gh_error *err)
{
    struct wg64_wanted wanted;
    wg64_want(plan, &wanted);
    if (wanted.fault.status != GH_OK && err)
        *err = wanted.fault;
    return wanted.fault.status;
}
