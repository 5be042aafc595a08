/* The cameras' own HTTP listener. It takes a POST to a camera's secret path, and nothing else. */
#ifndef API_CAMERAS_LISTENER_H
#define API_CAMERAS_LISTENER_H

#include "site/site.h"

struct camera_listener;

/* `address` is HOST:PORT, and `url` is how cameras reach that address. Either may be NULL. */
gh_status camera_listener_check(const char *address, const char *url, gh_error *err);
/* With no `url`, cameras are given the listener's own address. */
gh_status camera_listener_start(struct site *site, const char *address, const char *url,
                                struct camera_listener **listener, gh_error *err);
const char *camera_listener_url(const struct camera_listener *listener);
/* Answers the heartbeats that are being held, and waits for reads in progress. NULL is allowed. */
void camera_listener_stop(struct camera_listener *listener);

#endif
