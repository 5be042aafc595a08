/* Readiness and the watchdog, for systemd or any other service manager that sets NOTIFY_SOCKET. */
#ifndef CLI_SUPERVISOR_H
#define CLI_SUPERVISOR_H

#include <signal.h>

#include "api/server/server.h"
#include "site/site.h"

/* Reports that the site is ready, and feeds the watchdog for as long as the site is alive.
 * `signals` must be blocked. SIGHUP reloads the server, and any other signal makes this return. */
void supervisor_attend(struct site *site, const struct server *server, const sigset_t *signals);

#endif
