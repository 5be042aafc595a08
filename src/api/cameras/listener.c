#include "api/cameras/listener.h"

#include <ifaddrs.h>
#include <net/if.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "api/cameras/push.h"
#include "api/http/listen.h"
#include "api/http/timeouts.h"
#include "base/base.h"
#include "base/text.h"
#include "site/cameras/calls.h"

enum {
    MOST_CONNECTIONS = 2 * TIMEOUTS_MOST_CLIENTS, /* This includes connections that are closing. */
    THREAD_STACK_SIZE = 1024 * 1024,
    CONNECTION_MEMORY =
        /* This takes a picture in few reads, and is small enough that malloc does not map new
         * pages. */
        64 * 1024,
};

struct camera_listener {
    struct MHD_Daemon *daemon;
    struct timeouts *timeouts;
    struct camera_push_shared shared;
    char url[CAMERA_LISTENER_URL_SIZE];
};

static bool is_plain_url(const char *url)
{
    const char *host = strstr(url, "://");
    for (const char *at = url; *at; at++)
        if ((uint8_t)*at <= ' ' || (uint8_t)*at > '~' || strchr("?#@", *at))
            return false;
    return (text_starts_with(url, "http://") || text_starts_with(url, "https://")) && host &&
           strcspn(host + strlen("://"), "/") > 0 && strlen(url) < CAMERA_LISTENER_URL_SIZE;
}

gh_status camera_listener_check(const char *address, const char *url, gh_error *err)
{
    struct tcp_address parsed;
    if (url && !address)
        return FAIL(err, GH_INVALID, "--cameras-url needs --cameras");
    if (url && !is_plain_url(url))
        return FAIL(err, GH_INVALID, "--cameras-url must be a URL such as http://HOST:PORT");
    return address ? tcp_address_parse(address, &parsed, err) : GH_OK;
}

static bool is_wildcard(const struct tcp_address *address)
{
    const struct sockaddr_in *v4 = (const void *)&address->socket;
    const struct sockaddr_in6 *v6 = (const void *)&address->socket;
    return v4->sin_family == AF_INET ? v4->sin_addr.s_addr == htonl(INADDR_ANY)
                                     : IN6_IS_ADDR_UNSPECIFIED(&v6->sin6_addr);
}

/* No camera can call 0.0.0.0, so it is given the machine's first address on a network. */
static struct tcp_address reachable_address(struct tcp_address address)
{
    struct ifaddrs *interfaces;
    if (!is_wildcard(&address) || getifaddrs(&interfaces) != 0)
        return address;
    /* The port is at the same offset in IPv4 and IPv6 addresses. */
    struct sockaddr_in chosen = {
        AF_INET, ((struct sockaddr_in *)&address.socket)->sin_port, {htonl(INADDR_LOOPBACK)}};
    for (const struct ifaddrs *each = interfaces; each; each = each->ifa_next) {
        bool is_live = (each->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) == IFF_RUNNING;
        if (is_live && each->ifa_addr && each->ifa_addr->sa_family == AF_INET) {
            chosen.sin_addr = ((const struct sockaddr_in *)(const void *)each->ifa_addr)->sin_addr;
            break;
        }
    }
    freeifaddrs(interfaces);
    memcpy(&address.socket, &chosen, sizeof chosen);
    address.size = sizeof chosen;
    return address;
}

static void choose_url(struct camera_listener *listener, const struct tcp_address *address,
                       const char *url)
{
    char text[128];
    struct tcp_address reachable = reachable_address(*address);
    if (url)
        text_format(listener->url, sizeof listener->url, "%.*s",
                    (int)strlen(url) - (url[strlen(url) - 1] == '/'), url);
    else
        text_format(listener->url, sizeof listener->url, "http://%s",
                    tcp_address_format(&reachable, text, sizeof text));
}

/* The daemon owns `fd` from here on. It gets no logger, because a camera's path is a secret. */
static gh_status start_daemon(struct camera_listener *listener, int fd, gh_error *err)
{
    const struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, fd},
        {MHD_OPTION_CONNECTION_LIMIT, MOST_CONNECTIONS},
        {MHD_OPTION_CONNECTION_TIMEOUT, TIMEOUTS_PATIENCE_SECONDS},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY},
        {MHD_OPTION_THREAD_STACK_SIZE, THREAD_STACK_SIZE},
        {MHD_OPTION_END},
    };
    /* The daemon's threads inherit this mask, and so leave signals to the main thread. */
    sigset_t blocked, before;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigaddset(&blocked, SIGTERM);
    sigaddset(&blocked, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    listener->daemon = MHD_start_daemon(
        MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC, 0, NULL, NULL,
        camera_push_advance, &listener->shared, MHD_OPTION_ARRAY, options,
        MHD_OPTION_NOTIFY_COMPLETED, camera_push_end, &listener->shared,
        MHD_OPTION_NOTIFY_CONNECTION, timeouts_notice, listener->timeouts, MHD_OPTION_END);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return listener->daemon ? GH_OK : FAIL(err, GH_SYSTEM, "cannot start the HTTP server");
}

static gh_status open_listener(struct camera_listener *listener, const char *where, const char *url,
                               gh_error *err)
{
    struct tcp_address address;
    int fd;
    TRY(camera_listener_check(where, url, err));
    TRY(tcp_address_parse(where, &address, err));
    TRY(timeouts_open(&listener->timeouts, err));
    TRY(listen_tcp(&address, &fd, err));
    choose_url(listener, &address, url);
    cameras_listen_at(listener->url);
    return start_daemon(listener, fd, err);
}

gh_status camera_listener_start(struct site *site, const char *address, const char *url,
                                struct camera_listener **listener, gh_error *err)
{
    struct camera_listener *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    made->shared = (struct camera_push_shared){site, PTHREAD_MUTEX_INITIALIZER};
    gh_status status = open_listener(made, address, url, err);
    if (status == GH_OK)
        *listener = made;
    else
        camera_listener_stop(made);
    return status;
}

const char *camera_listener_url(const struct camera_listener *listener)
{
    return listener->url;
}

void camera_listener_stop(struct camera_listener *listener)
{
    if (!listener)
        return;
    cameras_listen_at(NULL);
    if (listener->daemon)
        MHD_stop_daemon(listener->daemon);
    timeouts_close(listener->timeouts);
    pthread_mutex_destroy(&listener->shared.lock);
    buffer_free(&listener->shared.spare);
    free(listener);
}
