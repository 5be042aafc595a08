/* A board's network settings, and finding boards. */
#include "base/base.h"
#include "client/wg64/exchange.h"

enum {
    MOST_ANSWERS = 4096 /* Bounds the wait on a network that never falls silent. */
};

gh_status gh_wg64_identify(gh_wg64 *board, gh_wg64_identity *identity, gh_error *err)
{
    gh_wg64_message reply;
    TRY(gh_wg64_call(board, WG64_REQUEST(GH_WG64_IDENTIFY), &reply, err));
    *identity = reply.identity;
    return GH_OK;
}

static gh_status send_unanswered(gh_link *link, const gh_wg64_message *request, gh_error *err)
{
    uint8_t frame[GH_WG64_FRAME_SIZE];
    TRY(gh_wg64_encode(GH_DOOR_FROM_HOST, request, frame, err));
    return gh_link_send(link, frame, sizeof frame, (gh_span){0}, err);
}

gh_status gh_wg64_set_address(gh_wg64 *board, const gh_wg64_identity *identity, gh_error *err)
{
    gh_link_close(board->link);
    gh_status status = send_unanswered(
        board->link, WG64_REQUEST(GH_WG64_SET_ADDRESS, board->serial, .identity = *identity), err);
    gh_link_close(board->link);
    return status;
}

/* Ignores our own request, which a broadcast can bring back and which names no board. */
static gh_scan scan(void *context, const uint8_t *bytes, size_t size, bool quiet, size_t *length)
{
    (void)quiet;
    gh_wg64_message *reply = context;
    if (size < GH_WG64_FRAME_SIZE)
        return GH_SCAN_MORE;
    *length = GH_WG64_FRAME_SIZE;
    bool found = gh_wg64_decode(GH_DOOR_FROM_BOARD, bytes, *length, reply, NULL) == GH_OK &&
                 reply->function == GH_WG64_IDENTIFY && gh_wg64_is_serial(reply->serial);
    return found ? GH_SCAN_FRAME : GH_SCAN_OTHER;
}

gh_status gh_wg64_discover(gh_link *link, gh_wg64_found *found, void *context, gh_error *err)
{
    TRY(send_unanswered(link, WG64_REQUEST(GH_WG64_IDENTIFY, GH_WG64_ANY_SERIAL), err));
    for (int i = 0; i < MOST_ANSWERS; i++) {
        gh_frame answer;
        gh_wg64_message reply;
        char sender[GH_LINK_TEXT_SIZE];
        gh_status status = gh_link_receive(link, scan, &reply, gh_link_timeout(link), &answer, err);
        if (status != GH_OK)
            return status == GH_TIMEOUT ? GH_OK : status;
        found(context, reply.serial, &reply.identity, gh_link_sender(link, sender));
    }
    return GH_OK;
}
