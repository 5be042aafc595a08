/* The server's two listening sockets. */
#ifndef API_HTTP_LISTEN_H
#define API_HTTP_LISTEN_H

#include <sys/socket.h>

#include <gatehouse/error.h>

struct tcp_address {
    struct sockaddr_storage socket;
    socklen_t size;
};

/* Reads HOST:PORT or [IPv6]:PORT. */
gh_status tcp_address_parse(const char *text, struct tcp_address *address, gh_error *err);
bool tcp_address_is_loopback(const struct tcp_address *address);
/* Formats the address as it appears in a URL. Returns `text`. */
const char *tcp_address_format(const struct tcp_address *address, char *text, size_t size);

/* Listens at the address. If its port was 0, fills in the port that the system chose. */
gh_status listen_tcp(struct tcp_address *address, int *fd, gh_error *err);

/* The caller holds the folder's lock, so a socket that is already there is a dead server's. */
gh_status listen_unix(const char *folder, int *fd, gh_error *err);
void listen_unix_remove(const char *folder);

#endif
