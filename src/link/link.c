/* Creates, configures and frees a link, and sends on it. */
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/base.h"
#include "link/internal.h"

enum {
    BITS_PER_BYTE = 10, /* With its start and stop bits. */
    NS_PER_MS = 1000000,
};

static const struct link_backend *const backends[] = {
    [GH_LINK_SERIAL] = &link_serial_backend,
    [GH_LINK_UDP] = &link_udp_backend,
    [GH_LINK_TCP] = &link_tcp_backend,
};

int64_t link_now_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * MS_PER_SECOND + now.tv_nsec / NS_PER_MS;
}

bool link_wait(int fd, short events, int64_t deadline_ms)
{
    struct pollfd watched = {.fd = fd, .events = events};
    int ready;

    do {
        int64_t left = MAX(deadline_ms - link_now_ms(), 0);
        ready = poll(&watched, 1, (int)MIN(left, INT_MAX));
    } while (ready < 0 && errno == EINTR);
    return ready > 0;
}

static gh_echo assumed_echo(const gh_link *link)
{
    return link->backend->datagrams ? GH_ECHO_NO : GH_ECHO_UNKNOWN;
}

gh_status gh_link_new(const char *text, const gh_link_defaults *defaults, gh_link **link,
                      gh_error *err)
{
    gh_link_address address;
    gh_rs485 rs485;

    *link = NULL;
    TRY(gh_link_parse_rs485(text, defaults, &address, &rs485, err));
    gh_link *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    made->address = address;
    made->rs485 = rs485;
    link_address_format(&address, made->name);
    made->backend = backends[address.kind];
    made->fd = made->spare_fd = -1;
    made->timeout_ms = GH_LINK_DEFAULT_TIMEOUT;
    made->retries = GH_LINK_DEFAULT_RETRIES;
    made->echo = assumed_echo(made);
    *link = made;
    return GH_OK;
}

void gh_link_free(gh_link *link)
{
    if (link)
        gh_link_close(link);
    free(link);
}

gh_status gh_link_open(gh_link *link, gh_error *err)
{
    if (link->fd >= 0)
        return GH_OK;
    TRY(link->backend->open(link, err));
    link->counters.reopenings += link->opened_before;
    link->opened_before = true;
    return GH_OK;
}

void gh_link_close(gh_link *link)
{
    if (link->fd >= 0)
        close(link->fd);
    link->fd = -1;
    link_udp_drop_spare(link);
    link_discard(link, GH_TRACE_NOISE);
    if (!link->echo_fixed)
        link->echo = assumed_echo(link);
}

gh_status link_broke(gh_link *link, int cause, gh_error *err)
{
    gh_link_close(link);
    if (link->backend->datagrams && cause == EACCES && !link->broadcast)
        return FAIL(err, GH_LINK, "%s is a broadcast address; give the device's own", link->name);
    if (cause == 0)
        return FAIL(err, GH_LINK, "the link %s was closed or unplugged", link->name);
    return FAIL(err, GH_LINK, "the link %s broke: %s", link->name, strerror(cause));
}

gh_status link_write(gh_link *link, const uint8_t *bytes, size_t size, gh_span secret,
                     gh_error *err)
{
    int64_t deadline = link_now_ms() + link->timeout_ms + gh_link_wire_ms(link, size);

    if (link->deadline_ms && link_now_ms() >= link->deadline_ms)
        return FAIL(err, GH_TIMEOUT, "the time ran out before it could be sent to %s", link->name);
    if (link->address.kind == GH_LINK_TCP)
        TRY(link_tcp_limit_resending(link, err));
    if (secret.size > 0)
        link_keep_secret(link);
    for (size_t done = 0; done < size;) {
        ssize_t wrote = link->backend->write(link, bytes + done, size - done);
        if (wrote >= 0)
            done += (size_t)wrote;
        else if (errno != EAGAIN && errno != EINTR)
            return link_broke(link, errno, err);
        else if (!link_wait(link->fd, POLLOUT, deadline))
            return link_broke(link, ETIMEDOUT, err);
    }
    link->counters.frames_sent++;
    link->counters.bytes_sent += size;
    link_trace(link, GH_TRACE_SENT, bytes, size, secret);
    return GH_OK;
}

const char *gh_link_name(const gh_link *link)
{
    return link->name;
}

const gh_link_address *gh_link_get_address(const gh_link *link)
{
    return &link->address;
}

void gh_link_set_timeout(gh_link *link, unsigned milliseconds)
{
    link->timeout_ms = milliseconds;
}

unsigned gh_link_timeout(const gh_link *link)
{
    return link->timeout_ms;
}

void gh_link_set_retries(gh_link *link, unsigned retries)
{
    link->retries = retries;
}

unsigned gh_link_retries(const gh_link *link)
{
    return link->retries;
}

void gh_link_set_deadline(gh_link *link, int64_t monotonic_ms)
{
    link->deadline_ms = monotonic_ms;
}

gh_status gh_link_set_baud(gh_link *link, unsigned baud, gh_error *err)
{
    speed_t speed;

    TRY(link_serial_speed(baud, &speed, err));
    if (link->address.kind == GH_LINK_SERIAL && link->fd >= 0 && baud != link->address.baud)
        TRY(link_serial_configure(link, link->fd, baud, err));
    link->address.baud = baud;
    return GH_OK;
}

void gh_link_allow_broadcast(gh_link *link)
{
    if (link->backend->datagrams && !link->broadcast) {
        link->broadcast = true;
        gh_link_close(link);
    }
}

unsigned gh_link_wire_ms(const gh_link *link, size_t size)
{
    uint64_t baud = link->address.baud;

    return baud ? (unsigned)(((uint64_t)size * BITS_PER_BYTE * MS_PER_SECOND + baud - 1) / baud)
                : 0;
}

gh_echo gh_link_echo(const gh_link *link)
{
    return link->echo;
}

void gh_link_set_echo(gh_link *link, gh_echo echo)
{
    link->echo = echo;
    link->echo_fixed = echo != GH_ECHO_UNKNOWN;
}

int gh_link_fd(const gh_link *link)
{
    return link->fd;
}

const gh_link_counters *gh_link_get_counters(const gh_link *link)
{
    return &link->counters;
}
