/* UDP and TCP. */
#include <errno.h>
#include <linux/sockios.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "link/internal.h"

enum {
    CONNECT_MIN_MS = 1500, /* Long enough for one lost SYN. */
    KEEPALIVE_SECONDS = 5,
    DEAD_PEER_MS = 15000,
};

/* A device server that loses power says nothing, so the kernel has to notice. */
static const struct {
    int level, name, value;
} tcp_options[] = {
    {IPPROTO_TCP, TCP_NODELAY, 1},
    {SOL_SOCKET, SO_KEEPALIVE, 1},
    {IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_SECONDS},
    {IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_SECONDS},
    {IPPROTO_TCP, TCP_USER_TIMEOUT, DEAD_PEER_MS},
};

static bool all_is_acknowledged(const gh_link *link)
{
    int unacknowledged;

    return ioctl(link->fd, SIOCOUTQ, &unacknowledged) == 0 && unacknowledged == 0;
}

/* The limit applies to the whole connection, so it stays until the limited write is delivered. */
gh_status link_tcp_limit_resending(gh_link *link, gh_error *err)
{
    int limit_ms = DEAD_PEER_MS;

    if (link->deadline_ms)
        limit_ms = (int)MIN(MAX(link->deadline_ms - link_now_ms(), 1), DEAD_PEER_MS);
    else if (!link->resends_briefly || !all_is_acknowledged(link))
        return GH_OK;
    if (setsockopt(link->fd, IPPROTO_TCP, TCP_USER_TIMEOUT, &limit_ms, sizeof limit_ms) != 0)
        return link_broke(link, errno, err);
    link->resends_briefly = link->deadline_ms != 0;
    return GH_OK;
}

/* Prefers IPv4, which is all that these devices speak. */
static gh_status resolve(gh_link *link, gh_error *err)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_DGRAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found;
    char port[NI_MAXSERV];

    text_format(port, sizeof port, "%u", link->address.port);
    int code = getaddrinfo(link->address.name, port, &hints, &found);
    if (code != 0)
        return FAIL(err, GH_LINK, "cannot find host %s: %s", link->address.name,
                    gai_strerror(code));

    const struct addrinfo *best = found;
    for (const struct addrinfo *each = found->ai_next; each; each = each->ai_next)
        if (each->ai_family == AF_INET && best->ai_family != AF_INET)
            best = each;
    memcpy(&link->peer.address, best->ai_addr, best->ai_addrlen);
    link->peer.size = best->ai_addrlen;
    freeaddrinfo(found);
    return GH_OK;
}

static gh_status new_socket(const gh_link *link, int type, int *fd, gh_error *err)
{
    *fd = socket(link->peer.address.ss_family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (*fd < 0)
        return FAIL(err, GH_LINK, "cannot make a socket for %s: %s", link->name, strerror(errno));
    return GH_OK;
}

/* A broadcast sent from its own destination port comes back, and could be mistaken for a reply. */
static bool would_hear_itself(const gh_link *link, int fd)
{
    struct sockaddr_in own = {0};
    socklen_t size = sizeof own;

    return link->broadcast && getsockname(fd, (struct sockaddr *)&own, &size) == 0 &&
           own.sin_family == AF_INET && ntohs(own.sin_port) == link->address.port;
}

static bool bind_to_new_port(const gh_link *link, int fd)
{
    const struct sockaddr_storage any = {.ss_family = link->peer.address.ss_family};

    return bind(fd, (const struct sockaddr *)&any, link->peer.size) == 0;
}

/* The socket is never connected: a board may answer from another address than its own. */
static gh_status new_udp_socket(gh_link *link, int *fd, gh_error *err)
{
    const int on = 1;

    TRY(new_socket(link, SOCK_DGRAM, fd, err));
    if (bind_to_new_port(link, *fd) &&
        (!link->broadcast || setsockopt(*fd, SOL_SOCKET, SO_BROADCAST, &on, sizeof on) == 0))
        return GH_OK;
    int cause = errno;
    close(*fd);
    return link_broke(link, cause, err);
}

void link_udp_drop_spare(gh_link *link)
{
    if (link->spare_fd >= 0)
        close(link->spare_fd);
    link->spare_fd = -1;
    link->spare_is_ready = false;
}

/*
 * When a socket is disconnected, Linux releases the port that it chose. Datagrams that were already
 * received stay queued.
 */
void link_udp_ready_spare(gh_link *link)
{
    const struct sockaddr nobody = {.sa_family = AF_UNSPEC};
    uint8_t byte;

    if (link->spare_fd < 0 || link->spare_is_ready)
        return;
    link->spare_is_ready = connect(link->spare_fd, &nobody, sizeof nobody) == 0 &&
                           recv(link->spare_fd, &byte, 1, 0) < 0 && errno == EAGAIN &&
                           bind_to_new_port(link, link->spare_fd);
    if (!link->spare_is_ready)
        link_udp_drop_spare(link);
}

/* The new or spare socket was bound while the current one was open, so its port is different. */
gh_status link_udp_renew(gh_link *link, gh_error *err)
{
    int fd = link->spare_fd;

    if (!link->spare_is_ready) {
        link_udp_drop_spare(link);
        TRY(new_udp_socket(link, &fd, err));
    }
    link->spare_fd = link->fd;
    link->spare_is_ready = false;
    link->fd = fd;
    return would_hear_itself(link, fd) ? link_udp_renew(link, err) : GH_OK;
}

static gh_status udp_open(gh_link *link, gh_error *err)
{
    TRY(resolve(link, err));
    /* The host may now have a different address family, so no older socket is kept. */
    link_udp_drop_spare(link);
    TRY(link_udp_renew(link, err));
    link_udp_drop_spare(link);
    return GH_OK;
}

static ssize_t udp_read(gh_link *link, uint8_t *bytes, size_t size)
{
    struct link_peer from = {.size = sizeof from.address};
    ssize_t got = recvfrom(link->fd, bytes, size, 0, (struct sockaddr *)&from.address, &from.size);

    if (got > 0)
        link->sender = from;
    return got;
}

static ssize_t udp_write(gh_link *link, const uint8_t *bytes, size_t size)
{
    return sendto(link->fd, bytes, size, 0, (const struct sockaddr *)&link->peer.address,
                  link->peer.size);
}

/* Returns 0, or the errno that says why not. */
static int tcp_connect(const gh_link *link, int fd)
{
    int cause = 0;
    socklen_t size = sizeof cause;

    for (size_t i = 0; i < COUNT_OF(tcp_options); i++)
        if (setsockopt(fd, tcp_options[i].level, tcp_options[i].name, &tcp_options[i].value,
                       sizeof tcp_options[i].value) != 0)
            return errno;
    if (connect(fd, (const struct sockaddr *)&link->peer.address, link->peer.size) != 0 &&
        errno != EINPROGRESS)
        return errno;
    if (!link_wait(fd, POLLOUT, link_now_ms() + MAX(link->timeout_ms, CONNECT_MIN_MS)))
        return ETIMEDOUT;
    return getsockopt(fd, SOL_SOCKET, SO_ERROR, &cause, &size) == 0 ? cause : errno;
}

static gh_status tcp_open(gh_link *link, gh_error *err)
{
    int fd;

    TRY(resolve(link, err));
    TRY(new_socket(link, SOCK_STREAM, &fd, err));
    int cause = tcp_connect(link, fd);
    if (cause != 0) {
        close(fd);
        return FAIL(err, GH_LINK, "cannot connect to %s: %s; check the address and the port",
                    link->name, strerror(cause));
    }
    link->fd = fd;
    link->sender = link->peer;
    return GH_OK;
}

static ssize_t tcp_read(gh_link *link, uint8_t *bytes, size_t size)
{
    return recv(link->fd, bytes, size, 0);
}

static ssize_t tcp_write(gh_link *link, const uint8_t *bytes, size_t size)
{
    return send(link->fd, bytes, size, MSG_NOSIGNAL);
}

const char *gh_link_sender(const gh_link *link, char text[GH_LINK_TEXT_SIZE])
{
    char host[NI_MAXHOST], port[NI_MAXSERV];
    bool ipv6 = link->sender.address.ss_family == AF_INET6;

    text[0] = '\0';
    if (link->sender.size > 0 &&
        getnameinfo((const struct sockaddr *)&link->sender.address, link->sender.size, host,
                    sizeof host, port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV) == 0)
        text_format(text, GH_LINK_TEXT_SIZE, ipv6 ? "[%s]:%s" : "%s:%s", host, port);
    return text;
}

const struct link_backend link_udp_backend = {udp_open, udp_read, udp_write, true};
const struct link_backend link_tcp_backend = {tcp_open, tcp_read, tcp_write, false};
