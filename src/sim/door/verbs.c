/* What a person, or a test, can do at a door board. */
#include "base/base.h"
#include "sim/door/board.h"
#include "util/json.h"

static gh_status take_reader(const struct sim_board *board, struct sim_call *call, unsigned *reader)
{
    *reader = sim_unsigned(call, "reader") - 1;
    if (sim_board_door_of(board, *reader) >= board->door_count)
        return FAIL_FIELD(call->err, GH_INVALID, "reader", "board %u has no reader %u",
                          board->serial, *reader + 1);
    return GH_OK;
}

static gh_status take_door(const struct sim_board *board, struct sim_call *call, unsigned *door)
{
    *door = sim_unsigned(call, "door") - 1;
    if (*door >= board->door_count)
        return FAIL_FIELD(call->err, GH_INVALID, "door", "board %u has no door %u", board->serial,
                          *door + 1);
    return GH_OK;
}

static gh_status take_card(const struct sim_board *board, struct sim_call *call, uint32_t *card)
{
    TRY(sim_card_from_text(sim_text(call, "card"), card, call->err));
    if (!board->wide_readers)
        *card &= LOW_24_BITS;
    return GH_OK;
}

static gh_status take_swipe(const struct sim_board *board, struct sim_call *call,
                            struct swipe *swipe)
{
    *swipe = (struct swipe){.pin = sim_unsigned(call, "pin"), .typed = sim_flag(call, "typed")};
    TRY(take_card(board, call, &swipe->card));
    TRY(take_reader(board, call, &swipe->reader));
    if (swipe->typed && !(board->params[GH_DOOR_AT_CARD_ENTRY] >> swipe->reader & 1))
        return FAIL(call->err, GH_REFUSED, "reader %u does not take typed cards",
                    swipe->reader + 1);
    return GH_OK;
}

static gh_status answer_verdict(struct sim_call *call, gh_door_reason refusal)
{
    return sim_answer(
        call, json_pack("{sb ss?}", "granted", !refusal, "reason", gh_door_reason_name(refusal)));
}

static gh_status swipe_card(struct sim_device *device, struct sim_call *call)
{
    struct sim_board *board = sim_board_of(device);
    struct swipe swipe;
    TRY(take_swipe(board, call, &swipe));
    return answer_verdict(call, sim_board_swipe(board, &swipe));
}

static gh_status judge(struct sim_device *device, struct sim_call *call)
{
    struct sim_board *board = sim_board_of(device);
    struct swipe swipe;
    TRY(take_swipe(board, call, &swipe));
    gh_datetime time = sim_has(call, "time") ? sim_datetime(call, "time") : sim_board_clock(board);
    return answer_verdict(call, sim_board_judge(board, &swipe, time));
}

static gh_status password(struct sim_device *device, struct sim_call *call)
{
    struct sim_board *board = sim_board_of(device);
    unsigned reader;
    TRY(take_reader(board, call, &reader));
    bool granted = sim_board_super_password(board, reader, sim_unsigned(call, "password"));
    return sim_answer(call, json_pack("{sb}", "granted", granted));
}

static gh_status button(struct sim_device *device, struct sim_call *call)
{
    struct sim_board *board = sim_board_of(device);
    unsigned door;
    TRY(take_door(board, call, &door));
    return sim_answer(call, json_pack("{sb}", "granted", sim_door_press(board, door)));
}

static gh_status move_door(struct sim_device *device, struct sim_call *call, bool open)
{
    struct sim_board *board = sim_board_of(device);
    unsigned door;
    TRY(take_door(board, call, &door));
    sim_door_move(board, door, open);
    return GH_OK;
}

static gh_status open_door(struct sim_device *device, struct sim_call *call)
{
    return move_door(device, call, true);
}

static gh_status close_door(struct sim_device *device, struct sim_call *call)
{
    return move_door(device, call, false);
}

static gh_status fire(struct sim_device *device, struct sim_call *call)
{
    sim_board_set_fire(sim_board_of(device), sim_flag(call, "on"));
    return GH_OK;
}

static gh_status lock(struct sim_device *device, struct sim_call *call)
{
    sim_board_set_locked_down(sim_board_of(device), sim_flag(call, "on"));
    return GH_OK;
}

static gh_status break_clock(struct sim_device *device, struct sim_call *call)
{
    (void)call;
    sim_board_of(device)->clock_broken = true;
    return GH_OK;
}

static gh_status reset(struct sim_device *device, struct sim_call *call)
{
    (void)call;
    sim_board_reset(sim_board_of(device));
    return GH_OK;
}

static gh_status clear(struct sim_device *device, struct sim_call *call)
{
    struct sim_board *board = sim_board_of(device);
    if (sim_unsigned(call, "what") != 0)
        sim_permissions_clear(board);
    else
        sim_log_delete(board, sim_has(call, "count") ? sim_unsigned(call, "count") : UINT32_MAX,
                       "somebody");
    return GH_OK;
}

/* A second apart, ending now, with rising cards; or all alike. */
static gh_status fill(struct sim_device *device, struct sim_call *call)
{
    struct sim_board *board = sim_board_of(device);
    uint32_t count = sim_unsigned(call, "count"), step = !sim_flag(call, "same"), card;
    TRY(take_card(board, call, &card));
    int64_t start = gh_datetime_to_seconds(sim_clock(device)) - (int64_t)step * (count - 1);
    for (uint32_t i = 0; i < count; i++)
        if (!sim_log_store(board, (gh_door_event){GH_DOOR_GRANTED, .card = card + step * i, 1},
                           gh_datetime_from_seconds(start + (int64_t)step * i)))
            return FAIL_MEMORY(call->err);
    sim_note(device, "filled",
             json_pack("{sI so sb}", "count", (json_int_t)count, "card", sim_card_json(card),
                       "same", !step));
    return GH_OK;
}

static gh_status grant(struct sim_device *device, struct sim_call *call)
{
    struct sim_board *board = sim_board_of(device);
    uint32_t card;
    unsigned door;
    TRY(take_card(board, call, &card));
    TRY(take_door(board, call, &door));
    gh_door_permission permission = {card, (uint8_t)(door + 1),
                                     .last_day = gh_door_no_end(board->layout),
                                     .pin = sim_unsigned(call, "pin")};
    if (board->layout == GH_DOOR_CLASSIC)
        permission.first_day = (gh_date){2000, 1, 1};
    permission.profiles[door] = (uint8_t)sim_unsigned(call, "profile");
    for (uint32_t i = 0; i < sim_unsigned(call, "count"); i++, permission.card++) {
        if (!sim_permission_put(board, &permission))
            return FAIL(call->err, GH_LIMIT, "a board holds at most %d permissions",
                        GH_DOOR_MAX_PERMISSIONS);
    }
    return GH_OK;
}

static gh_status withdraw(struct sim_device *device, struct sim_call *call)
{
    struct sim_board *board = sim_board_of(device);
    uint32_t card;
    unsigned door;
    TRY(take_card(board, call, &card));
    TRY(take_door(board, call, &door));
    if (!sim_permission_delete(board, card, door + 1))
        return FAIL(call->err, GH_NOT_FOUND, "the board has no such permission");
    return GH_OK;
}

static gh_status param(struct sim_device *device, struct sim_call *call)
{
    struct sim_board *board = sim_board_of(device);
    unsigned address = sim_unsigned(call, "address");
    if (sim_has(call, "value"))
        board->params[address] = (uint8_t)sim_unsigned(call, "value");
    return sim_answer(call, json_pack("{si}", "value", board->params[address]));
}

static gh_status list_permissions(struct sim_device *device, struct sim_call *call)
{
    const struct sim_board *board = sim_board_of(device);
    json_t *items = json_array();
    TRY(sim_answer(call, json_pack("{so}", "items", items)));
    for (size_t i = 0; i < board->permissions.count; i++) {
        const gh_door_permission *one = &board->permissions.items[i];
        json_t *item =
            json_pack("{so si so so si sb si}", "card", sim_card_json(one->card), "door", one->door,
                      "from", day_or_null(one->first_day), "to", day_or_null(one->last_day),
                      "profile", one->profiles[(one->door - 1U) % GH_DOOR_DOORS], "first_card",
                      one->first_card, "group", one->group);
        if (json_array_append_new(items, item) != 0)
            return FAIL_MEMORY(call->err);
    }
    return GH_OK;
}

static gh_status list_records(struct sim_device *device, struct sim_call *call)
{
    const struct sim_board *board = sim_board_of(device);
    char time[GH_DATETIME_TEXT_SIZE];
    json_t *items = json_array();
    TRY(sim_answer(call, json_pack("{so}", "items", items)));
    for (uint32_t index = 1; index <= sim_log_count(board); index++) {
        const gh_door_record *record = sim_log_record(board, index);
        json_t *item = json_pack("{ss}", "time", gh_datetime_format(record->time, time));
        if (json_array_append_new(items, item) != 0 ||
            json_object_update_new(item, sim_log_describe(board, record)) != 0)
            return FAIL_MEMORY(call->err);
    }
    return GH_OK;
}

/* clang-format off */
#define CARD   {"card", SIM_TEXT, "As 25409969, 0016656113 or 0xFE26F1.", true}
#define READER {"reader", SIM_INT, "The reader's number.", .min = 1, GH_DOOR_READERS, .fallback = "1"}
#define DOOR   {"door", SIM_INT, "The door's number.", .min = 1, GH_DOOR_DOORS, .fallback = "1"}
#define PIN    {"pin", SIM_INT, "The PIN.", .max = GH_DOOR_MAX_PIN}
#define ON     {"on", SIM_FLAG, "on or off.", true}
#define TYPED  {"typed", SIM_FLAG, "Type it as *card*PIN#."}
/* clang-format on */

const struct sim_verb sim_board_verbs[] = {
    {"swipe", "Show a card to a reader.", swipe_card, SIM_PARAMS(CARD, READER, PIN, TYPED)},
    {"judge", "Say whether a card would pass, and change nothing.", judge,
     SIM_PARAMS(CARD, READER, PIN, TYPED, {"time", SIM_DATETIME, "When; now unless given."}), true},
    {"password", "Type a super password.", password,
     SIM_PARAMS({"password", SIM_INT, "The number.", true, .max = UINT16_MAX}, READER)},
    {"button", "Press a door's exit button.", button, SIM_PARAMS(DOOR)},
    {"open", "Pull a door open, even if it is locked.", open_door, SIM_PARAMS(DOOR)},
    {"close", "Shut a door.", close_door, SIM_PARAMS(DOOR)},
    {"fire", "Set the fire input.", fire, SIM_PARAMS(ON)},
    {"lock", "Set the input that locks every door.", lock, SIM_PARAMS(ON)},
    {"break-clock", "Make the clock read month 00, until the host sets it.", break_clock, NULL,
     true},
    {"reset", "Go back to the factory's state.", reset, NULL, true},
    {"clear", "Delete records or permissions, as another program might.", clear,
     SIM_PARAMS({"what", SIM_CHOICE, "What to delete.", true,
                 .choices = SIM_STRINGS("records", "permissions")},
                {"count", SIM_INT, "Only this many of the oldest records.", .max = INT32_MAX}),
     true},
    {"fill", "Add many records of granted cards.", fill,
     SIM_PARAMS({"count", SIM_INT, "How many.", true, 1, 1000000},
                {"card", SIM_TEXT, "The first card.", .fallback = "20000001"},
                {"same", SIM_FLAG, "Make them all alike."}),
     true},
    {"grant", "Add a permission, as another program might.", grant,
     SIM_PARAMS(CARD, DOOR, PIN,
                {"profile", SIM_INT, "Its time profile.", .max = UINT8_MAX, .fallback = "1"},
                {"count", SIM_INT, "This many cards, counting up.", .min = 1,
                 GH_DOOR_MAX_PERMISSIONS, .fallback = "1"}),
     true},
    {"revoke", "Delete a permission, likewise.", withdraw, SIM_PARAMS(CARD, DOOR), true},
    {"param", "Show a parameter, or set it likewise.", param,
     SIM_PARAMS({"address", SIM_INT, "Its address.", true, .max = GH_DOOR_PARAMETER_SPACE - 1},
                {"value", SIM_INT, "A new value.", .max = UINT8_MAX}),
     true},
    {"permissions", "List the permissions.", list_permissions, NULL, true},
    {"records", "List the records.", list_records, NULL, true},
    {0},
};
