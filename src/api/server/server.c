#include "api/server/server.h"

#include <signal.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "api/auth/cookie.h"
#include "api/cameras/listener.h"
#include "api/http/certificate.h"
#include "api/http/listen.h"
#include "api/http/request.h"
#include "api/http/timeouts.h"
#include "api/server/receive.h"
#include "base/base.h"
#include "base/text.h"
#include "util/log.h"

enum {
    MOST_CONNECTIONS = 2 * TIMEOUTS_MOST_CLIENTS, /* This includes connections that are closing. */
    THREAD_STACK_SIZE = 1024 * 1024,
    READERS_AT_ONCE = 4,
    WRITERS_AT_ONCE = 1,
    TRANSFERS_AT_ONCE = 2,
    BRIEF_READS_AT_ONCE = 2,
};

struct server {
    struct server_config config;
    struct tcp_address address;
    struct proxy proxy;
    char cookie_name[COOKIE_NAME_SIZE];
    struct endpoint local, remote;
    struct camera_listener *cameras;
    char url[160];
};

static gh_status read_config(struct server *server, gh_error *err)
{
    const struct server_config *config = &server->config;
    TRY(tcp_address_parse(config->listen, &server->address, err));
    TRY(proxy_parse(config->base_path, config->trusted_proxies, &server->proxy, err));
    if (!config->tls_certificate != !config->tls_key)
        return FAIL(err, GH_INVALID, "TLS needs both --tls-cert and --tls-key");
    if (!config->tls_key && !tcp_address_is_loopback(&server->address) && !config->allow_plain_http)
        return FAIL(err, GH_INVALID,
                    "on %s, passwords would cross the network unencrypted: give --tls-cert and "
                    "--tls-key, or --allow-plain-http",
                    config->listen);
    return GH_OK;
}

gh_status server_check(const struct server_config *config, gh_error *err)
{
    struct server trial = {*config};
    struct certificate *certificate = NULL;
    TRY(read_config(&trial, err));
    TRY(camera_listener_check(config->cameras, config->cameras_url, err));
    if (config->tls_key)
        TRY(certificate_read(config->tls_certificate, config->tls_key, &certificate, err));
    certificate_free(certificate);
    return GH_OK;
}

static gh_status load_certificate(const struct server_config *config, gh_error *err)
{
    struct certificate *certificate = NULL;
    TRY(certificate_read(config->tls_certificate, config->tls_key, &certificate, err));
    certificate_serve(certificate);
    return GH_OK;
}

void server_reload(const struct server *server)
{
    gh_error err;
    if (!server->config.tls_key)
        log_info("there is no certificate to read again");
    else if (load_certificate(&server->config, &err) == GH_OK)
        log_info("the certificate has been read again from %s", server->config.tls_certificate);
    else
        log_error("the old certificate stays in use: %s", err.message);
}

/* Paths are split before they are decoded, so that a name may hold a slash. */
/* NOLINTNEXTLINE(readability-non-const-parameter): libmicrohttpd's signature */
static size_t leave_encoded(void *context, struct MHD_Connection *connection, char *text)
{
    (void)context, (void)connection;
    return strlen(text);
}

/* The daemon owns `fd` from here on. */
static gh_status open_endpoint(struct server *server, struct endpoint *endpoint, int fd,
                               gh_error *err)
{
    bool tls = !endpoint->local && server->config.tls_key;
    const struct MHD_OptionItem tls_options[] = {
        {MHD_OPTION_HTTPS_PRIORITIES, 0, (void *)"NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"},
        {MHD_OPTION_END},
    };
    const struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, fd},
        {MHD_OPTION_CONNECTION_LIMIT, MOST_CONNECTIONS},
        {MHD_OPTION_CONNECTION_TIMEOUT, TIMEOUTS_PATIENCE_SECONDS},
        {MHD_OPTION_THREAD_STACK_SIZE, THREAD_STACK_SIZE},
        {tls ? MHD_OPTION_ARRAY : MHD_OPTION_END, 0, (void *)tls_options},
        {MHD_OPTION_END},
    };
    unsigned flags = MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC |
                     (tls ? MHD_USE_TLS : 0);
    /* The daemon's threads inherit this mask, and so leave signals to the main thread. */
    sigset_t blocked, before;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigaddset(&blocked, SIGTERM);
    sigaddset(&blocked, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    endpoint->daemon = MHD_start_daemon(
        flags, 0, NULL, NULL, receive_advance, endpoint, MHD_OPTION_ARRAY, options,
        MHD_OPTION_NOTIFY_COMPLETED, receive_end, endpoint, MHD_OPTION_NOTIFY_CONNECTION,
        timeouts_notice, endpoint->timeouts, MHD_OPTION_UNESCAPE_CALLBACK, leave_encoded, NULL,
        tls ? MHD_OPTION_HTTPS_CERT_CALLBACK : MHD_OPTION_END, certificate_retrieve,
        MHD_OPTION_END);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return endpoint->daemon ? GH_OK : FAIL(err, GH_SYSTEM, "cannot start the HTTP server");
}

static gh_status open_endpoints(struct server *server, gh_error *err)
{
    const struct server_config *config = &server->config;
    char address[128];
    int fd;
    TRY(read_config(server, err));
    if (config->tls_key)
        TRY(load_certificate(config, err));
    TRY(cookie_name_for(server->local.site, server->cookie_name, err));
    TRY(timeouts_open(&server->remote.timeouts, err));
    TRY(timeouts_open(&server->local.timeouts, err));
    TRY(listen_tcp(&server->address, &fd, err));
    text_format(server->url, sizeof server->url, "%s://%s", config->tls_key ? "https" : "http",
                tcp_address_format(&server->address, address, sizeof address));
    TRY(open_endpoint(server, &server->remote, fd, err));
    TRY(listen_unix(site_folder(server->local.site), &fd, err));
    return open_endpoint(server, &server->local, fd, err);
}

static void prepare_endpoint(struct server *server, struct endpoint *endpoint, struct site *site)
{
    *endpoint = (struct endpoint){
        site,           &server->config,    endpoint == &server->local, request_clock_origin(),
        &server->proxy, server->cookie_name};
    sem_init(&endpoint->readers, 0, READERS_AT_ONCE);
    sem_init(&endpoint->writers, 0, WRITERS_AT_ONCE);
    sem_init(&endpoint->transfers, 0, TRANSFERS_AT_ONCE);
    sem_init(&endpoint->brief_reads, 0, BRIEF_READS_AT_ONCE);
    sem_init(&endpoint->guesses, 0, 1);
}

static void close_endpoint(struct endpoint *endpoint)
{
    endpoint->stopping = true;
    if (endpoint->daemon)
        MHD_stop_daemon(endpoint->daemon);
    timeouts_close(endpoint->timeouts);
    sem_destroy(&endpoint->readers);
    sem_destroy(&endpoint->writers);
    sem_destroy(&endpoint->transfers);
    sem_destroy(&endpoint->brief_reads);
    sem_destroy(&endpoint->guesses);
}

extern const struct service mqtt_connection, webhook_senders, notice_senders;

static gh_status start_integrations(struct site *site, gh_error *err)
{
    TRY(site_start_service(site, &mqtt_connection, err));
    TRY(site_start_service(site, &notice_senders, err));
    return site_start_service(site, &webhook_senders, err);
}

gh_status server_start(struct site *site, const struct server_config *config,
                       struct server **server, gh_error *err)
{
    if (sodium_init() < 0)
        return FAIL(err, GH_SYSTEM, "cannot start libsodium");
    json_object_seed(0);
    struct server *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    made->config = *config;
    prepare_endpoint(made, &made->local, site);
    prepare_endpoint(made, &made->remote, site);
    gh_status status = open_endpoints(made, err);
    if (status == GH_OK && config->cameras)
        status =
            camera_listener_start(site, config->cameras, config->cameras_url, &made->cameras, err);
    if (status == GH_OK)
        status = start_integrations(site, err);
    if (status == GH_OK)
        *server = made;
    else
        server_stop(made);
    return status;
}

const char *server_url(const struct server *server)
{
    return server->url;
}

const char *server_cameras_url(const struct server *server)
{
    return server->cameras ? camera_listener_url(server->cameras) : NULL;
}

const char *server_base_path(const struct server *server)
{
    return server->proxy.base_path;
}

void server_stop(struct server *server)
{
    if (!server)
        return;
    site_begin_stopping(server->local.site);
    listen_unix_remove(site_folder(server->local.site));
    camera_listener_stop(server->cameras);
    close_endpoint(&server->remote);
    close_endpoint(&server->local);
    if (server->config.tls_key)
        certificate_stop_serving();
    free(server);
}
