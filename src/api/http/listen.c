#include "api/http/listen.h"

#include <errno.h>
#include <limits.h>
#include <netdb.h>
#include <netinet/in.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/socket_path.h"
#include "base/base.h"
#include "base/text.h"

#define STREAM_SOCKET (SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK)

gh_status tcp_address_parse(const char *text, struct tcp_address *address, gh_error *err)
{
    const char *colon = strrchr(text, ':');
    int64_t port;
    if (!colon || colon == text || !text_to_int(colon + 1, &port) || port < 0 || port > UINT16_MAX)
        return FAIL(err, GH_INVALID,
                    "cannot listen on '%s': give HOST:PORT, with a port from 0 to 65535", text);
    int bracket = text[0] == '[' && colon[-1] == ']';
    char host[256], service[8];
    text_format(host, sizeof host, "%.*s", (int)(colon - text) - 2 * bracket, text + bracket);
    text_format(service, sizeof service, "%d", (int)port);

    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found;
    int fault = getaddrinfo(host, service, &hints, &found);
    if (fault != 0)
        return FAIL(err, GH_INVALID, "cannot listen on %s: %s", text, gai_strerror(fault));
    *address = (struct tcp_address){.size = found->ai_addrlen};
    memcpy(&address->socket, found->ai_addr, found->ai_addrlen);
    freeaddrinfo(found);
    return GH_OK;
}

bool tcp_address_is_loopback(const struct tcp_address *address)
{
    const struct sockaddr_in *v4 = (const void *)&address->socket;
    const struct sockaddr_in6 *v6 = (const void *)&address->socket;
    if (address->socket.ss_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&v6->sin6_addr);
    return ntohl(v4->sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

const char *tcp_address_format(const struct tcp_address *address, char *text, size_t size)
{
    char host[NI_MAXHOST] = "?", port[NI_MAXSERV] = "?";
    getnameinfo((const struct sockaddr *)&address->socket, address->size, host, sizeof host, port,
                sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    text_format(text, size, address->socket.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host,
                port);
    return text;
}

static gh_status fail_to_listen(int fd, const char *where, gh_error *err)
{
    int cause = errno;
    if (fd >= 0)
        close(fd);
    return FAIL(err, GH_SYSTEM, "cannot listen on %s: %s", where, strerror(cause));
}

gh_status listen_tcp(struct tcp_address *address, int *fd, gh_error *err)
{
    char where[128];
    tcp_address_format(address, where, sizeof where);
    struct sockaddr *socket_address = (struct sockaddr *)&address->socket;
    *fd = socket(socket_address->sa_family, STREAM_SOCKET, 0);
    if (*fd < 0 || setsockopt(*fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(*fd, socket_address, address->size) != 0 || listen(*fd, SOMAXCONN) != 0 ||
        getsockname(*fd, socket_address, &address->size) != 0)
        return fail_to_listen(*fd, where, err);
    return GH_OK;
}

gh_status listen_unix(const char *folder, int *fd, gh_error *err)
{
    struct socket_path path;
    TRY(socket_path_open(folder, &path, err));
    listen_unix_remove(folder);
    gh_status status = GH_OK;
    *fd = socket(AF_UNIX, STREAM_SOCKET, 0);
    /* Nobody can connect before listen(), and by then the socket's permissions are set. */
    if (*fd < 0 || bind(*fd, (const struct sockaddr *)&path.address, sizeof path.address) != 0 ||
        chmod(path.address.sun_path, S_IRUSR | S_IWUSR) != 0 || listen(*fd, SOMAXCONN) != 0)
        status = fail_to_listen(*fd, path.address.sun_path, err);
    socket_path_close(&path);
    return status;
}

void listen_unix_remove(const char *folder)
{
    char path[PATH_MAX];
    if (text_format(path, sizeof path, "%s/" API_SOCKET, folder))
        unlink(path);
}
