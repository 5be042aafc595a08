/* The door board, as the simulator's frame sees it. */
#include "base/base.h"
#include "base/cursor.h"
#include "base/text.h"
#include "sim/door/board.h"

enum {
    SERIALS_PER_MODEL = 10000,
    USUAL_PORT = 60000,
};

static void set_factory_network(struct board *board)
{
    static const uint8_t mac_prefix[] = {0x00, 0x57, 0x47, 0x64};
    static const uint8_t address_mask_gateway[] = {127, 0, 0, 1, 255, 0, 0, 0, 0, 0, 0, 0};
    struct writer out = writer_of(board->network, sizeof board->network);
    write_bytes(&out, mac_prefix, sizeof mac_prefix);
    write_be16(&out, board->serial);
    write_bytes(&out, address_mask_gateway, sizeof address_mask_gateway);
    write_le16(&out, USUAL_PORT);
}

static gh_status create(struct sim_device *device, struct sim_call *call)
{
    static const uint8_t doors_by_model[] = {4, 1, 2, 2, 4, 1, 4};
    struct board *board = sim_state(device);
    board->device = device;
    board->serial = (uint16_t)sim_unsigned(call, "serial");
    board->door_count = doors_by_model[board->serial / SERIALS_PER_MODEL];
    board->v80 = text_equal(sim_text(call, "layout"), "v80");
    board->pages = sim_flag(call, "pages");
    board->acks_with_one = sim_flag(call, "ack_one");
    board->deletes_all_doors = sim_flag(call, "delete_all");
    board->wide_readers = text_equal(sim_text(call, "card_bits"), "32");
    board->log.limit = sim_unsigned(call, "capacity");
    if (board->wide_readers && !board->v80)
        return FAIL_FIELD(call->err, GH_INVALID, "card_bits",
                          "a classic board sees only 24 bits of a card");
    set_factory_network(board);
    board_format(board);
    return GH_OK;
}

static void destroy(struct sim_device *device)
{
    struct board *board = sim_state(device);
    for (unsigned reader = 0; reader < READERS; reader++)
        ARRAY_FREE(&board->parties[reader]);
    ARRAY_FREE(&board->passages);
    ARRAY_FREE(&board->permissions);
    ARRAY_FREE(&board->log);
}

static void timer(struct sim_device *device, unsigned door)
{
    door_held_open(board_of(device), door);
}

static void power(struct sim_device *device, bool on)
{
    struct board *board = board_of(device);
    board->unpowered = !on;
    board_restart(board);
}

static json_t *show_door(const struct board *board, unsigned door)
{
    static const char *const modes[] = {"unknown", "open", "closed", "controlled"};
    unsigned mode = board->params[PARAM_MODE + door];
    return json_pack("{si ss sb sb sb}", "door", (int)door + 1, "mode",
                     modes[mode < COUNT_OF(modes) ? mode : 0], "unlocked",
                     door_is_unlocked(board, door), "open", board->doors[door].open, "alarm",
                     board->doors[door].alarms != 0);
}

static json_t *show(struct sim_device *device)
{
    const struct board *board = board_of(device);
    json_t *doors = json_array(), *outputs = json_array();
    for (unsigned door = 0; door < board->door_count; door++)
        json_array_append_new(doors, show_door(board, door));
    for (unsigned output = 0; output < OUTPUTS; output++)
        json_array_append_new(outputs, json_boolean(output_is_on(board, output)));
    return json_pack("{ss sI sI si so so}", "layout", board->v80 ? "v80" : "classic", "records",
                     (json_int_t)log_count(board), "permissions",
                     (json_int_t)board->permissions.count, "tasks", (int)board->task_count, "doors",
                     doors, "outputs", outputs);
}

const struct sim_family door_family = {
    .name = "door",
    .summary = "Door boards, of either layout.",
    .examples = SIM_STRINGS("gatehouse sim door --serial 60001 --link udp://127.0.0.1:60000",
                            "gatehouse sim door --serial 21001 --serial 41002 --link /tmp/bus "
                            "--baud 9600",
                            "gatehouse sim door --layout v80 --drop 10 --seed 7"),
    .params = SIM_PARAMS(
        {"serial", SIM_INT, "The board's serial number, which also says how many doors it has.",
         .min = 1, 65534, .fallback = "60001"},
        {"layout", SIM_CHOICE, "Its firmware.", .choices = SIM_STRINGS("classic", "v80"),
         .fallback = "classic"},
        {"pages", SIM_FLAG, "Whether a classic board answers page reads.", .fallback = "on"},
        {"capacity", SIM_INT, "The records that it holds before the oldest are lost.", .min = 1,
         1000000, .fallback = "200000"},
        {"card_bits", SIM_CHOICE, "How much of a card its readers see.",
         .choices = SIM_STRINGS("24", "32"), .fallback = "24"},
        {"ack_one", SIM_FLAG, "Answer a parameter's setting with 01, not with its value."},
        {"delete_all", SIM_FLAG, "On v80, deleting a card's door deletes all of its doors."}),
    .address = "serial",
    .verbs = board_verbs,
    .scan = board_scan,
    .state_size = sizeof(struct board),
    .create = create,
    .receive = board_receive,
    .destroy = destroy,
    .addressed = board_is_addressed,
    .timer = timer,
    .power = power,
    .show = show,
};
