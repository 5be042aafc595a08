/* The protocol is that of sd_notify(3): one datagram, too little to link libsystemd for. */
#include "cli/supervisor.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "site/fleet.h"
#include "util/log.h"

enum {
    FEEDS_PER_PERIOD = 4,
    MESSAGE_SIZE = 640,
};

static void notify(const char *state, const char *status)
{
    const char *name = getenv("NOTIFY_SOCKET");
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (!name || !*name || !text_copy(address.sun_path, sizeof address.sun_path, name))
        return;
    if (*name == '@')
        address.sun_path[0] = '\0';
    socklen_t size = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + strlen(name));

    char message[MESSAGE_SIZE];
    text_format(message, sizeof message, "%sSTATUS=%s", state, status);
    int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd < 0 || sendto(fd, message, strlen(message), 0, (struct sockaddr *)&address, size) < 0)
        log_warning("cannot reach the service manager at %s: %s", name, strerror(errno));
    if (fd >= 0)
        close(fd);
}

/* 0 if there is no watchdog, or if it watches another process. */
static int64_t watchdog_period_ms(void)
{
    const char *period = getenv("WATCHDOG_USEC"), *watched = getenv("WATCHDOG_PID");
    int64_t microseconds, pid;
    if (!period || !text_to_int(period, &microseconds) || microseconds <= 0)
        return 0;
    if (watched && (!text_to_int(watched, &pid) || pid != getpid()))
        return 0;
    return MAX(microseconds / 1000, FEEDS_PER_PERIOD);
}

/* Checks that a writer gets its turn and that every link's worker makes progress. A deadlock
 * blocks here, so the watchdog goes unfed. A full disk does not count, as no restart would cure
 * it. */
static gh_status prove_alive(struct site *site, int64_t period_ms, gh_error *err)
{
    struct db *db;
    if (store_write(site_store(site), &db, err) != GH_OK || store_finish(db, GH_OK) != GH_OK)
        log_debug("watchdog: %s", err->message);
    return fleet_check_progress(site, period_ms, err);
}

static void feed_watchdog(struct site *site, int64_t period_ms, const char *status)
{
    gh_error err;
    if (prove_alive(site, period_ms, &err) == GH_OK) {
        notify("WATCHDOG=1\n", status);
    } else {
        log_error("the watchdog is not fed: %s", err.message);
        notify("", err.message);
    }
}

void supervisor_attend(struct site *site, const struct server *server, const sigset_t *signals)
{
    char status[MESSAGE_SIZE];
    text_format(status, sizeof status, "listening on %s", server_url(server));
    notify("READY=1\n", status);

    int64_t period_ms = watchdog_period_ms(), pause_ms = period_ms / FEEDS_PER_PERIOD;
    const struct timespec pause = {pause_ms / 1000, (long)(pause_ms % 1000) * 1000000};
    for (;;) {
        int arrived = sigtimedwait(signals, NULL, period_ms ? &pause : NULL);
        if (arrived == SIGHUP)
            server_reload(server);
        else if (arrived > 0)
            break;
        if (period_ms)
            feed_watchdog(site, period_ms, status);
    }
    notify("STOPPING=1\n", "stopping");
}
