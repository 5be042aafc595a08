/* How a TCC202 answers its host. */
#include <string.h>

#include <gatehouse/gb2312.h>

#include "base/base.h"
#include "base/text.h"
#include "proto/tcc202/fields.h"
#include "sim/tcc202/controller.h"

#define SPARE_FLAGS 0xFFFF1E00U

void sim_tcc202_initialise(struct sim_tcc202 *controller)
{
    controller->cards.count = controller->records.count = 0;
    controller->flags = GH_TCC202_FLAG_OPEN_FOR_TEMPORARY | GH_TCC202_FLAG_OPEN_FOR_MONTHLY |
                        GH_TCC202_FLAG_OPEN_FOR_FREE | GH_TCC202_SCHEME_STANDARD;
    if (controller->firmware == GH_TCC202_ONE_WAY) /* Nothing can tell it to charge. */
        controller->flags |= GH_TCC202_FLAG_CHARGE_OFFLINE;
    if (controller->spare_ones)
        controller->flags |= SPARE_FLAGS;
    controller->offered = false;
    controller->message[0] = '\0';
    memset(controller->reserved_kind, 0, sizeof controller->reserved_kind);
    memset(controller->has_tariff, 0, sizeof controller->has_tariff);
}

gh_tcc202_card *sim_tcc202_card(const struct sim_tcc202 *controller, uint64_t number)
{
    for (size_t i = 0; i < controller->cards.count; i++)
        if (controller->cards.items[i].number == number)
            return &controller->cards.items[i];
    return NULL;
}

void sim_tcc202_drop_record(struct sim_tcc202 *controller)
{
    gh_tcc202_record *records = controller->records.items;
    memmove(records, records + 1, --controller->records.count * sizeof *records);
    controller->offered = false;
}

void sim_tcc202_display(struct sim_lane *lane, const gh_tcc202_text *command)
{
    char text[SIM_LANE_TEXT_SIZE], rest[SIM_LANE_TEXT_SIZE];
    const char *notice = gh_tcc202_name_of(gh_tcc202_notices, command->bytes[0]);
    if (notice && command->size > 0)
        text_format(text, sizeof text, "%s%s%s", notice, command->size > 1 ? " " : "",
                    gh_gb2312_decode(command->bytes + 1, command->size - 1, rest, sizeof rest));
    else
        hex_format(command->bytes, command->size, text, sizeof text);
    sim_lane_display(lane, text);
}

static gh_tcc202_result done_if(bool done)
{
    return done ? GH_TCC202_DONE : GH_TCC202_NONE;
}

static bool put_card(struct sim_device *device, const gh_tcc202_card *card)
{
    struct sim_tcc202 *controller = sim_state(device);
    char text[GH_TCC202_CARD_TEXT_SIZE];
    if (card->number >= GH_TCC202_MARK_PERIOD) {
        controller->memory_fault &= card->number < GH_TCC202_MARK_LOAD_END;
        gh_tcc202_card_format(card->number, text);
        sim_note(device, "marker", json_pack("{ss#}", "marker", text, 2));
        return true;
    }
    gh_tcc202_card *held = sim_tcc202_card(controller, card->number);
    if (held)
        *held = *card;
    return held || (controller->cards.count < controller->card_room &&
                    ARRAY_PUSH(&controller->cards, *card));
}

static void give_record(struct sim_tcc202 *controller, uint8_t bytes[GH_TCC202_RECORD_SIZE])
{
    size_t unused_from = TCC202_DIRECTION_AT + (controller->firmware == GH_TCC202_TWO_WAY);
    gh_tcc202_encode_record(&controller->records.items[0], bytes);
    memset(bytes + unused_from, controller->spare_ones ? UINT8_MAX : 0,
           GH_TCC202_RECORD_SIZE - unused_from);
    controller->offered = true;
    if (controller->forgets == SIM_TCC202_WHEN_READ)
        sim_tcc202_drop_record(controller);
}

static void take_acknowledgement(struct sim_device *device, enum sim_tcc202_forgets form)
{
    struct sim_tcc202 *controller = sim_state(device);
    if (controller->forgets != form || !controller->offered)
        return;
    sim_tcc202_drop_record(controller);
    sim_note(device, "acknowledged", NULL);
}

static void poll(struct sim_device *device, gh_tcc202_reply *reply)
{
    struct sim_tcc202 *controller = sim_state(device);
    const struct sim_lane *lane = &controller->lanes.items[0];
    reply->polled.state = (gh_tcc202_state){
        .car_on_loop = lane->inputs[SIM_APPROACH_LOOP],
        .barrier_up = lane->barrier == SIM_BARRIER_UP,
        .barrier_down = lane->barrier == SIM_BARRIER_DOWN,
        .dispenser = {lane->stock == 0, lane->jammed, lane->silent},
        .collector_full = controller->collector_full,
        .memory_fault = controller->memory_fault,
    };
    reply->result =
        done_if(controller->mode == GH_TCC202_MODE_OFFLINE && controller->records.count > 0);
    if (reply->result == GH_TCC202_DONE)
        give_record(controller, reply->polled.record);
}

static void drive(struct sim_device *device, gh_tcc202_output output)
{
    struct sim_tcc202 *controller = sim_state(device);
    struct sim_lane *lanes = controller->lanes.items;
    if (output == GH_TCC202_OUTPUT_OPEN)
        sim_lane_open(&lanes[0]);
    else if (output == GH_TCC202_OUTPUT_CLOSE)
        sim_lane_close(&lanes[0]);
    else if (output == GH_TCC202_OUTPUT_EXTRA && controller->lanes.count > 1)
        sim_lane_open(&lanes[1]);
    else if (output == GH_TCC202_OUTPUT_ISSUE)
        sim_lane_dispense(&lanes[0]);
    else if (output == GH_TCC202_OUTPUT_COLLECT)
        sim_lane_collect(&lanes[0]);
    else
        sim_note(device, "output",
                 json_pack("{ss}", "output", gh_tcc202_name_of(gh_tcc202_output_names(), output)));
    if (output == GH_TCC202_OUTPUT_FULL || output == GH_TCC202_OUTPUT_NOT_FULL)
        controller->full = output == GH_TCC202_OUTPUT_FULL;
}

static void change_settings(struct sim_device *device, const gh_tcc202_request *request)
{
    struct sim_tcc202 *controller = sim_state(device);
    switch (request->command) {
    case GH_TCC202_INITIALISE:
    case GH_TCC202_INITIALISE_ONE_WAY:
        sim_tcc202_initialise(controller);
        sim_note(device, "initialised", NULL);
        break;
    case GH_TCC202_SET_TIME:
        sim_set_clock(device, request->clock);
        break;
    case GH_TCC202_SET_MODE:
        controller->mode = request->mode;
        break;
    case GH_TCC202_SET_TARIFF:
        controller->has_tariff[request->type - GH_TCC202_TYPE_STORED_VALUE] = true;
        controller->tariffs[request->type - GH_TCC202_TYPE_STORED_VALUE] = request->tariff;
        controller->reserved_kind[request->type - GH_TCC202_TYPE_STORED_VALUE] = 0;
        break;
    case GH_TCC202_SET_MESSAGE:
        gh_gb2312_decode(request->text.bytes, request->text.size, controller->message,
                         sizeof controller->message);
        break;
    case GH_TCC202_SET_ADDRESS:
        controller->address = request->address;
        break;
    case GH_TCC202_SET_FLAGS:
        controller->flags = request->flags;
        break;
    default:
        break;
    }
}

static void obey(struct sim_device *device, const gh_tcc202_request *request,
                 gh_tcc202_reply *reply)
{
    struct sim_tcc202 *controller = sim_state(device);
    struct sim_lanes *lanes = &controller->lanes;
    gh_tcc202_card *held = sim_tcc202_card(controller, request->card.number);
    switch (request->command) {
    case GH_TCC202_OUTPUT:
        drive(device, request->output);
        break;
    case GH_TCC202_GET_TARIFF:
        reply->result =
            done_if(controller->has_tariff[request->type - GH_TCC202_TYPE_STORED_VALUE]);
        reply->tariff = controller->tariffs[request->type - GH_TCC202_TYPE_STORED_VALUE];
        break;
    case GH_TCC202_PUT_CARD:
        reply->result = done_if(put_card(device, &request->card));
        break;
    case GH_TCC202_DELETE_CARD:
        if (held)
            *held = controller->cards.items[--controller->cards.count];
        break;
    case GH_TCC202_GET_CARD:
        reply->result = done_if(held);
        reply->card = held ? *held : request->card;
        break;
    case GH_TCC202_POLL:
        poll(device, reply);
        break;
    case GH_TCC202_READ_CARD:
        reply->result = done_if(controller->card_read);
        reply->card.number = controller->card_read;
        controller->card_read = 0;
        break;
    case GH_TCC202_DISPLAY:
        sim_tcc202_display(&lanes->items[0], &request->text);
        break;
    case GH_TCC202_EXIT_DISPLAY:
        sim_tcc202_display(&lanes->items[lanes->count - 1], &request->text);
        break;
    default:
        change_settings(device, request);
    }
}

/* Returns whether the frame is for this controller. *good says whether its data is valid. */
static bool read_request(const struct sim_tcc202 *controller, const uint8_t *frame, size_t size,
                         gh_tcc202_request *request, bool *good)
{
    *good = gh_tcc202_decode_request(controller->dialect, frame, size, request, NULL) == GH_OK;
    return request->command == GH_TCC202_SET_ADDRESS ||
           (request->command && request->address == controller->address);
}

static bool is_acknowledging_byte(const struct sim_tcc202 *controller, const uint8_t *frame,
                                  size_t size)
{
    return size == 1 && controller->forgets == SIM_TCC202_AT_BYTE &&
           frame[0] == tcc202_address_byte(controller->address);
}

bool sim_tcc202_addressed(struct sim_device *device, const uint8_t *frame, size_t size)
{
    gh_tcc202_request request;
    bool good;
    return is_acknowledging_byte(sim_state(device), frame, size) ||
           read_request(sim_state(device), frame, size, &request, &good);
}

/* The codec writes only the documented kind. The tariff's first byte and its check change alike. */
static void set_tariff_kind(gh_tcc202_frame *frame, uint8_t kind)
{
    frame->bytes[frame->size - 1] ^= frame->bytes[TCC202_REPLY_HEADER_SIZE] ^ kind;
    frame->bytes[TCC202_REPLY_HEADER_SIZE] = kind;
}

static void answer(struct sim_device *device, const gh_tcc202_request *request,
                   const gh_tcc202_reply *reply)
{
    const struct sim_tcc202 *controller = sim_state(device);
    gh_tcc202_frame frame;
    if (gh_tcc202_encode_reply(controller->dialect, request->command, reply, &frame, NULL) != GH_OK)
        return;
    if (request->command == GH_TCC202_GET_TARIFF && reply->result == GH_TCC202_DONE) {
        uint8_t kind = controller->reserved_kind[request->type - GH_TCC202_TYPE_STORED_VALUE];
        set_tariff_kind(&frame, kind ? kind : TCC202_TARIFF_BY_HOURS);
    }
    sim_reply(device, frame.bytes, frame.size);
}

static bool is_sensible(const struct sim_tcc202 *controller, const gh_tcc202_request *request)
{
    if (request->command == GH_TCC202_OUTPUT)
        return gh_tcc202_has_output(controller->firmware, request->output);
    return request->command != GH_TCC202_SET_TIME || gh_datetime_valid(request->clock);
}

void sim_tcc202_receive(struct sim_device *device, const uint8_t *frame, size_t size)
{
    const struct sim_tcc202 *controller = sim_state(device);
    gh_tcc202_request request;
    bool good;
    if (is_acknowledging_byte(controller, frame, size))
        take_acknowledgement(device, SIM_TCC202_AT_BYTE);
    if (!read_request(controller, frame, size, &request, &good))
        return;
    if (request.command == GH_TCC202_ACKNOWLEDGE) {
        if (good)
            take_acknowledgement(device, SIM_TCC202_AT_FRAME);
        return;
    }
    if (!gh_tcc202_has_command(controller->firmware, request.command)) {
        if (!controller->ignores_unknown)
            answer(device, &request, &(gh_tcc202_reply){GH_TCC202_NONE});
        return;
    }
    good = good && is_sensible(controller, &request);
    gh_tcc202_reply reply = {good ? GH_TCC202_DONE : GH_TCC202_BAD, sim_clock(device),
                             (uint16_t)controller->records.count, .flags = controller->flags};
    if (good)
        obey(device, &request, &reply);
    answer(device, &request, &reply);
}
