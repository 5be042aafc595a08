#include "client/tcc202/exchange.h"

#include <stdlib.h>

#include "base/base.h"
#include "proto/tcc202/fields.h"

enum {
    LONGEST_REPLY = 41, /* A record. */
};

const gh_link_defaults gh_tcc202_link_defaults = {GH_TCC202_BAUD};

gh_status gh_tcc202_new(gh_link *link, unsigned address, gh_tcc202_dialect dialect,
                        gh_tcc202 **controller, gh_error *err)
{
    if (address < 1 || address > GH_TCC202_MAX_ADDRESS)
        return FAIL_FIELD(err, GH_INVALID, "address", "a TCC202's address is 1 to 128, not %u",
                          address);
    *controller = malloc(sizeof **controller);
    if (!*controller)
        return FAIL_MEMORY(err);
    **controller = (gh_tcc202){link, address, dialect};
    return GH_OK;
}

void gh_tcc202_free(gh_tcc202 *controller)
{
    free(controller);
}

struct awaited {
    gh_tcc202_dialect dialect;
    gh_tcc202_command command;
    bool saw_record; /* At least the start of a record was seen. */
    gh_error fault;  /* Describes the last reply that arrived complete but made no sense. */
};

/* A tariff with a correct checksum has arrived intact, even if we cannot interpret it. */
static bool is_intact_tariff(gh_tcc202_command command, const uint8_t *bytes, size_t size)
{
    struct reader in = reader_of(bytes, size);
    read_skip(&in, TCC202_REPLY_HEADER_SIZE + TCC202_TARIFF_SIZE);
    return command == GH_TCC202_GET_TARIFF && reader_left(&in) == TCC202_CHECK_SIZE &&
           tcc202_read_check(&in, TCC202_TARIFF_SIZE, NULL) == GH_OK;
}

static gh_scan scan_reply(void *context, const uint8_t *bytes, size_t size, bool quiet,
                          size_t *length)
{
    (void)quiet; /* A device server can delay the rest of a reply for longer than the quiet time. */
    struct awaited *awaited = context;
    size_t whole = gh_tcc202_reply_size(awaited->dialect, awaited->command, bytes, size);
    if (whole == 0)
        return GH_SCAN_NOISE;
    awaited->saw_record |= whole == LONGEST_REPLY;
    if (whole > size)
        return GH_SCAN_MORE;
    gh_tcc202_reply reply;
    *length = whole;
    if (is_intact_tariff(awaited->command, bytes, whole))
        return GH_SCAN_FRAME;
    return gh_tcc202_decode_reply(awaited->dialect, awaited->command, bytes, whole, &reply,
                                  &awaited->fault) == GH_OK
               ? GH_SCAN_FRAME
               : GH_SCAN_CORRUPT;
}

static bool is_repeatable(const gh_tcc202_request *request)
{
    switch (request->command) {
    case GH_TCC202_INITIALISE:
    case GH_TCC202_INITIALISE_ONE_WAY:
    case GH_TCC202_SET_ADDRESS:
    case GH_TCC202_POLL:
        return false;
    case GH_TCC202_OUTPUT:
        return request->output != GH_TCC202_OUTPUT_CLOSE &&
               request->output != GH_TCC202_OUTPUT_ISSUE &&
               request->output != GH_TCC202_OUTPUT_COLLECT;
    default:
        return true;
    }
}

static gh_status ask(gh_link *link, const gh_request *request, gh_frame *answer, gh_error *err)
{
    struct awaited *awaited = request->context;
    gh_status status = gh_link_exchange(link, request, answer, err);
    /* The bus must now be left quiet anyway, and a record that comes late is the only copy. */
    if (status == GH_UNSURE && awaited->command == GH_TCC202_POLL && answer->damaged == 0 &&
        gh_link_receive(link, scan_reply, awaited, gh_link_timeout(link), answer, NULL) == GH_OK)
        return GH_OK;
    if (status == GH_TIMEOUT && awaited->fault.status != GH_OK)
        return FAIL_BECAUSE(err, GH_TIMEOUT, &awaited->fault, "no usable answer from %s",
                            gh_link_name(link));
    return status;
}

gh_status tcc202_exchange(gh_tcc202 *controller, gh_tcc202_request *request, gh_tcc202_reply *reply,
                          gh_error *err)
{
    *reply = (gh_tcc202_reply){0};
    request->address = controller->address;
    gh_tcc202_frame frame;
    TRY(gh_tcc202_encode_request(controller->dialect, request, &frame, err));

    struct awaited awaited = {controller->dialect, request->command};
    gh_request sent = {frame.bytes,
                       frame.size,
                       scan_reply,
                       &awaited,
                       .repeatable = is_repeatable(request),
                       .reply_size = LONGEST_REPLY};
    gh_frame answer;
    gh_status status = ask(controller->link, &sent, &answer, err);
    if (status != GH_OK) {
        reply->polled.has_record = awaited.saw_record;
        gh_error_prefix(err, "TCC202 %u", controller->address);
        return status;
    }
    gh_error why;
    if (gh_tcc202_decode_reply(controller->dialect, request->command, answer.bytes, answer.size,
                               reply, &why) != GH_OK)
        return FAIL_BECAUSE(err, GH_REFUSED, &why, "TCC202 %u holds a tariff that cannot be read",
                            controller->address);
    if (reply->result == GH_TCC202_BAD)
        return FAIL(err, GH_REFUSED, "TCC202 %u rejected command %02X as malformed",
                    controller->address, request->command);
    return GH_OK;
}
