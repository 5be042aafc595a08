/* The HTTP server of a site: on TCP, with logins; and on the data folder's Unix socket, without. */
#ifndef API_SERVER_SERVER_H
#define API_SERVER_SERVER_H

#include "api/http/config.h"

#define SERVER_USUAL_ADDRESS "127.0.0.1:8080"

struct server;

/* Finds the faults of a configuration that can be found before any site is opened. */
gh_status server_check(const struct server_config *config, gh_error *err);

gh_status server_start(struct site *site, const struct server_config *config,
                       struct server **server, gh_error *err);
const char *server_url(const struct server *server);
/* NULL unless it listens for cameras. */
const char *server_cameras_url(const struct server *server);
const char *server_base_path(const struct server *server); /* Such as "/gate"; or empty. */
/* Reloads the certificate, and logs the result. After a failure the old certificate stays in
 * use. */
void server_reload(const struct server *server);
/* Calls site_begin_stopping, waits for the requests in hand, and frees. Close the site next. */
void server_stop(struct server *server);

#endif
