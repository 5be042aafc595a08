/* A simulated camera's HTTP client. Call it as the model is called, with the simulator's lock. */
#ifndef SIM_CAMERA_HTTP_H
#define SIM_CAMERA_HTTP_H

#include "sim/model.h"
#include "util/buffer.h"

/* Each line carries one request at a time. A held heartbeat has its own, and so delays no read. */
enum sim_http_line {
    SIM_HTTP_READS,
    SIM_HTTP_HEARTBEATS,
    SIM_HTTP_LINES,
};

struct sim_http_request {
    const char *content_type;
    struct buffer body;
};

/* `status` is 0 if no answer came. */
typedef void sim_http_answered(struct sim_device *device, enum sim_http_line line, long status,
                               const char *reply);

struct sim_http;

gh_status sim_http_start(struct sim_device *device, sim_http_answered *answered,
                         struct sim_http **http, gh_error *err);
void sim_http_stop(struct sim_http *http); /* Without the lock. Takes NULL. */

/* Refuses what is no http:// URL, and for a device on loopback any other host. */
gh_status sim_http_check_url(const struct sim_device *device, const char *url, gh_error *err);

/* Takes over the body, and hangs up on the line's last request. False when out of memory. */
bool sim_http_post(struct sim_http *http, enum sim_http_line line, const char *url,
                   struct sim_http_request request, unsigned timeout_ms);
/* Abandons the line's request. Its answer is never delivered. */
void sim_http_hang_up(struct sim_http *http, enum sim_http_line line);

#endif
