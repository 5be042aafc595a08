/* Registers the 64-byte board with the simulator. `add door` chooses it by the serial number. */
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "base/text.h"
#include "proto/wg64/layout.h"
#include "sim/wg64/board.h"

static gh_scan scan(void *context, const uint8_t *bytes, size_t size, bool quiet, size_t *length)
{
    (void)context;
    if (bytes[0] != GH_WG64_START && bytes[0] != GH_WG64_LONG_START)
        return GH_SCAN_NOISE;
    *length = bytes[0] == GH_WG64_LONG_START        ? GH_WG64_LONG_REQUEST_SIZE
              : quiet && size == GH_WG64_BATCH_SIZE ? GH_WG64_BATCH_SIZE
                                                    : GH_WG64_FRAME_SIZE;
    return size < *length ? GH_SCAN_MORE : GH_SCAN_FRAME;
}

static bool addressed(struct sim_device *device, const uint8_t *frame, size_t size)
{
    const struct wg64_board *board = sim_state(device);
    gh_wg64_long_message reading;
    if (frame[0] == GH_WG64_LONG_START)
        return gh_wg64_long_decode(GH_DOOR_FROM_HOST, frame, size, &reading, NULL) == GH_OK &&
               reading.serial == board->serial;
    struct reader in = reader_of(frame + WG64_SERIAL_AT, size - WG64_SERIAL_AT);
    uint32_t serial = read_le32(&in);
    return serial == board->serial ||
           (serial == GH_WG64_ANY_SERIAL && frame[WG64_FUNCTION_AT] == GH_WG64_IDENTIFY);
}

static void release(struct wg64_board *board)
{
    ARRAY_FREE(&board->slots);
    ARRAY_FREE(&board->upload);
    ARRAY_FREE(&board->places);
    ARRAY_FREE(&board->events);
    ARRAY_FREE(&board->tasks);
    ARRAY_FREE(&board->new_tasks);
}

void sim_wg64_reset(struct wg64_board *board)
{
    release(board);
    *board = (struct wg64_board){board->device,
                                 board->serial,
                                 board->door_count,
                                 board->card_bits,
                                 board->shortcuts,
                                 board->firmware,
                                 board->card_limit,
                                 board->event_limit,
                                 .unsafe_writes = board->unsafe_writes,
                                 .identity = board->identity,
                                 .inputs = board->inputs,
                                 .unpowered = board->unpowered};
    gh_door_factory_image(board->params);
    sim_wg64_skip_tasks(board);
}

gh_datetime sim_wg64_clock(const struct wg64_board *board)
{
    gh_datetime time = sim_clock(board->device);
    if (board->clock_broken)
        time.date = (gh_date){2000};
    return time;
}

static gh_status take_shortcuts(struct sim_call *call, unsigned *shortcuts)
{
    static const char *const names[] = {"sequence",   "batches",    "upload",
                                        "parameters", "keep-alive", NULL};
    char list[128], *rest = list;
    text_copy(list, sizeof list, sim_text(call, "shortcuts"));
    *shortcuts = text_equal(list, "all") || text_equal(list, "on") ? UINT8_MAX : 0;
    if (*shortcuts || text_equal(list, "none") || text_equal(list, "off"))
        return GH_OK;
    while (rest) {
        int place = text_index(names, strsep(&rest, ","));
        if (place < 0)
            return FAIL_FIELD(call->err, GH_INVALID, "shortcuts",
                              "shortcuts are all, none, or some of sequence, batches, upload, "
                              "parameters and keep-alive, joined by commas");
        *shortcuts |= 1U << place;
    }
    return GH_OK;
}

static gh_wg64_identity factory_identity(const struct wg64_board *board)
{
    static const uint8_t versions[][2] = {{0x08, 0x92}, {0x06, 0x62}, {0x09, 0xF8}};
    gh_wg64_identity identity = {
        {127, 0, 0, 1}, {255, 0, 0, 0}, .mac = {0x00, 0x66}, .date = {2018, 11, 5}};
    struct writer out = writer_of(identity.mac + 2, sizeof board->serial);
    write_be32(&out, board->serial);
    memcpy(identity.version, versions[board->firmware], sizeof identity.version);
    return identity;
}

static gh_status create(struct sim_device *device, struct sim_call *call)
{
    struct wg64_board *board = sim_state(device);
    if (!gh_wg64_is_serial(sim_int(call, "serial")))
        return FAIL_FIELD(call->err, GH_INVALID, "serial",
                          "a board's serial number is 1 to 65534, or has nine digits if it is a "
                          "64-byte board");
    board->device = device;
    board->serial = sim_unsigned(call, "serial");
    board->door_count = gh_wg64_count_doors(board->serial);
    board->card_bits = text_equal(sim_text(call, "card_bits"), "32") ? 32 : 24;
    board->firmware = (enum wg64_firmware)sim_unsigned(call, "firmware");
    board->card_limit = sim_unsigned(call, "cards");
    board->event_limit = sim_unsigned(call, "capacity");
    board->identity = factory_identity(board);
    sim_wg64_reset(board);
    return take_shortcuts(call, &board->shortcuts);
}

static void destroy(struct sim_device *device)
{
    release(sim_state(device));
}

static void timer(struct sim_device *device, unsigned number)
{
    struct wg64_board *board = sim_wg64_of(device);
    if (number == WG64_PUSH_TIMER) {
        sim_wg64_push(board);
        sim_wg64_plan_push(board);
    } else if (sim_wg64_mode(board, number) != GH_DOOR_UNLOCKED) {
        sim_wg64_alarm(board, number, GH_DOOR_ALARM_HELD_OPEN, WG64_HELD_OPEN);
    }
}

static void power(struct sim_device *device, bool on)
{
    struct wg64_board *board = sim_wg64_of(device);
    board->unpowered = !on;
    board->upload.count = 0;
    for (unsigned door = 1; door <= board->door_count; door++)
        board->doors[door].unlocked_until_ms = 0;
    if (on)
        sim_wg64_plan_push(board);
}

static json_t *show_door(const struct wg64_board *board, unsigned door)
{
    static const char *const modes[] = {"unknown", "open", "closed", "controlled"};
    unsigned mode = sim_wg64_mode(board, door);
    return json_pack("{si ss sb sb sb}", "door", (int)door, "mode",
                     modes[mode < COUNT_OF(modes) ? mode : 0], "unlocked",
                     sim_wg64_is_unlocked(board, door), "open", board->doors[door].open, "alarm",
                     board->doors[door].alarm);
}

static json_t *show(struct sim_device *device)
{
    const struct wg64_board *board = sim_wg64_of(device);
    const uint8_t *ip = board->listener.ip;
    json_t *doors = json_array();
    for (unsigned door = 1; door <= board->door_count; door++)
        json_array_append_new(doors, show_door(board, door));
    return json_pack(
        "{ss sI sI si so sI so si}", "layout", "wg64", "records", (json_int_t)board->newest,
        "permissions", (json_int_t)board->places.count, "tasks", (int)board->tasks.count, "doors",
        doors, "unsafe_writes", (json_int_t)board->unsafe_writes, "listener",
        json_sprintf("%u.%u.%u.%u:%u", ip[0], ip[1], ip[2], ip[3], board->listener.port),
        "interlock", board->interlock);
}

const struct sim_family sim_wg64_family = {
    .name = "door",
    .variant_name = "64-byte door",
    .address = "serial",
    .verbs = sim_wg64_verbs,
    .scan = scan,
    .damage_span = WG64_DATA_AT,
    .state_size = sizeof(struct wg64_board),
    .create = create,
    .receive = sim_wg64_receive,
    .destroy = destroy,
    .addressed = addressed,
    .timer = timer,
    .power = power,
    .show = show,
};
