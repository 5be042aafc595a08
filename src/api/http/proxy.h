/* What the server must know to stand behind a reverse proxy. */
#ifndef API_HTTP_PROXY_H
#define API_HTTP_PROXY_H

#include <netinet/in.h>

#include <gatehouse/error.h>

enum {
    PROXY_MOST_TRUSTED = 16,
    PROXY_PATH_SIZE = 128,
};

struct proxy {
    char base_path[PROXY_PATH_SIZE]; /* Such as "/gate"; or empty. */
    struct proxy_network {
        struct in6_addr address; /* IPv4 is mapped into IPv6. */
        unsigned bits;
    } trusted[PROXY_MOST_TRUSTED];
    size_t trusted_count;
};

/* `trusted` is addresses and networks, split at commas. Either may be NULL. */
gh_status proxy_parse(const char *base_path, const char *trusted, struct proxy *proxy,
                      gh_error *err);

/* Returns a request's path without the base path. A path that lacks the base is unchanged. */
const char *proxy_own_path(const struct proxy *proxy, const char *path);

/* Finds the real client's address. `forwarded_for` is the X-Forwarded-For header, or NULL. */
const char *proxy_client(const struct proxy *proxy, const struct sockaddr *peer,
                         const char *forwarded_for, char text[INET6_ADDRSTRLEN]);

#endif
