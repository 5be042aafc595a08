#include "sim/reader/bridge.h"

#include <stdlib.h>

#include "base/text.h"

static bool is_mode(uint8_t byte)
{
    return byte == GH_READER_NORMAL_MODE || byte == GH_READER_TEST_MODE;
}

static gh_scan scan(void *context, const uint8_t *bytes, size_t size, bool quiet, size_t *length)
{
    (void)context, (void)quiet;
    if (bytes[0] != GH_READER_START)
        return is_mode(bytes[0]) ? GH_SCAN_FRAME : GH_SCAN_NOISE;
    if (size == 1)
        return GH_SCAN_MORE;
    size_t whole = gh_reader_request_size(bytes[1]);
    if (whole == 0)
        return GH_SCAN_NOISE;
    *length = whole;
    return size < whole ? GH_SCAN_MORE : GH_SCAN_FRAME;
}

json_t *bridge_uid_json(const struct chip *chip)
{
    char hex[2 * CHIP_LONG_UID_SIZE + 1];

    return chip ? json_string(hex_format(chip->uid, chip->uid_size, hex, sizeof hex)) : json_null();
}

void bridge_remove_card(struct sim_device *device)
{
    struct bridge *bridge = sim_state(device);

    if (bridge->present)
        sim_note(device, "removed", json_pack("{so}", "uid", bridge_uid_json(bridge->present)));
    bridge->present = NULL;
}

static void set_antenna(struct bridge *bridge, bool on)
{
    bridge->antenna = on;
    if (!on && bridge->present)
        chip_lose_power(bridge->present);
}

static enum cut take_cut(struct sim_device *device, gh_reader_function function)
{
    struct bridge *bridge = sim_state(device);
    bool in_sector = function >= GH_READER_AUTHENTICATE && function <= GH_READER_COPY;

    if (!in_sector || bridge->cut_in == 0 || --bridge->cut_in > 0)
        return CUT_NONE;
    sim_note(device, "cut", json_pack("{ss}", "function", gh_reader_function_name(function)));
    return bridge->cut;
}

static void note_change(struct sim_device *device, const struct chip *chip,
                        const gh_reader_request *request, bool torn)
{
    unsigned block = request->function == GH_READER_COPY ? request->target : request->block;
    int32_t value;
    bool is_value = gh_mifare_decode_value(chip->memory[block], &value);

    sim_note(device, torn ? "torn" : gh_reader_function_name(request->function),
             json_pack("{so si so}", "uid", bridge_uid_json(chip), "block", (int)block, "value",
                       is_value ? json_integer(value) : json_null()));
}

static gh_reader_reply run(struct sim_device *device, const gh_reader_request *request,
                           enum cut cut)
{
    struct bridge *bridge = sim_state(device);
    gh_reader_reply reply = {0};

    if (request->function <= GH_READER_ANTENNA_OFF) {
        set_antenna(bridge, request->function == GH_READER_ANTENNA_ON);
        return (gh_reader_reply){true};
    }
    if (bridge->antenna && bridge->present && cut != CUT_BEFORE)
        reply = chip_run(bridge->present, request, cut == CUT_DURING);
    if (reply.done && request->function >= GH_READER_WRITE)
        note_change(device, bridge->present, request, cut == CUT_DURING);
    if (cut <= CUT_AFTER) {
        bridge_remove_card(device);
        return (gh_reader_reply){false};
    }
    if (request->function == GH_READER_HALT) {
        bridge->mode = 0;
        reply.done = true;
    }
    return reply;
}

static void receive(struct sim_device *device, const uint8_t *frame, size_t size)
{
    struct bridge *bridge = sim_state(device);
    gh_reader_request request;
    gh_reader_reply reply = {0};
    gh_reader_frame answer;
    enum cut cut = CUT_NONE;

    /* A bridge with no mode accepts only the choice of a mode. One with a mode accepts only
     * requests. */
    if (bridge->hung || is_mode(frame[0]) != (bridge->mode == 0))
        return;
    if (bridge->mode == 0) {
        bridge->mode = frame[0];
        sim_reply(device, &(uint8_t){GH_READER_MODE_CHOSEN}, 1);
        return;
    }
    if (gh_reader_decode_request(frame, size, &request, NULL) == GH_OK) {
        cut = take_cut(device, request.function);
        reply = run(device, &request, cut);
    }
    bridge->hung = cut == CUT_HANG;
    gh_reader_encode_reply(request.function, &reply, bridge->padded, &answer);
    bool silent = bridge->silent_halt && request.function == GH_READER_HALT;
    if (cut != CUT_REPLY && cut != CUT_HANG && !silent)
        sim_reply(device, answer.bytes, answer.size);
}

static gh_status create(struct sim_device *device, struct sim_call *call)
{
    struct bridge *bridge = sim_state(device);

    bridge->padded = sim_flag(call, "padded");
    bridge->silent_halt = sim_flag(call, "silent_halt");
    return sim_has(call, "uid") ? bridge_present(device, call) : GH_OK;
}

static void destroy(struct sim_device *device)
{
    struct bridge *bridge = sim_state(device);

    for (size_t i = 0; i < bridge->count; i++)
        free(bridge->items[i]);
    ARRAY_FREE(bridge);
}

static void power(struct sim_device *device, bool on)
{
    struct bridge *bridge = sim_state(device);

    (void)on;
    bridge->mode = 0;
    bridge->hung = false;
    set_antenna(bridge, false);
}

static json_t *show(struct sim_device *device)
{
    static const char *const modes[] = {NULL, "normal", "test"};
    static const char *const states[] = {"idle", "ready", "active", "authenticated", "halted"};
    const struct bridge *bridge = sim_state(device);
    const struct chip *chip = bridge->present;

    return json_pack(
        "{ss? sb so ss? ss? si sb}", "mode", modes[bridge->mode], "antenna", bridge->antenna, "uid",
        bridge_uid_json(chip), "type", chip ? gh_mifare_type_name(chip->type) : NULL, "state",
        chip ? states[chip->state] : NULL, "cut_in", (int)bridge->cut_in, "hung", bridge->hung);
}

const struct sim_family reader_family = {
    "reader",
    "Simulate a desk reader, and MIFARE cards to lay on it.",
    SIM_STRINGS("gatehouse sim reader --uid 01A062BD"),
    SIM_PARAMS({"uid", SIM_TEXT, "A card that lies on it from the start, in hex."},
               BRIDGE_TYPE_PARAM,
               {"padded", SIM_FLAG, "A failure comes after a value of full length, not alone."},
               {"silent_halt", SIM_FLAG, "It does not answer a halt."}),
    .verbs = bridge_verbs,
    .scan = scan,
    .state_size = sizeof(struct bridge),
    .create = create,
    .receive = receive,
    .destroy = destroy,
    .power = power,
    .show = show,
};
