/* The TCC202 client's public commands. */
#include <gatehouse/gb2312.h>

#include "base/base.h"
#include "client/tcc202/exchange.h"

enum {
    REFUSALS_TO_BELIEVE = 2
};

/* Runs a command for which the result "none" means failure. `reply` may be NULL. */
static gh_status run(gh_tcc202 *controller, gh_tcc202_request request, gh_tcc202_reply *reply,
                     gh_error *err)
{
    gh_tcc202_reply unwanted;
    reply = reply ? reply : &unwanted;
    if (!gh_tcc202_has_command(controller->firmware, request.command))
        return FAIL(err, GH_UNSUPPORTED, "the one-way firmware of TCC202 %u has no command %02X",
                    controller->address, request.command);
    TRY(tcc202_exchange(controller, &request, reply, err));
    if (reply->result == GH_TCC202_DONE)
        return GH_OK;
    if (!gh_tcc202_has_command(GH_TCC202_ONE_WAY, request.command))
        return FAIL(err, GH_REFUSED,
                    "TCC202 %u answered that command %02X failed; the one-way firmware lacks it",
                    controller->address, request.command);
    return FAIL(err, GH_REFUSED, "TCC202 %u answered that command %02X failed", controller->address,
                request.command);
}

void gh_tcc202_set_firmware(gh_tcc202 *controller, gh_tcc202_firmware firmware)
{
    controller->firmware = firmware;
}

/* A refusal has no checksum, and silence may be the line's fault, so either must be seen twice. */
gh_status gh_tcc202_detect(gh_tcc202 *controller, gh_tcc202_firmware *firmware, gh_error *err)
{
    for (int round = 0; round < REFUSALS_TO_BELIEVE; round++) {
        gh_tcc202_reply reply;
        gh_status status =
            tcc202_exchange(controller, &(gh_tcc202_request){GH_TCC202_GET_FLAGS}, &reply, err);
        if (status == GH_OK && reply.result == GH_TCC202_DONE) {
            *firmware = GH_TCC202_TWO_WAY;
            return GH_OK;
        }
        if (status == GH_TIMEOUT)
            TRY(run(controller, (gh_tcc202_request){GH_TCC202_COUNT_RECORDS}, NULL, err));
        else if (status != GH_OK && status != GH_REFUSED)
            return status;
    }
    *firmware = GH_TCC202_ONE_WAY;
    return GH_OK;
}

gh_status gh_tcc202_initialise(gh_tcc202 *controller, gh_error *err)
{
    if (controller->firmware != GH_TCC202_ONE_WAY) {
        gh_status status = run(controller, (gh_tcc202_request){GH_TCC202_INITIALISE}, NULL, err);
        if (status != GH_REFUSED || controller->firmware == GH_TCC202_TWO_WAY)
            return status;
    }
    return run(controller, (gh_tcc202_request){GH_TCC202_INITIALISE_ONE_WAY}, NULL, err);
}

gh_status gh_tcc202_assign_address(gh_tcc202 *controller, gh_error *err)
{
    return run(controller, (gh_tcc202_request){GH_TCC202_SET_ADDRESS}, NULL, err);
}

gh_status gh_tcc202_set_time(gh_tcc202 *controller, gh_datetime clock, gh_error *err)
{
    return run(controller, (gh_tcc202_request){GH_TCC202_SET_TIME, .clock = clock}, NULL, err);
}

gh_status gh_tcc202_get_time(gh_tcc202 *controller, gh_datetime *clock, gh_error *err)
{
    gh_tcc202_reply reply;
    TRY(run(controller, (gh_tcc202_request){GH_TCC202_GET_TIME}, &reply, err));
    *clock = reply.clock;
    return GH_OK;
}

gh_status gh_tcc202_set_mode(gh_tcc202 *controller, gh_tcc202_mode mode, gh_error *err)
{
    return run(controller, (gh_tcc202_request){GH_TCC202_SET_MODE, .mode = mode}, NULL, err);
}

gh_status gh_tcc202_set_flags(gh_tcc202 *controller, uint32_t flags, gh_error *err)
{
    return run(controller, (gh_tcc202_request){GH_TCC202_SET_FLAGS, .flags = flags}, NULL, err);
}

gh_status gh_tcc202_get_flags(gh_tcc202 *controller, uint32_t *flags, gh_error *err)
{
    gh_tcc202_reply reply;
    TRY(run(controller, (gh_tcc202_request){GH_TCC202_GET_FLAGS}, &reply, err));
    *flags = reply.flags;
    return GH_OK;
}

gh_status gh_tcc202_drive(gh_tcc202 *controller, gh_tcc202_output output, unsigned pulse,
                          gh_error *err)
{
    gh_tcc202_request request = {GH_TCC202_OUTPUT, .output = output, .pulse = pulse};
    if (gh_tcc202_name_of(gh_tcc202_output_names(), output) &&
        !gh_tcc202_has_output(controller->firmware, output))
        return FAIL(err, GH_UNSUPPORTED, "the two-way firmware of TCC202 %u has no output %02X",
                    controller->address, output);
    return run(controller, request, NULL, err);
}

gh_status gh_tcc202_set_tariff(gh_tcc202 *controller, uint8_t type, const gh_tcc202_tariff *tariff,
                               gh_error *err)
{
    gh_tcc202_request request = {GH_TCC202_SET_TARIFF, .type = type, .tariff = *tariff};
    return run(controller, request, NULL, err);
}

gh_status gh_tcc202_get_tariff(gh_tcc202 *controller, uint8_t type, gh_tcc202_tariff *tariff,
                               gh_error *err)
{
    gh_tcc202_request request = {GH_TCC202_GET_TARIFF, .type = type};
    gh_tcc202_reply reply;
    TRY(tcc202_exchange(controller, &request, &reply, err));
    if (reply.result == GH_TCC202_NONE)
        return FAIL(err, GH_NOT_FOUND, "TCC202 %u holds no tariff for card type 0x%02X",
                    controller->address, type);
    *tariff = reply.tariff;
    return GH_OK;
}

gh_status gh_tcc202_put_card(gh_tcc202 *controller, const gh_tcc202_card *card, gh_error *err)
{
    gh_tcc202_request request = {GH_TCC202_PUT_CARD, .card = *card};
    gh_tcc202_reply reply;
    TRY(tcc202_exchange(controller, &request, &reply, err));
    if (reply.result == GH_TCC202_NONE)
        return FAIL(err, GH_LIMIT, "TCC202 %u has no room for another card", controller->address);
    return GH_OK;
}

gh_status gh_tcc202_delete_card(gh_tcc202 *controller, uint64_t number, gh_error *err)
{
    gh_tcc202_request request = {GH_TCC202_DELETE_CARD, .card.number = number};
    gh_tcc202_reply reply;
    return tcc202_exchange(controller, &request, &reply, err);
}

gh_status gh_tcc202_get_card(gh_tcc202 *controller, uint64_t number, gh_tcc202_card *card,
                             gh_error *err)
{
    gh_tcc202_request request = {GH_TCC202_GET_CARD, .card.number = number};
    gh_tcc202_reply reply;
    char text[GH_TCC202_CARD_TEXT_SIZE];
    TRY(tcc202_exchange(controller, &request, &reply, err));
    if (reply.result == GH_TCC202_NONE)
        return FAIL(err, GH_NOT_FOUND, "TCC202 %u does not hold the card %s", controller->address,
                    gh_tcc202_card_format(number, text));
    if (reply.card.number != number)
        return FAIL(err, GH_PROTOCOL, "TCC202 %u answered about another card, %s",
                    controller->address, gh_tcc202_card_format(reply.card.number, text));
    *card = reply.card;
    return GH_OK;
}

gh_status gh_tcc202_read_card(gh_tcc202 *controller, uint64_t *number, gh_error *err)
{
    gh_tcc202_reply reply;
    TRY(tcc202_exchange(controller, &(gh_tcc202_request){GH_TCC202_READ_CARD}, &reply, err));
    *number = reply.card.number;
    return GH_OK;
}

gh_status gh_tcc202_count_records(gh_tcc202 *controller, unsigned *count, gh_error *err)
{
    gh_tcc202_reply reply;
    TRY(run(controller, (gh_tcc202_request){GH_TCC202_COUNT_RECORDS}, &reply, err));
    *count = controller->count = reply.records;
    return GH_OK;
}

gh_status gh_tcc202_display(gh_tcc202 *controller, bool exit, const gh_tcc202_text *command,
                            gh_error *err)
{
    gh_tcc202_request request = {exit ? GH_TCC202_EXIT_DISPLAY : GH_TCC202_DISPLAY,
                                 .text = *command};
    return run(controller, request, NULL, err);
}

gh_status gh_tcc202_set_message(gh_tcc202 *controller, const char *text, gh_date from, gh_date to,
                                gh_error *err)
{
    gh_tcc202_request request = {GH_TCC202_SET_MESSAGE, .from = from, .to = to};
    TRY(gh_gb2312_encode(text, request.text.bytes, sizeof request.text.bytes, &request.text.size,
                         err));
    return run(controller, request, NULL, err);
}
