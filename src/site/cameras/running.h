/*
 * A camera as its driver's worker and the listener's threads share it: when it was last heard, and
 * the order to open that waits for its next heartbeat. It lasts until the last of them lets go.
 */
#ifndef SITE_CAMERAS_RUNNING_H
#define SITE_CAMERAS_RUNNING_H

#include "site/cameras/calls.h"
#include "site/driver.h"
#include "store/camera_secrets.h"

struct camera_model;

/* It never changes, since an edit starts the device afresh. */
struct camera_setup {
    struct site *site;
    int64_t id;
    char name[DEVICE_NAME_SIZE];
    struct camera_secrets secrets;
    bool has_source;
    struct in6_addr source;

    const struct camera_model *model;
    gh_status (*answer)(struct running_camera *camera, struct camera_call *call, gh_error *err);
    bool obeys_heartbeats;
    int64_t hold_ms, offline_ms;
    char control_url[CAMERA_URL_SIZE], username[4 * CAMERA_LONGEST_LOGIN + 1];
};

/* From the driver's `start` and `stop`. */
gh_status running_camera_start(struct device *device, const struct camera_setup *setup,
                               struct running_camera **camera, gh_error *err);
void running_camera_stop(struct running_camera *camera); /* Takes NULL. */

const struct camera_setup *running_camera_setup(const struct running_camera *camera);

/* From the driver's `presence`. */
void running_camera_set_online(struct running_camera *camera, bool online);
/* A sound request has come. Waits a moment for the fleet to have the camera online. */
void running_camera_heard(struct running_camera *camera);
/* By the steady clock, or 0. `refusal` is GH_OK unless a request has been turned away since. */
int64_t running_camera_last_heard(struct running_camera *camera, gh_error *refusal);
/* As device_publish, from any thread. */
void running_camera_publish(struct running_camera *camera, const char *key, json_t *value);

enum camera_order {
    CAMERA_ORDER_GIVEN, /* Also while there has been none. */
    CAMERA_ORDER_WAITS,
    CAMERA_ORDER_DROPPED,
};

/* Leaves an order to open, in place of any other, for one heartbeat to take before the deadline. */
void running_camera_leave_order(struct running_camera *camera, int64_t deadline_ms);
/* What has become of it. `withdraw` first drops one that still waits. */
enum camera_order running_camera_order(struct running_camera *camera, bool withdraw);
/* Whether this heartbeat's reply is to open the barrier. It waits for an order until `until_ms`. */
bool running_camera_take_order(struct running_camera *camera, int socket, int64_t until_ms);

#endif
