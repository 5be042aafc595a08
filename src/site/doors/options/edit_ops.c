/* Showing and changing the options of doors and boards. */
#include "site/doors/options/edit_ops.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "site/doors/options/plan.h"
#include "site/doors/stored.h"
#include "store/access/calendar.h"
#include "store/door/door_options.h"
#include "util/message_json.h"

/* The options that are stored exactly as they were given. */
static const char *const door_option_names[] = {
    "mode",       "open_ms",     "first_card_then", "first_card_only_outside", "keypad",
    "typed_card", "multi_cards", "multi_groups",    "multi_readers",           "super_passwords",
    NULL};
static const char *const board_option_names[] = {
    "interlock",  "anti_passback",  "alarms",        "held_open_ms",   "multi_card_gap_ms",
    "duress_pin", "record_buttons", "record_alarms", "record_sensors", NULL};
static const char *const output_names[] = {"doors", "events", "on_ms", "holds", "follows", NULL};

/* Adds each named member of `from` to the answer, or null for one that is not there. */
static gh_status show_members(struct op *op, const json_t *from, const char *const *names)
{
    for (; *names; names++) {
        json_t *value = json_object_get(from, *names);
        if (json_object_set(op->out, *names, value ? value : json_null()) != 0)
            return FAIL_MEMORY(op->err);
    }
    return GH_OK;
}

static gh_status put(struct op *op, json_t *object, const char *name, json_t *value)
{
    return json_object_set_new(object, name, value) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

static gh_status take_members(struct op *op, json_t *into, const char *const *names)
{
    for (; *names; names++) {
        if (strstr(*names, "_ms") && op_int(op, *names, 0) % MS_PER_TENTH != 0)
            return FAIL_FIELD(op->err, GH_INVALID, *names, "%s must be a multiple of 100", *names);
        if (op_value(op, *names))
            TRY(put(op, into, *names, json_incref(op_value(op, *names))));
    }
    return GH_OK;
}

static unsigned doors_of(const struct device_row *board)
{
    return board_family(board->address)->count_doors(board->address);
}

/* The first of those options that the board cannot do, or NULL. */
static const char *first_unsupported(const struct device_row *board, uint32_t options)
{
    for (unsigned option = 0; option < OPTION_COUNT; option++)
        if (options & ~board_family(board->address)->options & OPTION_BIT(option))
            return option_names[option];
    return NULL;
}

static gh_status check_supported(struct op *op, const struct device_row *board, uint32_t options)
{
    const char *name = first_unsupported(board, options);
    if (name)
        return FAIL_FIELD(op->err, GH_INVALID, name, "%s is a kind of board that cannot do '%s'",
                          board->name, name);
    return GH_OK;
}

/* Whether the board can hold the options as they now stand. */
static gh_status check_plan(struct op *op, const struct device_row *board, bool with_tasks)
{
    const struct door_family *family = board_family(board->address);
    struct options_plan plan;
    gh_status status = options_plan_load(op->db, board, op->now, &plan);
    if (status == GH_OK && with_tasks)
        status = options_plan_check(&plan, op->err);
    if (status == GH_OK && family->check_options)
        status = family->check_options(&plan, op->err);
    options_plan_free(&plan);
    return status;
}

/* Doors */

static gh_status show_door(struct op *op, const struct door_row *row,
                           const struct door_options *door)
{
    json_t *schedules, *passwords = json_object_get(door->options, "super_passwords");
    TRY(op_reply(op, json_pack("{ss ss si}", "door", row->name, "device", row->device, "number",
                               (int)row->number)));
    TRY(store_door_schedule_names(op->db, door, &schedules));
    TRY(op_add_members(op, schedules));
    TRY(show_members(op, door->options, door_option_names));
    json_object_del(op->out, "super_passwords");
    return op_add_member(op, "super_password_count",
                         passwords ? json_integer((json_int_t)json_array_size(passwords))
                                   : json_null());
}

gh_status door_options_show(struct op *op)
{
    struct door_row row;
    struct door_options door;
    TRY(store_door_named(op->db, op_text(op, "door"), &row));
    TRY(store_door_options_get(op->db, row.id, &door));
    gh_status status = show_door(op, &row, &door);
    json_decref(door.options);
    return status;
}

static gh_status take_schedule(struct op *op, const char *name, int64_t *id)
{
    if (op_has(op, name))
        *id = 0;
    if (op_text(op, name) && store_schedule_find(op->db, op_text(op, name), id) != GH_OK) {
        text_copy(op->err->field, sizeof op->err->field, name);
        return op->err->status;
    }
    return GH_OK;
}

static gh_status check_door(struct op *op, const struct device_row *board, const json_t *options)
{
    static const char *const sided[] = {"keypad", "typed_card", "multi_readers"};
    for (size_t i = 0; i < COUNT_OF(sided); i++)
        if (doors_of(board) == BOARD_DOORS && text_equal(op_text(op, sided[i]), "out"))
            return FAIL_FIELD(op->err, GH_INVALID, sided[i],
                              "%s has four doors, so they have no readers on the way out",
                              board->name);
    const json_t *groups = json_object_get(options, "multi_groups");
    json_int_t named = 0;
    for (size_t i = 0; i < json_array_size(groups); i++)
        named += json_integer_value(json_array_get(groups, i));
    if (named > option_number(options, "multi_cards"))
        return FAIL_FIELD(op->err, GH_INVALID, "multi_groups",
                          "multi_groups asks for %d cards, which is more than multi_cards",
                          (int)named);
    return GH_OK;
}

/* A mode or a timetable puts the site in charge of the door's mode, and of the board's tasks. */
static gh_status take_charge(struct op *op, const struct door_row *row,
                             const struct door_options *door)
{
    bool timed = door->unlock_schedule_id || door->first_card_schedule_id;
    if (!timed && !op_value(op, "mode"))
        return GH_OK;
    struct board_options board;
    TRY(store_board_options_get(op->db, row->device_id, &board));
    board.own_modes |= 1U << (row->number - 1);
    board.own_tasks |= timed;
    gh_status status = store_board_options_set(op->db, row->device_id, &board);
    json_decref(board.options);
    return status;
}

static gh_status change_door(struct op *op, const struct door_row *row, struct door_options *door)
{
    struct device_row board;
    TRY(board_named(op, row->device, &board));
    TRY(check_supported(op, &board, options_given(op->in)));
    TRY(take_members(op, door->options, door_option_names));
    TRY(take_schedule(op, "unlock_schedule", &door->unlock_schedule_id));
    TRY(take_schedule(op, "first_card_schedule", &door->first_card_schedule_id));
    TRY(check_door(op, &board, door->options));
    TRY(store_door_options_set(op->db, row->id, door));
    TRY(take_charge(op, row, door));
    TRY(check_plan(op, &board,
                   op_text(op, "unlock_schedule") || op_text(op, "first_card_schedule")));
    return show_door(op, row, door);
}

gh_status door_options_change(struct op *op)
{
    struct door_row row;
    struct door_options door;
    TRY(store_door_named(op->db, op_text(op, "door"), &row));
    TRY(store_door_options_get(op->db, row.id, &door));
    gh_status status = change_door(op, &row, &door);
    json_decref(door.options);
    return status;
}

/* Boards */

/* Options that were set for a board of another family remain after that board is replaced. */
static gh_status add_warnings(struct op *op, const struct device_row *row)
{
    struct options_plan plan;
    gh_status status = options_plan_load(op->db, row, op->now, &plan);
    options_plan_free(&plan);
    TRY(status);

    uint32_t given = plan.values.given;
    for (unsigned i = 0; i < plan.door_count; i++)
        given |= plan.doors[i].values.given;
    const char *lost = first_unsupported(row, given);
    bool factory_pin =
        plan.values.duress_pin == 0 && !first_unsupported(row, OPTION_BIT(OPTION_DURESS_PIN));
    const char *pin_warning = TEXT("The duress PIN may still be the factory's, which is public. "
                                   "Set one of your own.");
    json_t *lost_warning =
        lost ? message_new(TEXT("This board cannot do '%s', so that has no effect."), lost) : NULL;
    return op_add_member(op, "warnings",
                         json_pack("[s* o*]", factory_pin ? pin_warning : NULL, lost_warning));
}

static gh_status show_board(struct op *op, const struct device_row *row, const json_t *options)
{
    unsigned pin = option_number(options, "duress_pin");
    json_t *outputs = json_object_get(options, "outputs");
    TRY(op_reply(op, json_pack("{ss}", "device", row->name)));
    TRY(show_members(op, options, board_option_names));
    json_object_del(op->out, "duress_pin");
    TRY(op_add_member(op, "has_duress_pin", json_boolean(pin != 0)));
    TRY(op_add_member(op, "outputs", outputs ? json_incref(outputs) : json_pack("[nnnn]")));
    return add_warnings(op, row);
}

static gh_status check_board(struct op *op, const struct device_row *row)
{
    static const unsigned interlock_doors[] = {1, 2, 4, 4, 4, 4},
                          passback_doors[] = {1, 1, 2, 4, 4};
    unsigned doors = doors_of(row);
    if (doors < interlock_doors[option_place(op->in, "interlock", option_interlocks, 0)])
        return FAIL_FIELD(op->err, GH_INVALID, "interlock",
                          "%s has too few doors for that interlock", row->name);
    if (doors < passback_doors[option_place(op->in, "anti_passback", option_passbacks, 0)])
        return FAIL_FIELD(op->err, GH_INVALID, "anti_passback",
                          "%s has too few doors for that anti-passback", row->name);
    if (op_int(op, "duress_pin", 0) == FACTORY_DURESS_PIN)
        return FAIL_FIELD(op->err, GH_INVALID, "duress_pin",
                          "that is the factory's duress PIN, which is public; choose another");
    return GH_OK;
}

static gh_status change_board(struct op *op, const struct device_row *row, json_t *options)
{
    TRY(check_supported(op, row, options_given(op->in)));
    TRY(check_board(op, row));
    TRY(take_members(op, options, board_option_names));
    /* An alarm that is not recorded never reaches the site. */
    if (json_array_size(op_value(op, "alarms")) > 0 && !op_value(op, "record_alarms"))
        return put(op, options, "record_alarms", json_true());
    return GH_OK;
}

static gh_status check_output(struct op *op, const struct device_row *row)
{
    const json_t *doors = op_value(op, "doors");
    bool has_events = json_array_size(op_value(op, "events")) > 0;
    for (size_t i = 0; i < json_array_size(doors); i++)
        if (json_integer_value(json_array_get(doors, i)) > doors_of(row))
            return FAIL_FIELD(op->err, GH_INVALID, "doors", "%s has no door %d", row->name,
                              (int)json_integer_value(json_array_get(doors, i)));
    if (has_events && op_value(op, "follows"))
        return FAIL_FIELD(op->err, GH_INVALID, "follows", "give events or follows, but not both");
    if ((has_events || op_value(op, "follows")) && json_array_size(doors) == 0)
        return FAIL_FIELD(op->err, GH_INVALID, "doors", "say which doors drive the output");
    return GH_OK;
}

static gh_status change_output(struct op *op, const struct device_row *row, json_t *options)
{
    TRY(check_supported(op, row, OPTION_BIT(OPTION_OUTPUTS)));
    TRY(check_output(op, row));
    if (!json_object_get(options, "outputs"))
        TRY(put(op, options, "outputs", json_pack("[nnnn]")));
    json_t *output = json_object();
    size_t index = (size_t)op_int(op, "number", 1) - 1;
    if (json_array_set_new(json_object_get(options, "outputs"), index, output) != 0)
        return FAIL_MEMORY(op->err);
    return take_members(op, output, output_names);
}

typedef gh_status board_change(struct op *op, const struct device_row *row, json_t *options);

/* Makes the change, if there is one, and answers with the board's options. */
static gh_status visit_board(struct op *op, board_change *change)
{
    struct device_row row;
    struct board_options board;
    TRY(board_named(op, op_text(op, "device"), &row));
    TRY(store_board_options_get(op->db, row.id, &board));
    gh_status status = change ? change(op, &row, board.options) : GH_OK;
    if (status == GH_OK && change)
        status = store_board_options_set(op->db, row.id, &board);
    if (status == GH_OK && change)
        status = check_plan(op, &row, false);
    if (status == GH_OK)
        status = show_board(op, &row, board.options);
    json_decref(board.options);
    return status;
}

gh_status board_options_show(struct op *op)
{
    return visit_board(op, NULL);
}

gh_status board_options_change(struct op *op)
{
    return visit_board(op, change_board);
}

gh_status board_output_set(struct op *op)
{
    return visit_board(op, change_output);
}
