/* How a site is served. */
#ifndef API_HTTP_CONFIG_H
#define API_HTTP_CONFIG_H

#include "api/route.h"

/* Everything that the members point to must outlive the server. */
struct server_config {
    const char *listen;                     /* HOST:PORT. Port 0 picks one. */
    const char *tls_certificate, *tls_key;  /* PEM files; both or neither. */
    bool allow_plain_http;                  /* Beyond loopback, without TLS. */
    const struct route_group *const *extra; /* Extra routes, ending with NULL. May be NULL. */
    /* The path under which a proxy shows the site, or NULL. */
    const char *base_path;
    const char *trusted_proxies; /* Addresses and networks, split at commas; or NULL. */
    const char *cameras;         /* HOST:PORT of the cameras' own listener; or NULL. */
    /* The URL that cameras call, if it is not the listener's address; or NULL. */
    const char *cameras_url;
};

#endif
