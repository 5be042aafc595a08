/* Registers the door board as a family of the simulator. */
#include "base/base.h"
#include "base/cursor.h"
#include "base/text.h"
#include "sim/door/board.h"
#include "sim/wg64/board.h"

static gh_scan scan(void *context, const uint8_t *bytes, size_t size, bool quiet, size_t *length)
{
    (void)context;
    (void)quiet;
    if (bytes[0] != GH_DOOR_START)
        return GH_SCAN_NOISE;
    if (size < GH_DOOR_FRAME_SIZE)
        return GH_SCAN_MORE;
    if (gh_door_check_frame(bytes, GH_DOOR_FRAME_SIZE, NULL) != GH_OK)
        return GH_SCAN_CORRUPT;
    *length = GH_DOOR_FRAME_SIZE;
    return GH_SCAN_FRAME;
}

static bool addressed(struct sim_device *device, const uint8_t *frame, size_t size)
{
    const struct sim_board *board = sim_state(device);
    struct reader in = reader_of(frame, size);
    read_skip(&in, 1);
    unsigned serial = read_le16(&in), function = read_le16(&in);
    return serial == board->serial ||
           (serial == GH_DOOR_ANY_SERIAL && function == GH_DOOR_READ_NETWORK);
}

static gh_door_network factory_network(unsigned serial)
{
    return (gh_door_network){{0x00, 0x57, 0x47, 0x64, (uint8_t)(serial >> 8), (uint8_t)serial},
                             {127, 0, 0, 1},
                             {255, 0, 0, 0},
                             .port = GH_DOOR_UDP_PORT};
}

static gh_status create(struct sim_device *device, struct sim_call *call)
{
    struct sim_board *board = sim_state(device);
    board->device = device;
    board->serial = (uint16_t)sim_unsigned(call, "serial");
    board->door_count = gh_door_count_doors(board->serial);
    board->layout = gh_door_layout_named(sim_text(call, "layout"));
    if (board->layout == GH_DOOR_AUTO)
        return FAIL_FIELD(call->err, GH_INVALID, "serial",
                          "a 64-byte board's serial number has nine digits, unlike %u",
                          board->serial);
    board->pages = sim_flag(call, "pages");
    board->acks_with_one = sim_flag(call, "ack_one");
    board->deletes_all_doors = sim_flag(call, "delete_all");
    board->wide_readers = text_equal(sim_text(call, "card_bits"), "32");
    board->log.limit = sim_unsigned(call, "capacity");
    if (board->wide_readers && board->layout != GH_DOOR_V80)
        return FAIL_FIELD(call->err, GH_INVALID, "card_bits",
                          "a classic board sees only 24 bits of a card");
    board->keys_by_card = sim_flag(call, "by_card");
    board->older_records = sim_flag(call, "older_records");
    if ((board->keys_by_card || board->older_records) && board->layout != GH_DOOR_V80)
        return FAIL_FIELD(call->err, GH_INVALID, "layout", "by_card and older_records are for v80");
    board->network = factory_network(board->serial);
    sim_board_format(board);
    return GH_OK;
}

static void destroy(struct sim_device *device)
{
    struct sim_board *board = sim_state(device);
    for (unsigned reader = 0; reader < GH_DOOR_READERS; reader++)
        ARRAY_FREE(&board->parties[reader]);
    ARRAY_FREE(&board->passages);
    ARRAY_FREE(&board->permissions);
    ARRAY_FREE(&board->log);
}

static void timer(struct sim_device *device, unsigned door)
{
    sim_door_held_open(sim_board_of(device), door);
}

static void power(struct sim_device *device, bool on)
{
    struct sim_board *board = sim_board_of(device);
    board->unpowered = !on;
    sim_board_restart(board);
}

static json_t *show_door(const struct sim_board *board, unsigned door)
{
    static const char *const modes[] = {"unknown", "open", "closed", "controlled"};
    unsigned mode = board->params[GH_DOOR_AT_MODE + door];
    return json_pack("{si ss sb sb sb}", "door", (int)door + 1, "mode",
                     modes[mode < COUNT_OF(modes) ? mode : 0], "unlocked",
                     sim_door_is_unlocked(board, door), "open", board->doors[door].open, "alarm",
                     board->doors[door].alarms != 0);
}

static json_t *show(struct sim_device *device)
{
    const struct sim_board *board = sim_board_of(device);
    json_t *doors = json_array(), *outputs = json_array();
    for (unsigned door = 0; door < board->door_count; door++)
        json_array_append_new(doors, show_door(board, door));
    for (unsigned output = 0; output < OUTPUTS; output++)
        json_array_append_new(outputs, json_boolean(sim_output_is_on(board, output)));
    return json_pack("{ss sI sI si so so}", "layout", gh_door_layout_name(board->layout), "records",
                     (json_int_t)sim_log_count(board), "permissions",
                     (json_int_t)board->permissions.count, "tasks", (int)board->task_count, "doors",
                     doors, "outputs", outputs);
}

const struct sim_family door_family = {
    .name = "door",
    .summary = "Simulate door boards, of any layout.",
    .examples = SIM_STRINGS("gatehouse sim door --serial 60001 --link udp://127.0.0.1:60000",
                            "gatehouse sim door --serial 21001 --serial 41002 --link /tmp/bus",
                            "gatehouse sim door --serial 423000001 --shortcuts none",
                            "gatehouse sim door --layout v80 --drop 10 --seed 7"),
    .params = SIM_PARAMS(
        {"serial", SIM_INT,
         "The board's serial number, which also says how many doors it has. Nine digits make it a "
         "64-byte board.",
         .min = 1, GH_WG64_LAST_SERIAL, .fallback = "60001"},
        {"layout", SIM_CHOICE, "Its firmware.", .choices = SIM_STRINGS("classic", "v80", "wg64"),
         .fallback = "classic"},
        {"pages", SIM_FLAG, "Whether a classic board answers page reads.", .fallback = "on"},
        {"capacity", SIM_INT, "The records that it holds before the oldest are lost.", .min = 1,
         1000000, .fallback = "200000"},
        {"card_bits", SIM_CHOICE, "How much of a card its readers see.",
         .choices = SIM_STRINGS("24", "32"), .fallback = "24"},
        {"ack_one", SIM_FLAG, "Answer a parameter's setting with 01, not with its value."},
        {"by_card", SIM_FLAG, "On v80, a put replaces the card's entry, whatever its door."},
        {"older_records", SIM_FLAG, "On v80, records say that they are of an older format."},
        {"delete_all", SIM_FLAG, "On v80, deleting a card's door deletes all of its doors."},
        {"shortcuts", SIM_TEXT,
         "What a 64-byte board can do beyond the basics: all, none, or some of sequence, batches, "
         "upload, parameters and keep-alive, joined by commas.",
         .fallback = "all"},
        {"firmware", SIM_CHOICE, "A 64-byte board's version, for its known faults.",
         .choices = SIM_STRINGS("8.92", "6.62", "9.158"), .fallback = "8.92"},
        {"cards", SIM_INT, "The cards that a 64-byte board holds.", .min = 1, 200000,
         .fallback = "20000"}),
    .address = "serial",
    .verbs = sim_board_verbs,
    .scan = scan,
    .state_size = sizeof(struct sim_board),
    .create = create,
    .receive = sim_board_receive,
    .destroy = destroy,
    .addressed = addressed,
    .timer = timer,
    .power = power,
    .show = show,
    .variant = &sim_wg64_family,
    .last_address = GH_DOOR_ANY_SERIAL - 1,
};
