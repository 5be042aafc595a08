/* Stops slow clients from holding the server's connections. libmicrohttpd drops only a silent
 * client, so a byte now and then would keep a connection for ever. */
#ifndef API_HTTP_TIMEOUTS_H
#define API_HTTP_TIMEOUTS_H

#include <microhttpd.h>

#include <gatehouse/error.h>

enum {
    TIMEOUTS_MOST_CLIENTS =
        256, /* Past this, a new client displaces the one that has kept us waiting longest. */
    TIMEOUTS_PATIENCE_SECONDS = 30,
};

struct timeouts;

gh_status timeouts_open(struct timeouts **timeouts, gh_error *err);
void timeouts_close(struct timeouts *timeouts); /* After its daemon has stopped. */

/* libmicrohttpd's callback. The context is the struct timeouts. */
void timeouts_notice(void *context, struct MHD_Connection *connection, void **slot,
                     enum MHD_ConnectionNotificationCode what);

/* The server now waits for the head of a request, or for its body. */
void timeouts_await(struct MHD_Connection *connection);
/* Extends the deadline a little, because part of a body has arrived. */
void timeouts_credit(struct MHD_Connection *connection, size_t bytes);
/* Stops the client's deadline, because its request has arrived in full. */
void timeouts_admit(struct MHD_Connection *connection);

#endif
