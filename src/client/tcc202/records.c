/* Polling for records, and acknowledging them to a controller that wants it. */
#include <string.h>

#include "base/base.h"
#include "client/tcc202/exchange.h"
#include "proto/tcc202/fields.h"

enum {
    /* A card held at the reader can make a few equal records while the count stands still. */
    REPEATS_BEFORE_TRYING = 3,
    REPEATS_TO_GIVE_UP = REPEATS_BEFORE_TRYING + 8,
};

static void note_poll(gh_tcc202 *controller, const gh_tcc202_polled *polled)
{
    struct tcc202_last_record *last = &controller->last;
    bool repeat = polled->has_record && last->held && controller->count >= last->count &&
                  memcmp(last->bytes, polled->record, sizeof last->bytes) == 0;
    if (!repeat && last->tried)
        controller->found_ack = last->tried;
    *last = (struct tcc202_last_record){.held = polled->has_record,
                                        .count = controller->count,
                                        .repeats = repeat ? last->repeats + 1 : 0,
                                        .unacknowledged = polled->has_record};
    memcpy(last->bytes, polled->record, sizeof last->bytes);
}

gh_status gh_tcc202_poll(gh_tcc202 *controller, gh_tcc202_polled *polled, gh_error *err)
{
    gh_tcc202_reply reply;
    controller->last.unacknowledged = false;
    gh_status status =
        tcc202_exchange(controller, &(gh_tcc202_request){GH_TCC202_POLL}, &reply, err);
    *polled = reply.polled;
    if (status == GH_OK)
        note_poll(controller, polled);
    return status;
}

bool gh_tcc202_is_repeat(const gh_tcc202 *controller)
{
    return controller->last.repeats > 0;
}

void gh_tcc202_set_ack(gh_tcc202 *controller, gh_tcc202_ack ack)
{
    controller->ack = ack;
}

gh_tcc202_ack gh_tcc202_known_ack(const gh_tcc202 *controller)
{
    return controller->ack ? controller->ack : controller->found_ack;
}

/*
 * Until a form of acknowledgement is set, each form is tried in turn on a record that keeps coming
 * back.
 */
static gh_tcc202_ack form_to_send(const gh_tcc202 *controller)
{
    unsigned repeats = controller->last.repeats;
    if (controller->ack || repeats < REPEATS_BEFORE_TRYING)
        return gh_tcc202_known_ack(controller);
    return (repeats - REPEATS_BEFORE_TRYING) % 2 ? GH_TCC202_ACK_FRAME : GH_TCC202_ACK_BYTE;
}

static gh_status send_ack(gh_tcc202 *controller, gh_tcc202_ack form, gh_error *err)
{
    gh_tcc202_request request = {GH_TCC202_ACKNOWLEDGE, controller->address};
    gh_tcc202_frame frame = {1, {tcc202_address_byte(controller->address)}};
    if (form == GH_TCC202_ACK_FRAME)
        TRY(gh_tcc202_encode_request(controller->dialect, &request, &frame, err));
    controller->last.tried = form;
    TRY(gh_link_send(controller->link, frame.bytes, frame.size, (gh_span){0}, err));
    return gh_link_drain(controller->link, err); /* Discards the echo and any answer. */
}

gh_status gh_tcc202_acknowledge(gh_tcc202 *controller, gh_error *err)
{
    gh_tcc202_ack form = form_to_send(controller);
    if (!controller->last.unacknowledged)
        return GH_OK;
    controller->last.unacknowledged = false;
    if (form == GH_TCC202_ACK_BYTE || form == GH_TCC202_ACK_FRAME)
        TRY(send_ack(controller, form, err));
    if (controller->last.repeats < REPEATS_TO_GIVE_UP)
        return GH_OK;
    if (controller->ack)
        return FAIL(err, GH_PROTOCOL,
                    "TCC202 %u keeps giving the same record, so those behind it cannot be read: "
                    "set 'acknowledge' to auto",
                    controller->address);
    return FAIL(err, GH_PROTOCOL,
                "TCC202 %u keeps giving the same record, so those behind it cannot be read: it "
                "heeds neither known acknowledgement",
                controller->address);
}
