/* Readiness and the watchdog, for systemd or any other service manager that sets NOTIFY_SOCKET. */
#ifndef CLI_SUPERVISOR_H
#define CLI_SUPERVISOR_H

#include <signal.h>

#include "site/site.h"

/*
 * Says that the site is ready, and feeds the watchdog for as long as the site proves alive.
 * Returns when one of `endings` arrives; they must be blocked.
 */
void supervisor_attend(struct site *site, const char *url, const sigset_t *endings);

#endif
