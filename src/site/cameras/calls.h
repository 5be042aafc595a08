/* How the cameras' listener reaches the running cameras. Safe from any thread but a worker. */
#ifndef SITE_CAMERAS_CALLS_H
#define SITE_CAMERAS_CALLS_H

#include <netinet/in.h>

#include "site/site.h"

enum {
    CAMERA_ANSWER_SIZE = 200,
    CAMERA_LISTENER_URL_SIZE = 256,
};

/* One request. The reply is JSON, or empty. */
struct camera_call {
    const char *content_type; /* Or NULL. */
    uint8_t *body;            /* It is overwritten. */
    size_t size;
    int64_t began_ms; /* By the steady clock. */
    int socket;       /* Only watched, to see whether the camera has hung up. */
    char reply[CAMERA_ANSWER_SIZE];
};

struct running_camera;

/* Where cameras are to push, such as "http://10.0.0.2:8081". NULL ends every wait for a camera. */
void cameras_listen_at(const char *url);
/* False while nothing listens. */
bool cameras_listener_url(char url[CAMERA_LISTENER_URL_SIZE]);

/*
 * GH_NOT_FOUND unless it is a camera's secret, and GH_REFUSED from other than that camera's source.
 * IPv4 is mapped into IPv6. Release the camera afterwards.
 */
gh_status camera_admit(const struct site *site, const char *secret, const struct in6_addr *peer,
                       struct running_camera **camera);
void camera_release(struct running_camera *camera);

/* Counts bytes that its requests hold in memory; negative gives them back. False past its share. */
bool camera_reserve(struct running_camera *camera, int64_t bytes);

/* It may hold a heartbeat for some seconds. A failure has been logged: the camera is to try again.
 */
gh_status camera_answer(struct running_camera *camera, struct camera_call *call);
/* Logs why a request was turned away, and shows it for as long as the camera is offline. */
void camera_note_refusal(struct running_camera *camera, const gh_error *why);

#endif
