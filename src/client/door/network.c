/* A board's network settings, and finding boards. */
#include "base/base.h"
#include "client/door/exchange.h"

enum {
    ASK_AS_REAL_HOSTS_DO = 1,
    MOST_ANSWERS = 4096, /* Bounds the wait on a network that never falls silent. */
};

gh_status gh_door_get_network(gh_door *board, gh_door_network *network, gh_error *err)
{
    gh_door_message reply;
    TRY(gh_door_call(board, REQUEST(GH_DOOR_READ_NETWORK, .value = ASK_AS_REAL_HOSTS_DO), &reply,
                     err));
    *network = reply.network;
    return GH_OK;
}

gh_status gh_door_set_network(gh_door *board, const gh_door_network *network, gh_error *err)
{
    return door_command(board, REQUEST(GH_DOOR_SET_NETWORK, .network = *network), err);
}

gh_status gh_door_discover(gh_link *link, gh_door_found *found, void *context, gh_error *err)
{
    gh_door_message request = {GH_DOOR_ANY_SERIAL, GH_DOOR_READ_NETWORK}, reply;
    gh_door_frame frame;
    TRY(gh_door_encode(GH_DOOR_AUTO, GH_DOOR_FROM_HOST, &request, &frame, err));
    TRY(gh_link_send(link, frame.bytes, frame.size, (gh_span){0}, err));
    for (int i = 0; i < MOST_ANSWERS; i++) {
        gh_frame answer;
        char sender[GH_LINK_TEXT_SIZE];
        gh_status status =
            gh_link_receive(link, door_scan, &request, gh_link_timeout(link), &answer, err);
        if (status != GH_OK)
            return status == GH_TIMEOUT ? GH_OK : status;
        TRY(gh_door_decode(GH_DOOR_AUTO, GH_DOOR_FROM_BOARD, answer.bytes, answer.size, &reply,
                           err));
        if (reply.serial != GH_DOOR_ANY_SERIAL)
            found(context, reply.serial, &reply.network, gh_link_sender(link, sender));
    }
    return GH_OK;
}
