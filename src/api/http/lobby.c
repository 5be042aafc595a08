#include "api/http/lobby.h"

#include <stdlib.h>
#include <sys/queue.h>
#include <sys/socket.h>

#include "base/base.h"
#include "util/clock.h"
#include "util/thread.h"

enum {
    SLOWEST_BYTES_PER_MS = 4
};

struct visitor {
    struct lobby *lobby;
    int fd;
    int64_t deadline_ms; /* NEVER, unless the server is waiting for it. */
    bool dismissed;
    LIST_ENTRY(visitor) link;
};

struct lobby {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_t thread;
    LIST_HEAD(, visitor) visitors;
    size_t count; /* Of those not dismissed. */
    int64_t wakes_at_ms;
    bool closing;
};

static struct visitor *most_overdue(struct lobby *lobby)
{
    struct visitor *found = NULL, *visitor;
    LIST_FOREACH(visitor, &lobby->visitors, link)
    if (!visitor->dismissed && visitor->deadline_ms < (found ? found->deadline_ms : NEVER))
        found = visitor;
    return found;
}

/* Its own thread sees the socket end, and clears up. */
static void dismiss(struct visitor *visitor)
{
    shutdown(visitor->fd, SHUT_RDWR);
    visitor->dismissed = true;
    visitor->lobby->count--;
}

static void *keep_time(void *argument)
{
    struct lobby *lobby = argument;
    pthread_mutex_lock(&lobby->lock);
    while (!lobby->closing) {
        struct visitor *first = most_overdue(lobby);
        lobby->wakes_at_ms = first ? first->deadline_ms : NEVER;
        if (first && first->deadline_ms <= clock_steady_ms())
            dismiss(first);
        else
            clock_cond_wait(&lobby->changed, &lobby->lock, lobby->wakes_at_ms);
    }
    pthread_mutex_unlock(&lobby->lock);
    return NULL;
}

static void start_clock(struct visitor *visitor)
{
    visitor->deadline_ms = clock_steady_ms() + LOBBY_PATIENCE_SECONDS * 1000;
    if (visitor->deadline_ms < visitor->lobby->wakes_at_ms)
        pthread_cond_signal(&visitor->lobby->changed);
}

static struct visitor *arrive(struct lobby *lobby, int fd)
{
    struct visitor *visitor = malloc(sizeof *visitor);
    if (!visitor) {
        shutdown(fd, SHUT_RDWR);
        return NULL;
    }
    *visitor = (struct visitor){lobby, fd};
    LIST_INSERT_HEAD(&lobby->visitors, visitor, link);
    start_clock(visitor);
    if (++lobby->count > LOBBY_PLACES) {
        struct visitor *slowest = most_overdue(lobby);
        dismiss(slowest ? slowest : visitor);
    }
    return visitor;
}

void lobby_notice(void *context, struct MHD_Connection *connection, void **slot,
                  enum MHD_ConnectionNotificationCode what)
{
    struct lobby *lobby = context;
    struct visitor *visitor = *slot;
    pthread_mutex_lock(&lobby->lock);
    if (what == MHD_CONNECTION_NOTIFY_STARTED) {
        *slot = arrive(
            lobby,
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    } else if (visitor) {
        lobby->count -= !visitor->dismissed;
        LIST_REMOVE(visitor, link);
        free(visitor);
    }
    pthread_mutex_unlock(&lobby->lock);
}

/* The connection's visitor, with its lobby locked; or NULL. */
static struct visitor *lock_visitor(struct MHD_Connection *connection)
{
    struct visitor *visitor =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    if (visitor)
        pthread_mutex_lock(&visitor->lobby->lock);
    return visitor;
}

void lobby_await(struct MHD_Connection *connection)
{
    struct visitor *visitor = lock_visitor(connection);
    if (!visitor)
        return;
    start_clock(visitor);
    pthread_mutex_unlock(&visitor->lobby->lock);
}

void lobby_credit(struct MHD_Connection *connection, size_t bytes)
{
    struct visitor *visitor = lock_visitor(connection);
    if (!visitor)
        return;
    visitor->deadline_ms += (int64_t)(bytes / SLOWEST_BYTES_PER_MS);
    pthread_mutex_unlock(&visitor->lobby->lock);
}

void lobby_admit(struct MHD_Connection *connection)
{
    struct visitor *visitor = lock_visitor(connection);
    if (!visitor)
        return;
    visitor->deadline_ms = NEVER;
    pthread_mutex_unlock(&visitor->lobby->lock);
}

gh_status lobby_open(struct lobby **lobby, gh_error *err)
{
    struct lobby *made = malloc(sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    *made = (struct lobby){PTHREAD_MUTEX_INITIALIZER, .wakes_at_ms = NEVER};
    gh_status status = clock_cond_init(&made->changed)
                           ? thread_start(&made->thread, keep_time, made, err)
                           : FAIL_MEMORY(err);
    if (status == GH_OK)
        *lobby = made;
    else
        free(made);
    return status;
}

void lobby_close(struct lobby *lobby)
{
    if (!lobby)
        return;
    pthread_mutex_lock(&lobby->lock);
    lobby->closing = true;
    pthread_cond_signal(&lobby->changed);
    pthread_mutex_unlock(&lobby->lock);
    pthread_join(lobby->thread, NULL);
    pthread_cond_destroy(&lobby->changed);
    pthread_mutex_destroy(&lobby->lock);
    free(lobby);
}
