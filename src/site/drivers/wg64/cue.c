#include "site/drivers/wg64/cue.h"

#include <arpa/inet.h>
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <gatehouse/wg64_proto.h>

#include "site/cue.h"
#include "site/doors/board.h"
#include "util/thread.h"

/* A socket, with a thread that lasts as long as any device listens on it. */
struct listener {
    struct listener *next;
    struct sockaddr_in address;
    int fd, stop_fd;
    pthread_t thread;
    pthread_mutex_t devices_lock;
    ARRAY_OF(struct device *);
};

/* A port belongs to the whole process, so this list does too. Its lock is taken first. */
static pthread_mutex_t listeners_lock = PTHREAD_MUTEX_INITIALIZER;
static struct listener *listeners;

static void *take_pushes(void *argument)
{
    struct listener *listener = argument;
    struct pollfd watched[] = {{listener->fd, POLLIN}, {listener->stop_fd, POLLIN}};
    while (poll(watched, COUNT_OF(watched), -1) <= 0 || !watched[1].revents) {
        uint8_t bytes[GH_WG64_BATCH_SIZE];
        ssize_t size = recv(listener->fd, bytes, sizeof bytes, 0);
        uint32_t serial = size > 0 ? gh_wg64_pushed_by(bytes, (size_t)size) : 0;
        pthread_mutex_lock(&listener->devices_lock);
        for (size_t i = 0; i < listener->count; i++)
            if (listener->items[i]->row.address == serial)
                device_cue(listener->items[i], &board_poll_duty);
        pthread_mutex_unlock(&listener->devices_lock);
    }
    return NULL;
}

static void listener_free(struct listener *listener)
{
    if (listener->fd >= 0)
        close(listener->fd);
    if (listener->stop_fd >= 0)
        close(listener->stop_fd);
    ARRAY_FREE(listener);
    free(listener);
}

static gh_status open_listener(struct listener *listener, gh_error *err)
{
    char host[INET_ADDRSTRLEN] = "";
    inet_ntop(AF_INET, &listener->address.sin_addr, host, sizeof host);
    listener->fd = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    listener->stop_fd = eventfd(0, EFD_CLOEXEC);
    if (listener->fd < 0 || listener->stop_fd < 0 ||
        bind(listener->fd, (struct sockaddr *)&listener->address, sizeof listener->address) != 0)
        return FAIL(err, GH_SYSTEM, "cannot listen for pushed events on %s:%u: %s", host,
                    ntohs(listener->address.sin_port), strerror(errno));
    if (!ARRAY_RESERVE(listener, 1))
        return FAIL_MEMORY(err);
    return thread_start(&listener->thread, take_pushes, listener, err);
}

static bool is_at(const struct listener *listener, const struct sockaddr_in *address)
{
    return listener->address.sin_addr.s_addr == address->sin_addr.s_addr &&
           listener->address.sin_port == address->sin_port;
}

static gh_status find_or_open(const struct sockaddr_in *address, struct listener **found,
                              gh_error *err)
{
    for (*found = listeners; *found; *found = (*found)->next)
        if (is_at(*found, address))
            return GH_OK;
    struct listener *made = malloc(sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    *made = (struct listener){listeners, *address, .devices_lock = PTHREAD_MUTEX_INITIALIZER};
    gh_status status = open_listener(made, err);
    if (status == GH_OK)
        *found = listeners = made;
    else
        listener_free(made);
    return status;
}

/*
 * Removes the device from every listener except `kept`, and stops the listeners that have no
 * devices left.
 */
static void leave(const struct device *device, const struct listener *kept)
{
    for (struct listener **link = &listeners, *listener; (listener = *link);) {
        pthread_mutex_lock(&listener->devices_lock);
        for (size_t i = listener->count; i-- > 0;)
            if (listener->items[i] == device)
                listener->items[i] = listener->items[--listener->count];
        pthread_mutex_unlock(&listener->devices_lock);
        if (listener->count > 0 || listener == kept) {
            link = &listener->next;
            continue;
        }
        *link = listener->next;
        eventfd_write(listener->stop_fd, 1);
        pthread_join(listener->thread, NULL);
        listener_free(listener);
    }
}

gh_status wg64_cue_start(struct device *device, const struct sockaddr_in *address, gh_error *err)
{
    struct listener *listener;
    pthread_mutex_lock(&listeners_lock);
    gh_status status = find_or_open(address, &listener, err);
    if (status == GH_OK) {
        leave(device, listener);
        pthread_mutex_lock(&listener->devices_lock);
        status = ARRAY_PUSH(listener, device) ? GH_OK : FAIL_MEMORY(err);
        pthread_mutex_unlock(&listener->devices_lock);
    }
    pthread_mutex_unlock(&listeners_lock);
    return status;
}

void wg64_cue_stop(struct device *device)
{
    pthread_mutex_lock(&listeners_lock);
    leave(device, NULL);
    pthread_mutex_unlock(&listeners_lock);
}
