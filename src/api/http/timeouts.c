#include "api/http/timeouts.h"

#include <stdlib.h>
#include <sys/queue.h>
#include <sys/socket.h>

#include "base/base.h"
#include "util/clock.h"
#include "util/thread.h"

enum {
    SLOWEST_BYTES_PER_MS = 4
};

struct client {
    struct timeouts *timeouts;
    int fd;
    int64_t deadline_ms; /* NEVER, unless the server is waiting for this client. */
    bool dismissed;
    LIST_ENTRY(client) link;
};

struct timeouts {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_t thread;
    LIST_HEAD(, client) clients;
    size_t count; /* Of those not dismissed. */
    int64_t wakes_at_ms;
    bool closing;
};

static struct client *most_overdue(struct timeouts *timeouts)
{
    struct client *found = NULL, *client;
    LIST_FOREACH(client, &timeouts->clients, link)
    if (!client->dismissed && client->deadline_ms < (found ? found->deadline_ms : NEVER))
        found = client;
    return found;
}

/* Shuts the socket down. The connection's own thread notices, and cleans up. */
static void dismiss(struct client *client)
{
    shutdown(client->fd, SHUT_RDWR);
    client->dismissed = true;
    client->timeouts->count--;
}

static void *keep_time(void *argument)
{
    struct timeouts *timeouts = argument;
    pthread_mutex_lock(&timeouts->lock);
    while (!timeouts->closing) {
        struct client *first = most_overdue(timeouts);
        timeouts->wakes_at_ms = first ? first->deadline_ms : NEVER;
        if (first && first->deadline_ms <= clock_steady_ms())
            dismiss(first);
        else
            clock_cond_wait(&timeouts->changed, &timeouts->lock, timeouts->wakes_at_ms);
    }
    pthread_mutex_unlock(&timeouts->lock);
    return NULL;
}

static void start_clock(struct client *client)
{
    client->deadline_ms = clock_steady_ms() + TIMEOUTS_PATIENCE_SECONDS * 1000;
    if (client->deadline_ms < client->timeouts->wakes_at_ms)
        pthread_cond_signal(&client->timeouts->changed);
}

static struct client *arrive(struct timeouts *timeouts, int fd)
{
    struct client *client = malloc(sizeof *client);
    if (!client) {
        shutdown(fd, SHUT_RDWR);
        return NULL;
    }
    *client = (struct client){timeouts, fd};
    LIST_INSERT_HEAD(&timeouts->clients, client, link);
    start_clock(client);
    if (++timeouts->count > TIMEOUTS_MOST_CLIENTS) {
        struct client *slowest = most_overdue(timeouts);
        dismiss(slowest ? slowest : client);
    }
    return client;
}

void timeouts_notice(void *context, struct MHD_Connection *connection, void **slot,
                     enum MHD_ConnectionNotificationCode what)
{
    struct timeouts *timeouts = context;
    struct client *client = *slot;
    pthread_mutex_lock(&timeouts->lock);
    if (what == MHD_CONNECTION_NOTIFY_STARTED) {
        *slot = arrive(
            timeouts,
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    } else if (client) {
        timeouts->count -= !client->dismissed;
        LIST_REMOVE(client, link);
        free(client);
    }
    pthread_mutex_unlock(&timeouts->lock);
}

/* Returns the connection's client with the list of clients locked, or NULL. */
static struct client *lock_client(struct MHD_Connection *connection)
{
    struct client *client =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    if (client)
        pthread_mutex_lock(&client->timeouts->lock);
    return client;
}

void timeouts_await(struct MHD_Connection *connection)
{
    struct client *client = lock_client(connection);
    if (!client)
        return;
    start_clock(client);
    pthread_mutex_unlock(&client->timeouts->lock);
}

void timeouts_credit(struct MHD_Connection *connection, size_t bytes)
{
    struct client *client = lock_client(connection);
    if (!client)
        return;
    client->deadline_ms += (int64_t)(bytes / SLOWEST_BYTES_PER_MS);
    pthread_mutex_unlock(&client->timeouts->lock);
}

void timeouts_admit(struct MHD_Connection *connection)
{
    struct client *client = lock_client(connection);
    if (!client)
        return;
    client->deadline_ms = NEVER;
    pthread_mutex_unlock(&client->timeouts->lock);
}

gh_status timeouts_open(struct timeouts **timeouts, gh_error *err)
{
    struct timeouts *made = malloc(sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    *made = (struct timeouts){PTHREAD_MUTEX_INITIALIZER, .wakes_at_ms = NEVER};
    gh_status status = clock_cond_init(&made->changed)
                           ? thread_start(&made->thread, keep_time, made, err)
                           : FAIL_MEMORY(err);
    if (status == GH_OK)
        *timeouts = made;
    else
        free(made);
    return status;
}

void timeouts_close(struct timeouts *timeouts)
{
    if (!timeouts)
        return;
    pthread_mutex_lock(&timeouts->lock);
    timeouts->closing = true;
    pthread_cond_signal(&timeouts->changed);
    pthread_mutex_unlock(&timeouts->lock);
    pthread_join(timeouts->thread, NULL);
    pthread_cond_destroy(&timeouts->changed);
    pthread_mutex_destroy(&timeouts->lock);
    free(timeouts);
}
