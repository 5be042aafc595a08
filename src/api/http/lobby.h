/*
 * Keeps clients that dawdle from holding the server's connections. libmicrohttpd drops only one
 * that is silent, so a byte now and then would keep a connection for ever.
 */
#ifndef API_HTTP_LOBBY_H
#define API_HTTP_LOBBY_H

#include <microhttpd.h>

#include <gatehouse/error.h>

enum {
    LOBBY_PLACES = 256, /* Past this, a newcomer displaces the client that has dawdled longest. */
    LOBBY_PATIENCE_SECONDS = 30,
};

struct lobby;

gh_status lobby_open(struct lobby **lobby, gh_error *err);
void lobby_close(struct lobby *lobby); /* After its daemon has stopped. */

/* libmicrohttpd's callback. The context is the lobby. */
void lobby_notice(void *context, struct MHD_Connection *connection, void **slot,
                  enum MHD_ConnectionNotificationCode what);

/* The server now waits for the head of a request, or for its body. */
void lobby_await(struct MHD_Connection *connection);
/* Part of a body has come, which earns a little more time. */
void lobby_credit(struct MHD_Connection *connection, size_t bytes);
/* The request is whole, and it is the server's turn. */
void lobby_admit(struct MHD_Connection *connection);

#endif
