/* Creates the simulated TCC202, and holds the commands that only it has. */
#include "base/base.h"
#include "base/text.h"
#include "sim/tcc202/controller.h"

enum serves {
    SERVES_ENTRY,
    SERVES_EXIT,
    SERVES_BOTH,
};

static gh_scan scan(void *context, const uint8_t *bytes, size_t size, bool quiet, size_t *length)
{
    (void)context;
    if (bytes[0] < GH_TCC202_MAX_ADDRESS) /* A bare address may acknowledge a record. */
        return GH_SCAN_FRAME;
    size_t whole = MAX(gh_tcc202_request_size((gh_tcc202_dialect){false}, bytes, size),
                       gh_tcc202_request_size((gh_tcc202_dialect){true}, bytes, size));
    if (whole == 0 || (whole > size && quiet))
        return GH_SCAN_NOISE;
    *length = whole;
    return whole > size ? GH_SCAN_MORE : GH_SCAN_FRAME;
}

static gh_status create(struct sim_device *device, struct sim_call *call)
{
    struct sim_tcc202 *controller = sim_state(device);
    bool one_way = text_equal(sim_text(call, "firmware"), "one_way");
    if (one_way && sim_unsigned(call, "serves") == SERVES_BOTH)
        return FAIL(call->err, GH_INVALID, "the one-way firmware serves one lane, not both");
    sim_lanes_create(device, &sim_tcc202_wiring, call);
    if (sim_unsigned(call, "serves") != SERVES_EXIT)
        sim_lanes_add(device, "entry", SIM_TCC202_ENTRY, call);
    if (sim_unsigned(call, "serves") != SERVES_ENTRY)
        sim_lanes_add(device, "exit", SIM_TCC202_EXIT, call);
    controller->address = sim_unsigned(call, "address");
    controller->dialect.alternate_heads =
        sim_has(call, "heads") ? sim_unsigned(call, "heads") : one_way;
    controller->dialect.binary_free_minutes = sim_unsigned(call, "free_minutes");
    controller->firmware = one_way ? GH_TCC202_ONE_WAY : GH_TCC202_TWO_WAY;
    controller->forgets = (enum sim_tcc202_forgets)sim_unsigned(call, "acknowledge");
    controller->ignores_unknown = sim_flag(call, "ignore_unknown");
    controller->packs_plates = sim_flag(call, "packed_plates");
    controller->spare_ones = sim_flag(call, "spare_ones");
    controller->card_room = sim_unsigned(call, "card_room");
    controller->record_room = sim_unsigned(call, "record_room");
    controller->mode = GH_TCC202_MODE_OFFLINE;
    sim_tcc202_initialise(controller);
    return GH_OK;
}

static void destroy(struct sim_device *device)
{
    struct sim_tcc202 *controller = sim_state(device);
    ARRAY_FREE(&controller->cards);
    ARRAY_FREE(&controller->records);
    ARRAY_FREE(&controller->card_data);
    sim_lanes_destroy(device);
}

static void power(struct sim_device *device, bool on)
{
    struct sim_tcc202 *controller = sim_state(device);
    controller->mode = GH_TCC202_MODE_OFFLINE;
    controller->full = false;
    controller->card_read = 0;
    sim_lanes_power(device, on);
}

static json_t *show(struct sim_device *device)
{
    const struct sim_tcc202 *controller = sim_state(device);
    int tariffs = 0;
    for (size_t i = 0; i < SIM_TCC202_TARIFFS; i++)
        tariffs += controller->has_tariff[i];
    return json_pack("{si ss sI si si si sb sb ss so}", "address", (int)controller->address, "mode",
                     gh_tcc202_name_of(gh_tcc202_modes, controller->mode), "flags",
                     (json_int_t)controller->flags, "cards", (int)controller->cards.count,
                     "records", (int)controller->records.count, "tariffs", tariffs, "full",
                     controller->full, "memory_fault", controller->memory_fault, "message",
                     controller->message, "lanes", sim_lanes_show(device));
}

static gh_status write_card(struct sim_device *device, struct sim_call *call)
{
    static const uint8_t types[] = {GH_TCC202_TYPE_ID_CARD, GH_TCC202_TYPE_TEMPORARY,
                                    GH_TCC202_TYPE_MONTHLY, GH_TCC202_TYPE_STORED_VALUE,
                                    GH_TCC202_TYPE_FREE};
    struct sim_card_data written = {sim_unsigned(call, "card"), types[sim_unsigned(call, "type")],
                                    sim_datetime(call, "entered"),
                                    (int32_t)sim_int(call, "balance")};
    struct sim_tcc202 *controller = sim_state(device);
    const char *plate = sim_has(call, "plate") ? sim_text(call, "plate") : "";
    TRY(controller->packs_plates ? gh_tcc202_plate_pack(plate, written.plate, call->err)
                                 : gh_tcc202_plate_parse(plate, written.plate, call->err));
    struct sim_card_data *data = sim_tcc202_card_data(controller, written.number);
    if (!data)
        return FAIL_MEMORY(call->err);
    *data = written;
    return GH_OK;
}

static gh_status spoil_memory(struct sim_device *device, struct sim_call *call)
{
    (void)call;
    struct sim_tcc202 *controller = sim_state(device);
    controller->cards.count = 0;
    controller->memory_fault = true;
    return GH_OK;
}

static gh_status reset(struct sim_device *device, struct sim_call *call)
{
    (void)call;
    sim_tcc202_initialise(sim_state(device));
    return GH_OK;
}

static gh_status fill_collector(struct sim_device *device, struct sim_call *call)
{
    ((struct sim_tcc202 *)sim_state(device))->collector_full = sim_flag(call, "full");
    return GH_OK;
}

static gh_status hold_reserved_tariff(struct sim_device *device, struct sim_call *call)
{
    struct sim_tcc202 *controller = sim_state(device);
    for (size_t i = 0; i < SIM_TCC202_TARIFFS; i++) {
        controller->has_tariff[i] = true;
        controller->reserved_kind[i] = (uint8_t)sim_unsigned(call, "kind");
    }
    return GH_OK;
}

static const struct sim_verb verbs[] = {
    SIM_LANE_VERBS,
    {"write-card", "Say what is written on a card, as when it entered by another controller.",
     write_card,
     SIM_PARAMS({"card", SIM_INT, SIM_CARD_HELP, true, .min = 1, .max = UINT32_MAX},
                {"type", SIM_CHOICE, "An ID card, or a kind of IC card.", .fallback = "id",
                 .choices = SIM_STRINGS("id", "temporary", "monthly", "stored_value", "free")},
                {"entered", SIM_DATETIME, "When it came in."},
                {"balance", SIM_INT, "In the controller's unit.", .max = 9999},
                {"plate", SIM_TEXT, "Its car's plate."}),
     true},
    {"memory-fault", "Lose every card, and say so in the status.", spoil_memory, NULL, true},
    {"reset", "Lose cards, records, tariffs and flags, and say nothing.", reset, NULL, true},
    {"reserved-tariff", "Hold tariffs of a kind that the document reserves.", hold_reserved_tariff,
     SIM_PARAMS(
         {"kind", SIM_INT, "Their first byte.", .min = 2, .max = UINT8_MAX, .fallback = "2"}),
     true},
    {"collector", "Fill or empty the box of collected cards.", fill_collector,
     SIM_PARAMS({"full", SIM_FLAG, "on or off.", true}), true},
    {0},
};

const struct sim_family tcc202_family = {
    .name = "tcc202",
    .summary = "Simulate a TCC202 car-park controller and its lane.",
    .examples = SIM_STRINGS("gatehouse sim tcc202 --address 3 --serves both"),
    .params = SIM_PARAMS(
        {"address", SIM_INT, "Its address on the bus.", .min = 1, .max = GH_TCC202_MAX_ADDRESS,
         .fallback = "1"},
        {"serves", SIM_CHOICE, "Its lanes.", .choices = SIM_STRINGS("entry", "exit", "both"),
         .fallback = "entry"},
        {"heads", SIM_CHOICE, "The first byte of a request: da, or on the one-way firmware a5.",
         .choices = SIM_STRINGS("da", "a5")},
        {"firmware", SIM_CHOICE, "One-way records have no direction, and it has no flags.",
         .choices = SIM_STRINGS("two_way", "one_way"), .fallback = "two_way"},
        {"acknowledge", SIM_CHOICE, "What it wants before it forgets a record that was read.",
         .choices = SIM_STRINGS("none", "byte", "frame", "other"), .fallback = "none"},
        {"ignore_unknown", SIM_FLAG, "A command that its firmware lacks gets no answer."},
        {"packed_plates", SIM_FLAG, "A plate is a province and six hex digits, in four bytes."},
        {"spare_ones", SIM_FLAG, "Unused flag bits and record bytes are ones."},
        {"free_minutes", SIM_CHOICE, "How a tariff holds them.",
         .choices = SIM_STRINGS("bcd", "binary"), .fallback = "bcd"},
        {"card_room", SIM_INT, "How many cards it holds.", .max = 100000, .fallback = "10000"},
        {"record_room", SIM_INT, "How many records it holds.", .min = 1, .max = UINT16_MAX,
         .fallback = "10000"},
        SIM_LANE_PARAMS),
    .address = "address",
    .verbs = verbs,
    .scan = scan,
    .state_size = sizeof(struct sim_tcc202),
    .create = create,
    .receive = sim_tcc202_receive,
    .destroy = destroy,
    .addressed = sim_tcc202_addressed,
    .timer = sim_lanes_timer,
    .power = power,
    .show = show,
};
