/* How a TCC202 answers its host. */
#include <string.h>

#include <gatehouse/gb2312.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/tcc202/controller.h"

void sim_tcc202_initialise(struct sim_tcc202 *controller)
{
    controller->cards.count = controller->records.count = 0;
    controller->flags = GH_TCC202_FLAG_OPEN_FOR_TEMPORARY | GH_TCC202_FLAG_OPEN_FOR_MONTHLY |
                        GH_TCC202_FLAG_OPEN_FOR_FREE | GH_TCC202_SCHEME_STANDARD;
    controller->message[0] = '\0';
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
    if (reply->result == GH_TCC202_DONE) {
        gh_tcc202_encode_record(&controller->records.items[0], reply->polled.record);
        sim_tcc202_drop_record(controller);
    }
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
    else
        sim_note(device, "output",
                 json_pack("{ss}", "output", gh_tcc202_name_of(gh_tcc202_outputs, output)));
    if (output == GH_TCC202_OUTPUT_FULL || output == GH_TCC202_OUTPUT_NOT_FULL)
        controller->full = output == GH_TCC202_OUTPUT_FULL;
}

static void change_settings(struct sim_device *device, const gh_tcc202_request *request)
{
    struct sim_tcc202 *controller = sim_state(device);
    switch (request->command) {
    case GH_TCC202_INITIALISE:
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

/* Whether the frame is for this controller. Its data may be bad all the same: see *good. */
static bool read_request(const struct sim_tcc202 *controller, const uint8_t *frame, size_t size,
                         gh_tcc202_request *request, bool *good)
{
    *good = gh_tcc202_decode_request(controller->dialect, frame, size, request, NULL) == GH_OK;
    return request->command == GH_TCC202_SET_ADDRESS ||
           (request->command && request->address == controller->address);
}

bool sim_tcc202_addressed(struct sim_device *device, const uint8_t *frame, size_t size)
{
    gh_tcc202_request request;
    bool good;
    return read_request(sim_state(device), frame, size, &request, &good);
}

void sim_tcc202_receive(struct sim_device *device, const uint8_t *frame, size_t size)
{
    const struct sim_tcc202 *controller = sim_state(device);
    gh_tcc202_request request;
    bool good;
    if (!read_request(controller, frame, size, &request, &good))
        return;
    good &= request.command != GH_TCC202_SET_TIME || gh_datetime_valid(request.clock);
    gh_tcc202_reply reply = {good ? GH_TCC202_DONE : GH_TCC202_BAD, sim_clock(device),
                             (uint16_t)controller->records.count, .flags = controller->flags};
    if (good)
        obey(device, &request, &reply);
    gh_tcc202_frame answer;
    if (gh_tcc202_encode_reply(controller->dialect, request.command, &reply, &answer, NULL) ==
        GH_OK)
        sim_reply(device, answer.bytes, answer.size);
}
