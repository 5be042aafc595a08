/* Frames to and from a lane hub, whose reports can come at any moment. */
#ifndef CLIENT_LANEHUB_EXCHANGE_H
#define CLIENT_LANEHUB_EXCHANGE_H

#include <gatehouse/lanehub.h>

struct gh_lanehub {
    gh_link *link;
    gh_lanehub_options options;
    uint64_t bad_checks;
    unsigned gap_ms;
    int64_t sent_ms; /* When the last frame finished sending. */
};

/* Sends a handshake, a query, a dispenser's command or a clip, and waits for what answers it. */
gh_status lanehub_exchange(gh_lanehub *hub, const gh_lanehub_message *request,
                           gh_lanehub_message *reply, gh_error *err);

#endif
